CREATE TABLE t (id UInt8, a Array(Int16), b Array(Int16), n Int8) ENGINE = Memory;

INSERT INTO t VALUES (1, [3, 1, 1, -4], [1, -4, 7, 3], 1), (2, [], [], -2), (3, [5, 2], [2, 5], 9);

SELECT arrayIntersect(a, b), arraySort(arrayUnion(a, b)), arraySymmetricDifference(a, b), arrayExcept(a, [toInt16(1)]), arrayRemove(a, n), hasSubstr(a, [1, -4]) FROM t ORDER BY id;
--> [3,1,-4]	[-4,1,3,7]	[7]	[3,-4]	[3,-4]	1
--> []	[]	[]	[]	[]	0
--> [5,2]	[2,5]	[]	[5,2]	[5,2]	0

SELECT arrayIntersect([3, NULL, 1], [NULL, 1]), toTypeName(arrayIntersect([3, NULL], [300])), arrayJaccardIndex([1, 1, 2], [2, 3]), arrayRemove([1, NULL], NULL);
--> [NULL,1]	Array(UInt8)	0.25	[1]

SELECT arrayRotateLeft(a, n), arrayRotateRight(a, n), arrayShiftLeft(a, n), arrayShiftRight(a, n, 8), arrayElementOrNull(a, n), emptyArrayToSingle(a), arrayZipUnaligned(a, ['x']) FROM t ORDER BY id;
--> [1,1,-4,3]	[-4,3,1,1]	[1,1,-4,0]	[8,3,1,1]	3	[3,1,1,-4]	[(3,'x'),(1,NULL),(1,NULL),(-4,NULL)]
--> []	[]	[]	[]	\N	[0]	[(NULL,'x')]
--> [2,5]	[2,5]	[0,0]	[8,8]	\N	[5,2]	[(5,'x'),(2,NULL)]

SELECT arrayCompact(a), arrayDifference(a), arrayCumSumNonNegative(a), arrayTopK(2, a), arrayBottomK((x, y) -> y, 2, a, b), arraySlice(arrayPartialSort(2, a), 1, 2), arrayTranspose([a, b]), arrayReduceInRanges('sum', [(1, 2), (-1, 5)], a) FROM t ORDER BY id;
--> [3,1,-4]	[0,-2,0,-5]	[3,4,5,1]	[3,1]	[1,3]	[-4,1]	[[3,1],[1,-4],[1,7],[-4,3]]	[4,-4]
--> []	[]	[]	[]	[]	[]	[]	[0,0]
--> [5,2]	[0,-3]	[5,7]	[5,2]	[5,2]	[2,5]	[[5,2],[2,5]]	[7,2]

SELECT arrayShingles(a, 2) FROM t;
--! BAD_ARGUMENTS

SELECT arrayEnumerateUniqRanked(1, [a, b], 2), arrayEnumerateDenseRanked(2, [a, b], 2), arrayEnumerateUniqRanked([a, b], 2, [1, 1], 1) FROM t WHERE id = 1;
--> [[1,1,2,1],[3,2,1,2]]	[[1,2,2,3],[1,2,3,4]]	[[1,1,2,1],[3,2,1,2]]

SELECT arrayShuffle(range(20), 5) = arrayShuffle(materialize(range(20)), 5), arrayShuffle(range(100)) != range(100), length(arrayDistinct(arrayRandomSample(range(100), 30)));
--> 1	1	30

SELECT L1Distance(a, b), L2SquaredDistance(a, b), LinfNorm(a), round(LpNorm(a, 3), 6), round(cosineDistance(a, b), 6), dotProduct(a, b), arrayLevenshteinDistance(a, b) FROM t ORDER BY id;
--> 20	114	4	4.530655	1.133333	-6	4
--> 0	0	0	0	nan	0	0
--> 6	18	5	5.104469	0.310345	20	2

SELECT L1Norm((id, n)), L2Distance((id, n), (1, 1)), LinfNormalize((id, n)), dotProduct((id, n), (2, 3)), tupleHammingDistance((id, n), (1, 1)), tuplePlus((id, n), (1, 1.5)), tupleIntDivByNumber((id, n), 2), tupleNegate((id, n)) FROM t ORDER BY id;
--> 2	0	(1,1)	5	0	(2,2.5)	(0,0)	(-1,-1)
--> 4	3.1622776601683795	(1,-1)	-2	2	(3,-0.5)	(1,-1)	(-2,2)
--> 12	8.246211251235321	(0.3333333333333333,1)	33	2	(4,10.5)	(1,4)	(-3,-9)

SELECT L2Distance(a, [1]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH

SELECT arrayROCAUC(s, l), arrayROCAUC(s, l, false), arrayAUCPR(s, l), arraySimilarity(l, [1], s, [2.]) FROM values('s Array(Float64), l Array(UInt8)', ([0.125, 0.5, 0.25, 0.75, 0.75], [0, 0, 1, 1, 0]));
--> 0.5833333333333334	3.5	0.5	0.6285714285714286

SELECT mapAdd(m, map(2, toInt8(5))), mapSubtract((mapKeys(m), mapValues(m)), ([9], [toInt8(1)])), mapUpdate(m, map(1, toInt8(0))), mapConcat(m, m), mapPopulateSeries(m, 5), mapSort(m), mapReverseSort((k, v) -> v, m), mapContainsValue(m, 7) FROM values('m Map(UInt8, Int8)', map(4, -1, 1, 7), map());
--> {1:7,2:5,4:-1}	([1,4,9],[7,-1,-1])	{4:-1,1:0}	{4:-1,1:7,4:-1,1:7}	{1:7,2:0,3:0,4:-1,5:0}	{1:7,4:-1}	{1:7,4:-1}	1
--> {2:5}	([9],[-1])	{1:0}	{}	{}	{}	{}	0

SELECT mapPopulateSeries(map(toUInt64(1), 1), 4000000000);
--! TOO_LARGE_ARRAY_SIZE

SELECT mapExtractKeyLike(m, 'a%'), mapContainsValueLike(m, '_') FROM values('m Map(String, String)', map('ab', 'x', 'b', 'yy'), map());
--> {'ab':'x'}	1
--> {}	0

SELECT extractKeyValuePairs(s), extractKeyValuePairsWithEscaping(s, '=') FROM values('s String', 'a:1, b c:"x,y";d:,e::f "g h":i:j k:"open', 'p=q\\tr', '');
--> {'a':'1','c':'x,y','d':'','e':':f','g h':'i:j'}	{}
--> {}	{'p':'q\tr'}
--> {}	{}

SELECT flattenTuple(v), tupleNames(v), tupleConcat(v, (1, 2)) FROM values('v Tuple(a Int8, b Array(Tuple(c Int8, d String)))', tuple((1, [(2, 'x')])));
--! TYPE_MISMATCH
