CREATE TABLE t (k Nullable(String), g Int8, i Int64, u UInt64, f Nullable(Float32), d Date, m Decimal(9, 2)) ENGINE = Memory;
INSERT INTO t VALUES ('a', 1, 9223372036854775807, 18446744073709551615, 0.5, '2024-01-01', 1.25), ('a', -1, 1, 2, NULL, '2023-05-06', -0.5), (NULL, 1, -9007199254740993, 9007199254740993, nan, '2024-03-01', 3), ('', 1, 0, 0, -2, '1970-01-01', 0), (NULL, -1, 5, 5, NULL, '2149-06-06', 9999999.99), ('a', 1, 1, 2, 4, '2000-02-29', 0.01);
SELECT count(), count(k), count(f), count(NULL), sum(g), sum(i), sum(u), avg(g), avg(u), sum(m), avg(m) FROM t;
--> 6	4	4	0	2	9214364837600034821	9007199254741001	0.3333333333333333	1501199875790166.8	10000003.75	1666667.2916666667
SELECT min(k), max(k), min(i), max(i), min(u), max(u), min(f), max(f), min(d), max(m), any(k), anyLast(f) FROM t;
--> 	a	-9007199254740993	9223372036854775807	0	18446744073709551615	-2	4	1970-01-01	9999999.99	a	4
SELECT k, count(), sum(i), sum(f), avg(f), min(f), max(d), uniqExact(g), count(DISTINCT f) FROM t GROUP BY k;
--> 	1	0	-2	-2	-2	1970-01-01	1	1
--> \N	2	-9007199254740988	nan	nan	nan	2149-06-06	2	1
--> a	3	-9223372036854775807	4.5	2.25	0.5	2024-01-01	2	2
SELECT g, k, count(*), argMax(d, u), argMin(k, f), groupArray(i) FROM t GROUP BY g, k;
--> -1	\N	1	2149-06-06	\N	[5]
--> -1	a	1	2023-05-06	\N	[1]
--> 1		1	1970-01-01		[0]
--> 1	\N	1	2024-03-01	\N	[-9007199254740993]
--> 1	a	2	2024-01-01	a	[9223372036854775807,1]
SELECT toTypeName(sum(g)), toTypeName(sum(u)), toTypeName(sum(f)), toTypeName(sum(m)), toTypeName(avg(g)), toTypeName(min(k)), toTypeName(count(k)), toTypeName(sum(NULL)) FROM t;
--> Int64	UInt64	Nullable(Float64)	Decimal(38, 2)	Float64	Nullable(String)	UInt64	Nullable(Nothing)

-- No rows
SELECT count(), sum(g), avg(g), min(g), max(d), any(k), sum(f), uniqExact(k), groupArray(g) FROM t WHERE g = 7;
--> 0	0	nan	0	1970-01-01	\N	\N	0	[]
SELECT count() FROM t WHERE g = 7 GROUP BY g;
SELECT count() FROM t WHERE 0 GROUP BY 'constant';
SELECT count() FROM t WHERE 0;
--> 0
SELECT * FROM (SELECT count() AS c FROM t) WHERE c = 0;

-- Keys of every form
SELECT i, count() FROM t GROUP BY i;
--> -9007199254740993	1
--> 0	1
--> 1	2
--> 5	1
--> 9223372036854775807	1
SELECT u, count() FROM t GROUP BY 1;
--> 0	1
--> 18446744073709551615	1
--> 2	2
--> 5	1
--> 9007199254740993	1
SELECT x, count() FROM values('x Float64', 0, -0., nan, nan, 1.5, 0) GROUP BY x;
--> -0	1
--> 0	2
--> 1.5	1
--> nan	2
SELECT x, count() FROM values('x Nullable(Int16)', 0, NULL, 5, NULL, 0) GROUP BY x;
--> 0	2
--> 5	1
--> \N	2
SELECT (g, k) AS pair, count() FROM t GROUP BY pair;
--> (-1,'a')	1
--> (-1,NULL)	1
--> (1,'')	1
--> (1,'a')	2
--> (1,NULL)	1
SELECT [g, g * 2] AS list, count() FROM t GROUP BY list;
--> [-1,-2]	2
--> [1,2]	4
SELECT toInt128(i) * 4 AS wide, count(), sum(wide), max(wide) FROM t GROUP BY wide;
--> -36028797018963972	1	-36028797018963972	-36028797018963972
--> 0	1	0	0
--> 20	1	20	20
--> 36893488147419103228	1	36893488147419103228	36893488147419103228
--> 4	2	8	4
SELECT upper(k) || '!', toYear(d) > 2020, count() FROM t GROUP BY 1, 2;
--> !	0	1
--> A!	0	1
--> A!	1	2
--> \N	1	2
SELECT g + 1, (g + 1) * 2, 'x', count() FROM t GROUP BY g + 1, 'x';
--> 0	0	x	2
--> 2	4	x	4
SELECT k FROM t GROUP BY k;
-->
--> \N
--> a

-- HAVING and ORDER BY
SELECT g, sum(m) AS total FROM t GROUP BY g HAVING total > 100;
--> -1	9999999.49
SELECT k FROM t GROUP BY k HAVING count() > 1 AND k != '' ORDER BY k;
--> a
SELECT g FROM t GROUP BY g ORDER BY max(d) DESC;
--> -1
--> 1
SELECT sum(g) / count() + 1, max(g) - min(g) FROM t HAVING count() > 0;
--> 1.3333333333333333	2
SELECT max(c) FROM (SELECT count() AS c FROM t GROUP BY k);
--> 3

-- Distinct values and combinators
SELECT uniqExact(k), uniqExact(i), uniqExact(g, k), count(DISTINCT u), sum(DISTINCT g), avg(DISTINCT u) FROM t;
--> 2	5	3	5	0	1801439850948200
SELECT g, uniqExactIf(k, i > 0), countIf(f > 0), sumIf(i, k = 'a'), minIf(k, 0), maxOrNullIf(g, 0), avgOrDefaultIf(g, 0) FROM t GROUP BY g;
--> -1	1	0	1	\N	\N	0
--> 1	1	2	-9223372036854775808	\N	\N	0
SELECT g, uniqExactIf(k, 0) FROM t GROUP BY g;
--> -1	0
--> 1	0
SELECT count() FILTER (WHERE g > 0), groupArrayDistinct(g), groupArray(2)(g) FROM t;
--> 4	[1,-1]	[1,-1]

-- Enough groups to flush tables, stop probing and merge in shares
SELECT count(), sum(c), max(c), sum(s), max(m) FROM (SELECT number * 2654435761 % 100000000003 AS k, count() AS c, sum(number) AS s, min(toString(number)) AS m FROM numbers(120000) GROUP BY k);
--> 120000	120000	1	7199940000	99999
SELECT k, count() AS c FROM numbers(150000) GROUP BY toString(number % 50021 * 13) AS k ORDER BY c, k LIMIT 3;
--> 649454	2
--> 649467	2
--> 649480	2
SELECT number % 3 AS k, uniqExact(number * number % 70001), uniqExact(toString(number % 1000)), sum(number), length(groupArray(number)) FROM numbers(140000) GROUP BY k;
--> 0	35001	1000	3266643333	46667
--> 1	35000	1000	3266690000	46667
--> 2	23334	1000	3266596667	46666
SELECT sum(number * 60000000000), avg(number * 1000000007) FROM numbers(70000);
--> 17870691484033138688	34999500244996.5

-- Errors
SELECT g, i FROM t GROUP BY g;
--! NOT_AN_AGGREGATE
SELECT g, count() FROM t;
--! NOT_AN_AGGREGATE
SELECT sum(sum(g)) FROM t;
--! ILLEGAL_AGGREGATION
SELECT g FROM t GROUP BY count();
--! ILLEGAL_AGGREGATION
SELECT sum(k) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT sum(1)(g) FROM t;
--! AGGREGATE_FUNCTION_DOESNT_ALLOW_PARAMETERS
SELECT sum() FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH

-- Floats are added in ClickHouse's order.
SELECT sum(x), avg(x), sum(toFloat32(x)), sum(nullIf(x, 0.1)), sumIf(x, number % 3 = 0) FROM (SELECT number, number % 100 / 10 AS x FROM numbers(1003));
--> 4950.299999999999	4.935493519441675	4950.300000227988	4949.200000000001	1653.5
SELECT toUInt32(number) % 2 * 1000 AS k, sum(number / 7) FROM numbers(1003) GROUP BY k;
--> 0	35928.857142857145
--> 1000	35857.28571428572
SELECT toUInt32(number) % 2 * 1000 AS k, sum(sqrt(number)), avg(0.3 - number), sum(0.1 * number) FROM numbers(1003) GROUP BY k;
--> 0	10588.099945490598	-500.7	25150.2
--> 1000	10572.648909611944	-500.7	25100.100000000002

-- Sums with a constant wrap as they would row by row.
SELECT sum(u + 1), sum(u - 1), sum(u + -5), sum(i - 9223372036854775807), sum(b + 255), sum(b - 200), toTypeName(sum(b - 200)) FROM values('u UInt64, i Int64, b UInt8', (18446744073709551615, -7, 255), (0, 9, 0), (3, -9223372036854775808, 1));
--> 5	-1	-13	5	1021	-344	Int64
SELECT sum(number + 5) FROM numbers(0);
--> 0
SET allow_suspicious_low_cardinality_types = 1;
CREATE TABLE bounds (d Date, n Nullable(Int64), x Decimal(30, 2), l LowCardinality(UInt32)) ENGINE = MergeTree ORDER BY d;
SELECT count(), min(d), max(n), min(x), max(l) FROM bounds;
--> 0	1970-01-01	\N	0	0
INSERT INTO bounds VALUES ('2024-01-02', NULL, -1.5, 4);
INSERT INTO bounds VALUES ('2024-01-01', -9223372036854775807, 2, 5), ('2024-01-03', NULL, 0, 6);
ALTER TABLE bounds ADD COLUMN later Int8;
INSERT INTO bounds VALUES ('2024-01-02', NULL, 1, 7, 3);
SELECT max(d), count(), min(d), min(n), max(n), min(x), max(l), min(later), max(later) FROM bounds;
--> 2024-01-03	4	2024-01-01	-9223372036854775807	-9223372036854775807	-1.5	7	0	3
