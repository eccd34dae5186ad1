CREATE TABLE t (id UInt8, d Date, s DateTime('America/New_York'), p DateTime64(4)) ENGINE = Memory;

INSERT INTO t VALUES (1, '2021-01-01', '2024-03-10 03:30:00', '2024-02-29 13:47:29.6789'), (2, '2024-12-30', '2023-12-31 23:59:59', '1999-01-01 00:00:00.0001'), (3, '2023-01-01', '2022-07-04 12:00:00', '2100-12-31 23:59:59.9999');

SELECT toWeek(d), toWeek(d, 1), toWeek(d, 2), toWeek(d, 3), toWeek(d, 4), toWeek(d, 5), toWeek(d, 6), toWeek(d, 7), toWeek(d, 8), toWeek(d, 9), toYearWeek(d), toYearWeek(d, 9), toLastDayOfWeek(d, 1), toStartOfISOYear(d) FROM t ORDER BY id;
--> 0	0	52	53	0	0	53	52	1	1	202052	202101	2021-01-03	2019-12-30
--> 52	53	52	1	53	53	1	53	1	1	202452	202501	2025-01-05	2024-12-30
--> 1	0	1	52	1	0	1	52	1	1	202301	202301	2023-01-01	2022-01-03

SELECT toRelativeYearNum(s), toRelativeQuarterNum(p), toRelativeMonthNum(d), toRelativeWeekNum(d), toRelativeDayNum(s), toRelativeHourNum(s, 'Asia/Kolkata'), toRelativeMinuteNum(p), toRelativeSecondNum(d), toTypeName(toRelativeDayNum(p)), toDaysSinceYearZero(d), toDaysInMonth(p), toNanosecond(p), timezoneOffset(s) FROM t ORDER BY id;
--> 2024	8096	24253	2661	19792	475034	28486907	1609459200	UInt32	738156	29	678900000	-14400
--> 2023	7996	24300	2870	19722	473375	15252480	1735516800	UInt32	739615	31	100000	-18000
--> 2022	8403	24277	2765	19177	460282	68899679	1672531200	UInt32	738886	31	999900000	-14400

SELECT timeSlot(s), toTimeWithFixedDate(s), toStartOfMillisecond(p), toStartOfNanosecond(p), toUnixTimestamp64Milli(p), fromUnixTimestamp64Micro(id), toUTCTimestamp(p, 'Asia/Tokyo'), timeSlots(s, toUInt32(100), 60), tumble(s, INTERVAL 1 HOUR) FROM t ORDER BY id;
--> 2024-03-10 03:30:00	1970-01-02 03:30:00	2024-02-29 13:47:29.6780	2024-02-29 13:47:29.678900000	1709214449678	1970-01-01 00:00:00.000001	2024-02-29 04:47:29.6789	['2024-03-10 03:30:00','2024-03-10 03:31:00']	('2024-03-10 03:00:00','2024-03-10 04:00:00')
--> 2023-12-31 23:30:00	1970-01-02 23:59:59	1999-01-01 00:00:00.0000	1999-01-01 00:00:00.000100000	915148800000	1970-01-01 00:00:00.000002	1998-12-31 15:00:00.0001	['2023-12-31 23:59:00','2024-01-01 00:00:00','2024-01-01 00:01:00']	('2023-12-31 23:00:00','2024-01-01 00:00:00')
--> 2022-07-04 12:00:00	1970-01-02 12:00:00	2100-12-31 23:59:59.9990	2100-12-31 23:59:59.999900000	4133980799999	1970-01-01 00:00:00.000003	2100-12-31 14:59:59.9999	['2022-07-04 12:00:00','2022-07-04 12:01:00']	('2022-07-04 12:00:00','2022-07-04 13:00:00')

SELECT changeYear(p, 2023), changeMonth(d, id + 10), changeDay(s, 31), changeHour(d, id), changeSecond(p, 0) FROM t ORDER BY id;
--> 2023-03-01 13:47:29.6789	2021-11-01	2024-03-31 03:30:00	2021-01-01 01:00:00	2024-02-29 13:47:00.6789
--> 2023-01-01 00:00:00.0001	2024-12-30	2023-12-31 23:59:59	2024-12-30 02:00:00	1999-01-01 00:00:00.0001
--> 2023-12-31 23:59:59.9999	1970-01-01	2022-07-31 12:00:00	2023-01-01 03:00:00	2100-12-31 23:59:00.9999

SELECT YYYYMMDDToDate(n), YYYYMMDDhhmmssToDateTime(n * 1000000 + 101112), makeDateTime64(2024, n % 100, 1, 2, 3, 4, 5), fromModifiedJulianDayOrNull(n % 100000), toModifiedJulianDayOrNull(toString(YYYYMMDDToDate32(n))) FROM values('n UInt32', 20240229, 20241301, 19500102);
--> 2024-02-29	2024-02-29 10:11:12	1900-01-01 00:00:00.000	1969-01-08	60369
--> 1970-01-01	1970-01-01 00:00:00	2024-01-01 02:03:04.005	1971-12-16	40587
--> 1970-01-01	1970-01-01 00:00:00	2024-02-01 02:03:04.005	1859-02-27	33283

SELECT formatDateTimeInJodaSyntax(s, 'G C yy xxxx w e EEE EEEE D M MMM MMMM dd a K h H k mm ss zzzz ''at'' '''''), formatDateTimeInJodaSyntax(p, 'SS SSSSSS') FROM t ORDER BY id;
--> AD 20 24 2024 10 7 Sun Sunday 70 3 Mar March 10 AM 3 3 3 3 30 00 America/New_York at \'	67 678900
--> AD 20 23 2023 52 7 Sun Sunday 365 12 Dec December 31 PM 11 11 23 23 59 59 America/New_York at \'	00 000100
--> AD 20 22 2022 27 1 Mon Monday 185 7 Jul July 04 PM 0 12 12 12 00 00 America/New_York at \'	99 999900

SELECT parseDateTimeOrNull(materialize('12'), '%m'), parseDateTimeOrNull(materialize('2024-02-30'), '%F'), parseDateTimeOrNull(materialize('2024 05 Thursday +0130'), '%G %V %W %z'), parseDateTimeOrNull(materialize('1960'), '%Y'), parseDateTimeOrNull(materialize('24 060'), '%y %j'), parseDateTimeOrNull(materialize('march 2001 12:05 am'), '%M %Y %r'), parseDateTimeOrNull(materialize('2024-01-01 x'), '%F');
--> 2000-12-01 00:00:00	\N	2024-01-31 22:30:00	\N	2024-02-29 00:00:00	2001-03-01 00:05:00	\N

SELECT parseDateTimeInJodaSyntaxOrZero(materialize('24-2-3 1 +0100'), 'yy-M-d H Z', 'Asia/Tokyo'), parseDateTimeInJodaSyntaxOrZero(materialize('20240203'), 'yyyyMMdd', 'Asia/Tokyo'), parseDateTimeInJodaSyntaxOrZero(materialize('2024 UTC'), 'yyyy z', 'Asia/Tokyo'), parseDateTimeInJodaSyntaxOrZero(materialize('x'), 'y', 'Asia/Tokyo');
--> 2024-02-03 09:00:00	2024-02-03 00:00:00	2024-01-01 09:00:00	1970-01-01 09:00:00

SELECT parseDateTime64('2024-01-02 03:04:05.1'), parseDateTime64InJodaSyntax('2024 12', 'yyyy SSS'), timestamp('2023-12-31 12:00:00', '12:00:00.11');
--> 2024-01-02 03:04:05.100000	2024-01-01 00:00:00.012	2024-01-01 00:00:00.110000

SELECT parseDateTime('2024', '%m');
--! CANNOT_PARSE_DATETIME

SELECT parseDateTimeBestEffortUSOrNull(s), parseDateTime64BestEffortOrZero(s, 1) FROM values('s String', '02/10/2025 1:02:03.45', '15/08/2025', 'soon');
--> 2025-02-10 01:02:03	2025-10-02 01:02:03.4
--> 2025-08-15 00:00:00	2025-08-15 00:00:00.0
--> \N	1970-01-01 00:00:00.0
