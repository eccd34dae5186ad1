CREATE TABLE t (k Int32, a Array(Int32), b Array(String), n Array(Nullable(Int64)), m Map(String, UInt8)) ENGINE = Memory;
INSERT INTO t VALUES (1, [3, -1, 2], ['x', 'yy', 'x'], [5, NULL, 9000000000000000000], {'a': 1, 'b': 2}), (2, [], [], [], {}), (3, [0, 4], ['', 'z'], [NULL, NULL], {'c': 7});

SELECT arrayMap(x -> x * k, a), arrayMap((x, s) -> concat(s, toString(x)), a, b), arrayMap(x -> x + 1, n), arrayMap(x -> k, b), arrayMap(negate, a) FROM t;
--> [3,-1,2]	['x3','yy-1','x2']	[6,NULL,9000000000000000001]	[1,1,1]	[-3,1,-2]
--> []	[]	[]	[]	[]
--> [0,12]	['0','z4']	[NULL,NULL]	[3,3]	[0,-4]
SELECT arrayMap(x -> arrayMap(y -> x * y, a), a), arrayMap((x, y) -> y, arrayZip(a, b)), length(arrayMap(x -> x + 1, a)), arrayMap(x -> x + 1, a)[-1] FROM t;
--> [[9,-3,6],[-3,1,-2],[6,-2,4]]	['x','yy','x']	3	3
--> []	[]	0	0
--> [[0,0],[0,16]]	['','z']	2	5
SELECT arrayFilter(x -> x > 0, a), arrayFilter((s, x) -> x >= k, b, a), arrayFilter(x -> x > 1, n), arrayFilter(x -> x % 2 = 0, arrayMap(x -> x + k, a)) FROM t;
--> [3,2]	['x','x']	[5,9000000000000000000]	[4,0]
--> []	[]	[]	[]
--> [4]	['z']	[]	[]
SELECT arrayMap(x -> arrayFilter(y -> y < x, a), a) FROM t;
--> [[-1,2],[],[-1]]
--> []
--> [[],[0]]
SELECT k, x FROM t ARRAY JOIN arrayFilter(s -> s != '', arrayMap(s -> upper(s), b)) AS x;
--> 1	X
--> 1	YY
--> 1	X
--> 3	Z
SELECT arrayExists(x -> x < 0, a), arrayAll(x -> x > 0, n), arrayCount(s -> s LIKE 'x%', b), arrayExists([k = 1]), arrayAll([k > 1, 1]), arrayCount([k = 2, 1]) FROM t;
--> 1	0	2	1	0	1
--> 0	1	0	0	1	2
--> 0	0	0	0	1	1
SELECT arrayFirst(x -> x > 0, a), arrayLast(s -> s != 'x', b), arrayFirstOrNull(x -> x > 3, a), arrayLastOrNull(x -> 1, n), arrayFirstIndex(x -> x < 3, a), arrayLastIndex(x -> x < 3, a) FROM t;
--> 3	yy	\N	9000000000000000000	2	3
--> 0		\N	\N	0	0
--> 4	z	4	\N	1	1
SELECT arraySum(a), arraySum(s -> length(s), b), arrayAvg(a), arrayProduct(a), arrayMin(a), arrayMax(b), arrayMin(n), arrayMax(x -> -x / 2, a), arrayCumSum(a) FROM t;
--> 4	4	1.3333333333333333	-6	-1	yy	5	0.5	[3,2,4]
--> 0	0	0	0	0		\N	0	[]
--> 4	1	2	0	0	z	\N	0	[0,4]
SELECT arraySum(d) AS s, toTypeName(s), arrayAvg(d), arrayCumSum(d) FROM (SELECT arrayMap(x -> toDecimal32(x, 1) + toDecimal32('0.3', 1), a) AS d FROM t);
--> 4.9	Decimal(38, 1)	1.6	[3.3,2.6,4.9]
--> 0	Decimal(38, 1)	0	[]
--> 4.6	Decimal(38, 1)	2.3	[0.3,4.6]
SELECT arraySort(a), arrayReverseSort(n), arraySort((s, x) -> x, b, a), arrayReverseSort(s -> length(s), b) FROM t;
--> [-1,2,3]	[9000000000000000000,5,NULL]	['yy','x','x']	['yy','x','x']
--> []	[]	[]	[]
--> [0,4]	[NULL,NULL]	['','z']	['z','']
SELECT arraySort(materialize([nan, NULL, 2, 1, inf])), arrayReverseSort(materialize([nan, NULL, 2, 1, inf]));
--> [1,2,inf,nan,NULL]	[inf,2,1,nan,NULL]
SELECT arrayFold((total, x) -> total * 10 + x, a, toInt64(k)), arrayFold((s, x, y) -> concat(s, y), a, b, '>'), arrayFold((p, x) -> (p.2, p.1 + x), a, (toInt64(0), toInt64(1))) FROM t;
--> 1292	>xyyx	(0,5)
--> 2	>	(0,1)
--> 304	>z	(0,5)
SELECT arrayFill(x -> x > 0, a), arrayReverseFill(x -> x > 0, a), arraySplit(s -> s = 'x', b), arrayReverseSplit(s -> s = 'x', b) FROM t;
--> [3,3,2]	[3,2,2]	[['x','yy'],['x']]	[['x'],['yy','x']]
--> []	[]	[]	[]
--> [0,4]	[4,4]	[['','z']]	[['','z']]
SELECT mapFilter((key, v) -> v > k, m), mapApply((key, v) -> (v + k, key), m), mapExists((key, v) -> key = 'b', m), mapAll((key, v) -> v < 5, m) FROM t;
--> {'b':2}	{2:'a',3:'b'}	1	1
--> {}	{}	0	1
--> {'c':7}	{10:'c'}	0	0
SELECT arrayMap(x -> x + 1, []) AS r, toTypeName(r), toTypeName(arrayMap(x -> NULL, [1])), toTypeName(arrayMap(x -> x, [toLowCardinality('a')]));
--> []	Array(Nothing)	Array(Nullable(Nothing))	Array(String)
SELECT arrayMap(x -> x + sum(k), groupArray(k)) FROM t;
--> [7,8,9]

-- A long chain, in which each link reads the one before twice.
WITH arrayMap((x, y) -> x + y, a, a) AS a1, arrayMap((x, y) -> x - y + 1, a1, a1) AS a2, arrayMap((x, y) -> x + y, a2, a2) AS a3, arrayMap((x, y) -> x + y, a3, a3) AS a4,
  arrayMap((x, y) -> x + y, a4, a4) AS a5, arrayMap((x, y) -> x + y, a5, a5) AS a6, arrayMap((x, y) -> x + y, a6, a6) AS a7, arrayMap((x, y) -> x + y, a7, a7) AS a8
SELECT a8 FROM t;
--> [64,64,64]
--> []
--> [64,64]

-- A lambda that can fail sees every element, and a random one sees each once.
SELECT length(arrayMap(x -> intDiv(1, x), a)) FROM t;
--! ILLEGAL_DIVISION
SELECT arrayExists(x -> intDiv(6, x + 1) > 0, a) FROM t;
--! ILLEGAL_DIVISION
SELECT arrayMap(x -> intDiv(6, x), a) FROM t WHERE k = 1;
--> [2,-6,3]
SELECT r[1] = r[1], r[1] = r[2] FROM (SELECT arrayMap(x -> rand64(x), range(number + 2)) AS r FROM numbers(2));
--> 1	0
--> 1	0

SELECT arrayMap((x, y) -> x, a, [1, 2, 3]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT length(arrayMap((x, y) -> x, a, [1, 2, 3])) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT arrayMap((x, y) -> x, a) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT arrayMap(x -> x, k) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT arrayMap(x -> x);
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
SELECT arrayFilter(a) FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
SELECT arrayFilter(x -> x, a) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT arraySum(n) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT arrayFold((total, x) -> total + x, a, 0) FROM t;
--! TYPE_MISMATCH
SELECT mapApply((key, v) -> v, m) FROM t;
--! BAD_ARGUMENTS
