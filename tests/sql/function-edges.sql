SELECT greatest(x, 2), least(2, x), greatest(x, 1, 2), greatest([NULL], [1]) FROM values('x Float64', nan, 3);
--> 2	nan	2	[1]
--> 3	2	3	[1]
SELECT toTypeName(least(toUInt64(7), -1)), toTypeName(greatest(toDecimal32(1, 1), 2.5)), toTypeName([toDecimal32(1, 0), toInt32(1)]), toTypeName([5000000000, -1]);
--> Int128	Float64	Array(Decimal(9, 0))	Array(Int64)
SELECT [toUInt64(7), -1] SETTINGS use_variant_as_common_type = 0;
--! NO_COMMON_TYPE
SELECT if(number = 0, toFixedString('a', 3), 'b'), CASE nullIf(number, 0) WHEN NULL THEN 'none' ELSE 'some' END FROM numbers(2);
--> a\0\0	none
--> b	some
SELECT has([(4, NULL)], (4, NULL)), (4, NULL) <=> (4, NULL), toTypeName(arrayIntersect([(4, ['a'])], [(NULL, [NULL, 'a']), (4, [])]));
--> 1	1	Array(Tuple(UInt8, Array(String)))
SELECT sumMap([7, 8, 9], [0, NULL, 2]), sumTuple((number, 0.5)), toTypeName(sumState(NULL)), round(1, 2, NULL) FROM numbers(3);
--> ([7,9],[0,6])	(3,1.5)	Nullable(Nothing)	\N
SELECT toInt128(3e30), toDecimal128(0.7, 30), accurateCast('rye', 'Nullable(Int8)'), fromUnixTimestamp(9000000000, '%F'), toHour(INTERVAL 30 HOUR);
--> 2999999999999999778291145386384	0.699999999999999957655014445628	\N	2255-03-14	30
SELECT toTypeName(concat('a', toLowCardinality(1))), toTypeName(toLowCardinality(1) AND 1), toTypeName(toRelativeDayNum(toDate(1)));
--> LowCardinality(String)	UInt8	UInt32
SELECT formatReadableTimeDelta(2.0007, 'milliseconds'), formatReadableTimeDelta(INTERVAL 50 HOUR), JSON_VALUE('{"w": 8, "h": 6}', ('$.h', ['$[w]']));
--> 2000 milliseconds and 700 microseconds	2 days and 2 hours	('6',['8'])
SELECT isFinite(toInt256(1));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT arrayROCAUC([], []);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT finalizeAggregation(a + b), finalizeAggregation(5 * a), finalizeAggregation(b * 0) FROM (SELECT groupArrayState(number) AS a, groupArrayIfState(number, number > 0) AS b FROM numbers(2));
--> [0,1,1]	[0,1,0,1,0,1,0,1,0,1]	[]
SELECT sumState(1) + maxState(1);
--! CANNOT_ADD_DIFFERENT_AGGREGATE_STATES
WITH numericIndexedVectorBuild(map(1, 2.5, 2, 0, 3, -4)) AS a, numericIndexedVectorBuild(map(3, 0.5, 9, 1.25)) AS b SELECT arrayJoin([numericIndexedVectorToMap(numericIndexedVectorPointwiseSubtract(a, b)), numericIndexedVectorToMap(numericIndexedVectorPointwiseDivide(a, b)), numericIndexedVectorToMap(numericIndexedVectorPointwiseLess(a, b))]);
--> {1:2.5,2:0,3:-4.5,9:-1.25}
--> {1:0,2:0,3:-8,9:0}
--> {3:1,9:1}
SELECT groupNumericIndexedVectorMerge('BSI', 4, 2)(s) FROM (SELECT groupNumericIndexedVectorState('BSI', 4, 2)(1, number + 0.3) AS s FROM numbers(5) GROUP BY number);
--> -4.75
SELECT hex(encrypt('aes-128-gcm', s, 'sixteen byte key', 'once', 'seen') AS e), decrypt('aes-128-gcm', e, 'sixteen byte key', 'once', 'seen'), tryDecrypt('aes-128-gcm', e, 'sixteen byte key', 'once', 'other'), hex(aes_encrypt_mysql('aes-128-cbc', s, 'a key that is far too long')) FROM values('s String', 'rye');
--> 98A66654E71BA9766196D413B9CF3C69BAB11B	rye	\N	1E6FB897F0DCC1468FF42560F37B79B8
SELECT encrypt('aes-256-cbc', 'rye', 'short');
--! BAD_ARGUMENTS
SELECT arrayMap(x -> round(x, 6), stochasticLinearRegression(0.01, 0.1, 3, 'Nesterov')(number * 2, number)), arrayMap(x -> round(x, 6), stochasticLogisticRegression(number % 2 * 2 - 1, number)) FROM numbers(16);
--> [7.067686,1.040763]	[-0.999996,-0.99997]
SELECT nonNegativeDerivative(number % 3, toDateTime(number * 30), INTERVAL 1 MINUTE) OVER (ORDER BY number) FROM numbers(5);
--> 0
--> 2
--> 2
--> 0
--> 2
SET allow_experimental_time_series_aggregate_functions = 1, allow_experimental_funnel_functions = 1;
SELECT timeSeriesIncreaseToGrid(0, 60, 20, 40)(t, v), timeSeriesResetsToGrid(0, 60, 20, 40)(t, v), timeSeriesLastToGrid(0, 60, 20, 5)(t, v) FROM values('t UInt32, v Float64', (10, 4), (20, 6), (20, 8), (30, 2), (40, 10));
--> [NULL,6,18,14]	[NULL,0,1,0]	[NULL,8,10,NULL]
SELECT sequenceNextNode('backward', 'last_match')(t, s, 1, s = 'b'), sequenceNextNode('forward', 'head')(t, s, 1, s = 'a', s = 'b'), sequenceNextNode('forward', 'head')(t, s, 1, s = 'b') FROM values('t UInt32, s String', (1, 'a'), (2, 'b'), (3, 'c'), (4, 'b'));
--> c	c	\N
SELECT number, rowNumberInAllBlocks(), coalesce(NULL, [number]), arraySort(NULL), hex(bitNot(toString(number))) FROM numbers(4) ORDER BY number DESC LIMIT 2;
--> 3	0	[3]	\N	CC
--> 2	1	[2]	\N	CD

-- Powers and the error function are right to the last digit.
SELECT pow(x, 1.7), pow(1.0001, x * 1000), pow(-x, 7), exp2(x / 3), erf(x), erfc(-x), LpNorm([x, 2.5], 2.7) FROM values('x Float64', 0.3, 1.9, 7, 11.25);
--> 0.12915348607498026	1.0304529883759093	-0.00021869999999999995	1.0717734625362931	0.3286267594591274	1.3286267594591274	2.503019394557266
--> 2.977701238891942	1.209238110606409	-89.38717389999996	1.5511447618337346	0.9927904292352575	1.9927904292352574	2.8882518379747104
--> 27.331701439859053	2.0136822320572083	-823543	5.039684199579493	1	2	7.157805255487315
--> 61.229299117418925	3.0800436031421032	-22806973.457336426	13.454342644059432	1	2	11.321412548820767
SELECT dateDiff('week', toDate32('1969-12-01') + number * 6, toDate32('1970-02-02')), toRelativeWeekNum(toDateTime64('1965-03-03 00:00:00', 0) + number) FROM numbers(7);
--> 8	65285
--> 8	65285
--> 7	65285
--> 6	65285
--> 5	65285
--> 5	65285
--> 4	65285
SELECT isConstant(byteSize(number, 1.5)), isConstant(byteSize(toString(number))) FROM numbers(1);
--> 1	0
SELECT multiSearchFirstPosition(toString(number), arrayMap(n -> toString(n), range(300))) FROM numbers(1);
--! TOO_MANY_ARGUMENTS_FOR_FUNCTION
SELECT JSONExtract(nullIf('{"a": "b"}', ''), 'a', 'LowCardinality(String)');
--! ILLEGAL_TYPE_OF_ARGUMENT
WITH materialize(NULL) AS n SELECT isConstant(n AND 1), isConstant(n OR 0 OR n), n OR 1, n AND 0, n AND 1, n AND number, n OR NULL FROM numbers(2);
--> 1	1	1	0	\N	0	\N
--> 1	1	1	0	\N	\N	\N

-- Without the setting, a set has no NULL for nullIn to find.
SELECT nullIn(x, (1, NULL)), notNullIn(x, (1, NULL)), nullIn(x, [1, NULL]), nullIn(NULL, (1, NULL)) FROM values('x Nullable(UInt8)', 1, 2, NULL);
--> 1	0	1	0
--> 0	1	0	0
--> 0	1	0	0
SELECT nullIn(x, (1, NULL)), notNullIn(x, (1, NULL)) FROM values('x Nullable(UInt8)', 1, 2, NULL) SETTINGS transform_null_in = 1;
--> 1	0
--> 0	1
--> 1	0
SELECT x, nullIn(x, (SELECT arrayJoin([1, NULL]))), notNullIn(x, (SELECT arrayJoin([1, NULL]))) FROM values('x Nullable(UInt8)', 1, 2, NULL) ORDER BY x;
--> 1	1	0
--> 2	0	1
--> \N	0	1
