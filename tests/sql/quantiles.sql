CREATE TABLE t (k UInt8, i Int32, f Float64, w UInt8, n Nullable(Int16), d Decimal(9, 2), day Date, a Array(UInt8)) ENGINE = Memory;
INSERT INTO t VALUES (1, 5, 0.5, 1, NULL, 1.25, '2021-03-01', [1, 9]), (1, -3, nan, 3, 4, 2.5, '2021-03-09', []), (1, 40, 7.25, 2, 8, -9, '2021-01-01', [4]), (2, 7, -2, 0, NULL, 0.01, '2020-02-29', [2, 2]), (2, 1500, 64, 5, NULL, 3, '2022-01-01', [7]), (1, 7, 3, 1, 5, 7, '2021-03-02', [3]);
SELECT k, median(i), quantile(0.25)(f), quantiles(0, 0.75, 1)(i), median(n), median(d), median(day), quantileIf(0.5)(i, w > 1), medianArray(a) FROM t GROUP BY k ORDER BY k;
--> 1	6	1.75	[-3,15.25,40]	5	1.87	2021-03-01	18.5	3.5
--> 2	753.5	14.5	[7,1126.75,1500]	\N	1.5	2021-01-30	1500	2
SELECT medianExact(i), medianExactLow(i), medianExactHigh(i), quantilesExact(0, 0.3, 1)(f), quantileExact(d), quantileExact(toInt128(i)), quantileExactInclusive(0.25)(i), quantilesExactExclusive(0.125, 0.5, 0.9)(i) FROM t;
--> 7	7	7	[-2,0.5,64]	2.5	7	5.5	[-3,7,1500]
SELECT quantilesExactWeighted(0.2, 0.6)(i, w), quantileExactWeightedInterpolated(0.75)(i, w), quantileInterpolatedWeighted(f, w), medianBFloat16(i), quantileBFloat16Weighted(0.9)(i, w), medianDeterministic(i, w), quantileGK(10, 0.7)(i), round(quantileDD(0.05, 0.9)(i), 6) FROM t;
--> [-3,1500]	1500	31.571428571428573	7	1496	7	7	38.543777
SELECT medianTiming(i), quantilesTimingWeighted(0.2, 1)(i, w * 10), quantilesTDigest(0.1, 0.5)(f), medianTDigestWeighted(i, w), medianTDigest(day) FROM t;
--> 7	[7,1491]	[-2,3]	40	2021-03-01
SELECT median(i), median(d), medianExact(i), medianExact(f), medianTiming(i), medianTDigest(i), quantiles(0.5)(n), median(n), quantileGK(5)(f) FROM t WHERE k = 3;
--> nan	0	0	nan	nan	nan	[nan]	\N	0
-- Integers that no double holds.
SELECT quantilesExact(0, 0.33, 0.5, 1)(toInt64(number * 7 % 100) - 9000000000000000000), medianExact(18446744073709551615 - toUInt64(number)::UInt64), medianExact(intHash64(number)) FROM numbers(100);
--> [-9000000000000000000,-8999999999999999967,-8999999999999999950,-8999999999999999901]	-50	8883038512925605042
-- Each summary past the size at which it changes form.
SELECT quantiles(0.1, 0.5)(if(number < 8192, number * 5 % 8192, NULL)), quantilesTiming(0, 0.05, 0.5, 1)(number * 3), quantilesTDigest(0.01, 0.5)(intHash32(number) % 1000), quantilesDeterministic(0.25, 0.5)(number, number), quantilesExact(0.01, 0.5, 0.99)(intHash32(number)), medianExact(number % 2), abs(median(number) - 6000) < 200 FROM numbers(12000);
--> [819.1,4095.5]	[0,1784,17991,30000]	[9,496.62103]	[3047,6049]	[41490974,2161915487,4253372041]	1	1
-- A state serves any levels.
SELECT quantilesMerge(0.25, 1)(a), quantileExactMerge(0.9)(b), medianTimingMerge(c), medianTDigestMerge(e) FROM (SELECT quantileState(0.5)(i) a, quantilesExactState(0.1, 0.2)(i) b, quantileTimingState(i) c, quantileTDigestState(f) e FROM t GROUP BY k);
--> [5.5,1500]	1500	7	3
-- differs: ClickHouse does not mix the two forms when the values are Nullable.
SELECT quantilesMerge(0.5, 1)(a), quantileMerge(b) FROM (SELECT quantileState(n) a, quantilesState(0.1)(n) b FROM t GROUP BY k);
--> [5,8]	5
SELECT round(quantileMerge(s), -3), quantileTimingMerge(0.3)(u) FROM (SELECT quantileState(number % 10001) s, quantileTimingState(number % 5000) u FROM numbers(30000) GROUP BY least(intDiv(number, 10001), 1) + (number = 7) * 5);
--> 5000	1491
SELECT quantileExactMerge(s) FROM (SELECT quantileState(i) s FROM t);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sum(a), sum(b), sum(c) FROM (SELECT medianExact(x) OVER w a, median(x) OVER w b, medianTiming(x) OVER (ORDER BY number) c FROM (SELECT number, number * 37 % 101 x FROM numbers(200)) WINDOW w AS (ORDER BY number ROWS 50 PRECEDING));
--> 9817	9731.5	9748
SELECT quantile(1.5)(i) FROM t;
--! PARAMETER_OUT_OF_BOUND
SELECT quantiles(i) FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
SELECT median(toString(i)) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT quantileExactExclusive(1)(i) FROM t;
--! BAD_ARGUMENTS
