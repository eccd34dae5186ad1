SET mutations_sync = 2;

-- Keys as arguments.
CREATE TABLE old (day Date, k UInt8, n UInt32) ENGINE = SummingMergeTree(day, k, 8192);
--! BAD_ARGUMENTS
SET allow_deprecated_syntax_for_merge_tree = 1;
CREATE TABLE old (day Date, k UInt8, n UInt32, m UInt32) ENGINE = SummingMergeTree(day, k, 8192, n);
INSERT INTO old VALUES ('2021-03-01', 1, 2, 5), ('2021-03-01', 1, 3, 6), ('2021-04-01', 1, 4, 7);
SELECT _partition_id, n, m FROM old ORDER BY day;
--> 202103	5	5
--> 202104	4	7
SHOW CREATE TABLE old;
--> CREATE TABLE default.old\n(\n    `day` Date,\n    `k` UInt8,\n    `n` UInt32,\n    `m` UInt32\n)\nENGINE = SummingMergeTree(day, k, 8192, n)
CREATE TABLE bad (day DateTime, k UInt8) ENGINE = MergeTree(day, k, 8192);
--! BAD_TYPE_OF_FIELD

-- Indexes, projections and constraints.
CREATE TABLE kept (k UInt8, s String CODEC(ZSTD), INDEX few s TYPE set(4), CONSTRAINT small ASSUME k < 2, PROJECTION sizes (SELECT s, count() GROUP BY s)) ORDER BY k;
INSERT INTO kept VALUES (1, 'a'), (5, 'b');
ALTER TABLE kept ADD INDEX ends k + 1 TYPE minmax GRANULARITY 2 FIRST, ADD CONSTRAINT named CHECK s != '';
ALTER TABLE kept MATERIALIZE INDEX ends;
SELECT name, type, expr, granularity FROM system.data_skipping_indices WHERE table = 'kept';
--> ends	minmax	k + 1	2
--> few	set	s	1
INSERT INTO kept VALUES (2, '');
--! VIOLATED_CONSTRAINT
ALTER TABLE kept ADD INDEX words k TYPE tokenbf_v1(64, 2, 0);
--! BAD_ARGUMENTS
ALTER TABLE kept DROP COLUMN s;
--! UNKNOWN_IDENTIFIER
DELETE FROM kept WHERE k = 1;
--! SUPPORT_IS_DISABLED
ALTER TABLE kept DROP PROJECTION missing;
--! NO_SUCH_PROJECTION_IN_TABLE
ALTER TABLE kept DROP INDEX ends;
SHOW CREATE TABLE kept;
--> CREATE TABLE default.kept\n(\n    `k` UInt8,\n    `s` String CODEC(ZSTD(1)),\n    INDEX few s TYPE set(4) GRANULARITY 1,\n    CONSTRAINT small ASSUME k < 2,\n    CONSTRAINT named CHECK s != \'\',\n    PROJECTION sizes\n    (\n        SELECT\n            s,\n            count()\n        GROUP BY s\n    )\n)\nENGINE = MergeTree\nORDER BY k\nSETTINGS index_granularity = 8192
CREATE TABLE twin CLONE AS kept;
SELECT * FROM twin;
--> 1	a
--> 5	b
CHECK TABLE twin SETTINGS check_query_single_value_result = 1;
--> 1
DROP TABLE IF EMPTY twin;
--! TABLE_NOT_EMPTY
CREATE TABLE bad (k UInt8, INDEX i k TYPE minmax) ENGINE = Memory;
--! BAD_ARGUMENTS
CREATE TABLE bad (k UInt8 CODEC(Squeeze)) ORDER BY k;
--! UNKNOWN_CODEC

-- A descending key.
CREATE TABLE falling (a UInt8, b UInt8) ENGINE = ReplacingMergeTree ORDER BY (a DESC, b) SETTINGS allow_experimental_reverse_key = 1;
INSERT INTO falling VALUES (1, 2), (2, 2), (1, 1);
INSERT INTO falling VALUES (3, 0), (1, 1);
OPTIMIZE TABLE falling FINAL;
SELECT groupArray((a, b)) FROM falling;
--> [(3,0),(2,2),(1,1),(1,2)]

-- TTL.
CREATE TABLE aging (day Date, k UInt8, n UInt32, note String DEFAULT 'gone' TTL day + INTERVAL 1 DAY) ORDER BY (k, day) TTL day + INTERVAL 1 YEAR WHERE k = 1, day + INTERVAL 2 YEAR GROUP BY k SET n = sum(n);
INSERT INTO aging VALUES ('1999-01-01', 1, 1, 'a'), ('1999-01-01', 2, 2, 'b'), ('1999-01-02', 2, 3, 'c'), ('2140-01-01', 1, 4, 'd');
OPTIMIZE TABLE aging FINAL;
SELECT * FROM aging ORDER BY k;
--> 2140-01-01	1	4	d
--> 1999-01-01	2	5	gone
ALTER TABLE aging MODIFY TTL day + INTERVAL 1 DAY;
SELECT n FROM aging;
--> 4
ALTER TABLE aging MODIFY TTL n;
--! BAD_TTL_EXPRESSION

-- A column that was never given values follows its default.
CREATE TABLE late (k UInt8, gap Int8 DEFAULT NULL) ORDER BY k;
INSERT INTO late (k) VALUES (1);
ALTER TABLE late ADD COLUMN x UInt8 DEFAULT k + 1, ADD COLUMN y UInt8;
INSERT INTO late VALUES (2, 0, 20, 21);
ALTER TABLE late MODIFY COLUMN x DEFAULT k + 5, MODIFY COLUMN y String;
SELECT * FROM late ORDER BY k;
--> 1	\N	6	
--> 2	0	20	21
ALTER TABLE late UPDATE x = 0 WHERE arrayJoin([1, 2]) = k;
--! UNEXPECTED_EXPRESSION

-- More ways of folding.
CREATE TABLE latest (k UInt8, a Nullable(UInt8), b Nullable(String)) ENGINE = CoalescingMergeTree ORDER BY k;
INSERT INTO latest VALUES (1, 1, 'x'), (1, 2, NULL);
INSERT INTO latest VALUES (1, NULL, 'y');
SELECT * FROM latest FINAL;
--> 1	2	y
CREATE TABLE tallies (k UInt8, hitMap Nested(page String, siteID UInt8, n Int32)) ENGINE = SummingMergeTree ORDER BY k;
INSERT INTO tallies VALUES (1, ['b', 'a', 'a'], [1, 1, 2], [1, 2, 3]);
INSERT INTO tallies VALUES (1, ['a', 'b'], [1, 1], [5, -1]);
SELECT * FROM tallies FINAL;
--> 1	['a','a']	[1,2]	[7,3]
CREATE TABLE apart (k UInt8, p UInt8) ENGINE = ReplacingMergeTree PARTITION BY p ORDER BY k;
INSERT INTO apart VALUES (1, 1), (1, 2);
SELECT count() FROM apart SETTINGS final = 1;
--> 1
SELECT _partition_id FROM apart FINAL ORDER BY p SETTINGS do_not_merge_across_partitions_select_final = 1;
--> 1
--> 2

-- PREWHERE comes before FINAL.
CREATE TABLE sums (k UInt8, n UInt8) ENGINE = SummingMergeTree ORDER BY k;
INSERT INTO sums VALUES (1, 2);
INSERT INTO sums VALUES (1, 2);
INSERT INTO sums VALUES (1, 7);
SELECT n FROM sums FINAL PREWHERE n = 2;
--> 4
SELECT n FROM sums FINAL PREWHERE n > 9 SETTINGS apply_prewhere_after_final = 1;
--> 11

-- Changes of type.
CREATE TABLE typed (day Date, p UInt8, n Nullable(UInt8), pair Tuple(a String, b Array(UInt8))) PARTITION BY p ORDER BY day;
INSERT INTO typed (day, p) VALUES ('1970-01-03', 44);
ALTER TABLE typed MODIFY COLUMN day UInt16, MODIFY COLUMN n UInt8 DEFAULT 6;
ALTER TABLE typed DROP PARTITION 300;
--! ARGUMENT_OUT_OF_BOUND
SELECT day, n, _partition_value FROM typed;
--> 2	6	(44)
DESCRIBE typed SETTINGS describe_include_subcolumns = 1, describe_compact_output = 1;
--> day	UInt16	0
--> p	UInt8	0
--> n	UInt8	0
--> pair	Tuple(\n    a String,\n    b Array(UInt8))	0
--> pair.a	String	1
--> pair.a.size	UInt64	1
--> pair.b	Array(UInt8)	1
--> pair.b.size0	UInt64	1
ALTER TABLE typed ADD COLUMN few LowCardinality(UInt8);
--! SUSPICIOUS_TYPE_FOR_LOW_CARDINALITY
CREATE TABLE bad ENGINE = Memory AS SELECT [] AS none;
--! DATA_TYPE_CANNOT_BE_USED_IN_TABLES

-- Whole databases.
CREATE DATABASE aside COMMENT 'for now';
CREATE TABLE aside.t ENGINE = Log AS SELECT 1 AS n;
DETACH DATABASE aside;
SELECT * FROM aside.t;
--! UNKNOWN_DATABASE
ATTACH DATABASE aside;
SELECT * FROM aside.t;
--> 1
TRUNCATE ALL TABLES FROM aside;
SELECT count() FROM aside.t;
--> 0
DROP DATABASE aside;

-- A sorting key has one zero.
CREATE TABLE zeros_replaced (k Float64, n Int8) ENGINE = ReplacingMergeTree ORDER BY k;
CREATE TABLE zeros_summed (k Tuple(Float32, String), n Int8) ENGINE = SummingMergeTree ORDER BY k;
CREATE TABLE zeros_collapsed (k Float32, n Int8) ENGINE = CollapsingMergeTree(n) ORDER BY k;
INSERT INTO zeros_replaced VALUES (0, 1), (-0., 2), (nan, 3), (nan, 4), (-1, 5);
INSERT INTO zeros_summed VALUES ((0, 'a'), 1), ((-0., 'a'), 2), ((-0., 'b'), 4);
INSERT INTO zeros_collapsed VALUES (0, 1), (-0., -1), (2, 1);
SELECT * FROM zeros_replaced FINAL ORDER BY n;
--> -0	2
--> nan	4
--> -1	5
SELECT * FROM zeros_summed FINAL ORDER BY n;
--> (0,'a')	3
--> (-0,'b')	4
SELECT * FROM zeros_collapsed FINAL;
--> 2	1

-- A view sees a plain INSERT SELECT in blocks of the size that the settings ask for.
CREATE TABLE block_feed (n UInt64) ENGINE = Null;
CREATE MATERIALIZED VIEW block_sizes ENGINE = Memory AS SELECT count() AS size FROM block_feed;
INSERT INTO block_feed SELECT number FROM numbers(700) SETTINGS optimize_trivial_insert_select = 1, min_insert_block_size_rows = 300;
SELECT size FROM block_sizes ORDER BY size;
--> 100
--> 300
--> 300
