CREATE TABLE t (i Nullable(Int64), f Nullable(Float64), s String, u UInt64, a Array(Int8)) ENGINE = Memory;
INSERT INTO t VALUES (3, 1.5, 'b', 18446744073709551615, [1, 2]), (NULL, nan, 'a', 0, []), (-9007199254740993, NULL, 'b', 9223372036854775808, [1]), (-9007199254740992, -inf, '', 4294967296, [-1, 5]), (9223372036854775807, 0, 'é', 4294967295, [1, 2, 0]);
SELECT i FROM t ORDER BY i;
--> -9007199254740993
--> -9007199254740992
--> 3
--> 9223372036854775807
--> \N
SELECT i FROM t ORDER BY i DESC;
--> 9223372036854775807
--> 3
--> -9007199254740992
--> -9007199254740993
--> \N
SELECT i FROM t ORDER BY i NULLS FIRST;
--> \N
--> -9007199254740993
--> -9007199254740992
--> 3
--> 9223372036854775807
SELECT f FROM t ORDER BY f;
--> -inf
--> 0
--> 1.5
--> nan
--> \N
SELECT f FROM t ORDER BY f DESC;
--> 1.5
--> 0
--> -inf
--> nan
--> \N
SELECT f FROM t ORDER BY f NULLS FIRST;
--> \N
--> nan
--> -inf
--> 0
--> 1.5
SELECT f FROM t ORDER BY f DESC NULLS FIRST LIMIT 3;
--> \N
--> nan
--> 1.5
SELECT u FROM t ORDER BY u;
--> 0
--> 4294967295
--> 4294967296
--> 9223372036854775808
--> 18446744073709551615
SELECT s, u FROM t ORDER BY s DESC, u;
--> é	4294967295
--> b	9223372036854775808
--> b	18446744073709551615
--> a	0
--> 	4294967296
SELECT a FROM t ORDER BY a;
--> []
--> [-1,5]
--> [1]
--> [1,2]
--> [1,2,0]
SELECT a FROM t ORDER BY (length(a), s) DESC LIMIT 2;
--> [1,2,0]
--> [1,2]
SELECT s, u FROM t ORDER BY 1, -1 DESC;
--> 	4294967296
--> a	0
--> b	18446744073709551615
--> b	9223372036854775808
--> é	4294967295
SELECT s, u FROM t ORDER BY ALL;
--> 	4294967296
--> a	0
--> b	9223372036854775808
--> b	18446744073709551615
--> é	4294967295
SELECT s FROM t ORDER BY 2;
--! BAD_ARGUMENTS
SELECT * FROM t ORDER BY u LIMIT 2 OFFSET 1;
--> 9223372036854775807	0	é	4294967295	[1,2,0]
--> -9007199254740992	-inf		4294967296	[-1,5]
SELECT u FROM t ORDER BY u LIMIT 3, 100;
--> 9223372036854775808
--> 18446744073709551615
SELECT u FROM t ORDER BY u OFFSET 4;
--> 18446744073709551615
SELECT u FROM t ORDER BY u LIMIT 0;
SELECT u FROM t ORDER BY u LIMIT 1 + 1;
--> 0
--> 4294967295
SELECT u FROM t LIMIT 'a';
--! INVALID_LIMIT_EXPRESSION

-- A limit is a barrier to what is outside it.
SELECT * FROM (SELECT number FROM numbers(10) LIMIT 5) WHERE number % 2 = 1;
--> 1
--> 3
SELECT * FROM (SELECT number FROM numbers(10) ORDER BY number DESC LIMIT 4) WHERE number < 8;
--> 7
--> 6
SELECT * FROM (SELECT number FROM numbers(10) LIMIT 2, 5) LIMIT 3, 10;
--> 5
--> 6
SELECT * FROM (SELECT number FROM numbers(10) WHERE number > 4) LIMIT 2;
--> 5
--> 6
SELECT count(), sum(number) FROM (SELECT number FROM system.numbers LIMIT 70000, 100000);
--> 100000	11999950000
SELECT rowNumberInAllBlocks(), number FROM (SELECT number FROM numbers(10) ORDER BY number DESC) LIMIT 2;
--> 0	9
--> 1	8

-- Enough rows for several threads, runs and shares
SELECT number FROM numbers(150000) ORDER BY number * 7919 % 150001 DESC LIMIT 3;
--> 25761
--> 51522
--> 77283
SELECT number FROM numbers(150000) ORDER BY toString(number) LIMIT 3 OFFSET 100000;
--> 54999
--> 55
--> 550
SELECT sum(number * n) FROM (SELECT number, rowNumberInAllBlocks() AS n FROM (SELECT number FROM numbers(150000) ORDER BY number * 7919 % 1000, number DESC)) SETTINGS max_threads = 1;
--> 843456753162500

-- DISTINCT keeps the first of each.
SELECT DISTINCT number % 3 FROM numbers(10);
--> 0
--> 1
--> 2
SELECT DISTINCT s FROM t ORDER BY s;
-->
--> a
--> b
--> é
SELECT DISTINCT s FROM t ORDER BY u DESC;
--> b
-->
--> é
--> a
SELECT DISTINCT i IS NULL, s = 'b' FROM t;
--> 0	1
--> 1	0
--> 0	0
SELECT DISTINCT [number % 2], NULL, 'x' FROM numbers(5);
--> [0]	\N	x
--> [1]	\N	x
SELECT DISTINCT intDiv(number, 40000) FROM system.numbers LIMIT 4;
--> 0
--> 1
--> 2
--> 3
SELECT count(), sum(x) FROM (SELECT DISTINCT number * 31 % 90001 AS x FROM numbers(200000));
--> 90001	4050045000
SELECT * FROM (SELECT DISTINCT number % 5 AS x FROM numbers(20)) WHERE x > 2;
--> 3
--> 4
-- differs: ClickHouse does not end.
SELECT count() FROM (SELECT * FROM (SELECT DISTINCT least(intDiv(number, 40000), 3) AS v FROM system.numbers) WHERE v > 0 LIMIT 3);
--> 3
