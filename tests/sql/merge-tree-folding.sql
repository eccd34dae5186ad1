CREATE TABLE r (k UInt8, v String) ENGINE = ReplacingMergeTree ORDER BY k;
SYSTEM STOP MERGES r;
INSERT INTO r VALUES (1, 'a'), (2, 'b'), (1, 'c');
INSERT INTO r VALUES (2, 'd'), (3, 'e');
SELECT * FROM r ORDER BY ALL;
--> 1	c
--> 2	b
--> 2	d
--> 3	e
SELECT * FROM r FINAL ORDER BY k;
--> 1	c
--> 2	d
--> 3	e
SELECT count() FROM r FINAL WHERE v = 'b';
--> 0
SELECT x.v FROM r AS x FINAL WHERE k = 2;
--> d
SYSTEM START MERGES r;
OPTIMIZE TABLE r FINAL;
SELECT * FROM r;
--> 1	c
--> 2	d
--> 3	e

CREATE TABLE rv (k UInt8, v String, ver UInt32, gone UInt8) ENGINE = ReplacingMergeTree(ver, gone) ORDER BY k;
INSERT INTO rv VALUES (1, 'new', 5, 0), (2, 'kept', 1, 0), (3, 'x', 1, 0);
INSERT INTO rv VALUES (1, 'old', 4, 0), (2, 'tie', 1, 0), (3, 'x', 2, 1);
SELECT * FROM rv FINAL ORDER BY k;
--> 1	new	5	0
--> 2	tie	1	0
OPTIMIZE TABLE rv FINAL;
SELECT * FROM rv;
--> 1	new	5	0
--> 2	tie	1	0
--> 3	x	2	1
CREATE TABLE bad (k UInt8, v String) ENGINE = ReplacingMergeTree(v) ORDER BY k;
--! BAD_TYPE_OF_FIELD
CREATE TABLE bad (k UInt8) ENGINE = ReplacingMergeTree(missing) ORDER BY k;
--! NO_SUCH_COLUMN_IN_TABLE

-- FINAL looks across partitions, and a merge does not.
CREATE TABLE rp (k UInt8, p UInt8) ENGINE = ReplacingMergeTree PARTITION BY p ORDER BY k;
INSERT INTO rp VALUES (1, 1);
INSERT INTO rp VALUES (1, 2);
OPTIMIZE TABLE rp FINAL;
SELECT count() FROM rp;
--> 2
SELECT count() FROM rp FINAL;
--> 1

CREATE TABLE s (k UInt8, a Int32, b Float64, note String) ENGINE = SummingMergeTree ORDER BY k;
INSERT INTO s VALUES (1, 1, 0.5, 'first'), (2, 5, 0, 'x'), (1, 2, 1, 'second');
INSERT INTO s VALUES (2, -5, 0, 'y'), (3, 200, 1, 'z'), (1, 4, 0, 'third');
SELECT * FROM s FINAL ORDER BY k;
--> 1	7	1.5	first
--> 3	200	1	z
OPTIMIZE TABLE s FINAL;
SELECT * FROM s;
--> 1	7	1.5	first
--> 3	200	1	z
CREATE TABLE s2 (k UInt8, a UInt8, b UInt8) ENGINE = SummingMergeTree(a) ORDER BY k;
INSERT INTO s2 VALUES (1, 200, 1);
INSERT INTO s2 VALUES (1, 100, 2);
SELECT * FROM s2 FINAL;
--> 1	44	1

CREATE TABLE g (k UInt8, u AggregateFunction(uniqExact, UInt64), m AggregateFunction(avg, UInt64), top SimpleAggregateFunction(max, UInt64)) ENGINE = AggregatingMergeTree ORDER BY k;
INSERT INTO g SELECT number % 2, uniqExactState(number), avgState(number), max(number) FROM numbers(10) GROUP BY 1;
INSERT INTO g SELECT number % 2, uniqExactState(number), avgState(number), max(number) FROM numbers(5, 10) GROUP BY 1;
SELECT k, finalizeAggregation(u), finalizeAggregation(m), top FROM g FINAL ORDER BY k;
--> 0	8	7	14
--> 1	7	7	13
OPTIMIZE TABLE g FINAL;
SELECT k, uniqExactMerge(u), avgMerge(m), max(top), count() FROM g GROUP BY k ORDER BY k;
--> 0	8	7	14	1
--> 1	7	7	13	1

CREATE TABLE c (k UInt8, v UInt8, sign Int8) ENGINE = CollapsingMergeTree(sign) ORDER BY k;
INSERT INTO c VALUES (1, 1, 1), (2, 1, 1), (3, 1, -1), (4, 1, -1), (5, 1, 1);
INSERT INTO c VALUES (1, 1, -1), (1, 2, 1), (2, 1, -1), (3, 2, 1), (5, 2, 1);
SELECT * FROM c FINAL ORDER BY ALL;
--> 1	2	1
--> 3	2	1
--> 5	2	1
OPTIMIZE TABLE c FINAL;
SELECT * FROM c;
--> 1	2	1
--> 3	1	-1
--> 3	2	1
--> 4	1	-1
--> 5	2	1
INSERT INTO c VALUES (9, 9, 0);
--! INCORRECT_DATA

CREATE TABLE vc (k UInt8, v UInt8, sign Int8, ver UInt8) ENGINE = VersionedCollapsingMergeTree(sign, ver) ORDER BY k;
INSERT INTO vc VALUES (1, 1, -1, 1), (2, 1, 1, 1), (3, 3, 1, 1);
INSERT INTO vc VALUES (1, 1, 1, 1), (1, 2, 1, 2), (2, 1, -1, 2);
SELECT * FROM vc FINAL ORDER BY ALL;
--> 1	2	1	2
--> 2	1	-1	2
--> 2	1	1	1
--> 3	3	1	1
OPTIMIZE TABLE vc FINAL;
SELECT * FROM vc;
--> 1	2	1	2
--> 2	1	1	1
--> 2	1	-1	2
--> 3	3	1	1
