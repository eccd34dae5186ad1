SELECT round(x), roundBankers(x), floor(x), ceil(x), trunc(x) FROM values('x Float64', 0.5, 1.5, 2.5, -0.4, -2.5, 4503599627370497, nan, inf);
--> 0	0	0	1	0
--> 2	2	1	2	1
--> 2	2	2	3	2
--> -0	-0	-1	-0	-0
--> -2	-2	-3	-2	-2
--> 4503599627370497	4503599627370497	4503599627370497	4503599627370497	4503599627370497
--> nan	nan	nan	nan	nan
--> inf	inf	inf	inf	inf
SELECT round(x, 2), floor(x, 1), ceil(x, -2), round(toFloat32(x), 2), trunc(x, 25), ceil(x, -25) FROM values('x Float64', 1.005, 2.675, -1250.125);
--> 1	1	100	1	1.005	18446744073709552000
--> 2.68	2.6	100	2.68	2.675	18446744073709552000
--> -1250.12	-1250.2	-1200	-1250.12	-1250.125	-0
SELECT round(x, -1), roundBankers(x, -1), floor(x, -1), ceil(x, -1), trunc(x, -1), round(x, 2), floor(x, -12) FROM values('x Int32', 25, 35, -25, -35, -4, 0);
--> 30	20	20	30	20	25	0
--> 40	40	30	40	30	35	0
--> -30	-20	-30	-20	-20	-25	0
--> -40	-40	-40	-30	-30	-35	0
--> 0	0	-10	0	0	-4	0
--> 0	0	0	0	0	0	0
SELECT round(number * 5, -1), roundBankers(number * 5, -1), floor(toInt64(number) - 3, -1) FROM numbers(6);
--> 0	0	-10
--> 10	0	-10
--> 10	10	-10
--> 20	20	0
--> 20	20	0
--> 30	20	0
SELECT round(x, -1), ceil(x, -1) FROM values('x UInt8', 244, 255);
--> 240	250
--> 4	0
SELECT round(x, -3), floor(toInt128(x), -3) FROM values('x Int64', 123456789012345678, -123456789012345500);
--> 123456789012346000	123456789012345000
--> -123456789012346000	-123456789012346000
SELECT round(x, 2), roundBankers(x, 2), floor(x), ceil(x, 1), trunc(x, -1), round(toDecimal256(x, 50), 2), toTypeName(round(x)) FROM values('x Decimal(9, 3)', '1.125', '-1.135', '99.999', '-0.001');
--> 1.13	1.12	1	1.2	0	1.13	Decimal(9, 3)
--> -1.14	-1.14	-2	-1.1	0	-1.14	Decimal(9, 3)
--> 100	100	99	100	90	100	Decimal(9, 3)
--> 0	0	-1	0	0	0	Decimal(9, 3)
SELECT round(x, n), floor(toDecimal64(x, 3), n), ceil(toInt32(x), n) FROM values('x Float64, n Int8', (1234.5678, 2), (1234.5678, -2), (1234.5678, 0));
--> 1234.57	1234.56	1234
--> 1200	1200	1300
--> 1235	1234	1234
SELECT round(x, 1) FROM values('x Nullable(Float64)', 1.25, NULL);
--> 1.2
--> \N
SELECT CEILING(1.5), TRUNCATE(-1.55, 1), round(true);
--> 2	-1.5	true
SELECT round(1.5, 40000);
--! ARGUMENT_OUT_OF_BOUND
SELECT round(1.5, 1.5);
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT round('1');
--! ILLEGAL_TYPE_OF_ARGUMENT
