CREATE TABLE t (k UInt8, n Nullable(Int32), f Float64, s String, a Array(Nullable(Int16)), m Map(String, Int8)) ENGINE = Memory;
INSERT INTO t VALUES (1, 5, 0.5, 'x', [1, 2], {'b': 1, 'a': 2}), (1, NULL, 1.5, 'y', [NULL, 4, 8], {'b': -1}), (2, NULL, 4, 'x', [], {});

-- Elements as rows.
SELECT k, sumArray(a), countArray(a), minArray(a), avgArray(a), uniqArray(a), groupArrayArray(a) FROM t GROUP BY k;
--> 1	15	4	1	3.75	4	[1,2,4,8]
--> 2	\N	0	\N	\N	0	[]
SELECT sumArrayIf(a, s = 'y'), sumIfArray([f, 10], [1, k = 2]), sumArrayArray([a, [100]]), argMaxArray([s, 'z'], [f, 2]) FROM t;
--> 12	16	315	x
SELECT sumArrayOrNull(range(k - 2)), sumOrNullArray(range(k - 2)), sumDistinctArray([k, 7]) FROM t WHERE k = 2;
--> 0	\N	9
SELECT argMinArray(a, [1, 2]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT sumArray(k) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sumArray() FROM t;
--! TOO_FEW_ARGUMENTS_FOR_FUNCTION
SELECT sumIfIf(k, 1, 1) FROM t;
--! ILLEGAL_AGGREGATION

-- By position and by key.
SELECT k, sumForEach(a), countForEach(a), groupArrayForEach(a), sumForEachIf(a, s = 'x') FROM t GROUP BY k;
--> 1	[1,6,8]	[1,2,1]	[[1],[2,4],[8]]	[1,2]
--> 2	[]	[]	[]	[]
SELECT sumMap(m), minMap(m), maxMap(m), avgMap(m), toTypeName(sumMap(m)), sumArrayMap(map(k, a)), sumMapArray([m, m]) FROM t;
--> {'a':2,'b':0}	{'a':2,'b':-1}	{'a':2,'b':1}	{'a':2,'b':0}	Map(String, Int64)	{1:15,2:NULL}	{'a':4,'b':0}
SELECT sumMap(map(f, 1)) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT avgMap(m, m) FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH

-- States.
SELECT toTypeName(sumState(n)), toTypeName(sumIfState(f, k)), toTypeName(sumStateIf(f, k)), toTypeName(groupArrayState(2)(s)), toTypeName(countState()), toTypeName(any_valueState(toLowCardinality(s))), toTypeName(sumStateForEach(a)) FROM t;
--> AggregateFunction(sum, Nullable(Int32))	AggregateFunction(sumIf, Float64, UInt8)	AggregateFunction(sum, Float64)	AggregateFunction(groupArray(2), String)	AggregateFunction(count)	AggregateFunction(any, String)	Array(AggregateFunction(sum, Nullable(Int16)))
SELECT sumMerge(s1), avgMerge(s2), uniqExactMerge(s3), countMerge(s4), argMaxMerge(s5), sumMapMerge(s6), sumForEachMerge(s7), sumDistinctIfMerge(s8)
FROM (SELECT sumState(n) s1, avgState(f) s2, uniqExactState(s, n) s3, countState() s4, argMaxState(s, f) s5, sumMapState(m) s6, sumForEachState(a) s7, sumDistinctIfState(k, f > 1) s8 FROM t GROUP BY k);
--> 5	2	1	3	x	{'a':2,'b':0}	[1,6,8]	3
SELECT sumMerge(s1) AS x, toTypeName(x), avgMerge(s2), maxMerge(s3), groupArrayMerge(s4), minOrNullMerge(s5)
FROM (SELECT sumState(n) s1, avgState(f) s2, maxState(s) s3, groupArrayState(k) s4, minOrNullState(k) s5 FROM t WHERE k > 5);
--> \N	Nullable(Int64)	nan		[]	\N
SELECT sumMerge(s1), avgMerge(s2) FROM (SELECT sumState(n) s1, avgState(f) s2 FROM t WHERE k > 5 GROUP BY k);
--> \N	nan
SELECT groupArrayMerge(2)(x) FROM (SELECT groupArrayState(2)(s) AS x FROM t);
--> ['x','y']
SELECT groupArrayMerge(x) FROM (SELECT groupArrayState(2)(s) AS x FROM t);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT avgMerge(x) FROM (SELECT sumState(k) AS x FROM t);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sumMerge(k) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sumMergeIf(x, k = 2), sumMergeArray([x, x]), toTypeName(sumMergeState(x)), finalizeAggregation(sumMergeState(x)) FROM (SELECT k, sumState(f) AS x FROM t GROUP BY k);
--> 4	12	AggregateFunction(sum, Float64)	6
SELECT k, finalizeAggregation(maxState(n)) FROM t GROUP BY k;
--> 1	5
--> 2	\N
SELECT x = x FROM (SELECT sumState(1) AS x);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT max(x) FROM (SELECT sumState(1) AS x);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT length(x) FROM (SELECT sumState(1) AS x);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sumMerge(x), uniqMerge(y) FROM (SELECT sumState(number) AS x, uniqState(number % 1000) AS y FROM numbers(200000) GROUP BY number % 5000);
--> 19999900000	1000

-- States in tables.
CREATE TABLE daily (k UInt8, total AggregateFunction(SUM, Float64), seen AggregateFunction(count), names AggregateFunction(groupArray(2), String), top SimpleAggregateFunction(max, Nullable(Int32))) ENGINE = Memory;
INSERT INTO daily SELECT k, sumIfState(f, f < 3), countState(n), groupArrayState(2)(s), maxSimpleState(n) FROM t GROUP BY k;
INSERT INTO daily (k, total) VALUES (2, initializeAggregation('sumState', 0.25));
INSERT INTO daily (k) VALUES (3);
SELECT k, sumMerge(total), countMerge(seen), groupArrayMerge(2)(names), max(top) FROM daily GROUP BY k;
--> 1	2	1	['x','y']	5
--> 2	0.25	0	['x']	\N
--> 3	0	0	[]	\N
SELECT DISTINCT toTypeName(total), toTypeName(names), toTypeName(top), toTypeName(top + 1) FROM daily;
--> AggregateFunction(sum, Float64)	AggregateFunction(groupArray(2), String)	SimpleAggregateFunction(max, Nullable(Int32))	Nullable(Int64)
SELECT finalizeAggregation(total) FROM daily ORDER BY k, 1;
--> 2
--> 0
--> 0.25
--> 0
SELECT sumMerge(CAST(unhex(hex(total)), 'AggregateFunction(sum, Float64)')) FROM daily WHERE k = 1;
--> 2
INSERT INTO daily (total) SELECT avgState(f) FROM t;
--! CANNOT_CONVERT_TYPE
CREATE TABLE bad (x AggregateFunction(nothing_like_it, UInt8)) ENGINE = Memory;
--! UNKNOWN_AGGREGATE_FUNCTION
CREATE TABLE bad (x AggregateFunction(sum, String)) ENGINE = Memory;
--! ILLEGAL_TYPE_OF_ARGUMENT
CREATE TABLE bad (x Nullable(AggregateFunction(sum, UInt8))) ENGINE = Memory;
--! ILLEGAL_TYPE_OF_ARGUMENT
CREATE TABLE bad (x SimpleAggregateFunction(sum, UInt8)) ENGINE = Memory;
--! BAD_ARGUMENTS
CREATE TABLE bad (x SimpleAggregateFunction(avg, Float64)) ENGINE = Memory;
--! BAD_ARGUMENTS
SELECT sumSimpleState(k) AS x, toTypeName(x), toTypeName(groupArrayArraySimpleState(2)([k])) FROM t;
--> 4	SimpleAggregateFunction(sum, UInt64)	SimpleAggregateFunction(groupArrayArray(2), Array(UInt8))

-- Aggregates as scalar functions.
SELECT arrayReduce('sum', a), arrayReduce('groupArray(1)', a), arrayReduce('uniqExact', [s, 'x']), arrayReduce('maxIf', [f, 1], [k = 1, 1]), initializeAggregation('avg', n) FROM t;
--> 3	[1]	1	1	5
--> 12	[4]	2	1.5	\N
--> \N	[]	1	1	\N
SELECT arrayReduce('sumIf', a, [1, 0]) FROM t;
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT arrayReduce('nothing_like_it', [1]);
--! UNKNOWN_AGGREGATE_FUNCTION
SELECT arrayReduce(s, a) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT

SELECT any(x), anyRespectNulls(x), anyLast(x) RESPECT NULLS, last_value_respect_nulls(x) FROM values('x Nullable(Int8)', NULL, 1, NULL);
--> 1	\N	\N	\N

-- differs: states have a form of their own. Users store them, so these bytes must stay readable.
SELECT hex(sumState(n)), hex(avgState(f)), hex(countState()), hex(maxState(s)), hex(uniqExactState(k)) FROM t;
--> 01DD4B3737080200000005050000000000000003	01F143CBE30802000000040000000000001840040000000000000840	01D8E2DDF5040000000000000840	019622EF700801000000070100000079	01BFEC5E940A02000000080200000004000000000000F03F080100000004000000000000F03F08020000000400000000000000400801000000040000000000000040
-- differs: a damaged state fails its checksum.
SELECT finalizeAggregation(CAST(concat(toString(sumState(k)), 'x'), 'AggregateFunction(sum, UInt8)')) FROM t;
--! INCORRECT_DATA
-- differs: so does the state of another function.
SELECT finalizeAggregation(CAST(toString(sumState(k)), 'AggregateFunction(max, UInt8)')) FROM t;
--! INCORRECT_DATA
-- differs: and one of ClickHouse's.
SELECT sumMerge(x) FROM values('x AggregateFunction(sum, UInt8)', unhex('0700000000000000'));
--! INCORRECT_DATA
-- differs: every aggregate has a state, even one of NULL or of a state.
SELECT sumMerge(x), finalizeAggregation(sumStateMerge(y)), sumMergeMerge(z) FROM (SELECT sumState(NULL) AS x, sumStateState(k) AS y, sumMergeState(initializeAggregation('sumState', k)) AS z FROM t);
--> \N	4	4
