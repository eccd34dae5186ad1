SELECT hex(UUIDStringToNum(s)), hex(UUIDStringToNum(s, 2)), UUIDNumToString(UUIDStringToNum(s), 2), hex(UUIDToNum(toUUIDOrZero(s), 2)), UUIDv7ToDateTime(toUUIDOrZero(s), 'Asia/Tokyo') FROM values('s String', '018df9e2-b27b-7A01-8203-040506070809', '018df9e2-b27b-4a01-8203-040506070809', 'short');
--> 018DF9E2B27B7A018203040506070809	E2F98D017BB2017A8203040506070809	e2f98d01-7bb2-017a-8203-040506070809	E2F98D017BB2017A8203040506070809	2024-03-01 21:00:00.123
--> 018DF9E2B27B4A018203040506070809	E2F98D017BB2014A8203040506070809	e2f98d01-7bb2-014a-8203-040506070809	E2F98D017BB2014A8203040506070809	1970-01-01 09:00:00.000
--> 00000000000000000000000000000000	00000000000000000000000000000000	00000000-0000-0000-0000-000000000000	00000000000000000000000000000000	1970-01-01 09:00:00.000
SELECT UUIDStringToNum('a', 3);
--! ARGUMENT_OUT_OF_BOUND
SELECT UUIDNumToString(toFixedString('a', 15));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT uniqExact(a), countIf(match(toString(a), '^.{14}4.{4}[89ab]')), countIf(match(toString(b), '^.{14}7.{4}[89ab]')), countIf(a = c), countIf(a = generateUUIDv4(1)) FROM (SELECT generateUUIDv4(2) AS a, generateUUIDv7(NULL) AS b, generateUUIDv4(2) AS c FROM numbers(3000));
--> 3000	3000	3000	3000	0
SELECT abs(dateDiff('second', UUIDv7ToDateTime(generateUUIDv7()), now())) < 600, abs(dateDiff('second', snowflakeIDToDateTime(generateSnowflakeID()), now())) < 600, bitAnd(bitShiftRight(generateSnowflakeID(1, 1027), 12), 1023);
--> 1	1	3
SELECT uniqExact(u), any(UUIDv7ToDateTime(u)) FROM (SELECT dateTimeToUUIDv7(toDateTime(4000000000 + number * 0)) AS u FROM numbers(100));
--> 100	2096-10-02 07:06:40.000
SELECT snowflakeIDToDateTime(id), snowflakeIDToDateTime64(id), snowflakeIDToDateTime64(id, 1288834974657, 'Asia/Tokyo'), snowflakeIDToDateTime(id, 1288834974657) FROM values('id UInt64', 0, 7169300339097600000, 18446744073709551615);
--> 1970-01-01 00:00:00	1970-01-01 00:00:00.000	2010-11-04 10:42:54.657	2010-11-04 01:42:54
--> 2024-03-01 12:00:00	2024-03-01 12:00:00.000	2065-01-02 22:42:54.657	2065-01-02 13:42:54
--> 1973-04-08 01:06:55	2109-05-15 07:35:11.103	2150-03-18 18:18:05.760	2014-02-09 02:49:49
SELECT dateTimeToSnowflakeID(toDateTime(t)), dateTime64ToSnowflakeID(t), dateTime64ToSnowflakeID(t, 1000) FROM values('t DateTime64(6)', '1970-01-01 00:00:00', '2024-03-01 12:00:00.123900');
--> 0	0	18446744069515247616
--> 7169300339097600000	7169300339617693696	7169300335423389696
SELECT snowflakeIDToDateTime(1);
--! ILLEGAL_TYPE_OF_ARGUMENT
-- differs: ClickHouse no longer has the older conversions.
SELECT snowflakeToDateTime(toInt64(1));
--! DEPRECATED_FUNCTION
SET allow_deprecated_snowflake_conversion_functions = 1;
-- differs: ClickHouse no longer has the older conversions.
SELECT snowflakeToDateTime(id, 'UTC'), snowflakeToDateTime64(id, 'UTC') AS t, dateTimeToSnowflake(toDateTime(t)), dateTime64ToSnowflake(t) FROM values('id Int64', 0, -4194304, 4194304005);
--> 2010-11-04 01:42:54	2010-11-04 01:42:54.657	-2755657728	0
--> 2010-11-04 01:42:54	2010-11-04 01:42:54.656	-2755657728	-4194304
--> 2010-11-04 01:42:55	2010-11-04 01:42:55.657	1438646272	4194304000
