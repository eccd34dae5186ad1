SELECT toTime(s), toTime64(s, 2) FROM values('s String', '7', '-7:08', '123:04:05', '999:99:99');
--> 00:00:07	00:00:07.00
--> -00:07:08	-00:07:08.00
--> 123:04:05	123:04:05.00
--> 999:59:59	999:59:59.00
SELECT toTimeOrNull('7:8'), toTime64OrNull('-0.456', 2), toTime(toDateTime(90000, 'Asia/Tokyo')), toTime64(toDateTime64(-1.25, 2, 'UTC'), 3);
--> \N	-00:00:00.45	10:00:00	23:59:58.750
SELECT toTime(number * 2000) AS t, toTime64(number / 4, 2) AS u, t + 1, u + INTERVAL 1 MILLISECOND, u - t, t < u, t = '0:33:20', toDate(3) + u, toTypeName([t, u]) FROM numbers(3) ORDER BY t DESC SETTINGS session_timezone = 'UTC';
--> 01:06:40	00:00:00.50	01:06:41	00:00:00.501	-3999.5	0	0	1970-01-04 00:00:00.50	Array(Time64(2))
--> 00:33:20	00:00:00.25	00:33:21	00:00:00.251	-1999.75	0	1	1970-01-04 00:00:00.25	Array(Time64(2))
--> 00:00:00	00:00:00.00	00:00:01	00:00:00.001	0	0	0	1970-01-04 00:00:00.00	Array(Time64(2))
SELECT toTime(1) * 2;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT toBFloat16(number + 0.7) AS b, b + b AS s, toTypeName(s), round(b, 1), hex(b), cityHash64(b), toTypeName([b, 1]) FROM numbers(2);
--> 0.69921875	1.3984375	Float32	0.69921875	333F	15414017422412856546	Array(BFloat16)
--> 1.6953125	3.390625	Float32	1.6953125	D93F	9710369776194129758	Array(BFloat16)
CREATE TABLE shifts (t Time, u Time64(3), b BFloat16, a Array(Nullable(Time))) ENGINE = MergeTree ORDER BY (t, b);
INSERT INTO shifts VALUES ('8:00:00', 2500, 2.7, [NULL, 61]), (-9, '-0:00:01.5', -0.3, ['1:02']);
SELECT * FROM shifts ORDER BY u FORMAT JSONEachRow;
--> {"t":"-00:00:09","u":"-00:00:01.500","b":-0.29882812,"a":["00:01:02"]}
--> {"t":"08:00:00","u":"00:00:02.500","b":2.6875,"a":[null,"00:01:01"]}
SELECT min(t), max(u), avg(u), sum(b) FROM shifts;
--> -00:00:09	00:00:02.500	00:00:00.500	2.388671875
SELECT hex(formatRow('RowBinary', *)) FROM shifts ORDER BY t;
--> F7FFFFFF24FAFFFFFFFFFFFF99BE01003E000000
--> 80700000C4090000000000002C400201003D000000
SELECT * FROM format(RowBinary, 'b BFloat16, t Time', x'2C40F7FFFFFF');
--> 2.6875	-00:00:09
SELECT toTime(toDateTime(61, 'UTC')) SETTINGS use_legacy_to_time = 1;
--> 1970-01-02 00:01:01
