CREATE TABLE l (k Int32, x String) ENGINE = MergeTree ORDER BY k;
CREATE TABLE r (k Int32, y String) ENGINE = MergeTree ORDER BY k;
INSERT INTO l VALUES (1, 'a'), (1, 'b'), (2, 'c'), (4, 'd');
INSERT INTO r VALUES (1, 'p'), (3, 'q'), (4, 'r');
SET enable_join_runtime_filters = 0;

-- Limits from the end, and as shares
SELECT x FROM l ORDER BY x LIMIT -2 OFFSET -1;
--> b
--> c
SELECT x FROM l ORDER BY x LIMIT 0.3 OFFSET 0.25;
--> b
--> c
SELECT k FROM l ORDER BY k DESC LIMIT -1 WITH TIES;
--> 1
--> 1
SELECT x FROM l ORDER BY x DESC LIMIT -1 BY k;
--> d
--> c
--> a
SELECT x FROM l LIMIT 1.5;
--! INVALID_LIMIT_EXPRESSION

-- Joins
SELECT * FROM l NATURAL FULL JOIN r;
--> 1	a	p
--> 1	b	p
--> 2	c	
--> 3		q
--> 4	d	r
SELECT x, y FROM l JOIN r ON arrayJoin([l.k, l.k + 1]) = r.k;
--> a	p
--> b	p
--> c	q
--> d	r
SELECT x, y FROM l ASOF LEFT JOIN r ON l.k % 2 = r.k % 2 AND l.k <= r.k AND y != 'p' AND x != 'd';
--> a	q
--> b	q
--> c	r
--> d	
SELECT x, y FROM l RIGHT JOIN r ON l.k = r.k PREWHERE x = 'd';
--> 	p
--> 	q
--> d	r
SELECT x FROM l JOIN r ON l.k = r.k JOIN r AS again USING k;
--! AMBIGUOUS_IDENTIFIER
SELECT * FROM l AS one, r AS one;
--! MULTIPLE_EXPRESSIONS_FOR_ALIAS

-- Totals
SELECT * FROM r LEFT JOIN (SELECT k, count() FROM l GROUP BY k WITH TOTALS) AS sums USING k ORDER BY k;
--> 1	p	2
--> 3	q	0
--> 4	r	1
-->
--> 0		4
SELECT n FROM (SELECT [count(), 9] AS n FROM l GROUP BY k WITH TOTALS) ARRAY JOIN n ORDER BY n;
--> 1
--> 1
--> 2
--> 9
--> 9
--> 9
-->
--> 4
CREATE VIEW totalled AS SELECT k, count() FROM l GROUP BY k WITH TOTALS;
SELECT * FROM totalled ORDER BY k;
--> 1	2
--> 2	1
--> 4	1
-->
--> 0	4

-- Grouping
SELECT k, 'same' AS c, count() FROM l GROUP BY k, c WITH TOTALS WITH ROLLUP ORDER BY k SETTINGS group_by_use_nulls = 1;
--> 1	same	2
--> 2	same	1
--> 4	same	1
--> \N	same	4
-->
--> 0	same	4
SELECT arrayJoin([k]) FROM l GROUP BY ROLLUP(k) SETTINGS group_by_use_nulls = 1;
--> 1
--> 2
--> 4
--> \N
SELECT k IN (SELECT k FROM r), count() FROM l GROUP BY k IN (SELECT k FROM r);
--> 0	1
--> 1	3
SELECT k NOT IN (SELECT k FROM r) FROM l GROUP BY ROLLUP(k) SETTINGS group_by_use_nulls = 1;
--> 0
--> 0
--> 1
--> \N
SELECT k, count() FROM l GROUP BY ALL WITH CUBE;
--> 0	4
--> 1	2
--> 2	1
--> 4	1
SELECT * FROM (SELECT 7 AS seven FROM l) GROUP BY ALL WITH TOTALS;
-->
--> 0
--> 7
SELECT k, grouping(k) FROM l GROUP BY ROLLUP(k) WITH TOTALS ORDER BY k;
--> 0	1
--> 1	0
--> 2	0
--> 4	0
-->
--> 0	1
SELECT k, max(x) FROM l GROUP BY (k, k % 2);
--> 1	b
--> 2	c
--> 4	d

-- IN
SELECT nullIf(k, 2) IN (k, 7), k NOT IN (nullIf(k, 4), 7), k IN (SELECT [2, 4]) FROM l;
--> 1	0	0
--> 1	0	0
--> \N	0	1
--> 1	1	1
SELECT NULL IN (1, NULL) SETTINGS transform_null_in = 1;
--> 1
SELECT k IN (1, 'two') FROM l;
--! TYPE_MISMATCH

-- Names
SELECT *, k + 1 AS k FROM l WHERE x = 'c' FORMAT CSVWithNames;
--> "l.k","x","k"
--> 2,"c",3
SELECT k + 1 AS z, plus(l.k, 1) AS z FROM l WHERE x = 'c';
--> 3	3
SELECT if(1 > 2, missing, x), multiIf(0, missing, 1, k, missing) FROM l;
--> a	1
--> b	1
--> c	2
--> d	4
SELECT if(k > 2, missing, x) FROM l;
--! UNKNOWN_IDENTIFIER
SELECT x.size, v.size0, v.size1, v.null, m.keys.size FROM (SELECT 'abc' AS x, [[1, NULL], []] AS v, map('ab', 1) AS m);
--> 3	2	[2,0]	[[0,1],[]]	[2]
WITH shifted AS (SELECT k + step AS z FROM r) SELECT 10 AS step, z FROM shifted;
--> 10	11
--> 10	13
--> 10	14
WITH n -> (SELECT max(y) FROM r WHERE k = n) AS named, named AS again SELECT again(3);
--> q
SELECT substring('abcd' whole FROM 2 FOR 2), whole, current_date <= today();
--> bc	abcd	1
WITH RECURSIVE up AS (SELECT 1 AS n UNION ALL SELECT n + 1 FROM up WHERE n < 3 UNION ALL SELECT n + 10 FROM up WHERE n < 2) SELECT * FROM up;
--> 1
--> 11
--> 2
--> 3
WITH once AS MATERIALIZED (SELECT rand64() AS n) SELECT a.n = b.n FROM once AS a, once AS b SETTINGS enable_materialized_cte = 1;
--> 1
WITH 9 AS nine INSERT INTO r SELECT nine, 'z';
SELECT max(k) FROM r;
--> 9
