CREATE TABLE t (id UInt8, a Int8, b UInt64, x Float64) ENGINE = Memory;

INSERT INTO t VALUES (1, -100, 18446744073709551557, 0.3), (2, 6, 4, -2.5), (3, 127, 3215031751, 20);

SELECT gcd(a, 12), toTypeName(gcd(id, 2)), lcm(id, 254), isPrime(b), intExp2(a), intExp10(id), factorial(id), midpoint(a, id, NULL), max2(a, x), divideOrNull(a, id - 1), intDivOrNull(a, id - 1), positiveModuloOrNull(a, id - 1) FROM t ORDER BY id;
--> 4	UInt16	254	1	0	10	1	-49	0.3	\N	\N	\N
--> 6	UInt16	254	0	64	100	2	4	6	6	6	0
--> 1	UInt16	762	0	18446744073709551615	1000	6	65	127	63.5	63	1

SELECT bitCount(a), bitCount(b), bitCount(x), bitHammingDistance(a, b), bitRotateLeft(a, id), bitRotateRight(b, a), bitTest(b, id), bitTestAny(a, 0, 7), byteSwap(b), hex(bitSlice('mill', -9 * id, 11)) FROM t ORDER BY id;
--> 4	60	35	4	57	-3985729650689	0	1	14267403619509731327	3600
--> 2	1	3	1	24	1152921504606846976	1	0	288230376151711744	5B00
--> 7	21	4	20	-5	6430063502	0	1	14374823427347316736	AD20

SELECT bitTest(a, 8) FROM t;
--! PARAMETER_OUT_OF_BOUND

SELECT hex(bitShiftLeft('abc', n)), hex(bitShiftRight('abc', n)), hex(bitShiftLeft(toFixedString('abc', 3), n)), hex(bitShiftRight(toFixedString('abc', 3), n)), hex(bitXor(toFixedString('ab', 2), toFixedString('ac', 2))) FROM values('n UInt8', 0, 4, 8, 12, 30);
--> 616263	616263	616263	616263	0001
--> 06162630	061626	162630	061626	0001
--> 61626300	6162	626300	006162	0001
--> 0616263000	0616	263000	000616	0001
--> 		000000	000000	0001

SELECT round(erf(x), 12), round(log(erfc(x)), 10), round(lgamma(x), 10), round(log(abs(tgamma(x))), 10), round(sinh(x / 10), 12), widthBucket(x, -1, 1, 4), lgamma(-id) FROM t ORDER BY id;
--> 0.328626759459	-0.3984300514	1.0957979948	1.0957979948	0.030004500203	3	nan
--> -0.999593047983	0.6929436838	-0.0562437165	-0.0562437165	-0.252612316808	0	nan
--> 1	-403.5693433341	39.3398841872	39.3398841872	3.626860407847	5	nan

SELECT roundAge(a), roundDuration(b), roundToExp2(a), roundToExp2(x), roundDown(x, [0, 10, -1]), clamp(x, 0, 1), firstNonDefault(id - 1, a), transform(id, [1, 1, 3], ['a', 'b', NULL], 'z'), transform(a, [6], [0.5]) FROM t ORDER BY id;
--> 0	36000	0	0.25	0	0.3	-100	a	-100
--> 17	1	4	-2	-1	0	1	z	0.5
--> 55	36000	64	16	10	1	2	\N	127

SELECT multiplyDecimal(toDecimal32(x, 2), toDecimal64(-1.111, 3)), divideDecimal(toDecimal32(x, 2), toDecimal32(3, 0), 5), toDecimalString(x, 0), toDecimalString(toDecimal32(x, 2), 4), countDigits(b), byteSize(a, [b], 'xy') FROM t ORDER BY id;
--> -0.333	0.1	0	0.3000	20	27
--> 2.777	-0.83333	-3	-2.5000	1	27
--> -22.22	6.66666	20	20.0000	10	27

SELECT formatReadableSize(b), formatReadableDecimalSize(a, 0), formatReadableQuantity(b), formatReadableTimeDelta(b % 100000000), formatReadableTimeDelta(x, 'minutes', 'milliseconds'), bar(x, -3, 1, 5) FROM t ORDER BY id;
--> 16.00 EiB	-100 B	18.45 quintillion	3 months, 19 days, 1 hour, 12 minutes and 37 seconds	0 seconds and 300 milliseconds	████▏
--> 4.00 B	6 B	4.00	4 seconds	-2 seconds and 500 milliseconds	▋
--> 2.99 GiB	127 B	3.22 billion	5 months, 21 days, 11 hours, 29 minutes and 11 seconds	20 seconds	█████

SELECT parseReadableSizeOrNull(s) FROM values('s String', '5.314 KiB', '+1e3b', '-1 B', '1', '16 EiB');
--> 5442
--> 1000
--> \N
--> \N
--> \N

SELECT parseTimeDelta('1yr2mo 1w, 2days 3.5h;1ms');
--> 37596600.001

SELECT parseTimeDelta('1 fortnight');
--! BAD_ARGUMENTS

SELECT reinterpretAsUInt32(a), hex(reinterpretAsString(b)), reinterpretAsFloat64(reinterpretAsUInt64(x)), reinterpretAsUUID(reinterpretAsString(b)), reinterpret('abcd', 'Array(UInt16)'), MACNumToString(b) FROM t ORDER BY id;
--> 156	C5FFFFFFFFFFFFFF	0.3	ffffffff-ffff-ffc5-0000-000000000000	[25185,25699]	FF:FF:FF:FF:FF:C5
--> 6	04	-2.5	00000000-0000-0004-0000-000000000000	[25185,25699]	00:00:00:00:00:04
--> 127	C77DA1BF	20	00000000-bfa1-7dc7-0000-000000000000	[25185,25699]	00:00:BF:A1:7D:C7
