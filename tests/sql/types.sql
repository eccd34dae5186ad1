-- Decimals, from values whose ranges are not known in advance.
CREATE TABLE d (a Decimal(9, 2), b Decimal(18, 4), c Decimal(38, 1), e Decimal(76, 3)) ENGINE = Memory;
INSERT INTO d VALUES (-12.34, 5.0625, 3.5, 7.125), (9999999.99, '99999999999999.9999', -1, 0.001), (0, '-99999999999999.9999', 0.1, -2);
SELECT a + b AS r, toTypeName(r), b - 1, b * 2, b * c, e + b, a / c, b / 7, 100 / c FROM d;
--> -7.2775	Decimal(18, 4)	4.0625	10.125	17.71875	12.1875	-3.52	0.7232	28.5
--> 100000009999999.9899	Decimal(18, 4)	99999999999998.9999	199999999999999.9998	-99999999999999.9999	100000000000000.0009	-9999999.99	14285714285714.2857	-100
--> -99999999999999.9999	Decimal(18, 4)	-100000000000000.9999	-199999999999999.9998	-9999999999999.99999	-100000000000001.9999	0	-14285714285714.2857	1000
SELECT a * a, b * b, a * b, b / a FROM d WHERE a < 0;
--> 152.2756	25.62890625	-62.47125	-0.4102
SELECT a * a FROM d;
--! DECIMAL_OVERFLOW
SELECT b * 100 FROM d;
--! DECIMAL_OVERFLOW
SELECT b / a FROM d WHERE a > 0;
--! DECIMAL_OVERFLOW
SELECT 1 / a FROM d;
--! ILLEGAL_DIVISION
SELECT sum(b) AS s, toTypeName(s), sum(abs(b)), avg(b), sum(a), sum(e), min(b), max(c) FROM d;
--> 5.0625	Decimal(38, 4)	200000000000005.0623	1.6875	9999987.65	5.126	-99999999999999.9999	3.5
SELECT sum(b), sum(-b) FROM d ARRAY JOIN range(100) AS i WHERE b > 0;
--> 10000000000000506.24	-10000000000000506.24
SELECT a < b, b = 5.0625, c > e, a = '-12.340' FROM d;
--> 1	1	0	1
--> 1	0	0	0
--> 0	0	1	0
-- differs: ClickHouse takes the remainder of the digits, whatever their scales, and gives 0.
SELECT toDecimal64('5.0625', 4) % 3;
--> 2.0625
-- differs: ClickHouse wraps around past 64 bits.
SELECT materialize(toDecimal128('1e35', 2)) * 100000;
--! DECIMAL_OVERFLOW

-- Every type as a column and as a key.
CREATE TABLE k (i Int128, u UInt256, f FixedString(2), e Enum('b' = 1, 'a' = 2), id UUID, v4 IPv4, v6 IPv6, day Date32, at DateTime('Asia/Tokyo'), t Tuple(x Int8, y String), m Map(String, Int8), l LowCardinality(Nullable(String))) ENGINE = Memory;
INSERT INTO k SELECT -number % 2, number % 2, toString(number % 2), number % 2 + 1, concat('00000000-0000-0000-0000-00000000000', toString(number % 2)), number % 2, concat('::', toString(number % 2)), toDate32('1960-01-01') + number % 2, number % 2, (number % 2, 'y'), map('k', number % 2), nullIf(toString(number % 2), '0') FROM numbers(5);
SELECT *, count() FROM k GROUP BY ALL;
--> -1	1	1\0	a	00000000-0000-0000-0000-000000000001	0.0.0.1	::1	1960-01-02	1970-01-01 09:00:01	(1,'y')	{'k':1}	1	2
--> 0	0	0\0	b	00000000-0000-0000-0000-000000000000	0.0.0.0	::	1960-01-01	1970-01-01 09:00:00	(0,'y')	{'k':0}	\N	3
SELECT DISTINCT e, e < 'a', e = 'c', e < 'c', v4 + 1, v6 * 2, bitAnd(v4, 1), toTypeName(v4 - v4), [v4, 7] FROM k ORDER BY e;
--> b	1	0	0	1	0	0	Int64	[0,7]
--> a	0	0	0	2	2	1	Int64	[1,7]
SELECT avg(day), avg(at), avg(toDate(at)), avg(toDateTime64(at, 1)), avgIf(day, 0) FROM k;
--> 1960-01-01	1970-01-01 09:00:00	1970-01-01	1970-01-01 09:00:00.4	1970-01-01
SELECT avg(x) FROM values('k Int8, x Date32', (1, '1960-01-01'), (1, '1960-01-02'), (2, '1960-01-02'), (2, '1960-01-03')) GROUP BY k;
--> 1960-01-02
--> 1960-01-02
SELECT DISTINCT toTypeName(t), toTypeName([t]), toTypeName([l]), toTypeName((l, 1)), toTypeName((l, 1).1), toTypeName(arrayReverse([l])), toTypeName(l = 'a') FROM k;
--> Tuple(\n    x Int8,\n    y String)	Array(Tuple(\n    x Int8,\n    y String))	Array(LowCardinality(Nullable(String)))	Tuple(LowCardinality(Nullable(String)), UInt8)	LowCardinality(Nullable(String))	Array(Nullable(String))	LowCardinality(Nullable(UInt8))
SELECT DISTINCT toTypeName(t) FROM k SETTINGS print_pretty_type_names = 0;
--> Tuple(x Int8, y String)
SELECT [3, true], [true, 3];
--> [3,1]	[true,true]

-- Intervals.
SELECT INTERVAL 1 DAY + INTERVAL 1 HOUR + INTERVAL 2 HOUR - INTERVAL 3 DAY AS r, toTypeName(r), -r, toDate(number + 9) + r, r + toDate('2020-01-31'), toDate('2020-03-31') - (INTERVAL 1 MONTH, toIntervalDay(number)) FROM numbers(2);
--> (1,3,-3)	Tuple(IntervalDay, IntervalHour, IntervalDay)	(-1,-3,3)	1970-01-08 03:00:00	2020-01-29 03:00:00	2020-02-29
--> (1,3,-3)	Tuple(IntervalDay, IntervalHour, IntervalDay)	(-1,-3,3)	1970-01-09 03:00:00	2020-01-29 03:00:00	2020-02-28
SELECT [toIntervalWeek(number), INTERVAL 1 SECOND] AS r, toTypeName(r), toIntervalYear(number) = INTERVAL 12 MONTH, toIntervalDay(number) < INTERVAL 1 HOUR FROM numbers(2);
--> [0,1]	Array(IntervalSecond)	0	1
--> [604800,1]	Array(IntervalSecond)	1	0
SELECT INTERVAL 1 DAY < INTERVAL 1 MONTH;
--! NO_COMMON_TYPE

-- Arithmetic on tuples and arrays.
SELECT (number, 2.5) + (1, 1) AS r, toTypeName(r), r - (1, NULL), -r, r * 2, 2 * r, r / 4, r * r, intDiv((7, (8, 9)), number + 2), (7, 8) % (number + 2), r.-1 FROM numbers(2);
--> (1,3.5)	Tuple(UInt64, Float64)	(0,NULL)	(-1,-3.5)	(2,7)	(2,7)	(0.25,0.875)	13.25	(3,(4,4))	(1,0)	3.5
--> (2,3.5)	Tuple(UInt64, Float64)	(1,NULL)	(-2,-3.5)	(4,7)	(4,7)	(0.5,0.875)	16.25	(2,(2,3))	(1,2)	3.5
SELECT [number, 2] + [1, 1], [[number]] - [[3]], [number, 2] * 1.5, 4 / [number + 1], [7, 8] % (number + 2) FROM numbers(2);
--> [1,3]	[[-3]]	[0,3]	[4]	[1,0]
--> [2,3]	[[-2]]	[1.5,3]	[2]	[1,2]
SELECT (1, 2) + (1, 2, 3);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT materialize([1, 2]) + [1];
--! SIZES_OF_ARRAYS_DONT_MATCH
SELECT (1, 2).3;
--! ARGUMENT_OUT_OF_BOUND

-- Functions may give a Nullable(Tuple).
SELECT if(number > 0, (number, 'a'), NULL) AS t, toTypeName(t), t.1, t = (1, 'a'), t IN ((1, 'a')), ifNull(t, (9, 'z')), [t], toString(t), isNull(t) FROM numbers(2);
--> \N	Nullable(Tuple(UInt64, String))	\N	\N	\N	(9,'z')	[NULL]	\N	1
--> (1,'a')	Nullable(Tuple(UInt64, String))	1	1	1	(1,'a')	[(1,'a')]	(1,\'a\')	0
SELECT nullIf((number % 2, 'a'), (0, 'a')) AS t, count(), any(t), max(t) FROM numbers(5) GROUP BY t ORDER BY t;
--> (1,'a')	2	(1,'a')	(1,'a')
--> \N	3	\N	\N
SELECT if(number > 0, (number, 'a'), NULL) AS t FROM numbers(2) FORMAT JSONEachRow;
--> {"t":null}
--> {"t":[1,"a"]}
SELECT if(number > 0, (number, 'a'), NULL) AS t FROM numbers(2) FORMAT Values;
--> (NULL),((1,'a'))
SELECT CAST((1, 2), 'Nullable(Tuple(Int8, Int8))');
--! ILLEGAL_COLUMN
CREATE TABLE bad (t Array(Nullable(Tuple(Int8)))) ENGINE = Memory;
--! ILLEGAL_COLUMN
