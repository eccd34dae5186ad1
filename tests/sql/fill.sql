CREATE TABLE t (a Int32, b Int32, v Int32) ENGINE = Memory;
INSERT INTO t VALUES (2, 3, 10), (2, 5, 20), (5, 2, 30);
SELECT a, v, 7, 'x', [a], toNullable(b) FROM t ORDER BY a WITH FILL, v;
--> 2	10	7	x	[2]	3
--> 2	20	7	x	[2]	5
--> 3	0	0		[]	\N
--> 4	0	0		[]	\N
--> 5	30	7	x	[5]	2
SELECT v FROM t ORDER BY a WITH FILL FROM -1 TO 10 STEP 4, v;
--> 0
--> 10
--> 20
--> 0
--> 30
--> 0
SELECT a FROM t ORDER BY a DESC WITH FILL FROM 7 TO 0 STEP -2;
--> 7
--> 5
--> 3
--> 2
--> 2
--> 1
SELECT a FROM t ORDER BY a WITH FILL FROM 7 TO 9;
--> 2
--> 2
--> 5
--> 7
--> 8
SELECT a FROM t ORDER BY a WITH FILL STALENESS 2;
--> 2
--> 2
--> 3
--> 5
--> 6
SELECT a FROM t ORDER BY a WITH FILL TO 9 STEP 2 STALENESS 5;
--> 2
--> 2
--> 4
--> 5
--> 6
--> 8
SELECT 3 AS x, x + 1 ORDER BY x WITH FILL FROM 2 TO 5;
--> 2	0
--> 3	4
--> 4	0
SELECT number, 5 FROM numbers(0) ORDER BY number WITH FILL FROM 1 TO 3;
--> 1	0
--> 2	0
SELECT number FROM numbers(0) ORDER BY number WITH FILL TO 3;
SELECT a, count() FROM t GROUP BY a ORDER BY a WITH FILL;
--> 2	2
--> 3	0
--> 4	0
--> 5	1
SELECT * FROM (SELECT a, 1 AS one FROM t ORDER BY a WITH FILL) WHERE one = 0;
--> 3	0
--> 4	0
SELECT count(), sum(x), sum(n) FROM (SELECT number * 3 AS x, number AS n FROM numbers(6000) ORDER BY x WITH FILL INTERPOLATE (n));
--> 17998	161955003	53979002
-- Limits
SELECT number FROM numbers(2) ORDER BY number WITH FILL TO 1000000 LIMIT 2 OFFSET 3;
--> 3
--> 4
SELECT a FROM t ORDER BY a WITH FILL FROM 1 LIMIT 2 WITH TIES;
--> 1
--> 2
--> 2
-- differs: ClickHouse refuses a float as the bound of an integer.
SELECT number FROM numbers(1) ORDER BY number WITH FILL TO 1e12 LIMIT 2;
--> 0
--> 1
-- Types
SELECT toFloat32(a) AS x FROM t ORDER BY x WITH FILL STEP 0.7;
--> 2
--> 2
--> 2.7
--> 3.4
--> 4.1
--> 4.8
--> 5
SELECT toUInt8(a) AS x FROM t ORDER BY x WITH FILL TO 256 STEP 100;
--> 2
--> 2
--> 5
--> 102
--> 202
SELECT toInt128(a) AS x FROM t ORDER BY x WITH FILL TO 7;
--> 2
--> 2
--> 3
--> 4
--> 5
--> 6
SELECT arrayJoin([1, 3, NULL]) AS x ORDER BY x WITH FILL;
--> 1
--> 2
--> 3
--> \N
SELECT toDate('2024-01-31') AS d ORDER BY d WITH FILL TO toDate('2024-05-01') STEP INTERVAL 1 MONTH;
--> 2024-01-31
--> 2024-02-29
--> 2024-03-29
--> 2024-04-29
SELECT toDate32('1950-01-01') AS d ORDER BY d DESC WITH FILL STEP INTERVAL -1 WEEK STALENESS INTERVAL -1 MONTH;
--> 1950-01-01
--> 1949-12-25
--> 1949-12-18
--> 1949-12-11
--> 1949-12-04
SELECT toDateTime('2024-03-30 12:00:00', 'Europe/Berlin') AS d ORDER BY d WITH FILL TO toDateTime('2024-04-02 00:00:00', 'Europe/Berlin') STEP INTERVAL 1 DAY;
--> 2024-03-30 12:00:00
--> 2024-03-31 12:00:00
--> 2024-04-01 12:00:00
SELECT toDateTime64(a, 3) AS x FROM t ORDER BY x WITH FILL TO toDateTime64(7, 3) STEP INTERVAL 1250 MILLISECOND;
--> 1970-01-01 00:00:02.000
--> 1970-01-01 00:00:02.000
--> 1970-01-01 00:00:03.250
--> 1970-01-01 00:00:04.500
--> 1970-01-01 00:00:05.000
--> 1970-01-01 00:00:05.750
SELECT toDateTime64(a, 1) AS x FROM t ORDER BY x WITH FILL STEP 1.5;
--> 1970-01-01 00:00:02.0
--> 1970-01-01 00:00:02.0
--> 1970-01-01 00:00:03.5
--> 1970-01-01 00:00:05.0
-- differs: ClickHouse cannot fill a Decimal.
SELECT toDecimal32(1.5, 2) AS x ORDER BY x WITH FILL FROM 1 TO toDecimal64(2, 1) STEP 0.35;
--> 1
--> 1.35
--> 1.5
--> 1.7
-- differs: ClickHouse fills around NULL and NaN out of order, and may repeat a value.
SELECT arrayJoin([2, nan, NULL]) AS x ORDER BY x WITH FILL TO 4;
--> 2
--> 3
--> nan
--> \N
-- differs: ClickHouse fills nothing after a leading NULL.
SELECT arrayJoin([1, 3, NULL]) AS x ORDER BY x NULLS FIRST WITH FILL;
--> \N
--> 1
--> 2
--> 3
-- differs: ClickHouse wraps around.
SELECT toUInt8(254) AS x ORDER BY x WITH FILL TO 300;
--> 254
--> 255
-- Several keys
SELECT a, b FROM t ORDER BY a WITH FILL, b WITH FILL;
--> 2	3
--> 2	4
--> 2	5
--> 3	0
--> 4	0
--> 5	2
SELECT a, b FROM t ORDER BY a WITH FILL STEP 2, b WITH FILL FROM 2 TO 5;
--> 2	2
--> 2	3
--> 2	4
--> 2	5
--> 4	2
--> 4	3
--> 4	4
--> 5	2
SELECT a, b FROM t ORDER BY a WITH FILL STALENESS 2, b WITH FILL FROM 1 TO 3;
--> 2	1
--> 2	2
--> 2	3
--> 2	5
--> 3	1
--> 3	2
--> 5	1
--> 5	2
--> 6	1
--> 6	2
SELECT toString(a) AS s, b, v FROM t ORDER BY s, b WITH FILL FROM 1 TO 5 INTERPOLATE (v AS v + 1);
--> 2	1	1
--> 2	2	2
--> 2	3	10
--> 2	4	11
--> 2	5	20
--> 5	1	21
--> 5	2	30
--> 5	3	31
--> 5	4	32
-- INTERPOLATE
SELECT a, b, toString(v), a + 1 FROM t ORDER BY a WITH FILL FROM 1 TO 7, b INTERPOLATE;
--> 1	0		0
--> 2	3	10	3
--> 2	5	20	3
--> 3	0	20	3
--> 4	0	20	3
--> 5	2	30	6
--> 6	0	30	6
SELECT a, v * 2 AS w, v, 'x' AS s FROM t WHERE b < 5 ORDER BY a WITH FILL INTERPOLATE (w AS w + 1, v AS v / 3, s AS concat(s, toString(a)));
--> 2	20	10	x
--> 3	21	3	x2
--> 4	22	1	x23
--> 5	60	30	x
SELECT a, v FROM t WHERE b < 5 ORDER BY a WITH FILL INTERPOLATE (v AS b);
--> 2	10
--> 3	3
--> 4	0
--> 5	30
SELECT a FROM (SELECT a, v FROM t ORDER BY a WITH FILL INTERPOLATE (v AS v + 1));
--> 2
--> 2
--> 3
--> 4
--> 5
-- differs: ClickHouse computes another column's alias anew, from columns that are not interpolated.
SELECT a, b * 2 AS w, v FROM t WHERE b < 5 ORDER BY a WITH FILL INTERPOLATE (w AS w + 1, v AS w);
--> 2	6	10
--> 3	7	6
--> 4	8	7
--> 5	4	30
-- Mistakes
SELECT a FROM t ORDER BY a WITH FILL STEP 0;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a DESC WITH FILL STEP 1;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL STEP 0.5;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL STEP INTERVAL 1 DAY;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL FROM 5 TO 1;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL FROM 1 STALENESS 1;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL TO b;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a, a WITH FILL;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY toString(a) WITH FILL;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY toUInt8(a) WITH FILL FROM -1;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY toDate(a) WITH FILL TO toDateTime(9);
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY toDate(a) WITH FILL STEP INTERVAL 1 HOUR;
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL INTERPOLATE (a);
--! INVALID_WITH_FILL_EXPRESSION
SELECT a FROM t ORDER BY a WITH FILL INTERPOLATE (missing);
--! UNKNOWN_IDENTIFIER

SELECT n, v, v AS u FROM (SELECT number * 2 AS n, number + 5 AS v FROM numbers(2)) ORDER BY n WITH FILL INTERPOLATE (u AS u + 100);
--> 0	5	5
--> 1	0	105
--> 2	6	6
