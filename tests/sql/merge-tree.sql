CREATE TABLE t (d Date, k UInt32, s String, v Nullable(Float64), a Array(String)) ENGINE = MergeTree PARTITION BY toYYYYMM(d) ORDER BY (k, s);
SYSTEM STOP MERGES t;
INSERT INTO t VALUES ('2024-01-05', 3, 'c', 1.5, ['x']), ('2024-01-02', 1, 'a', NULL, []), ('2024-01-09', 2, 'b', 2, ['y', 'z']);
SELECT * FROM t;
--> 2024-01-02	1	a	\N	[]
--> 2024-01-09	2	b	2	['y','z']
--> 2024-01-05	3	c	1.5	['x']
INSERT INTO t VALUES ('2024-02-01', 9, 'z', 4, []), ('2024-02-03', 0, 'q', -1, ['w']);
INSERT INTO t VALUES ('2024-01-01', 2, 'a', 7, ['v']);
SELECT partition, name, rows, level FROM system.parts WHERE table = 't' AND active ORDER BY name;
--> 202401	202401_1_1_0	3	0
--> 202401	202401_3_3_0	1	0
--> 202402	202402_2_2_0	2	0
SELECT _part, _partition_id, _part_offset, k FROM t ORDER BY ALL;
--> 202401_1_1_0	202401	0	1
--> 202401_1_1_0	202401	1	2
--> 202401_1_1_0	202401	2	3
--> 202401_3_3_0	202401	0	2
--> 202402_2_2_0	202402	0	0
--> 202402_2_2_0	202402	1	9
SYSTEM START MERGES t;
OPTIMIZE TABLE t PARTITION 202401 FINAL;
SELECT name, rows, level FROM system.parts WHERE table = 't' AND active ORDER BY name;
--> 202401_1_3_1	4	1
--> 202402_2_2_0	2	0
SELECT * FROM t WHERE _partition_id = '202401';
--> 2024-01-02	1	a	\N	[]
--> 2024-01-01	2	a	7	['v']
--> 2024-01-09	2	b	2	['y','z']
--> 2024-01-05	3	c	1.5	['x']
SELECT k FROM t WHERE d >= '2024-02-01' ORDER BY k;
--> 0
--> 9
SELECT k FROM t WHERE toYYYYMM(d) = 202401 AND k IN (2, 3) ORDER BY k;
--> 2
--> 2
--> 3
SELECT count() FROM t WHERE v IS NULL OR k > 5;
--> 2
SELECT count() FROM t WHERE v != 2;
--> 4
SELECT count() FROM t WHERE s < 'b' OR s >= 'z';
--> 3
SELECT count() FROM t WHERE toYear(d) > 2024;
--> 0
SELECT * FROM t FINAL;
--! ILLEGAL_FINAL
SHOW CREATE TABLE t;
--> CREATE TABLE default.t\n(\n    `d` Date,\n    `k` UInt32,\n    `s` String,\n    `v` Nullable(Float64),\n    `a` Array(String)\n)\nENGINE = MergeTree\nPARTITION BY toYYYYMM(d)\nORDER BY (k, s)\nSETTINGS index_granularity = 8192
SELECT engine, partition_key, sorting_key, primary_key, total_rows FROM system.tables WHERE name = 't';
--> MergeTree	toYYYYMM(d)	k, s	k, s	6
SELECT name, type, position, is_in_partition_key, is_in_sorting_key FROM system.columns WHERE table = 't';
--> d	Date	1	1	0
--> k	UInt32	2	0	1
--> s	String	3	0	1
--> v	Nullable(Float64)	4	0	0
--> a	Array(String)	5	0	0
TRUNCATE t;
SELECT count() FROM t;
--> 0

-- Granules.
CREATE TABLE big (k UInt64, n Int64, f Float32, s String, x Decimal(18, 2), t DateTime('UTC')) ORDER BY k;
INSERT INTO big SELECT 29999 - number, toInt64(number * 1000000000000) - 9000000000000000, if(number % 100 = 0, nan, toFloat64(number)), toString(number), number / 4, 1700000000 + number * 60 FROM numbers(30000);
SELECT count(), min(k), max(k) FROM big WHERE k BETWEEN 8191 AND 8192;
--> 2	8191	8192
SELECT count() FROM big WHERE k > 29998.5 OR k < -1;
--> 1
SELECT count() FROM big WHERE n < 0;
--> 9000
SELECT count() FROM big WHERE f != 5;
--> 29999
SELECT count() FROM big WHERE NOT (f >= 0);
--> 300
SELECT k FROM big WHERE s = '12345';
--> 17654
SELECT count() FROM big WHERE x <= 10.25;
--> 42
SELECT count() FROM big WHERE toDate(t) = '2023-11-20';
--> 1440
SELECT count() FROM big WHERE t < '2023-11-15 00:00:00';
--> 107
SELECT count() FROM big WHERE k IN (1, 20000, 99999);
--> 2
SELECT k FROM big LIMIT 3;
--> 0
--> 1
--> 2
INSERT INTO big SELECT k, n, f, s, x, t FROM big WHERE k % 3 = 0;
OPTIMIZE TABLE big FINAL;
SELECT k, s FROM big LIMIT 6 SETTINGS max_threads = 1;
--> 0	29999
--> 0	29999
--> 1	29998
--> 2	29997
--> 3	29996
--> 3	29996
OPTIMIZE TABLE big FINAL DEDUPLICATE BY k, s;
SELECT count() FROM big;
--> 30000

-- Keys.
CREATE TABLE p (a Int8, b String, PRIMARY KEY a) ENGINE = MergeTree ORDER BY (a, b) PARTITION BY (a, a % 2);
INSERT INTO p VALUES (-1, 'x');
SELECT partition, partition_id FROM system.parts WHERE table = 'p';
--> (-1,-1)	-1--1
SHOW CREATE p;
--> CREATE TABLE default.p\n(\n    `a` Int8,\n    `b` String\n)\nENGINE = MergeTree\nPARTITION BY (a, a % 2)\nPRIMARY KEY a\nORDER BY (a, b)\nSETTINGS index_granularity = 8192
CREATE TABLE e (a Int8, b String) ENGINE = MergeTree ORDER BY (a, b) PRIMARY KEY b;
--! BAD_ARGUMENTS
CREATE TABLE e (a Nullable(Int8)) ENGINE = MergeTree ORDER BY a;
--! ILLEGAL_COLUMN
CREATE TABLE e (a Int8) ENGINE = MergeTree ORDER BY missing;
--! UNKNOWN_IDENTIFIER
CREATE TABLE e (a Int8) ENGINE = MergeTree ORDER BY rand();
--! BAD_ARGUMENTS
CREATE TABLE e (a Int8) ENGINE = Log ORDER BY a;
--! BAD_ARGUMENTS
CREATE TABLE e (a Int8) ENGINE = MergTree ORDER BY a;
--! UNKNOWN_STORAGE
CREATE TABLE e (a Int8) ENGINE = MergeTree ORDER BY a SETTINGS nonsense = 1;
--! UNKNOWN_SETTING
CREATE TABLE n (a Nullable(Int8)) ENGINE = MergeTree ORDER BY a SETTINGS allow_nullable_key = 1, index_granularity = 2;
INSERT INTO n VALUES (NULL), (2), (1);
SELECT * FROM n;
--> 1
--> 2
--> \N
CREATE TABLE fine (a UInt32) ENGINE = MergeTree PARTITION BY a ORDER BY tuple();
INSERT INTO fine SELECT number FROM numbers(101);
--! TOO_MANY_PARTS
SELECT count() FROM fine;
--> 0
SELECT _part, _partition_id, a FROM n;
--> all_1_1_0	all	1
--> all_1_1_0	all	2
--> all_1_1_0	all	\N

-- Two entries of one dictionary can equal a FixedString.
CREATE TABLE padded ORDER BY s AS SELECT ['a', 'a\0', 'b'][number % 3 + 1] AS s FROM numbers(30);
SELECT count() FROM padded WHERE s = toFixedString('a', 2);
--> 20
