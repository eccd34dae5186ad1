CREATE TABLE t (id UInt8, a Array(Int32), s Array(String), n Array(Nullable(UInt64))) ENGINE = Memory;
INSERT INTO t VALUES (1, [10, 20], ['x', 'y'], [NULL, 18446744073709551615]), (0, [], [], []), (3, [30], ['x'], [7]);
SELECT id, a FROM t ARRAY JOIN a;
--> 1	10
--> 1	20
--> 3	30
SELECT id, a, x FROM t ARRAY JOIN a AS x;
--> 1	[10,20]	10
--> 1	[10,20]	20
--> 3	[30]	30
SELECT * FROM t ARRAY JOIN s;
--> 1	[10,20]	x	[NULL,18446744073709551615]
--> 1	[10,20]	y	[NULL,18446744073709551615]
--> 3	[30]	x	[7]
SELECT * FROM t ARRAY JOIN s AS hidden;
--> 1	[10,20]	['x','y']	[NULL,18446744073709551615]
--> 1	[10,20]	['x','y']	[NULL,18446744073709551615]
--> 3	[30]	['x']	[7]
SELECT id, a, s, n FROM t LEFT ARRAY JOIN a, s, n;
--> 1	10	x	\N
--> 1	20	y	18446744073709551615
--> 0	0		\N
--> 3	30	x	7
SELECT id, x, y FROM t ARRAY JOIN a AS x ARRAY JOIN [1, 2] AS y;
--> 1	10	1
--> 1	10	2
--> 1	20	1
--> 1	20	2
--> 3	30	1
--> 3	30	2
SELECT id, x FROM t LEFT ARRAY JOIN range(id) AS x;
--> 1	0
--> 0	0
--> 3	0
--> 3	1
--> 3	2
SELECT x FROM system.one ARRAY JOIN [[1], [], [2, 3]] AS inner_list ARRAY JOIN inner_list AS x;
--> 1
--> 2
--> 3
SELECT pair FROM system.one ARRAY JOIN map('a', 1, 'b', 2) AS pair;
--> ('a',1)
--> ('b',2)
SELECT s, sum(a), count() FROM t ARRAY JOIN a, s GROUP BY s;
--> x	40	2
--> y	20	1
SELECT id, x FROM t ARRAY JOIN a AS x WHERE x > 10 AND id < 3;
--> 1	20
SELECT x, y FROM t ARRAY JOIN a AS x, [1] AS y;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT id FROM t ARRAY JOIN id;
--! TYPE_MISMATCH

-- The limit counts joined rows.
SELECT a FROM t ARRAY JOIN a LIMIT 1, 2;
--> 20
--> 30
SELECT arrayJoin(a) FROM t LIMIT 1;
--> 10
SELECT arrayJoin([number, number]) FROM system.numbers LIMIT 5;
--> 0
--> 0
--> 1
--> 1
--> 2

-- The row with the empty array, whose id is 0, never reaches the division.
-- differs: ClickHouse divides before the join, and fails.
SELECT intDiv(6, id), x FROM t ARRAY JOIN a AS x;
--> 6	10
--> 6	20
--> 2	30
SELECT x FROM t ARRAY JOIN a AS x WHERE intDiv(6, id) > 2 SETTINGS query_plan_enable_optimizations = 0;
--> 10
--> 20
SELECT upper(toString(id + 1)), x FROM t LEFT ARRAY JOIN a AS x;
--> 2	10
--> 2	20
--> 1	0
--> 4	30

-- The function
SELECT arrayJoin([1, 2]) AS x, arrayJoin([1, 2]) AS same, arrayJoin(['a', 'b']);
--> 1	1	a
--> 1	1	b
--> 2	2	a
--> 2	2	b
SELECT arrayJoin(arrayJoin([[1, 2], [3]]));
--> 1
--> 2
--> 3
SELECT id FROM t WHERE arrayJoin(a) > 10;
--> 1
--> 3
SELECT sum(arrayJoin(a)), count() FROM t;
--> 60	3
SELECT arrayJoin(groupArray(id)) AS x FROM t ORDER BY x;
--> 0
--> 1
--> 3
SELECT count(), sum(x), uniqExact(x * 3 + number) FROM numbers(300) ARRAY JOIN range(number * 2) AS x;
--> 89700	17865250	2084
SELECT number, x FROM numbers(300) ARRAY JOIN range(number) AS x ORDER BY x DESC, number LIMIT 2;
--> 299	298
--> 298	297
