CREATE TABLE a (k Int32, x String, n Nullable(UInt8)) ENGINE = Memory;
CREATE TABLE b (k Int64, y String, n Nullable(UInt8)) ENGINE = Memory;
INSERT INTO a VALUES (1, 'a', 1), (2, 'c', NULL), (4, 'q', 0), (5, 'z', 7);
INSERT INTO b VALUES (1, 'p', NULL), (1, 'q', 1), (3, 'r', 0), (4, 's', 9);

-- Values
SELECT (SELECT max(k) FROM b) AS m, toTypeName(m), (SELECT 1, 'a'), (SELECT [1]), (SELECT k FROM b WHERE 0);
--> 4	Nullable(Int64)	(1,'a')	[1]	\N
SELECT x FROM a WHERE k > (SELECT avg(k) FROM b WHERE k > (SELECT min(k) FROM a));
--> q
--> z
SELECT number FROM numbers(assumeNotNull((SELECT count() FROM a))) LIMIT (SELECT 2);
--> 0
--> 1
WITH (SELECT sum(k) FROM a) AS total SELECT k / total FROM a;
--> 0.08333333333333333
--> 0.16666666666666666
--> 0.3333333333333333
--> 0.4166666666666667
SELECT (SELECT k FROM a);
--! INCORRECT_RESULT_OF_SCALAR_SUBQUERY
SELECT (SELECT [1] WHERE 0);
--! INCORRECT_RESULT_OF_SCALAR_SUBQUERY

-- IN and EXISTS
SELECT x, k IN (SELECT k FROM b), k NOT IN (SELECT k FROM b), n IN (SELECT n FROM b), n NOT IN (SELECT n FROM b) FROM a;
--> a	1	0	1	0
--> c	0	1	\N	\N
--> q	1	0	1	0
--> z	0	1	0	1
SELECT x FROM a WHERE k IN (SELECT k FROM b);
--> a
--> q
SELECT x FROM a WHERE n NOT IN (SELECT n FROM b);
--> z
SELECT x FROM a WHERE k = 5 OR x IN (SELECT y FROM b);
--> q
--> z
SELECT x FROM a WHERE (k, n) IN (SELECT k, n FROM b);
--> a
SELECT x FROM a WHERE n IN (SELECT n FROM b) SETTINGS transform_null_in = 1;
--> a
--> c
--> q
SELECT 1 IN (SELECT k FROM b), -1 IN (SELECT toUInt64(1)), arrayMap(v -> v IN (SELECT k FROM b), [1, 2]);
--> 1	0	[1,0]
SELECT x FROM a WHERE toString(k) IN (SELECT k FROM b);
--> a
--> q
WITH keys AS (SELECT k FROM b) SELECT x FROM a WHERE k IN keys;
--> a
--> q
SELECT k, count() FROM a GROUP BY k HAVING k IN (SELECT k FROM b);
--> 1	1
--> 4	1
SELECT EXISTS (SELECT 1 FROM b), EXISTS (SELECT 1 FROM b WHERE k > 9);
--> 1	0
SELECT x FROM a WHERE k IN (SELECT k, y FROM b);
--! NUMBER_OF_COLUMNS_DOESNT_MATCH
SELECT x FROM a WHERE k >= ALL (SELECT k FROM b);
--> q
--> z

-- Correlated
SELECT x FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k) ORDER BY x;
--> a
--> q
SELECT x FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND y > x) ORDER BY x;
--> c
--> z
SELECT x, EXISTS (SELECT 1 FROM b WHERE b.k > a.k) FROM a ORDER BY x;
--> a	1
--> c	1
--> q	0
--> z	0
SELECT x, (SELECT count() FROM b WHERE b.k = a.k), (SELECT max(y) FROM b WHERE b.k < a.k), (SELECT a.k + 1) FROM a ORDER BY x;
--> a	2	\N	2
--> c	\N	q	3
--> q	1	r	5
--> z	\N	s	6
SELECT x FROM a WHERE k * 2 = (SELECT sum(k) FROM b WHERE b.k = a.k) ORDER BY x;
--> a
SELECT x, (SELECT sum(b.k + a.k) FROM b) FROM a ORDER BY x;
--> a	13
--> c	17
--> q	25
--> z	29
SELECT x FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k GROUP BY k HAVING count() > 1);
--> a
SELECT x FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND EXISTS (SELECT 1 FROM a AS c WHERE c.x = b.y));
--> a
-- differs: ClickHouse refuses a correlated LIMIT.
SELECT x, (SELECT y FROM b WHERE b.k <= a.k ORDER BY y DESC LIMIT 1) FROM a ORDER BY x;
--> a	q
--> c	q
--> q	s
--> z	s
-- differs: ClickHouse refuses a correlated IN.
SELECT x FROM a WHERE k IN (SELECT k FROM b WHERE y < 'q' OR y < a.x);
--> a

-- Common tables and views
WITH s AS (SELECT k, count() AS c FROM b GROUP BY k) SELECT l.k, r.k FROM s AS l JOIN s AS r ON l.c > r.c;
--> 1	3
--> 1	4
WITH a AS (SELECT k + 1 AS k FROM a) SELECT sum(k) FROM a;
--> 16
CREATE VIEW v AS SELECT k, upper(y) AS big FROM b WHERE k > 1;
INSERT INTO b VALUES (6, 't', 2);
SELECT x, big FROM a JOIN v USING k;
--> q	S
SELECT * FROM v WHERE k > 3 ORDER BY k;
--> 4	S
--> 6	T
DESCRIBE v;
--> k	Int64					
--> big	String					
CREATE OR REPLACE VIEW v (one String) AS SELECT 1 AS one;
SELECT one, toTypeName(one) FROM v;
--> 1	String
DROP VIEW v;
DROP VIEW a;
--! INCORRECT_QUERY
SELECT * FROM view(SELECT 1);
--> 1

-- Recursion
WITH RECURSIVE t AS (SELECT 1 AS n UNION ALL SELECT n + 1 FROM t WHERE n < 300) SELECT sum(n), toTypeName(max(n)) FROM t;
--> 45150	UInt64
WITH RECURSIVE t AS (SELECT toUInt64(1) AS n UNION ALL SELECT n * 2 FROM t) SELECT n FROM t LIMIT 5;
--> 1
--> 16
--> 2
--> 4
--> 8
WITH RECURSIVE edges AS (SELECT * FROM values('src UInt8, dst UInt8', (1, 2), (1, 3), (3, 4), (9, 1))), paths AS (SELECT toUInt8(1) AS node, '1' AS path UNION ALL SELECT dst, concat(path, '>', toString(dst)) FROM paths JOIN edges ON src = node) SELECT path FROM paths ORDER BY path;
--> 1
--> 1>2
--> 1>3
--> 1>3>4
WITH RECURSIVE t AS (SELECT 1 AS n UNION ALL SELECT n FROM t) SELECT count() FROM t SETTINGS max_recursive_cte_evaluation_depth = 5;
--! TOO_DEEP_RECURSION

-- Functions of the user's
CREATE FUNCTION clamp_to AS (v, most) -> if(v > most, most, v);
SELECT clamp_to(k, 3), arrayMap(e -> clamp_to(e, k), [2, 9]) FROM a;
--> 1	[1,1]
--> 2	[2,2]
--> 3	[2,4]
--> 3	[2,5]
-- differs: ClickHouse gives BAD_ARGUMENTS.
SELECT clamp_to(1);
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
CREATE FUNCTION clamp_to AS v -> v;
--! FUNCTION_ALREADY_EXISTS
-- differs: ClickHouse refuses it only when it is called.
CREATE FUNCTION again AS v -> again(v);
--! CANNOT_CREATE_RECURSIVE_FUNCTION
DROP FUNCTION clamp_to;
SELECT clamp_to(1, 2);
--! UNKNOWN_FUNCTION
WITH v -> v * v AS square SELECT square(k) FROM a;
--> 1
--> 4
--> 16
--> 25
