CREATE TABLE t (k Int32, x String, v Nullable(Int8)) ENGINE = Memory;
INSERT INTO t VALUES (1, 'a', 1), (1, 'b', NULL), (2, 'a', 5), (0, '', 7), (2, 'a', 5);
SELECT k, x, count(), sum(v), uniqExact(v), grouping(k, x) FROM t GROUP BY ROLLUP(k, x);
--> 0		1	7	1	0
--> 0		1	7	1	1
--> 0		5	18	3	3
--> 1		2	1	1	1
--> 1	a	1	1	1	0
--> 1	b	1	\N	0	0
--> 2		2	10	1	1
--> 2	a	2	10	1	0
SELECT k, x, count(), grouping(x) FROM t GROUP BY k, x WITH CUBE;
--> 0		1	0
--> 0		1	0
--> 0		1	1
--> 0		5	1
--> 0	a	3	0
--> 0	b	1	0
--> 1		2	1
--> 1	a	1	0
--> 1	b	1	0
--> 2		2	1
--> 2	a	2	0
SELECT k, x, max(v) FROM t GROUP BY GROUPING SETS ((k), (x), (k), ());
--> 0		7
--> 0		7
--> 0		7
--> 0		7
--> 0	a	5
--> 0	b	\N
--> 1		1
--> 1		1
--> 2		5
--> 2		5
SELECT k, x, count(), toTypeName(k) FROM t GROUP BY CUBE(k, x) SETTINGS group_by_use_nulls = 1;
--> 0		1	Nullable(Int32)
--> 0	\N	1	Nullable(Int32)
--> 1	\N	2	Nullable(Int32)
--> 1	a	1	Nullable(Int32)
--> 1	b	1	Nullable(Int32)
--> 2	\N	2	Nullable(Int32)
--> 2	a	2	Nullable(Int32)
--> \N		1	Nullable(Int32)
--> \N	\N	5	Nullable(Int32)
--> \N	a	3	Nullable(Int32)
--> \N	b	1	Nullable(Int32)
SELECT k + 1, upper(x), count() FROM t GROUP BY k, upper(x) WITH ROLLUP;
--> 1		1
--> 1		1
--> 1		5
--> 2		2
--> 2	A	1
--> 2	B	1
--> 3		2
--> 3	A	2
SELECT k, count() FROM t WHERE k > 9 GROUP BY ROLLUP(k);
SELECT k, count(), avg(k) FROM t WHERE k > 9 GROUP BY GROUPING SETS ((k), ());
--> 0	0	nan
SELECT k, grouping(x) FROM t GROUP BY ROLLUP(k);
--! BAD_ARGUMENTS
SELECT k + count(), x || '!', 1 FROM t GROUP BY ALL;
--> 1	!	1
--> 2	a!	1
--> 2	b!	1
--> 4	a!	1
SELECT count() FROM t GROUP BY ALL;
--> 5

-- A condition on a key does not change the subtotals.
SELECT k, count() FROM t GROUP BY ROLLUP(k) HAVING k = 0;
--> 0	1
--> 0	5
SELECT * FROM (SELECT k, x, count() FROM t GROUP BY CUBE(k, x)) WHERE k != 1 AND x = '';
--> 0		1
--> 0		1
--> 0		1
--> 0		5
--> 2		2

-- Totals
SELECT k, count(), avg(v), uniqExact(x), sum(v) / count() FROM t GROUP BY k WITH TOTALS ORDER BY k;
--> 0	1	7	1	7
--> 1	2	1	2	0.5
--> 2	2	5	1	5
-->
--> 0	5	4.5	3	3.6
SELECT k, count() FROM t GROUP BY k WITH TOTALS ORDER BY k LIMIT 1;
--> 0	1
-->
--> 0	5
SELECT k, count() FROM t GROUP BY k WITH TOTALS HAVING k > 0 ORDER BY k;
--> 1	2
--> 2	2
-->
--> 0	4
SELECT k, count() FROM t GROUP BY k WITH TOTALS HAVING count() > 1 ORDER BY k SETTINGS totals_mode = 'before_having';
--> 1	2
--> 2	2
-->
--> 0	5
SELECT k, count() FROM t WHERE k > 9 GROUP BY k WITH TOTALS ORDER BY k;
-->
--> 0	0
SELECT count(), 'all' FROM t WITH TOTALS;
--> 5	all
-->
--> 5	all
SELECT k, count() FROM t GROUP BY k WITH ROLLUP WITH TOTALS ORDER BY k, 2;
--> 0	1
--> 0	5
--> 1	2
--> 2	2
-->
--> 0	5
SELECT c + 1 FROM (SELECT k, count() AS c FROM t GROUP BY k WITH TOTALS) ORDER BY c;
--> 2
--> 3
--> 3
-->
--> 6
SELECT sum(c) FROM (SELECT k, count() AS c FROM t GROUP BY k WITH TOTALS);
--> 5

-- Extremes
SELECT k, x, v FROM t ORDER BY k, x LIMIT 4 SETTINGS extremes = 1;
--> 0		7
--> 1	a	1
--> 1	b	\N
--> 2	a	5
-->
--> 0		1
--> 2	b	7
SELECT k FROM t WHERE k > 9 SETTINGS extremes = 1;

-- LIMIT BY
SELECT k, x FROM t ORDER BY k, x DESC LIMIT 1 BY k;
--> 0	
--> 1	b
--> 2	a
SELECT number FROM numbers(20) ORDER BY number DESC LIMIT 1, 2 BY number % 3 LIMIT 5;
--> 16
--> 15
--> 14
--> 13
--> 12
SELECT DISTINCT ON (x) k, x FROM t ORDER BY k DESC, x;
--> 2	a
--> 1	b
--> 0	
SELECT * FROM (SELECT k, x FROM t ORDER BY x, k LIMIT 1 BY k) WHERE x = 'b';
SELECT count(), sum(number) FROM (SELECT number FROM numbers(150000) LIMIT 2 OFFSET 1 BY number % 40000);
--> 80000	6399960000
SELECT TOP 2 k FROM t ORDER BY k;
--> 0
--> 1
SELECT k FROM t ORDER BY k OFFSET 1 ROW FETCH FIRST 2 ROWS ONLY;
--> 1
--> 1

-- A key that is constant only because of its subquery
SELECT k, k + 1, count() FROM (SELECT 5 AS k FROM t) GROUP BY k WITH ROLLUP;
--> 0	1	5
--> 5	6	5
SELECT k, count() FROM (SELECT 5 AS k FROM t) GROUP BY k WITH TOTALS ORDER BY k;
--> 5	5
-->
--> 0	5
