-- Integers wrap.
SELECT toInt8(x), toUInt8(x), toInt16(x), toUInt32(x), toUInt64(x), toInt128(x), toUInt256(x) FROM values('x Int64', 0, -1, 300, -9223372036854775808, 9223372036854775807);
--> 0	0	0	0	0	0	0
--> -1	255	-1	4294967295	18446744073709551615	-1	115792089237316195423570985008687907853269984665640564039457584007913129639935
--> 44	44	300	300	300	300	300
--> 0	0	0	0	9223372036854775808	-9223372036854775808	115792089237316195423570985008687907853269984665640564039448360635876274864128
--> -1	255	-1	4294967295	9223372036854775807	9223372036854775807	9223372036854775807
SELECT toInt64(x), toInt32(x), toFloat64(x), toFloat32(x) FROM values('x UInt64', 1, 4294967296, 18446744073709551615);
--> 1	1	1	1
--> 4294967296	0	4294967296	4294967300
--> -1	-1	18446744073709552000	18446744000000000000
SELECT toUInt8(number * 100), toInt64(number) - 2, toBool(number) FROM numbers(4);
--> 0	-2	false
--> 100	-1	true
--> 200	0	true
--> 44	1	true
SELECT toInt8(x), toInt32(x), toUInt32(x), toInt64(x), toUInt64(x) FROM values('x Float64', 1.9, -1.9, -0.4, 300.5, 1e10, 1e19);
--> 1	1	1	1	1
--> -1	-1	4294967295	-1	18446744073709551615
--> 0	0	0	0	0
--> 44	300	300	300	300
--> 0	-2147483648	1410065408	10000000000	10000000000
--> 0	-2147483648	0	-9223372036854775808	10000000000000000000
SELECT toInt32(materialize(nan));
--! CANNOT_CONVERT_TYPE
SELECT toInt32(x) FROM values('x Nullable(Float64)', 1.5, NULL);
--> 1
--> \N

-- Decimals.
SELECT toDecimal32(x, 2), toDecimal64(x, 0), toDecimal128(x, 3) FROM values('x Float64', 1.239, -0.29, 1000000);
--> 1.23	1	1.239
--> -0.28	0	-0.29
--> 1000000	1000000	1000000
SELECT toDecimal32(x, 1), toDecimal256(x, 40), toInt16(x), toFloat64(x) FROM values('x Decimal(18, 3)', '1.999', '-0.05', '-12345.678');
--> 1.9	1.999	1	1.999
--> 0	-0.05	0	-0.05
--> -12345.6	-12345.678	-12345	-12345.678
SELECT toDecimal64(number, 4), toTypeName(toDecimal64(number, 4)) FROM numbers(2);
--> 0	Decimal(18, 4)
--> 1	Decimal(18, 4)
SELECT toDecimal32(materialize(30000000), 2);
--! DECIMAL_OVERFLOW
SELECT toDecimal32(materialize(3e7), 2);
--! DECIMAL_OVERFLOW
SELECT toUInt8(materialize(toDecimal32(-3, 1)));
--! DECIMAL_OVERFLOW
SELECT toDecimal32(1, 10);
--! ARGUMENT_OUT_OF_BOUND

-- Text.
SELECT toString(x), length(toString(x)) FROM values('x Int64', 0, -7, 1000000000, -4294967296, 9007199254740993, -9223372036854775808);
--> 0	1
--> -7	2
--> 1000000000	10
--> -4294967296	11
--> 9007199254740993	16
--> -9223372036854775808	20
SELECT toString(x) FROM values('x UInt64', 10000000000000000000, 18446744073709551615);
--> 10000000000000000000
--> 18446744073709551615
SELECT toString(x), toString(toFloat32(x)) FROM values('x Float64', 0.1, 1e21, 1e-7, 123456789012, nan, -inf);
--> 0.1	0.1
--> 1e21	1e21
--> 1e-7	1e-7
--> 123456789012	123456790000
--> nan	nan
--> -inf	-inf
SELECT toString((1, 'a''b', [toDate(1), NULL], map('k', true))), toString(toFixedString('a', 3));
--> (1,\'a\\\'b\',[\'1970-01-02\',NULL],{\'k\':true})	a
SELECT toInt32(s), toFloat64(s), toDecimal32(s, 1) FROM values('s String', '+5', '-007');
--> 5	5	5
--> -7	-7	-7
SELECT toUInt8(s), toUInt8OrNull(s), toUInt8OrZero(s), toUInt8OrDefault(s, 9) FROM values('s String', '255', '256');
--> 255	255	255	255
--> 0	\N	0	9
SELECT toInt64OrNull(s), toFloat32OrNull(s), toDecimal64OrNull(s, 2), toDateOrNull(s), toUUIDOrNull(s) FROM values('s String', '', ' 1', '1e2', '1.5', 'inf', '2020-1-2');
--> \N	\N	\N	\N	\N
--> \N	\N	\N	\N	\N
--> \N	100	100	\N	\N
--> \N	1.5	1.5	\N	\N
--> \N	inf	\N	\N	\N
--> \N	\N	\N	2020-01-02	\N
SELECT toInt32('');
--! ATTEMPT_TO_READ_AFTER_EOF
SELECT toInt32('-');
--! CANNOT_PARSE_NUMBER
SELECT toInt32('1x');
--! CANNOT_PARSE_TEXT
SELECT toFloat64('x');
--! CANNOT_PARSE_NUMBER
SELECT toDecimal32('12345678', 2);
--! ARGUMENT_OUT_OF_BOUND
SELECT toBool('maybe');
--! CANNOT_PARSE_BOOL
SELECT toInt8OrNull(1);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT toInt8OrDefault('x', 1);
--! BAD_ARGUMENTS
SELECT toBool(s) FROM values('s String', 'YES', 'off', '1');
--> true
--> false
--> true
SELECT toFixedString(s, 3), toInt8(toFixedString(s, 3)) FROM values('s String', '1', '123');
--> 1\0\0	1
--> 123	123
SELECT toFixedString('abc', 2);
--! TOO_LARGE_STRING_SIZE
SELECT toUUID(s), toUInt128(toUUID(s)) FROM values('s String', '00000000-0000-0001-0000-000000000002', '00000000000000020000000000000001') ORDER BY 1;
--> 00000000-0000-0002-0000-000000000001	36893488147419103233
--> 00000000-0000-0001-0000-000000000002	18446744073709551618
SELECT toIPv4(s), toUInt32(toIPv4(s)), toIPv6(toIPv4(s)), toIPv4(toIPv6(s)) FROM values('s String', '192.0.2.1', '255.255.255.255');
--> 192.0.2.1	3221225985	::ffff:192.0.2.1	192.0.2.1
--> 255.255.255.255	4294967295	::ffff:255.255.255.255	255.255.255.255
SELECT toIPv6OrNull(s) FROM values('s String', '2001:DB8:0:0:1:0:0:1', '::', '::1.2.3.4', '1:2', ':::');
--> 2001:db8::1:0:0:1
--> ::
--> ::1.2.3.4
--> \N
--> \N
SELECT toIPv4(toIPv6('1::'));
--! CANNOT_CONVERT_TYPE

-- NULL.
SELECT CAST(s AS Nullable(Int8)), toInt8(s) FROM values('s Nullable(String)', '1', 'x', NULL);
--> 1	1
--> \N	\N
--> \N	\N
SELECT CAST(x AS String) FROM values('x Nullable(Int8)', 1, 2);
--> 1
--> 2
SELECT CAST(x AS String) FROM values('x Nullable(Int8)', 1, NULL);
--! CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN
SELECT CAST(NULL AS Int8);
--! CANNOT_CONVERT_TYPE
SELECT toTypeName(CAST(toNullable(1) AS Int8)), toTypeName(_CAST(toNullable(1), 'Int8')) SETTINGS cast_keep_nullable = 1;
--> Nullable(Int8)	Int8
SELECT toTypeName(toInt8(NULL)), toTypeName(toBool(NULL)), toInt8OrDefault(NULL), toTypeName(toNullable(toLowCardinality('a')));
--> Nullable(Nothing)	Nullable(Bool)	0	LowCardinality(Nullable(String))
SELECT toTypeName(CAST(toLowCardinality('a') AS String)), toTypeName(toString(toLowCardinality(1)));
--> String	LowCardinality(String)

-- Enums and containers.
SELECT CAST(s AS Enum('a' = 1, 'b' = 5)) AS e, toInt8(e), toString(e) FROM values('s String', 'a', 'b', '5');
--> a	1	a
--> b	5	b
--> b	5	b
SELECT CAST(x AS Nullable(Enum('a' = 1))) FROM values('x Nullable(Int8)', 1, NULL);
--> a
--> \N
SELECT CAST(materialize(2) AS Enum('a' = 1));
--! UNKNOWN_ELEMENT_OF_ENUM
SELECT CAST(CAST('a' AS Enum('a' = 1)) AS Enum('a' = 2));
--! CANNOT_CONVERT_TYPE
SELECT CAST(a AS Array(UInt8)), CAST(a AS Array(String)), CAST(a AS Array(Nullable(Float32))) FROM values('a Array(Int16)', [], [1, 300]);
--> []	[]	[]
--> [1,44]	['1','300']	[1,300]
SELECT CAST(materialize('[(1, ''a''), (NULL,''b\\n'')]') AS Array(Tuple(Nullable(Int8), String)));
--> [(1,'a'),(NULL,'b\n')]
SELECT CAST(CAST(materialize((1, 2)) AS Tuple(a Int8, b Int8)) AS Tuple(b String, c Int8));
--> ('2',0)
SELECT CAST(materialize(([1, 2], [3, 4])) AS Map(String, Int8)), CAST(materialize(map(1, 2)) AS Array(Tuple(Int8, String)));
--> {'1':3,'2':4}	[(1,'2')]
SELECT CAST([[1]] AS Array(Int8));
--! TYPE_MISMATCH
SELECT CAST([1] AS Int8);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT CAST(1 AS UUID);
--! NOT_IMPLEMENTED
SELECT CAST(1, 'Int33');
--! UNKNOWN_TYPE

-- accurateCast.
SELECT accurateCastOrNull(x, 'UInt8'), accurateCastOrNull(x, 'Float32'), accurateCastOrDefault(x, 'UInt8', 7) FROM values('x Float64', 1, 1.5, 0.1, -1, 256, nan);
--> 1	1	1
--> \N	1.5	7
--> \N	\N	7
--> \N	-1	7
--> \N	256	7
--> \N	nan	7
SELECT accurateCastOrNull(x, 'Decimal(9, 2)'), accurateCastOrNull(x, 'DateTime') FROM values('x Int64', 1, -1, 5000000000);
--> 1	1970-01-01 00:00:01
--> -1	\N
--> \N	\N
SELECT accurateCast(materialize([300]), 'Array(Int8)');
--! CANNOT_CONVERT_TYPE
