SELECT 1 AS v UNION ALL SELECT 300 UNION ALL SELECT NULL UNION ALL SELECT 1;
--> 1
--> 1
--> 300
--> \N
SELECT toTypeName(v), v FROM (SELECT 1 AS v UNION ALL SELECT -1);
--> Int16	-1
--> Int16	1
SELECT 1 UNION DISTINCT SELECT 1 UNION ALL SELECT 1;
--> 1
--> 1
SELECT 1 UNION ALL SELECT 1 UNION DISTINCT SELECT 2;
--> 1
--> 2
SELECT 1 UNION SELECT 1;
--! EXPECTED_ALL_OR_DISTINCT
SELECT 1 UNION SELECT 1 SETTINGS union_default_mode = 'DISTINCT';
--> 1
SELECT 1 UNION ALL SELECT 1, 2;
--! UNION_ALL_RESULT_STRUCTURES_MISMATCH
WITH 5 AS five SELECT five UNION ALL SELECT five + 1;
--> 5
--> 6
SELECT * FROM (SELECT number AS n, 'a' AS s FROM numbers(4) UNION ALL SELECT number * 10, 'b' FROM numbers(3)) WHERE n > 1 ORDER BY n;
--> 2	a
--> 3	a
--> 10	b
--> 20	b
SELECT s, count() FROM (SELECT number AS n, 'a' AS s FROM numbers(4) UNION ALL SELECT 7, 'b') GROUP BY s;
--> a	4
--> b	1
SELECT count() FROM (SELECT * FROM (SELECT number FROM numbers(4) UNION ALL SELECT number FROM system.numbers) LIMIT 2, 5);
--> 5
(SELECT number FROM numbers(5) ORDER BY number DESC LIMIT 1) UNION ALL (SELECT number FROM numbers(5) LIMIT 1);
--> 0
--> 4

CREATE TABLE l (v Nullable(Int64), s String) ENGINE = Memory;
CREATE TABLE r (v Nullable(Int8), s String) ENGINE = Memory;
INSERT INTO l VALUES (1, 'a'), (1, 'a'), (1, 'a'), (NULL, 'a'), (9007199254740993, 'b'), (2, 'a');
INSERT INTO r VALUES (1, 'a'), (1, 'a'), (NULL, 'a'), (2, 'c'), (5, 'c'), (5, 'c');
SELECT * FROM l UNION DISTINCT SELECT * FROM r;
--> 1	a
--> 2	a
--> 2	c
--> 5	c
--> 9007199254740993	b
--> \N	a
SELECT * FROM l INTERSECT SELECT * FROM r;
--> 1	a
--> 1	a
--> \N	a
SELECT * FROM l INTERSECT DISTINCT SELECT * FROM r;
--> 1	a
--> \N	a
SELECT * FROM l EXCEPT SELECT * FROM r;
--> 1	a
--> 2	a
--> 9007199254740993	b
SELECT * FROM l EXCEPT DISTINCT SELECT * FROM r;
--> 2	a
--> 9007199254740993	b
SELECT v FROM l EXCEPT SELECT 1 UNION ALL SELECT 7 INTERSECT SELECT 7;
--> 1
--> 1
--> 2
--> 7
--> 9007199254740993
--> \N
SELECT uniqExact(s), sum(v), count() FROM (SELECT * FROM l UNION ALL SELECT toInt32(number), toString(number % 9) FROM numbers(70000));
--> 11	9007201704705998	70006
