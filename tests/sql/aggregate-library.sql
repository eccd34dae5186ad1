CREATE TABLE t (k UInt8, x Int32, f Float64, n Nullable(Int16), s String, keys Array(UInt8), v Array(Int8)) ENGINE = Memory;
INSERT INTO t VALUES (0, 5, 0.5, NULL, 'a', [1, 2], [100, 5]), (0, -3, 2, 4, 'b', [1], [100]), (0, 40, 7.25, 8, 'a', [2, 1], [-5, 1]), (1, 7, -2, NULL, 'c', [], []), (1, 15, 64, NULL, 'a', [3], [2]);
SELECT k, uniqCombined(s), uniqCombined64(x, s), uniqHLL12(f), uniqHLL12(n), uniqCombined(n), uniqUpTo(2)(x), uniqCombinedArray(keys) FROM t GROUP BY k ORDER BY k;
--> 0	2	3	3	2	2	3	2
--> 1	2	2	2	0	\N	2	1
SELECT uniqCombined(number), uniqCombined64(concat('k', toString(number))), uniqCombined(12)(number / 2), uniqHLL12(toInt32(number) - 5), uniqHLL12(concat('k', toString(number))), uniqHLL12(number, number % 3) FROM numbers(9000);
--> 9014	8993	9028	7950	9101	9101
SELECT uniqCombinedMerge(12)(a), uniqHLL12Merge(b) FROM (SELECT uniqCombinedState(12)(number) a, uniqHLL12State(number) b FROM numbers(2000) GROUP BY length(toString(number)));
--> 1964	1858
SELECT topK(1)(s), topKWeighted(2, 3, 'counts')(s, abs(x)), approx_top_k(1)(s), approx_top_sum(1)(k, 2), anyHeavy(s) FROM t;
--> ['a']	[('a',60,0),('c',7,0)]	[('a',3,0)]	[(0,6,0)]	a
SELECT topK(2)(if(number % 3 = 0, 0, if(number % 7 = 0, 1, number))) FROM numbers(9000);
--> [0,1]
SELECT sumMap(keys, v), sumMap((keys, v, keys)), minMap(keys, v), maxMap(keys, v), sumMapWithOverflow(keys, v), sumMapFiltered([1, 300])(keys, v), sumMapIf(keys, v, k = 1), minMap([s], [n]) FROM t;
--> ([1,3],[201,2])	([1,2,3],[201,0,2],[3,4,3])	([1,2,3],[1,-5,2])	([1,2,3],[100,5,2])	([1,3],[-55,2])	([1],[201])	([3],[2])	(['a','b','c'],[8,4,0])
SELECT sumMapMerge(m) FROM (SELECT sumMapState(keys, v) m FROM t GROUP BY s);
--> ([1,3],[201,2])
SELECT sumMap(keys, [1]) FROM t;
--! BAD_ARGUMENTS
SELECT k, groupBitAnd(x), groupBitOr(toInt8(x)), groupBitXor(toUInt64(x)), BIT_AND(n), groupBitOr(toInt128(x)), sumCount(n), sumKahan(f), sumWithOverflow(toInt8(x * 3)), argAndMin(s, x), argAndMax(n, f), singleValueOrNull(k), singleValueOrNull(s) FROM t GROUP BY k ORDER BY k;
--> 0	0	-3	18446744073709551568	0	-3	(12,2)	9.75	126	('b',-3)	(8,7.25)	0	\N
--> 1	7	15	8	\N	15	(0,0)	62	66	('c',7)	\N	1	\N
SELECT groupBitAnd(k), sumCount(x), argAndMax(s, x), groupConcat(s), deltaSum(x), histogram(2)(x), maxIntersections(x, x), boundingRatio(x, f), retention(k, k) FROM t WHERE k = 2;
--> 255	(0,0)	('',0)		0	[]	0	nan	[0,0]
SELECT groupConcat(', ', 3)(x), groupConcat(n, '|'), groupArrayLast(2)(s), groupArraySorted(3)(f), groupArraySample(9)(x), groupArrayInsertAt('-', 3)(s, k * 2), groupArrayMovingSum(2)(x), groupArrayMovingAvg(f), array_concat_agg(keys), groupArrayIntersectIf(keys, k = 0) FROM t;
--> 5, -3, 40	4|8	['a','c']	[-2,0.5,2]	[5,-3,40,7,15]	['a','-','c']	[5,2,37,47,22]	[0.1,0.5,1.95,1.55,14.35]	[1,2,1,2,1,3]	[1]
SELECT groupArray(NULL), argMin(NULL, x), count(NULL), uniqUpTo(NULL), argMax(n, x), argMax(tuple(n), x), argMin(s, (k, -x)), min_by(keys, f), groupArray(1)(n) FROM t;
--> \N	\N	0	0	8	(8)	a	[]	[4]
SELECT deltaSum(x), deltaSumTimestamp(f, toUInt32(k)), histogram(3)(x), maxIntersections(x, toInt32(x + 9)), maxIntersectionsPosition(x, toInt32(x + 9)), intervalLengthSum(f, f + 2), boundingRatio(x, f), round(exponentialMovingAverage(20)(f, abs(x)), 9), lttb(3)(x, f), sparkbar(4)(abs(x), f) FROM t;
--> 51	72.75	[(-3,9,2.75),(9,27.5,1.25),(27.5,40,1)]	2	5	9.5	0.12209302325581395	1.165823713	[(-3,2),(15,64),(40,7.25)]	▁█ ▁
SELECT deltaSumTimestampMerge(d) FROM (SELECT deltaSumTimestampState(number % 7, number) d FROM numbers(20) GROUP BY number < 9 ORDER BY min(number) DESC);
--> 17
SELECT round(exponentialTimeDecayedSum(9)(f, x) OVER w, 9), round(exponentialTimeDecayedMax(9)(f, x) OVER w, 9), round(exponentialTimeDecayedAvg(9)(f, x) OVER w, 9) FROM t WINDOW w AS (ORDER BY x ROWS 2 PRECEDING) ORDER BY x;
--> 2	2	2
--> 1.322224581	0.822224581	0.937008762
--> -0.941245323	0.658385976	-0.441913655
--> 63.342371913	64	36.397276215
--> 11.178174471	7.25	10.276531557
SELECT sumResample(0, 20, 7)(f, x), quantileResample(0.25, 0, 2, 1)(x, k), countResample(0, 9, 5)(n), sumArgMin(x, k), groupArrayArgMax(x, s), maxArgMax(x, n) FROM t;
--> [0.5,-2,64]	[1,9]	[1,1]	42	[7]	40
SELECT sumResample(0, 9, 0)(x, k) FROM t;
--! ARGUMENT_OUT_OF_BOUND

CREATE TABLE events (user UInt8, time UInt32, kind UInt8) ENGINE = Memory;
INSERT INTO events VALUES (1, 1, 1), (1, 2, 2), (1, 9, 3), (1, 8, 1), (2, 1, 1), (2, 2, 9), (2, 3, 2), (2, 4, 3), (3, 1, 1), (3, 2, 2), (3, 3, 2), (3, 4, 3), (4, 5, 2), (4, 5, 1), (5, 1, 1), (5, 2, 3), (5, 3, 2), (5, 4, 3);
SELECT user, windowFunnel(5)(time, kind = 1 AS a, kind = 2 AS b, kind = 3 AS c), windowFunnel(9, 'strict_order')(time, a, b, c), windowFunnel(9, 'strict_order', 'allow_reentry')(time, a, b, c), windowFunnel(9, 'strict_deduplication')(time, a, b, c), windowFunnel(9, 'strict_increase')(time, a, b, c), windowFunnel(9, 'strict_once')(time, a, a OR b, b), retention(c, b, kind = 9) FROM events GROUP BY user ORDER BY user;
--> 1	2	3	3	3	3	2	[1,1,0]
--> 2	3	1	1	3	3	2	[1,1,1]
--> 3	3	3	3	2	3	3	[1,1,0]
--> 4	2	2	2	2	1	2	[0,0,0]
--> 5	3	1	3	3	3	2	[1,1,0]
SELECT user, sequenceMatch('(?1)(?2)(?3)')(time, kind = 1 AS a, kind = 2 AS b, kind = 3 AS c), sequenceMatch('(?1)(?t>3)(?3)')(time, a, b, c), sequenceCount('(?1).*(?2)')(time, b OR a, b OR c), sequenceMatchEvents('(?1).(?t<=1)(?2)(?3)')(time, a, b, c) FROM events WHERE user != 4 GROUP BY user ORDER BY user;
--> 1	0	1	2	[1]
--> 2	1	0	1	[1]
--> 3	0	0	2	[1,3,4]
--> 5	0	0	2	[1,3,4]
-- Times that no double holds.
SELECT windowFunnel(1)(toUInt64(1700000000000000001 + time), kind = 1, kind = 2, kind = 3), sequenceMatchEvents('(?1)(?2)')(toUInt64(1700000000000000001 + time), kind = 1, kind = 2) FROM events WHERE user = 3;
--> 2	[1700000000000000002,1700000000000000003]
-- differs: ClickHouse backtracks, and gives up.
SELECT sequenceMatch('(?1).*(?1).*(?1)(?t>1)(?1).*(?1)(?t>1)(?2)')(number, number > 0, number = 0) FROM numbers(3000);
--> 0
SELECT sequenceMatch('(?3)')(time, kind = 1, kind = 2) FROM events;
--! BAD_ARGUMENTS
SELECT windowFunnel(1, 'lax')(time, kind = 1) FROM events;
--! BAD_ARGUMENTS
