CREATE TABLE src (id UInt64, parent UInt64, name String, n Nullable(Int32), tags Array(String), price Decimal(9, 2)) ENGINE = Memory;
INSERT INTO src VALUES (1, 0, 'one', 1, ['a'], 1.5), (2, 1, 'two', NULL, [], 2.25), (3, 2, 'three', 3, ['b', 'c'], 0), (4, 2, 'four', 3, [], -1), (5, 9, 'five', 5, [], 5), (6, 7, 'six', 6, [], 6), (7, 6, 'seven', 7, [], 7);

-- Declaring.
CREATE DICTIONARY h (id UInt64, parent UInt64 HIERARCHICAL, name String DEFAULT 'none', n Nullable(Int32), tags Array(String), price Decimal(9, 2) DEFAULT 9.5, twice UInt16 EXPRESSION id * 2) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE 'src' PASSWORD '')) LAYOUT(HASHED()) LIFETIME(100) SETTINGS(max_threads = 1) COMMENT 'note';
SHOW CREATE DICTIONARY h;
--> CREATE DICTIONARY default.h\n(\n    `id` UInt64,\n    `parent` UInt64 HIERARCHICAL,\n    `name` String DEFAULT \'none\',\n    `n` Nullable(Int32),\n    `tags` Array(String),\n    `price` Decimal(9, 2) DEFAULT 9.5,\n    `twice` UInt16 EXPRESSION id * 2\n)\nPRIMARY KEY id\nSOURCE(CLICKHOUSE(TABLE \'src\' PASSWORD \'[HIDDEN]\'))\nLIFETIME(MIN 0 MAX 100)\nLAYOUT(HASHED())\nSETTINGS(max_threads = 1)\nCOMMENT \'note\'
SELECT engine, engine_full, create_table_query FROM system.tables WHERE name = 'h';
--> Dictionary		CREATE DICTIONARY default.h (`id` UInt64, `parent` UInt64 HIERARCHICAL, `name` String DEFAULT \'none\', `n` Nullable(Int32), `tags` Array(String), `price` Decimal(9, 2) DEFAULT 9.5, `twice` UInt16 EXPRESSION id * 2) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE \'src\' PASSWORD \'[HIDDEN]\')) LIFETIME(MIN 0 MAX 100) LAYOUT(HASHED()) SETTINGS(max_threads = 1) COMMENT \'note\'
SELECT status, type, `key.names`, `key.types`, `attribute.names`, `attribute.types`, comment FROM system.dictionaries;
--> NOT_LOADED		['id']	['UInt64']	['parent','name','n','tags','price','twice']	['UInt64','String','Nullable(Int32)','Array(String)','Decimal(9, 2)','UInt16']	note
SELECT * FROM h ORDER BY id;
--> 1	0	one	1	['a']	1.5	2
--> 2	1	two	\N	[]	2.25	4
--> 3	2	three	3	['b','c']	0	6
--> 4	2	four	3	[]	-1	8
--> 5	9	five	5	[]	5	10
--> 6	7	six	6	[]	6	12
--> 7	6	seven	7	[]	7	14
SELECT status, type, element_count, source, lifetime_min, lifetime_max, hit_rate FROM system.dictionaries;
--> LOADED	Hashed	7	ClickHouse: default.src	0	100	1
EXISTS DICTIONARY h;
--> 1
EXISTS DICTIONARY src;
--> 0
CREATE DICTIONARY h (id UInt64, name String) PRIMARY KEY id SOURCE(NULL()) LAYOUT(HASHED()) LIFETIME(0);
--! DICTIONARY_ALREADY_EXISTS
CREATE DICTIONARY IF NOT EXISTS h (id UInt64, name String) PRIMARY KEY id SOURCE(NULL()) LAYOUT(HASHED()) LIFETIME(0);
CREATE DICTIONARY bad (id UInt64, name String) PRIMARY KEY id SOURCE(NULL()) LAYOUT(HASHED());
--! INCORRECT_DICTIONARY_DEFINITION
CREATE DICTIONARY bad (id UInt64, name String) PRIMARY KEY id SOURCE(NULL()) LAYOUT(NOPE()) LIFETIME(0);
--! UNKNOWN_ELEMENT_IN_CONFIG
CREATE DICTIONARY bad (id UInt64, name String) PRIMARY KEY nope SOURCE(NULL()) LAYOUT(HASHED()) LIFETIME(0);
--! INCORRECT_DICTIONARY_DEFINITION
DROP TABLE src;
--! HAVE_DEPENDENT_OBJECTS
DROP TABLE h;
--! CANNOT_DETACH_DICTIONARY_AS_TABLE
DROP DICTIONARY src;
--! INCORRECT_QUERY
INSERT INTO h (id) VALUES (1);
--! NOT_IMPLEMENTED

-- Getting.
SELECT number, dictGet(h, 'name', number), dictGet('h', 'n', number), dictGet('default.h', 'tags', number), dictGet(h, 'price', number), dictGet(h, 'twice', number), dictHas(h, number) FROM numbers(5);
--> 0	none	\N	[]	9.5	0	0
--> 1	one	1	['a']	1.5	2	1
--> 2	two	\N	[]	2.25	4	1
--> 3	three	3	['b','c']	0	6	1
--> 4	four	3	[]	-1	8	1
SELECT dictGet(h, ('name', 'n'), number) AS x, x.name, dictGetOrNull(h, ('name', 'n'), number), dictGetOrDefault(h, ('name', 'n'), number, ('?', 0)) FROM numbers(3);
--> ('none',NULL)	none	(NULL,NULL)	('?',0)
--> ('one',1)	one	('one',1)	('one',1)
--> ('two',NULL)	two	('two',NULL)	('two',NULL)
SELECT dictGetOrDefault(h, 'name', number, toString(number)), dictGetOrDefault(h, 'n', number, 7), dictGetOrNull(h, 'name', number), dictGetString(h, 'name', number), dictGetUInt16OrDefault(h, 'twice', number, 9) FROM numbers(3);
--> 0	7	\N	none	9
--> one	1	one	one	2
--> two	\N	two	two	4
SELECT dictGetOrDefault(h, 'name', number + 1, toString(intDiv(1, number))) FROM numbers(3);
--> one
--> two
--> three
SELECT dictGet(h, 'name', k) AS x, toTypeName(x), dictHas(h, k), dictGetOrDefault(h, 'name', k, 'd') FROM (SELECT arrayJoin([1, NULL, 20]) AS k);
--> one	Nullable(String)	1	one
--> \N	Nullable(String)	\N	\N
--> none	Nullable(String)	0	d
SELECT dictGet(h, 'name', NULL), dictGet(h, 'name', '2'), dictGet(h, 'name', toInt8(3)), dictGet(h, 'name', 18446744073709551615), dictGet(h, 'name', 4294967297);
--> \N	two	three	none	none
SELECT dictGet(h, 'name', number + 4294967296), dictHas(h, 18446744073709551615 - number) FROM numbers(2);
--! CANNOT_CONVERT_TYPE
SELECT dictGet(h, 'name', toInt32(number) - 1) FROM numbers(2);
--! CANNOT_CONVERT_TYPE
SELECT dictGet(h, 'nope', 1);
--! BAD_ARGUMENTS
SELECT dictGet('nope', 'name', 1);
--! BAD_ARGUMENTS
SELECT dictGetUInt8(h, 'name', 1);
--! TYPE_MISMATCH
SELECT dictGetOrDefault(h, 'twice', 20, 70000);
--! CANNOT_CONVERT_TYPE
SELECT dictGet(h, ('name', 'n'), toNullable(1));
--! UNSUPPORTED_METHOD
SELECT dictGet(h, 'name', number % 9) AS name, count() FROM numbers(100000) GROUP BY name ORDER BY name;
--> five	11111
--> four	11111
--> none	22223
--> one	11111
--> seven	11111
--> six	11111
--> three	11111
--> two	11111
SELECT arrayMap(k -> dictGet(h, 'name', k), range(number)) FROM numbers(3);
--> []
--> ['none']
--> ['none','one']
SELECT arraySort(dictGetKeys(h, 'n', 3)), dictGetKeys(h, 'name', 'nothing');
--> [3,4]	[]
SELECT name FROM dictionary(h) WHERE id = 2;
--> two
CREATE TABLE shown (id UInt64, name String) ENGINE = Dictionary(h);
SELECT * FROM shown WHERE id < 3 ORDER BY id;
--> 1	one
--> 2	two
SELECT number, name FROM numbers(3) AS n LEFT JOIN h ON h.id = n.number ORDER BY number;
--> 0	
--> 1	one
--> 2	two
CREATE TABLE filled (id UInt64, name String DEFAULT dictGet(h, 'name', id)) ENGINE = Memory;
INSERT INTO filled (id) VALUES (1), (8);
SELECT * FROM filled;
--> 1	one
--> 8	none

-- Hierarchies, with a missing parent and a cycle.
CREATE DICTIONARY f (id UInt32, parent UInt64 HIERARCHICAL, name String) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE src DB currentDatabase() WHERE 'id < 100')) LAYOUT(FLAT()) LIFETIME(0);
SELECT number, dictGetHierarchy(f, number), dictGetRoot(f, number), dictIsIn(f, number, 1), dictIsIn(f, number, 9), dictGetChildren(f, number), dictGetDescendants(f, number), dictGetDescendants(f, number, 2) FROM numbers(10) WHERE number != 7;
--> 0	[]	0	0	0	[1]	[1,2,3,4]	[2]
--> 1	[1]	1	1	0	[2]	[2,3,4]	[3,4]
--> 2	[2,1]	1	1	0	[3,4]	[3,4]	[]
--> 3	[3,2,1]	1	1	0	[]	[]	[]
--> 4	[4,2,1]	1	1	0	[]	[]	[]
--> 5	[5,9]	9	0	1	[]	[]	[]
--> 6	[6,7]	7	0	0	[7]	[7,6]	[6]
--> 8	[]	0	0	0	[]	[]	[]
--> 9	[]	0	0	0	[5]	[5]	[]
DESCRIBE f;
--> id	UInt64					
--> parent	UInt64					
--> name	String					

-- Reloading, and repeated keys.
INSERT INTO src (id, name) VALUES (1, 'again'), (1000000000000, 'far');
SELECT dictGet(f, 'name', 1), dictGet(h, 'name', 1000000000000);
--> one	none
SYSTEM RELOAD DICTIONARY f;
SYSTEM RELOAD DICTIONARY 'default.h';
SELECT count() FROM f;
--> 7
SELECT dictGet(h, 'name', arrayJoin([2, 1000000000000, 999999999999]));
--> two
--> far
--> none
CREATE DICTIONARY twice_flat (id UInt64, v String) PRIMARY KEY id SOURCE(CLICKHOUSE(QUERY 'SELECT number % 2 AS id, toString(number) AS v FROM numbers(4)')) LAYOUT(FLAT()) LIFETIME(0);
CREATE DICTIONARY twice_hashed (id UInt64, v String) PRIMARY KEY id SOURCE(CLICKHOUSE(QUERY 'SELECT number % 2 AS id, toString(number) AS v FROM numbers(4)')) LAYOUT(SPARSE_HASHED()) LIFETIME(0);
SELECT dictGet(twice_flat, 'v', number), dictGet(twice_hashed, 'v', number) FROM numbers(2);
--> 2	0
--> 3	1
CREATE DICTIONARY small (id UInt64, name String) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE src)) LAYOUT(FLAT(MAX_ARRAY_SIZE 3)) LIFETIME(0);
SELECT dictGet(small, 'name', 1);
--! ARGUMENT_OUT_OF_BOUND
CREATE DICTIONARY spread (id UInt64, v UInt32) PRIMARY KEY id SOURCE(CLICKHOUSE(QUERY 'SELECT intHash64(number) AS id, number AS v FROM numbers(50000)')) LAYOUT(HASHED()) LIFETIME(0);
SELECT sum(dictGet(spread, 'v', intHash64(number))), sum(dictHas(spread, intHash64(number))) FROM numbers(100000);
--> 1249975000	50000
CREATE DICTIONARY nothing (id UInt64, v String DEFAULT 'x') PRIMARY KEY id SOURCE(NULL()) LAYOUT(HASHED()) LIFETIME(0);
SELECT dictGet(nothing, 'v', number), dictHas(nothing, number) FROM numbers(2);
--> x	0
--> x	0

-- Composite keys.
CREATE TABLE pairs (a String, b Int64, c Date, u UUID, v String) ENGINE = Memory;
INSERT INTO pairs VALUES ('x', -1, '2020-01-01', '00000000-0000-0000-0000-000000000001', 'first'), ('', 2, '2020-01-02', '00000000-0000-0000-0000-000000000002', 'second'), ('é', 9007199254740993, '2020-01-02', '00000000-0000-0000-0000-000000000002', 'third');
CREATE DICTIONARY k4 (a String, b Int64, c Date, u UUID, v String) PRIMARY KEY a, b, c, u SOURCE(CLICKHOUSE(TABLE pairs)) LAYOUT(COMPLEX_KEY_HASHED()) LIFETIME(0);
SELECT dictGet(k4, 'v', (a, b, c, u)), dictHas(k4, (a, b + 1, c, u)) FROM pairs;
--> first	0
--> second	0
--> third	0
SELECT dictGet(k4, 'v', ('x', -1, '2020-01-01', '00000000-0000-0000-0000-000000000001')), dictGetKeys(k4, 'v', 'second');
--> first	[('',2,'2020-01-02','00000000-0000-0000-0000-000000000002')]
CREATE DICTIONARY k1 (a String, v String) PRIMARY KEY a SOURCE(CLICKHOUSE(TABLE pairs)) LAYOUT(HASHED()) LIFETIME(0);
SELECT dictGet(k1, 'v', a), dictGet(k1, 'v', tuple(a)), dictGet(k1, 'v', toLowCardinality(a || 'z')) FROM pairs;
--> first	first	
--> second	second	
--> third	third	
SELECT type FROM system.dictionaries WHERE name IN ('k1', 'k4');
--> ComplexKeyHashed
--> ComplexKeyHashed

-- Ranges.
CREATE TABLE spans (id UInt64, k String, a Date, b Nullable(Date), v String) ENGINE = Memory;
INSERT INTO spans VALUES (1, 'p', '2020-01-01', '2020-12-31', 'wide'), (2, 'q', '2020-02-01', '2020-02-01', 'day'), (1, 'p', '2020-03-01', '2020-04-01', 'narrow'), (1, 'p', '2020-01-01', '2020-02-01', 'early'), (1, 'p', '2020-06-01', NULL, 'open');
CREATE DICTIONARY rmin (id UInt64, a Date, b Nullable(Date), v String) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE spans)) LAYOUT(RANGE_HASHED()) RANGE(MIN a MAX b) LIFETIME(0);
CREATE DICTIONARY rmax (k String, a Date, b Nullable(Date), v String) PRIMARY KEY k SOURCE(CLICKHOUSE(TABLE spans)) LAYOUT(COMPLEX_KEY_RANGE_HASHED(RANGE_LOOKUP_STRATEGY 'max')) RANGE(MIN a MAX b) LIFETIME(0);
SELECT day, dictGet(rmin, 'v', 1, day), dictGet(rmax, 'v', 'p', day), dictHas(rmin, 2, day), dictGetOrDefault(rmin, 'v', 3, day, '-') FROM (SELECT toDate(arrayJoin(['2019-01-01', '2020-01-15', '2020-02-01', '2020-03-15', '2020-05-01', '2020-07-01', '2022-01-01'])) AS day);
--> 2019-01-01			0	-
--> 2020-01-15	early	wide	0	-
--> 2020-02-01	early	wide	1	-
--> 2020-03-15	wide	narrow	0	-
--> 2020-05-01	wide	wide	0	-
--> 2020-07-01	wide	open	0	-
--> 2022-01-01	open	open	0	-
SELECT * FROM rmin ORDER BY id, a, b;
--> 1	2020-01-01	2020-02-01	early
--> 1	2020-01-01	2020-12-31	wide
--> 1	2020-03-01	2020-04-01	narrow
--> 1	2020-06-01	2149-06-06	open
--> 2	2020-02-01	2020-02-01	day
SHOW CREATE rmax;
--> CREATE DICTIONARY default.rmax\n(\n    `k` String,\n    `a` Date,\n    `b` Nullable(Date),\n    `v` String\n)\nPRIMARY KEY k\nSOURCE(CLICKHOUSE(TABLE spans))\nLIFETIME(MIN 0 MAX 0)\nLAYOUT(COMPLEX_KEY_RANGE_HASHED(RANGE_LOOKUP_STRATEGY \'max\'))\nRANGE(MIN a MAX b)

-- Networks.
CREATE TABLE nets (prefix String, v String) ENGINE = Memory;
INSERT INTO nets VALUES ('10.1.0.0/16', 'inner'), ('10.0.0.0/8', 'outer'), ('10.0.0.0/24', 'start'), ('2001:db8::/32', 'six'), ('1.2.3.4', 'host'), ('255.255.255.0/24', 'top'), ('ffff::/16', 'end');
CREATE DICTIONARY ip (prefix String, v String DEFAULT '?') PRIMARY KEY prefix SOURCE(CLICKHOUSE(TABLE nets)) LAYOUT(IP_TRIE) LIFETIME(0);
SELECT a, dictGet(ip, 'v', a), dictGet(ip, 'v', tuple(toUInt32(a))), dictHas(ip, toIPv6(a)) FROM (SELECT toIPv4(arrayJoin(['10.0.0.1', '10.0.1.0', '10.1.255.255', '10.2.0.0', '11.0.0.0', '1.2.3.4', '1.2.3.5', '255.255.255.255', '0.0.0.0'])) AS a);
--> 10.0.0.1	start	start	1
--> 10.0.1.0	outer	outer	1
--> 10.1.255.255	inner	inner	1
--> 10.2.0.0	outer	outer	1
--> 11.0.0.0	?	?	0
--> 1.2.3.4	host	host	1
--> 1.2.3.5	?	?	0
--> 255.255.255.255	top	top	1
--> 0.0.0.0	?	?	0
SELECT dictGet(ip, 'v', toIPv6(a)), dictGet(ip, 'v', IPv6StringToNum(a)) FROM (SELECT arrayJoin(['2001:db8::1', '2001:db9::', '::ffff:10.1.0.1', 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff', '::']) AS a);
--> six	six
--> ?	?
--> inner	inner
--> end	end
--> ?	?
SELECT dictGet(ip, 'v', '10.0.0.1');
--! TYPE_MISMATCH

-- Trees of patterns.
CREATE TABLE rules (id UInt64, parent_id UInt64, regexp String, keys Array(String), values Array(String)) ENGINE = Memory;
INSERT INTO rules VALUES (1, 0, 'os/(\\w+)', ['name', 'major'], ['os \\1', '1']), (2, 1, 'v(\\d+)(\\.(\\d+))?', ['major', 'minor'], ['$1', '$3']), (3, 1, 'beta', ['name', 'minor'], ['a beta', 'b']), (4, 0, 'a.b', ['name'], ['dotted']), (5, 4, 'beta', ['name'], ['dotted beta']), (6, 0, 'beta', ['name', 'minor'], ['any beta', 'last']);
CREATE DICTIONARY tree (regexp String, name String DEFAULT 'other', major UInt32, minor String DEFAULT 'none') PRIMARY KEY regexp SOURCE(CLICKHOUSE(TABLE rules)) LAYOUT(REGEXP_TREE) LIFETIME(0);
CREATE TABLE texts ENGINE = Memory AS SELECT arrayJoin(['os/linux v5.4', 'os/linux v6 beta', 'os/bsd', 'v7 beta', 'OS/Linux', 'a\nb', 'a-b beta', '']) AS t;
SELECT t, dictGet(tree, ('name', 'major', 'minor'), t), dictGetOrDefault(tree, 'minor', t, 'given') FROM texts;
--> os/linux v5.4	('os linux',5,'4')	4
--> os/linux v6 beta	('os linux',6,'none')	given
--> os/bsd	('os bsd',1,'none')	given
--> v7 beta	('any beta',0,'last')	last
--> OS/Linux	('other',0,'none')	given
--> a\nb	('other',0,'none')	given
--> a-b beta	('dotted beta',0,'last')	last
--> 	('other',0,'none')	given
SELECT t, dictGetAll(tree, 'name', t), dictGetAll(tree, ('major', 'minor'), t), dictGetAll(tree, 'name', t, 2) FROM texts;
--> os/linux v5.4	['os linux']	([5,1],['4'])	['os linux']
--> os/linux v6 beta	['os linux','a beta','any beta']	([6,1],['b','last'])	['os linux','a beta']
--> os/bsd	['os bsd']	([1],[])	['os bsd']
--> v7 beta	['any beta']	([],['last'])	['any beta']
--> OS/Linux	[]	([],[])	[]
--> a\nb	[]	([],[])	[]
--> a-b beta	['dotted beta','dotted','any beta']	([],['last'])	['dotted beta','dotted']
--> 	[]	([],[])	[]
CREATE DICTIONARY loose (regexp String, name String, major UInt32, minor String) PRIMARY KEY regexp SOURCE(CLICKHOUSE(TABLE rules)) LAYOUT(REGEXP_TREE) LIFETIME(0) SETTINGS(regexp_dict_flag_case_insensitive = 1, regexp_dict_flag_dotall = 1);
SELECT t, dictGet(loose, 'name', t) FROM texts;
--> os/linux v5.4	os linux
--> os/linux v6 beta	os linux
--> os/bsd	os bsd
--> v7 beta	any beta
--> OS/Linux	os Linux
--> a\nb	dotted
--> a-b beta	dotted beta
--> 	
-- differs: ClickHouse first fails to read the key.
SELECT dictGetAll(h, 'name', 'x');
--! UNSUPPORTED_METHOD

-- The layouts that ask their source.
CREATE TABLE live AS src;
INSERT INTO live SELECT * FROM src WHERE name NOT IN ('again', 'far');
CREATE DICTIONARY c (id UInt64, parent UInt64 HIERARCHICAL, name String DEFAULT 'none', n Nullable(Int32)) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE live)) LAYOUT(CACHE(SIZE_IN_CELLS 1000)) LIFETIME(1000);
CREATE DICTIONARY d (id UInt64, parent UInt64 HIERARCHICAL, name String) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE live)) LAYOUT(DIRECT());
CREATE DICTIONARY ck (a String, b Int64, v String) PRIMARY KEY a, b SOURCE(CLICKHOUSE(TABLE pairs)) LAYOUT(COMPLEX_KEY_CACHE(SIZE_IN_CELLS 10)) LIFETIME(1000);
CREATE DICTIONARY dk (a String, v String) PRIMARY KEY a SOURCE(CLICKHOUSE(QUERY 'SELECT a, v FROM pairs')) LAYOUT(COMPLEX_KEY_DIRECT());
SELECT dictGet(c, 'name', number), dictGetOrNull(c, 'n', number), dictHas(c, number), dictGet(d, 'name', number), dictGet(c, 'name', dictGet(d, 'parent', number)) FROM numbers(5);
--> none	\N	0		none
--> one	1	1	one	none
--> two	\N	1	two	one
--> three	3	1	three	two
--> four	3	1	four	two
SELECT id, name FROM c ORDER BY id;
--> 1	one
--> 2	two
--> 3	three
--> 4	four
SELECT dictGet(c, 'name', 6), dictGetHierarchy(c, 3), dictGet(ck, 'v', ('x', -1));
--> six	[3,2,1]	first
SELECT dictGetHierarchy(c, number), dictIsIn(d, number, 2) FROM numbers(7);
--> []	0
--> [1]	0
--> [2,1]	1
--> [3,2,1]	1
--> [4,2,1]	1
--> [5,9]	0
--> [6,7]	0
SELECT dictGet(ck, 'v', (a, b)), dictGet(ck, 'v', (a, 2)), dictGet(dk, 'v', a) FROM pairs;
--> first		first
--> second	second	second
--> third		third
SELECT dictGet(c, 'name', number % 9) AS name, count(), max(dictGet(d, 'parent', number % 4)) FROM numbers(70000) GROUP BY name ORDER BY name;
--> five	7778	2
--> four	7778	2
--> none	15555	2
--> one	7778	2
--> seven	7777	2
--> six	7778	2
--> three	7778	2
--> two	7778	2
SELECT number FROM numbers(10) WHERE number > 1 AND dictGet(c, 'name', number) LIKE 'f%' ORDER BY dictGet(d, 'name', number);
--> 5
--> 4
SELECT number FROM system.numbers WHERE dictHas(d, number) LIMIT 2;
--> 1
--> 2
SELECT arrayMap(k -> dictGet(c, 'name', k), range(number)), arrayFilter(k -> dictHas(c, k), [number + 6, 1]), arrayMap(x -> arrayMap(y -> dictGet(d, 'parent', x + y), range(x)), range(number)) FROM numbers(4);
--> []	[6,1]	[]
--> ['none']	[7,1]	[[]]
--> ['none','one']	[1]	[[],[0]]
--> ['none','one','two']	[1]	[[],[0],[1,2]]
SELECT l.number, r.number FROM numbers(4) AS l JOIN numbers(6) AS r ON l.number = dictGet(c, 'parent', r.number) AND r.number > 1 ORDER BY 1, 2;
--> 1	2
--> 2	3
--> 2	4
SELECT number, sum(dictGet(c, 'parent', number)) OVER (ORDER BY number) FROM numbers(5) WHERE number IN (SELECT id FROM live) ORDER BY number;
--> 1	0
--> 2	1
--> 3	3
--> 4	5
SELECT dictGet(d, 'name', number) AS x FROM numbers(2) UNION ALL SELECT 'x' FROM numbers(3) WHERE dictHas(c, number);
-->
--> one
--> x
--> x
INSERT INTO live (id, name) VALUES (0, 'zero');
SELECT dictGet(c, 'name', number), dictGet(d, 'name', number) FROM numbers(1);
--> none	zero
SELECT count() FROM d;
--> 8
SYSTEM RELOAD DICTIONARY c;
SELECT dictGet(c, 'name', 0);
--> zero
-- differs: ClickHouse says NOT_IMPLEMENTED.
SELECT dictGetChildren(c, 1);
--! UNSUPPORTED_METHOD

-- An injective attribute.
CREATE DICTIONARY inj (id UInt64, name String INJECTIVE) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE live)) LAYOUT(HASHED()) LIFETIME(0);
CREATE DICTIONARY injc (id UInt64, name String INJECTIVE) PRIMARY KEY id SOURCE(CLICKHOUSE(TABLE live)) LAYOUT(CACHE(SIZE_IN_CELLS 100)) LIFETIME(1000);
SELECT dictGet(inj, 'name', number % 4) AS a, dictGet(injc, 'name', number % 2) AS b, count() FROM numbers(1000) GROUP BY a, b ORDER BY a;
--> one	one	250
--> three	one	250
--> two	zero	250
--> zero	zero	250
SELECT dictGet(inj, 'name', number % 2) AS a, count() FROM numbers(10) GROUP BY ROLLUP(a) ORDER BY a;
--> 	10
--> one	5
--> zero	5

-- Names.
RENAME DICTIONARY inj TO renamed;
SELECT dictGet(renamed, 'name', 1);
--> one
CREATE OR REPLACE DICTIONARY renamed (id UInt64, name String DEFAULT 'new') PRIMARY KEY id SOURCE(NULL()) LAYOUT(FLAT()) LIFETIME(0);
SELECT dictGet(renamed, 'name', 1);
--> new
DETACH DICTIONARY renamed;
SELECT dictGet(renamed, 'name', 1);
--! BAD_ARGUMENTS
ATTACH DICTIONARY renamed;
SHOW DICTIONARIES LIKE 'r%';
--> renamed
--> rmax
--> rmin
DROP DICTIONARY renamed;
DROP DICTIONARY IF EXISTS renamed;
