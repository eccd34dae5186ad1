CREATE TABLE t (k Int8, a Array(Int32), b Array(LowCardinality(String)), n Array(Nullable(UInt8)), m Map(String, UInt8)) ENGINE = Memory;
INSERT INTO t VALUES (1, [3, 1, 3], ['x', 'y', 'x'], [5, NULL, NULL], {'a': 1, 'b': 2}), (2, [], [], [], {}), (-2, [0, -2], ['', 'z'], [NULL, 1], {'c': 7});

SELECT [k, 300], [k, NULL][2], [b[1], 'c'], [a, [k]], [(k, 'a'), (0, b[1])][1], length([k, k]), arraySum([k, k, 1]) FROM t;
--> [1,300]	\N	['x','c']	[[3,1,3],[1]]	(1,'a')	2	3
--> [2,300]	\N	['','c']	[[],[2]]	(2,'a')	2	5
--> [-2,300]	\N	['','c']	[[0,-2],[-2]]	(-2,'a')	2	-3
SELECT k, x FROM t ARRAY JOIN [k, k * 2, NULL] AS x;
--> 1	1
--> 1	2
--> 1	\N
--> 2	2
--> 2	4
--> 2	\N
--> -2	-2
--> -2	-4
--> -2	\N
SELECT has(a, k), has(n, NULL), has(b, 'z'), has(m, 'c'), indexOf(a, k), indexOf(n, NULL), indexOf(b, 'y'), countEqual(a, 3.0), countEqual(n, NULL), indexOf([a], [0, -2]) FROM t;
--> 1	1	0	0	2	2	2	2	2	0
--> 0	0	0	0	0	0	0	0	0	0
--> 1	1	1	1	2	1	0	0	1	1
SELECT hasAll(a, [1, 3]), hasAll(a, []), hasAny(n, [NULL]), hasAny(b, ['z', 'q']) FROM t;
--> 1	1	1	0
--> 0	1	0	0
--> 0	1	1	1
SELECT indexOf(a, 'a') FROM t;
--! NO_COMMON_TYPE
SELECT hasAny(a, b) FROM t;
--! NO_COMMON_TYPE
SELECT arrayEnumerate(a), arrayEnumerateUniq(n), arrayEnumerateUniq(a, b), arrayEnumerateDense(b), arrayUniq(n), arrayUniq(a, n), arrayDistinct(n), arrayDistinct(b) FROM t;
--> [1,2,3]	[1,1,2]	[1,1,2]	[1,2,1]	2	3	[5]	['x','y']
--> []	[]	[]	[]	0	0	[]	[]
--> [1,2]	[1,1]	[1,1]	[1,2]	2	2	[1]	['','z']
SELECT s, i FROM t ARRAY JOIN b AS s, arrayEnumerate(b) AS i;
--> x	1
--> y	2
--> x	3
--> 	1
--> z	2
SELECT arrayUniq(a, [1]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT arrayConcat(a, n, []) AS r, toTypeName(r), arrayReverse(b) AS s, toTypeName(s), arrayFlatten([[a], [[k], a]]), arrayZip(a, b) FROM t;
--> [3,1,3,5,NULL,NULL]	Array(Nullable(Int32))	['x','y','x']	Array(String)	[3,1,3,1,3,1,3]	[(3,'x'),(1,'y'),(3,'x')]
--> []	Array(Nullable(Int32))	[]	Array(String)	[2]	[]
--> [0,-2,NULL,1]	Array(Nullable(Int32))	['z','']	Array(String)	[0,-2,-2,0,-2]	[(0,''),(-2,'z')]
SELECT arraySlice(a, k), arraySlice(a, k, 1), arraySlice(a, 1, k), arraySlice(a, -5, 4), arraySlice(a, 0), arraySlice(a, NULL, 2), arraySlice(a, 2, n[1]) FROM t;
--> [3,1,3]	[3]	[3]	[3,1]	[]	[3,1]	[1,3]
--> []	[]	[]	[]	[]	[]	[]
--> [0,-2]	[0]	[]	[0]	[]	[0,-2]	[-2]
SELECT arrayPushBack(a, NULL), arrayPushFront(n, k), arrayPopBack(b), arrayPopFront(a), arrayPopFront(arrayReverse(arrayPopBack(a))) FROM t;
--> [3,1,3,NULL]	[1,5,NULL,NULL]	['x','y']	[1,3]	[3]
--> [NULL]	[2]	[]	[]	[]
--> [0,-2,NULL]	[-2,NULL,1]	['']	[-2]	[]
SELECT arrayResize(a, k), arrayResize(b, k * 2, 'pad'), arrayResize(n, 3), arrayWithConstant(abs(k), a), emptyArrayString(), toTypeName(emptyArrayDate()) FROM t;
--> [3]	['x','y']	[5,NULL,NULL]	[[3,1,3]]	[]	Array(Date)
--> [0,0]	['pad','pad','pad','pad']	[NULL,NULL,NULL]	[[],[]]	[]	Array(Date)
--> [0,-2]	['pad','pad','','z']	[NULL,1,NULL]	[[0,-2],[0,-2]]	[]	Array(Date)
SELECT arrayWithConstant(k, 1) FROM t;
--! TOO_LARGE_ARRAY_SIZE
SELECT arrayResize([1], 10000000000);
--! TOO_LARGE_ARRAY_SIZE
SELECT arrayZip(a, [1]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT mapKeys(m), mapValues(m), mapContains(m, 'a'), m['b'], m[b[1]], mapFromArrays(b, a), mapFromArrays(mapValues(m), m) FROM t;
--> ['a','b']	[1,2]	1	2	0	{'x':3,'y':1,'x':3}	{1:('a',1),2:('b',2)}
--> []	[]	0	0	0	{}	{}
--> ['c']	[7]	0	0	0	{'':0,'z':-2}	{7:('c',7)}
SELECT mapFromArrays(n, a) FROM t;
--! BAD_ARGUMENTS
SELECT mapFromArrays(b, [1]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT arraySlice(NULL, 1), arrayPushBack(NULL, 1), arrayEnumerate(NULL);
--> \N	\N	\N
