CREATE TABLE t (id UInt8, k Int8) ENGINE = Memory;
INSERT INTO t VALUES (1, -128), (2, 1), (3, 1), (4, 2), (5, 5), (6, 127);
SELECT id, groupArray(id) OVER (w ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING), groupArray(id) OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING), groupArray(id) OVER (w ROWS CURRENT ROW), groupArray(id) OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
--> 1	[]	[2,3]	[1]	[1,2,3,4,5,6]
--> 2	[]	[3,4]	[2]	[2,3,4,5,6]
--> 3	[1]	[4,5]	[3]	[3,4,5,6]
--> 4	[1,2]	[5,6]	[4]	[4,5,6]
--> 5	[2,3]	[6]	[5]	[5,6]
--> 6	[3,4]	[]	[6]	[6]
SELECT id, min(k) OVER w, avg(k) OVER w, maxOrNull(toString(k)) OVER w FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 3 FOLLOWING) ORDER BY id;
--> 1	1	1.5	2
--> 2	2	3.5	5
--> 3	5	66	5
--> 4	127	127	127
--> 5	0	nan	\N
--> 6	0	nan	\N
SELECT id, sum(id) OVER (w RANGE CURRENT ROW), sum(id) OVER (w RANGE 1 PRECEDING), sum(id) OVER (w RANGE BETWEEN 1 FOLLOWING AND 127 FOLLOWING), sum(id) OVER (w RANGE BETWEEN UNBOUNDED PRECEDING AND 3 PRECEDING) FROM t WINDOW w AS (ORDER BY k) ORDER BY id;
--> 1	1	1	0	0
--> 2	5	5	15	1
--> 3	5	5	15	1
--> 4	4	9	11	1
--> 5	5	5	6	10
--> 6	6	6	0	15
SELECT id, sum(id) OVER (ORDER BY k DESC RANGE BETWEEN 3 PRECEDING AND 1 FOLLOWING), sum(id) OVER (ORDER BY k / 2 RANGE 2 PRECEDING), sum(id) OVER (ORDER BY toFloat32(k) DESC RANGE 1 PRECEDING), sum(id) OVER (ORDER BY 1 RANGE 1 PRECEDING) FROM t ORDER BY id;
--> 1	1	1	1	21
--> 2	9	5	9	21
--> 3	9	5	9	21
--> 4	14	9	4	21
--> 5	5	14	5	21
--> 6	6	6	6	21
SELECT id, sum(id) OVER (ORDER BY toDate('2024-02-28') + k RANGE 3 PRECEDING), sum(id) OVER (ORDER BY toDateTime(1000 + k) DESC RANGE 3 PRECEDING), sum(id) OVER (ORDER BY toUInt64(k) RANGE 1 PRECEDING), sum(id) OVER (ORDER BY toInt128(k) RANGE 4 PRECEDING) FROM t ORDER BY id;
--> 1	1	1	1	1
--> 2	5	9	5	5
--> 3	5	9	5	5
--> 4	9	9	9	9
--> 5	9	5	5	14
--> 6	6	6	6	6
SELECT id, sum(id) OVER (ORDER BY nullIf(k, 1) NULLS FIRST RANGE BETWEEN 3 PRECEDING AND 3 FOLLOWING) FROM t ORDER BY id;
--> 1	1
--> 2	5
--> 3	5
--> 4	9
--> 5	9
--> 6	6
-- differs: ClickHouse takes NULL to be less than any number wherever it is sorted, and loses its place at NaN.
SELECT id, groupArray(id) OVER (ORDER BY x RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM values('id UInt8, x Nullable(Float64)', (1, 1), (2, 2), (3, nan), (4, nan), (5, NULL), (6, NULL), (7, inf)) ORDER BY id;
--> 1	[1,2]
--> 2	[1,2]
--> 3	[3,4]
--> 4	[3,4]
--> 5	[5,6]
--> 6	[5,6]
--> 7	[7]
-- A short frame of floats is added in the order of its rows.
SELECT sum(x) OVER (ORDER BY id ROWS 2 PRECEDING) FROM values('id UInt8, x Float64', (1, 1e16), (2, 0.1), (3, 0.2), (4, 0.3), (5, 0.7), (6, 1.1)) ORDER BY id;
--> 10000000000000000
--> 10000000000000000
--> 10000000000000000
--> 0.6000000000000001
--> 1.2
--> 2.1
-- Long frames, with inline states and with objects
SELECT sum(a * n), sum(b * n), sum(length(c) * n), sum(d * n), sum(e * n) FROM (SELECT number AS n, (n * 7919) % 1009 AS v, min(v) OVER w AS a, any(v) OVER w AS b, max(toString(v)) OVER w AS c, anyLast(v) OVER w AS d, argMax(n, v) OVER w AS e FROM numbers(500) WINDOW w AS (ORDER BY n ROWS BETWEEN 70 PRECEDING AND 9 FOLLOWING));
--> 1187800	61621037	374250	61897373	35473125
SELECT sum(a[1] * n), sum(a[40] * n), sum(a[-1] * n), sum(length(a)), sum(u * n), sum(wide) FROM (SELECT number AS n, (n * n) % 101 AS v, groupArray(v) OVER w AS a, uniqExact(v) OVER w AS u, sum(toInt128(v) * 1000000000000000000) OVER w AS wide FROM numbers(400) WINDOW w AS (ORDER BY n + intDiv(n, 150) * 50 RANGE 60 PRECEDING));
--> 3418710	3326497	4068380	19020	2939234	947599000000000000000000
-- Enough rows for several shares, each of whole partitions
SELECT sum(r * (n % 7)), sum(c) FROM (SELECT number AS n, row_number() OVER (PARTITION BY n % 5 ORDER BY n) AS r, count() OVER (PARTITION BY n % 5 ORDER BY n) AS c FROM numbers(70000));
--> 1470161000	490035000
-- Mistakes
SELECT sum(k) OVER (ORDER BY k GROUPS 1 PRECEDING) FROM t;
--! NOT_IMPLEMENTED
SELECT sum(k) OVER (ROWS -1 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ROWS id PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ROWS 1 FOLLOWING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ROWS BETWEEN 1 PRECEDING AND 2 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ROWS BETWEEN CURRENT ROW AND 0 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ROWS BETWEEN UNBOUNDED FOLLOWING AND UNBOUNDED FOLLOWING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (RANGE 1 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ORDER BY k / 2 RANGE 1.5 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER (ORDER BY k RANGE 128 PRECEDING) FROM t;
--! ARGUMENT_OUT_OF_BOUND
SELECT sum(k) OVER (ORDER BY toString(k) RANGE 1 PRECEDING) FROM t;
--! NOT_IMPLEMENTED
