CREATE TABLE t (i Int64, u UInt64, f Float64, s String, n Nullable(Int8), d Date) ENGINE = Memory;
INSERT INTO t VALUES (-1, 18446744073709551615, nan, 'b', NULL, '2024-01-01'), (9007199254740993, 9007199254740993, 9007199254740992, 'b', 0, '2024-06-01'), (0, 1, -0., '', 2, '1970-01-01'), (5, 5, 5, 'b', 5, '2024-06-01'), (7, 0, inf, 'd', -1, '2030-01-01');
SELECT i = u, i < u, u > i, i != u, i = f, i > f, f = f, f != f, f >= 0, u > -1, i < 1e30 FROM t;
--> 0	1	1	1	0	0	0	1	0	1	1
--> 1	0	0	0	0	1	1	0	1	1	1
--> 0	1	1	1	1	0	1	0	1	1	1
--> 1	0	0	0	1	0	1	0	1	1	1
--> 0	0	0	1	0	0	1	0	1	1	1
SELECT s = 'b', s != '', s < 'c', s <= 'b', s > 'a', s >= 'zz', 'c' > s, s = 'absent', s = lower(s) FROM t;
--> 1	1	1	1	1	0	1	0	1
--> 1	1	1	1	1	0	1	0	1
--> 0	0	1	1	0	0	1	0	1
--> 1	1	1	1	1	0	1	0	1
--> 0	1	0	0	1	0	0	0	1
SELECT n = 0, n < i, n IS NULL, n IS NOT NULL, n <=> NULL, n IS NOT DISTINCT FROM 5 FROM t;
--> \N	\N	1	0	1	0
--> 1	1	0	1	0	0
--> 0	0	0	1	0	0
--> 0	0	0	1	0	1
--> 0	1	0	1	0	0
SELECT d = '2024-06-01', d < toDateTime('2024-01-01 00:00:01'), d >= toDate32('2024-01-02'), i = '5', n = '300' FROM t;
--> 0	1	0	0	\N
--> 1	0	1	0	0
--> 0	1	0	0	0
--> 1	0	1	1	0
--> 0	0	1	0	0
SELECT (i, s) < (5, 'c'), (i, s) = (5, 'b'), [i] = [5], [i, 1] > [0], toFixedString(s, 2) = s, toDecimal32(0.5, 1) < n, toDecimal64(5, 3) = f FROM t;
--> 1	0	0	0	1	\N	0
--> 0	0	0	1	1	0	0
--> 1	0	0	1	1	1	0
--> 1	1	1	1	1	1	1
--> 0	0	0	1	1	0	0
SELECT d = 'soon' FROM t;
--! CANNOT_PARSE_DATE
SELECT s = 1 FROM t;
--! NO_COMMON_TYPE
SELECT least(i, 3), greatest(n, 1), least(s, 'c'), greatest(i, u), least(f, 1) FROM t;
--> -1	1	b	18446744073709551615	1
--> 3	1	b	9007199254740993	1
--> 0	2		1	-0
--> 3	5	b	5	1
--> 3	1	c	7	1

-- IN
SELECT i IN (5, 7), i NOT IN (5), u IN (-1, 1), i IN (1, 2, 3, 4, 5, 9007199254740993), s IN ('b', 'x'), s IN ('1', '2', '3', '4', 'd', ''), d IN ('2024-01-01'), f IN (5, 6.5) FROM t;
--> 0	1	0	0	1	0	1	0
--> 0	1	0	1	1	0	0	0
--> 0	1	1	0	0	1	0	0
--> 1	0	0	1	1	0	0	1
--> 1	1	0	0	0	1	0	0
SELECT n IN (0, NULL), n NOT IN (0, NULL), n IN [2, 5], (i, s) IN ((5, 'b'), (7, 'x')), (i, s) IN (5, 'b'), 5 IN (i, u), NULL IN (1) FROM t;
--> \N	\N	\N	0	0	0	\N
--> 1	0	0	0	0	0	\N
--> 0	1	1	0	0	0	\N
--> 0	1	1	1	1	1	\N
--> 0	1	0	0	0	0	\N
SELECT n IN (0, NULL), n NOT IN (2) FROM t SETTINGS transform_null_in = 1;
--> 1	1
--> 1	1
--> 0	0
--> 0	1
--> 0	1

-- Three-valued logic
SELECT a, b, a AND b, a OR b, NOT a, xor(a, b) FROM values('a Nullable(UInt8), b Nullable(UInt8)', (0, NULL), (1, NULL), (NULL, 0), (NULL, 2), (NULL, NULL), (3, 4), (0, 0));
--> 0	\N	0	\N	1	\N
--> 1	\N	\N	1	0	\N
--> \N	0	0	\N	\N	\N
--> \N	2	\N	1	\N	\N
--> \N	\N	\N	\N	\N	\N
--> 3	4	1	1	0	0
--> 0	0	0	0	1	0
SELECT true AND 1, NOT true, toTypeName(1 AND 2), 0.5 OR 0;
--> true	false	UInt8	1
SELECT 'a' AND 1;
--! ILLEGAL_TYPE_OF_ARGUMENT

-- Only the branch that is taken is computed.
SELECT if(number = 0, 0, intDiv(6, number)), number != 0 AND 6 % number = 0, number = 0 OR intDiv(6, number) > 2 FROM numbers(4);
--> 0	0	1
--> 6	1	1
--> 3	1	1
--> 2	1	0
SELECT CASE WHEN n > 1 THEN 'big' WHEN n <= 1 THEN s ELSE 'none' END, CASE i WHEN 5 THEN u WHEN 7 THEN 1 END, if(n != 0, i, -1), if(n > 0, [1], [300, 2]), if(i > 0, (i, s), (0, 'z')) FROM t;
--> none	\N	-1	[300,2]	(0,'z')
--> b	\N	-1	[300,2]	(9007199254740993,'b')
--> big	\N	0	[1]	(0,'z')
--> big	5	5	[1]	(5,'b')
--> d	1	7	[300,2]	(7,'d')
SELECT toTypeName(if(n > 0, 1, -1)), toTypeName(if(n > 0, 1, NULL)), toTypeName(if(n > 0, d, toDateTime(0))), toTypeName(multiIf(n > 0, 1, i > 0, 2.5, 3)) FROM t LIMIT 1;
--> Int16	Nullable(UInt8)	DateTime	Float64
SELECT coalesce(n, 9), coalesce(NULL, n), ifNull(n, 1000), nullIf(i, 5), nullIf(s, ''), assumeNotNull(n) FROM t;
--> 9	\N	1000	-1	b	0
--> 0	0	0	9007199254740993	b	0
--> 2	2	2	0	\N	2
--> 5	5	5	\N	b	5
--> -1	-1	-1	7	d	-1

-- Elements
SELECT [10, 20][number], [10, 20][-number], ['a'][number], [NULL, 1][number], (number, 'x').2, map(1, 'one')[number], has([1, 3], number) FROM numbers(4);
--> 0	0		\N	x		0
--> 10	20	a	\N	x	one	1
--> 20	10		1	x		0
--> 0	0		\N	x		1
SELECT range(number), range(1, number), range(5, 0, -2) FROM numbers(3);
--> []	[]	[5,3,1]
--> [0]	[]	[5,3,1]
--> [0,1]	[1]	[5,3,1]
SELECT throwIf(number = 2, 'two') FROM numbers(3);
--! FUNCTION_THROW_IF_VALUE_IS_NON_ZERO
