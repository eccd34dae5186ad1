-- Literals take the narrowest type.
SELECT toTypeName(255), toTypeName(256), toTypeName(-128), toTypeName(-129), toTypeName(4294967296), toTypeName(-2147483649);
--> UInt8	UInt16	Int8	Int16	UInt64	Int64
SELECT 18446744073709551615, -9223372036854775808, 18446744073709551616, 1e3, -0., inf, nan, true, NULL, 'a\tb';
--> 18446744073709551615	-9223372036854775808	18446744073709552000	1000	-0	inf	nan	true	\N	a\tb
SELECT [1, -1], [[1], []], [1, NULL], (1, 'a', [2.5]), toTypeName([1, 256, NULL]);
--> [1,-1]	[[1],[]]	[1,NULL]	(1,'a',[2.5])	Array(Nullable(UInt16))
SELECT 1 + 2 * 3, (1 + 2) * 3, -2 * -3, 7 DIV 2, 7 MOD 4, 1 < 2 AND 2 < 3, NOT 1 = 2, 'a' || 'b', 1 ? 'y' : 'n';
--> 7	9	6	3	3	1	1	ab	y
SELECT dummy, * FROM system.one;
--> 0	0

-- Names of columns
SELECT 1, 1.0, 'a', NULL, [1, 2], (1, 'a'), 1 + 2, -number, count(*), SUM(number), 2 AS b, b + 1 FROM numbers(1) GROUP BY number FORMAT TSVWithNamesAndTypes;
--> 1	1.	\'a\'	NULL	[1, 2]	(1, \'a\')	plus(1, 2)	negate(number)	count()	SUM(number)	b	plus(b, 1)
--> UInt8	Float64	String	Nullable(Nothing)	Array(UInt8)	Tuple(UInt8, String)	UInt16	Int64	UInt64	UInt64	UInt8	UInt16
--> 1	1	a	\N	[1,2]	(1,'a')	3	0	1	0	2	3
SELECT t.number, t.number + 1, number IN (1, 2), CAST(number AS Int8), number BETWEEN 0 AND 3 FROM numbers(1) AS t FORMAT TSVWithNames;
--> number	plus(number, 1)	in(number, (1, 2))	CAST(number, \'Int8\')	and(greaterOrEquals(number, 0), lessOrEquals(number, 3))
--> 0	1	0	0	1

-- An alias can be used anywhere, and hides a column except in its own definition.
SELECT c * 2, (number + 1 AS b) + 1 AS c FROM numbers(3) WHERE b > 1 ORDER BY c DESC;
--> 8	4
--> 6	3
SELECT number + 1 AS number, number * 2 FROM numbers(2);
--> 1	2
--> 2	4
SELECT a AS b, b AS a FROM (SELECT 1 AS a, 2 AS b);
--> 2	1
SELECT number + 1 AS number, number FROM numbers(1) SETTINGS prefer_column_name_to_alias = 1;
--> 1	0
SELECT x FROM numbers(4) WHERE (number * number AS x) > 3;
--> 4
--> 9
WITH number * 10 AS tens, 5 AS five SELECT tens + five FROM numbers(2);
--> 5
--> 15
WITH 3 AS n SELECT * FROM (SELECT number * n FROM numbers(n));
--> 0
--> 3
--> 6
WITH small AS (SELECT number AS n FROM numbers(3)), doubled AS (SELECT n * 2 AS m FROM small) SELECT doubled.m FROM doubled;
--> 0
--> 2
--> 4
SELECT 1 AS a, 1 AS a;
--> 1	1
SELECT 1 AS a, 2 AS a;
--! MULTIPLE_EXPRESSIONS_FOR_ALIAS
SELECT a + 1 AS b, b + 1 AS a;
--! UNKNOWN_IDENTIFIER
SELECT 1 AS a0, a0 + a0 AS a1, a1 + a1 AS a2, a2 + a2 AS a3, a3 + a3 AS a4, a4 + a4 AS a5;
--> 1	2	4	8	16	32

-- Subqueries in FROM
SELECT s.a, b FROM (SELECT number AS a, a * a AS b FROM numbers(5) WHERE a % 2 = 0) AS s WHERE b > 0;
--> 2	4
--> 4	16
SELECT * FROM (SELECT * FROM (SELECT number, 'x' AS s FROM numbers(2)));
--> 0	x
--> 1	x
SELECT `plus(number, 1)` FROM (SELECT number + 1 FROM numbers(2));
--> 1
--> 2
SELECT round(1.256, digits) FROM (SELECT 2 AS digits);
--> 1.26
SELECT t.a, t.2 FROM (SELECT CAST((1, 'x'), 'Tuple(a UInt8, b String)') AS t);
--> 1	x
SELECT number FROM (SELECT 1 AS a);
--! UNKNOWN_IDENTIFIER

-- Conditions
SELECT number FROM numbers(10) WHERE number % 2 AND number NOT BETWEEN 3 AND 6;
--> 1
--> 7
--> 9
SELECT number FROM numbers(3) WHERE NULL;
SELECT x FROM values('x Nullable(Int8)', 1, 0, NULL, -1) WHERE x;
--> 1
--> -1
SELECT x FROM values('x Float64', 0.5, 0, nan) WHERE x;
--> 0.5
--> nan
-- differs: ClickHouse allows PREWHERE on some engines only.
SELECT number FROM numbers(5) PREWHERE number > 1 WHERE number < 4;
--> 2
--> 3
SELECT intDiv(10, number) FROM numbers(4) WHERE number > 0 AND intDiv(10, number) > 3;
--> 10
--> 5
SELECT 1 WHERE 'a';
--! ILLEGAL_TYPE_OF_COLUMN_FOR_FILTER
SELECT number FROM numbers(3) WHERE count() > 1;
--! ILLEGAL_AGGREGATION

-- Sources
SELECT * FROM numbers(5, 3);
--> 5
--> 6
--> 7
SELECT * FROM numbers(0, 10, 4);
--> 0
--> 4
--> 8
SELECT * FROM numbers(9007199254740990, 4);
--> 9007199254740990
--> 9007199254740991
--> 9007199254740992
--> 9007199254740993
SELECT * FROM numbers(18446744073709551613, 2);
--> 18446744073709551613
--> 18446744073709551614
SELECT * FROM numbers(0);
SELECT * FROM numbers(-1);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT number FROM system.numbers WHERE number % 50000 = 7 LIMIT 1, 3;
--> 50007
--> 100007
--> 150007
SELECT * FROM values((1, 'a'), (300, NULL)) FORMAT TSVWithNamesAndTypes;
--> c1	c2
--> UInt16	Nullable(String)
--> 1	a
--> 300	\N
SELECT * FROM values('d Date, f Float32, a Array(Int8)', ('2024-02-29', 0.1, [1, -1]));
--> 2024-02-29	0.1	[1,-1]
SELECT * FROM values('a UInt8', 300);
--! ARGUMENT_OUT_OF_BOUND
SELECT * FROM values('a', 'b');
--> a
--> b

-- Parameters and settings
SET param_n = 3, param_s = 'it''s', param_a = '[1, 2]', param_name = 'number';
SELECT {n:UInt8} + 1, {s:String}, {a:Array(Int64)}, {name:Identifier} FROM numbers({n:UInt64});
--> 4	it\'s	[1,2]	0
--> 4	it\'s	[1,2]	1
--> 4	it\'s	[1,2]	2
SELECT {missing:UInt8};
--! UNKNOWN_QUERY_PARAMETER
SELECT {s:UInt8};
--! BAD_QUERY_PARAMETER
SELECT 1 SETTINGS max_block_size = 10, max_threads = 1;
--> 1
SELECT 1 SETTINGS no_such_setting = 1;
--! UNKNOWN_SETTING
SELECT toDateTime(0) SETTINGS session_timezone = 'Europe/Paris';
--> 1970-01-01 01:00:00

-- Errors
SELECT nothing;
--! UNKNOWN_IDENTIFIER
SELECT missing(1);
--! UNKNOWN_FUNCTION
SELECT splitByChar(',', s), toTypeName(s), count() FROM values('s Nullable(String)', 'a,b') GROUP BY s;
--> ['a','b']	Nullable(String)	1
SELECT * FROM nothing;
--! UNKNOWN_TABLE
SELECT * FROM nothing.nothing;
--! UNKNOWN_DATABASE
SELECT * FROM nothing(1);
--! UNKNOWN_FUNCTION
SELECT plus(1);
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
SELECT 1 + 'a';
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT 1 +;
--! SYNTAX_ERROR
SELECT 1 FORMAT Nothing;
--! UNKNOWN_FORMAT
