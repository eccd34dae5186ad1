CREATE TABLE t (k Int8, n Nested(a Int8, b Nullable(String)), r Array(Tuple(u Int8, v String))) ENGINE = Memory;
INSERT INTO t VALUES (1, [1, 2], ['x', NULL], [(6, 'p'), (7, 'q')]), (2, [], [], []);
INSERT INTO t (k, `n.a`) VALUES (3, [5]);
INSERT INTO t (k, `n.b`) SELECT 4, ['y', 'z'];
INSERT INTO t VALUES (5, [1], ['x'], []), (6, [1], [], []);
--! SIZES_OF_ARRAYS_DONT_MATCH
INSERT INTO t (k, `n.a`, `n.b`) SELECT 7, [1], ['x', 'y'];
--! SIZES_OF_ARRAYS_DONT_MATCH

SELECT * FROM t ORDER BY k FORMAT TSVWithNamesAndTypes;
--> k	n.a	n.b	r
--> Int8	Array(Int8)	Array(Nullable(String))	Array(Tuple(u Int8, v String))
--> 1	[1,2]	['x',NULL]	[(6,'p'),(7,'q')]
--> 2	[]	[]	[]
--> 3	[5]	[NULL]	[]
--> 4	[0,0]	['y','z']	[]
SELECT n.*, length(t.n.a) FROM t WHERE k = 1 FORMAT TSVWithNames;
--> n.a	n.b	length(n.a)
--> [1,2]	['x',NULL]	2
SELECT * EXCEPT r, n FROM t ARRAY JOIN n ORDER BY k, n.a, n.b FORMAT TSVWithNamesAndTypes;
--> k	n.a	n.b	n
--> Int8	Int8	Nullable(String)	Tuple(a Int8, b Nullable(String))
--> 1	1	x	(1,'x')
--> 1	2	\N	(2,NULL)
--> 3	5	\N	(5,NULL)
--> 4	0	y	(0,'y')
--> 4	0	z	(0,'z')
SELECT k, m, m.*, n.a FROM t LEFT ARRAY JOIN n AS m WHERE k < 4 ORDER BY k, m.a FORMAT TSVWithNames;
--> k	m	m.a	m.b	n.a
--> 1	(1,'x')	1	x	[1,2]
--> 1	(2,NULL)	2	\N	[1,2]
--> 2	(0,NULL)	0	\N	[]
--> 3	(5,NULL)	5	\N	[5]
SELECT n.a, n.b FROM t ARRAY JOIN n.a WHERE k = 1;
--> 1	['x',NULL]
--> 2	['x',NULL]
SELECT n.b, i FROM t ARRAY JOIN n, arrayEnumerate(n.a) AS i WHERE k = 1;
--> x	1
--> \N	2
SELECT r.u, r.v, r FROM t ARRAY JOIN r WHERE k = 1;
--> 6	p	(6,'p')
--> 7	q	(7,'q')
SELECT s.v, s.*, r.u FROM t ARRAY JOIN r AS s WHERE k = 1;
--> p	6	p	[6,7]
--> q	7	q	[6,7]
SELECT r.u, r FROM t ARRAY JOIN r.u WHERE k = 1;
--> 6	[(6,'p'),(7,'q')]
--> 7	[(6,'p'),(7,'q')]

CREATE TABLE bad (n Nested(a Int8, a Int8)) ENGINE = Memory;
--! DUPLICATE_COLUMN

SELECT n, t.n, arrayMap(x -> x.a, n) FROM t WHERE k = 1;
--> [(1,'x'),(2,NULL)]	[(1,'x'),(2,NULL)]	[1,2]
CREATE TABLE s (a Array(Int8), x Nullable(Int8), m Map(String, Int8)) ENGINE = Memory;
INSERT INTO s VALUES ([1, 2], NULL, {'k': 3});
SELECT a.size0, x.null, m.keys, m.values, m.size0 FROM s FORMAT TSVWithNamesAndTypes;
--> a.size0	x.null	m.keys	m.values	m.size0
--> UInt64	UInt8	Array(String)	Array(Int8)	UInt64
--> 2	1	['k']	[3]	1
SELECT (SELECT 1, 2) AS pair, toTypeName(pair.1);
--> (1,2)	UInt8
