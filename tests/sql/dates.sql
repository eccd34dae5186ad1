-- Parts.
SELECT toYear(d), toQuarter(d), toMonth(d), toDayOfMonth(d), toDayOfYear(d), toDayOfWeek(d), toISOWeek(d), toISOYear(d), toYYYYMM(d), toYYYYMMDD(d) FROM values('d Date32', '1900-03-01', '1969-12-31', '2021-01-03', '2024-12-31', '2299-12-30');
--> 1900	1	3	1	60	4	9	1900	190003	19000301
--> 1969	4	12	31	365	3	1	1970	196912	19691231
--> 2021	1	1	3	3	7	53	2020	202101	20210103
--> 2024	4	12	31	366	2	1	2025	202412	20241231
--> 2299	4	12	30	364	6	52	2299	229912	22991230
SELECT toDayOfWeek(d, 1), toDayOfWeek(d, 2), toDayOfWeek(d, 3) FROM values('d Date', '2021-01-03', '2021-01-04');
--> 6	0	1
--> 0	1	2
SELECT toHour(t), toMinute(t), toSecond(t), toHour(t, 'Asia/Kathmandu'), toMinute(t, 'Asia/Kathmandu'), toYYYYMMDDhhmmss(t, 'America/New_York') FROM values('t DateTime', '2021-03-14 06:59:59', '2021-03-14 07:00:00', '2106-02-07 06:28:15');
--> 6	59	59	12	44	20210314015959
--> 7	0	0	12	45	20210314030000
--> 6	28	15	12	13	21060207012815
SELECT toYear(t), toSecond(t), toMillisecond(t) FROM values('t DateTime64(9)', '1969-12-31 23:59:59.999999999', '2024-02-29 13:47:29.678901234');
--> 1969	59	999
--> 2024	29	678
SELECT toMinute(toDateTime(number * 600)) AS m, count() FROM numbers(1000) GROUP BY m;
--> 0	167
--> 10	167
--> 20	167
--> 30	167
--> 40	166
--> 50	166
SELECT toYear(toDate(number * 10)) AS y, count() FROM numbers(100) GROUP BY y;
--> 1970	37
--> 1971	36
--> 1972	27
SELECT toYear(d) FROM values('d Nullable(Date)', '2020-01-01', NULL);
--> 2020
--> \N
SELECT toHour(toDate(1));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT toYear('2020-01-01');
--! ILLEGAL_TYPE_OF_ARGUMENT

-- Buckets.
SELECT toStartOfYear(d), toStartOfQuarter(d), toStartOfMonth(d), toMonday(d), toStartOfWeek(d), toStartOfWeek(d, 1), toLastDayOfMonth(d), toStartOfDay(d) FROM values('d Date', '1970-01-02', '2024-02-18', '2100-02-01');
--> 1970-01-01	1970-01-01	1970-01-01	1970-01-01	1970-01-01	1970-01-01	1970-01-31	1970-01-02 00:00:00
--> 2024-01-01	2024-01-01	2024-02-01	2024-02-12	2024-02-18	2024-02-12	2024-02-29	2024-02-18 00:00:00
--> 2100-01-01	2100-01-01	2100-02-01	2100-02-01	2100-01-31	2100-02-01	2100-02-28	2100-02-01 00:00:00
SELECT toStartOfDay(t), toStartOfHour(t), toStartOfFifteenMinutes(t), toStartOfTenMinutes(t), toStartOfFiveMinutes(t), toStartOfMinute(t) FROM values('t DateTime(''Asia/Kolkata'')', '2021-08-19 13:47:29', '2021-08-19 00:00:00');
--> 2021-08-19 00:00:00	2021-08-19 13:00:00	2021-08-19 13:45:00	2021-08-19 13:40:00	2021-08-19 13:45:00	2021-08-19 13:47:00
--> 2021-08-19 00:00:00	2021-08-19 00:00:00	2021-08-19 00:00:00	2021-08-19 00:00:00	2021-08-19 00:00:00	2021-08-19 00:00:00
SELECT toDateTime(1635638400 + number * 1800, 'Europe/Berlin') AS t, toUInt32(toStartOfHour(t)), toUInt32(toStartOfInterval(t, INTERVAL 2 HOUR)) FROM numbers(7);
--> 2021-10-31 02:00:00	1635638400	1635638400
--> 2021-10-31 02:30:00	1635638400	1635638400
--> 2021-10-31 02:00:00	1635642000	1635638400
--> 2021-10-31 02:30:00	1635642000	1635638400
--> 2021-10-31 03:00:00	1635645600	1635638400
--> 2021-10-31 03:30:00	1635645600	1635638400
--> 2021-10-31 04:00:00	1635649200	1635649200
SELECT toStartOfDay(materialize(toDateTime('2018-11-04 12:00:00', 'America/Sao_Paulo')));
--> 2018-11-04 01:00:00
SELECT toStartOfInterval(t, INTERVAL 7 SECOND), toStartOfInterval(t, INTERVAL 7 MINUTE), toStartOfInterval(t, INTERVAL 7 HOUR), toStartOfInterval(t, INTERVAL 7 DAY), toStartOfInterval(t, INTERVAL 7 WEEK), toStartOfInterval(t, INTERVAL 7 MONTH), toStartOfInterval(t, INTERVAL 7 YEAR) FROM values('t DateTime', '2021-08-19 13:47:29');
--> 2021-08-19 13:47:24	2021-08-19 13:46:00	2021-08-19 07:00:00	2021-08-19 00:00:00	2021-07-12	2021-05-01	2016-01-01
SELECT toStartOfSecond(t), toStartOfInterval(t, INTERVAL 100 MILLISECOND), dateTrunc('hour', t), dateTrunc('month', t), toTypeName(dateTrunc('month', t)) FROM values('t DateTime64(4)', '1961-08-19 13:47:29.678', '2021-08-19 13:47:29.678');
--> 1961-08-19 13:47:29.0000	1961-08-19 13:47:29.600	1961-08-19 13:00:00	1961-08-01	Date32
--> 2021-08-19 13:47:29.0000	2021-08-19 13:47:29.600	2021-08-19 13:00:00	2021-08-01	Date32
SELECT toStartOfInterval(t, INTERVAL 7 HOUR, toDateTime('2020-01-31 01:02:03')), toStartOfInterval(t, INTERVAL 1 MONTH, toDateTime('2020-01-31 01:02:03')) FROM values('t DateTime', '2021-08-19 13:47:29');
--> 2021-08-19 08:02:03	2021-07-31 01:02:03
SELECT toStartOfInterval(toDate('2021-08-19'), INTERVAL 2 WEEK, toDate('2020-01-15'));
--> 2021-08-11
SELECT toStartOfInterval(toDate('2019-08-19'), INTERVAL 2 WEEK, toDate('2020-01-15'));
--! BAD_ARGUMENTS
SELECT toStartOfInterval(now(), INTERVAL 0 DAY);
--! ARGUMENT_OUT_OF_BOUND
SELECT dateTrunc('fortnight', now());
--! BAD_ARGUMENTS

-- Moves.
SELECT addDays(d, n), subtractWeeks(d, n), addMonths(d, n), subtractQuarters(d, n), addYears(d, n), addHours(d, n) FROM values('d Date, n Int64', ('2024-01-31', 1), ('2024-02-29', -13));
--> 2024-02-01	2024-01-24	2024-02-29	2023-10-31	2025-01-31	2024-01-31 01:00:00
--> 2024-02-16	2024-05-30	2023-01-29	2027-05-29	2011-02-28	2024-02-28 11:00:00
SELECT addDays(d, 1), addSeconds(d, 1), addYears(d, 20000), subtractDays(d, 20000000) FROM values('d Date32', '1961-08-19');
--> 1961-08-20	1961-08-19 00:00:01.000	9999-08-19	0000-01-01
SELECT addDays(t, 1), addHours(t, 24), addMonths(t, 7), addMilliseconds(t, 1) FROM values('t DateTime(''Europe/Berlin'')', '2021-03-27 12:00:00', '2021-03-27 02:30:00');
--> 2021-03-28 12:00:00	2021-03-28 13:00:00	2021-10-27 12:00:00	2021-03-27 12:00:00.001
--> 2021-03-28 01:30:00	2021-03-28 03:30:00	2021-10-27 02:30:00	2021-03-27 02:30:00.001
SELECT addMonths(t, 1), subtractNanoseconds(t, 1), addMinutes(t, 1.9), addDays(t, 1, 'Asia/Tokyo') FROM values('t DateTime64(3)', '1961-01-31 13:47:29.678');
--> 1961-02-28 13:47:29.678	1961-01-31 13:47:29.677999999	1961-01-31 13:48:29.678	1961-02-01 22:47:29.678
SELECT x + INTERVAL 1 MONTH, INTERVAL 2 HOUR + x, x - INTERVAL 1 DAY, dateAdd(year, 1, x), dateSub(x, INTERVAL 1 WEEK), addDate(x, INTERVAL 1 DAY) FROM values('x Date', '2024-01-31');
--> 2024-02-29	2024-01-31 02:00:00	2024-01-30	2025-01-31	2024-01-24	2024-02-01
SELECT addDays('2024-02-28', 1), subDate('2024-03-01', INTERVAL 1 MICROSECOND);
--> 2024-02-29 00:00:00.000	2024-02-29 23:59:59.999999
SELECT addMilliseconds(toDate(1), 1);
--! ILLEGAL_TYPE_OF_ARGUMENT

-- Differences.
SELECT dateDiff('second', a, b), dateDiff('hour', a, b), dateDiff('day', a, b), dateDiff('week', a, b), dateDiff('month', a, b), dateDiff('qq', a, b), dateDiff('years', a, b) FROM values('a DateTime, b DateTime', ('2020-12-31 23:59:59', '2021-01-01 00:00:00'), ('2024-02-29 12:00:00', '2020-01-31 13:00:00'));
--> 1	1	1	0	1	1	1
--> -128732400	-35759	-1490	-213	-49	-16	-4
SELECT age('hour', a, b), age('day', a, b), age('month', a, b), age('quarter', a, b), age('year', a, b) FROM values('a DateTime, b DateTime', ('2020-01-31 12:00:00', '2021-01-31 11:00:00'), ('2024-02-29 12:00:00', '2020-01-31 13:00:00'));
--> 8783	365	11	3	0
--> -35759	-1489	-48	-16	-4
SELECT age('week', toDate('2020-01-01'), d) FROM values('d Date', '2020-01-07', '2020-01-08', '2020-03-01');
--> 0
--> 1
--> 8
-- differs: going backwards, ClickHouse can be a week short of the whole weeks that lie between.
SELECT age('week', toDate('2021-03-28'), toDate('1999-12-31'));
--> -1108
SELECT dateDiff('ms', a, b), age('us', a, b), dateDiff('day', toDate32(a), b, 'Asia/Tokyo') FROM values('a DateTime64(6), b DateTime64(1)', ('1999-12-31 23:59:59.999999', '2021-01-01 20:00:00.5'));
--> 662846400501	662846400500001	7673
SELECT dateDiff('eon', now(), now());
--! BAD_ARGUMENTS

-- Text.
SELECT formatDateTime(t, '%a %b %c %C %d %D %e %f %F %g %G %h %H %i %I %j %k %l %m %M %p %Q %r %R %s %S %T %u %V %w %W %y %Y %z %%') FROM values('t DateTime64(2, ''America/St_Johns'')', '2021-01-03 00:07:09.12', '2024-07-31 12:00:00');
--> Sun Jan 01 20 03 01/03/21 3 120000 2021-01-03 20 2020 12 00 07 12 003 00 12 01 January AM 1 12:07 AM 00:07 09 09 00:07:09 7 53 0 Sunday 21 2021 -0330 %
--> Wed Jul 07 20 31 07/31/24 31 000000 2024-07-31 24 2024 12 12 00 12 213 12 12 07 July PM 3 12:00 PM 12:00 00 00 12:00:00 3 31 3 Wednesday 24 2024 -0230 %
SELECT formatDateTime(toDateTime(0), '%H:%i', zone) FROM values('zone String', 'Asia/Kolkata', 'UTC');
--> 05:30
--> 00:00
SELECT formatDateTime(now(), '%A');
--! BAD_ARGUMENTS
SELECT formatDateTime(now(), '%');
--! BAD_ARGUMENTS
SELECT dateName('year', d), dateName('week', d), dateName('weekday', d), dateName('dayofyear', d), monthName(d), formatDateTime(d, '%F %T') FROM values('d Date', '2021-01-03');
--> 2021	53	Sunday	3	January	2021-01-03 00:00:00
SELECT fromUnixTimestamp(x), fromUnixTimestamp(x, '%F %R', 'Asia/Tokyo'), toUnixTimestamp(toDateTime(x)) FROM values('x UInt32', 0, 1700000000);
--> 1970-01-01 00:00:00	1970-01-01 09:00	0
--> 2023-11-14 22:13:20	2023-11-15 07:13	1700000000
SELECT toUnixTimestamp('2020-01-01 00:00:00', 'Asia/Tokyo'), toUnixTimestamp(toDate('2020-01-01'));
--> 1577804400	1577836800

-- Parts that make no date give the start of 1970.
SELECT makeDate(y, m, d), makeDate32(y, m, d), makeDate(y, d), makeDateTime(y, m, d, 1, 2, 3, 'Asia/Tokyo') FROM values('y Int32, m Int8, d Int8', (2020, 2, 30), (2020, 13, 1), (1969, 12, 31), (2200, 1, 1));
--> 2020-03-01	2020-03-01	2020-01-30	2020-03-01 01:02:03
--> 1970-01-01	1970-01-01	2020-01-01	1970-01-01 09:00:00
--> 1970-01-01	1969-12-31	1970-01-01	1970-01-01 09:00:00
--> 1970-01-01	2200-01-01	1970-01-01	2106-02-07 15:28:15

SELECT today() = toDate(now()), today() - yesterday(), toTypeName(now64(6, 'UTC')), timezoneOf(toTimeZone(now(), 'Asia/Tokyo'));
--> 1	1	DateTime64(6, \'UTC\')	Asia/Tokyo
