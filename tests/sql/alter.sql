SET mutations_sync = 2;
CREATE TABLE t (k UInt32, p UInt8, s String, m UInt64 MATERIALIZED length(s), al String ALIAS concat(s, '!')) ENGINE = MergeTree PARTITION BY p ORDER BY k;
INSERT INTO t VALUES (1, 1, 'a'), (2, 1, 'bb'), (3, 2, 'ccc');

-- Columns.
ALTER TABLE t ADD COLUMN plain Nullable(String), ADD COLUMN twice UInt32 DEFAULT k * 2 AFTER k, ADD COLUMN z Array(Int8) FIRST;
SELECT * FROM t ORDER BY k FORMAT TSVWithNames;
--> z	k	twice	p	s	plain
--> []	1	2	1	a	\N
--> []	2	4	1	bb	\N
--> []	3	6	2	ccc	\N
INSERT INTO t (k, p, s, plain) VALUES (4, 1, 'd', 'set');
SELECT k, twice, plain, z FROM t ORDER BY k;
--> 1	2	\N	[]
--> 2	4	\N	[]
--> 3	6	\N	[]
--> 4	8	set	[]
OPTIMIZE TABLE t FINAL;
SELECT k, twice, plain, z FROM t ORDER BY k;
--> 1	2	\N	[]
--> 2	4	\N	[]
--> 3	6	\N	[]
--> 4	8	set	[]
ALTER TABLE t ADD COLUMN s String;
--! DUPLICATE_COLUMN
ALTER TABLE t ADD COLUMN IF NOT EXISTS s String, DROP COLUMN IF EXISTS nothing, DROP COLUMN z;
ALTER TABLE t DROP COLUMN nothing;
--! NOT_FOUND_COLUMN_IN_BLOCK
ALTER TABLE t DROP COLUMN s;
--! ILLEGAL_COLUMN
ALTER TABLE t DROP COLUMN k;
--! ILLEGAL_COLUMN
ALTER TABLE t RENAME COLUMN k TO key;
--! ALTER_OF_COLUMN_IS_FORBIDDEN
ALTER TABLE t MODIFY COLUMN k String;
--! ALTER_OF_COLUMN_IS_FORBIDDEN
ALTER TABLE t RENAME COLUMN s TO text;
ALTER TABLE t MODIFY COLUMN twice String, COMMENT COLUMN plain 'free text';
DESCRIBE t;
--> k	UInt32					
--> twice	String	DEFAULT	k * 2			
--> p	UInt8					
--> text	String					
--> m	UInt64	MATERIALIZED	length(text)			
--> al	String	ALIAS	concat(text, \'!\')			
--> plain	Nullable(String)			free text		
SELECT k, twice, text, m, al FROM t ORDER BY k;
--> 1	2	a	1	a!
--> 2	4	bb	2	bb!
--> 3	6	ccc	3	ccc!
--> 4	8	d	1	d!
ALTER TABLE t MODIFY COLUMN twice REMOVE DEFAULT;
ALTER TABLE t CLEAR COLUMN plain;
ALTER TABLE t MODIFY COMMENT 'about';
SHOW CREATE t;
--> CREATE TABLE default.t\n(\n    `k` UInt32,\n    `twice` String,\n    `p` UInt8,\n    `text` String,\n    `m` UInt64 MATERIALIZED length(text),\n    `al` String ALIAS concat(text, \'!\'),\n    `plain` Nullable(String) COMMENT \'free text\'\n)\nENGINE = MergeTree\nPARTITION BY p\nORDER BY k\nSETTINGS index_granularity = 8192\nCOMMENT \'about\'
SELECT count(plain) FROM t;
--> 0

-- Rows.
ALTER TABLE t UPDATE text = concat(text, 'xx'), twice = text WHERE k IN (SELECT k FROM t WHERE k % 2 = 1);
SELECT k, twice, text, m FROM t ORDER BY k;
--> 1	a	axx	3
--> 2	4	bb	2
--> 3	ccc	cccxx	5
--> 4	8	d	1
ALTER TABLE t UPDATE k = 5 WHERE 1;
--! CANNOT_UPDATE_COLUMN
ALTER TABLE t UPDATE m = 5 WHERE 1;
--! CANNOT_UPDATE_COLUMN
ALTER TABLE t UPDATE nothing = 5 WHERE 1;
--! NO_SUCH_COLUMN_IN_TABLE
ALTER TABLE t DELETE WHERE nothing;
--! UNKNOWN_IDENTIFIER
ALTER TABLE t DELETE WHERE plain = 'null is not a match';
DELETE FROM t WHERE al = 'bb!';
SELECT k FROM t ORDER BY k;
--> 1
--> 3
--> 4
ALTER TABLE t UPDATE twice = 'p2' IN PARTITION 2 WHERE 1;
SELECT k, twice FROM t ORDER BY k;
--> 1	a
--> 3	p2
--> 4	8

-- Partitions.
ALTER TABLE t DETACH PARTITION 2;
SELECT k FROM t ORDER BY k;
--> 1
--> 4
SELECT partition_id FROM system.detached_parts WHERE table = 't';
--> 2
ALTER TABLE t ATTACH PARTITION ID '2';
SELECT k FROM t ORDER BY k;
--> 1
--> 3
--> 4
CREATE TABLE u AS t;
INSERT INTO u (k, p) VALUES (70, 1), (80, 2);
ALTER TABLE u REPLACE PARTITION 1 FROM t;
ALTER TABLE t MOVE PARTITION 2 TO TABLE u;
SELECT k, m FROM u ORDER BY k;
--> 1	3
--> 3	5
--> 4	1
--> 80	0
ALTER TABLE t ATTACH PARTITION 2 FROM u;
ALTER TABLE t DROP PARTITION 1;
SELECT k FROM t ORDER BY k;
--> 3
--> 80
ALTER TABLE t DROP PARTITION (1, 2);
--! INVALID_PARTITION_VALUE
ALTER TABLE t DROP PART 'all_9_9_0';
--! NO_SUCH_DATA_PART

CREATE TABLE o (a UInt8, e Enum8('x' = 1)) ENGINE = MergeTree ORDER BY (a, e);
INSERT INTO o VALUES (1, 'x');
ALTER TABLE o MODIFY COLUMN e Enum8('x' = 1, 'y' = 2);
ALTER TABLE o ADD COLUMN b UInt8, MODIFY ORDER BY (a, e, b);
ALTER TABLE o MODIFY ORDER BY (b, a);
--! BAD_ARGUMENTS
INSERT INTO o VALUES (1, 'y', 3);
SELECT * FROM o ORDER BY ALL;
--> 1	x	0
--> 1	y	3
SHOW CREATE o;
--> CREATE TABLE default.o\n(\n    `a` UInt8,\n    `e` Enum8(\'x\' = 1, \'y\' = 2),\n    `b` UInt8\n)\nENGINE = MergeTree\nPRIMARY KEY (a, e)\nORDER BY (a, e, b)\nSETTINGS index_granularity = 8192

CREATE TABLE mem (a Int8, b String) ENGINE = Memory;
INSERT INTO mem VALUES (2, 'x'), (1, 'y'), (3, 'z');
ALTER TABLE mem UPDATE b = upper(b) WHERE a > 1;
ALTER TABLE mem DELETE WHERE a = 3;
SELECT * FROM mem;
--> 2	X
--> 1	y
