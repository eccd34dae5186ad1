SELECT toStartOfMonth(d), toMonday(t), toLastDayOfWeek(d), toStartOfHour(t), timeSlot(t), toStartOfInterval(t, INTERVAL 1 YEAR) FROM values('d Date32, t DateTime64(2)', ('1911-05-17', '2222-03-04 05:46:07.89')) SETTINGS enable_extended_results_for_datetime_functions = 1;
--> 1911-05-01	2222-03-04	1911-05-20	2222-03-04 05:00:00.00	2222-03-04 05:30:00.00	2222-01-01
SELECT toTypeName(dateTrunc('month', toDate32('2020-01-05'))) SETTINGS function_date_trunc_return_type_behavior = 1;
--> Date
SELECT toDate(d), toDateTime(d) FROM values('d Date32', '1911-05-17', '2222-03-04') SETTINGS date_time_overflow_behavior = 'saturate';
--> 1970-01-01	1970-01-01 00:00:00
--> 2149-06-06	2106-02-06 00:00:00
SELECT toDate(materialize(toDate32('1911-05-17'))) SETTINGS date_time_overflow_behavior = 'throw';
--! VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE
SELECT formatDateTime(toDateTime64('2021-03-04 05:06:07.8', 2), '%c|%f|%k|%l|%M') SETTINGS formatdatetime_f_prints_scale_number_of_digits = 1, formatdatetime_format_without_leading_zeros = 1, formatdatetime_parsedatetime_m_is_month_name = 0;
--> 3|80|5|5|06
SELECT formatDateTime(toDateTime(0), '%f|%e') SETTINGS formatdatetime_e_with_space_padding = 1, formatdatetime_f_prints_single_zero = 1;
--> 0| 1
SELECT parseDateTimeOrNull('3', '%c'), parseDateTimeOrNull('3', '%e'), parseDateTimeOrNull(' 3', '%e') SETTINGS parsedatetime_parse_without_leading_zeros = 0, parsedatetime_e_requires_space_padding = 1;
--> \N	\N	2000-01-03 00:00:00
SELECT CAST('03/04/2021' AS DateTime) SETTINGS cast_string_to_date_time_mode = 'best_effort_us';
--> 2021-03-04 00:00:00
SELECT CAST('03/04/2021' AS Nullable(DateTime)) SETTINGS cast_string_to_date_time_mode = 'basic';
--> \N
SELECT toIPv4(s), toIPv6(s), IPv4StringToNum(s) FROM values('s String', 'mill', '10.0.0.1') SETTINGS cast_ipv4_ipv6_default_on_conversion_error = 1;
--> 0.0.0.0	::	0
--> 10.0.0.1	::ffff:10.0.0.1	167772161
SELECT x * 9, x + 90 FROM values('x Decimal32(8)', 3.5) SETTINGS decimal_check_overflow = 0;
--> -11.44967296	7.60065408
SELECT least(1, NULL), greatest(materialize(NULL), 2) SETTINGS least_greatest_legacy_null_behavior = 1;
--> \N	\N
SELECT range(number + 9) FROM numbers(1) SETTINGS function_range_max_elements_in_block = 5;
--! ARGUMENT_OUT_OF_BOUND
SELECT materialize(CAST('rye' AS Enum('rye'))) = 'oats' SETTINGS validate_enum_literals_in_operators = 1;
--! UNKNOWN_ELEMENT_OF_ENUM
SELECT runningDifference(number) FROM numbers(2);
--! DEPRECATED_FUNCTION
SET allow_deprecated_error_prone_window_functions = 1;
SELECT runningDifference(x), runningDifferenceStartingWithFirstValue(x), runningAccumulate(initializeAggregation('groupArrayState', k), k) FROM values('x Nullable(UInt8), k UInt8', (9, 1), (NULL, 1), (4, 2), (250, 2));
--> 0	9	[1]
--> \N	\N	[1,1]
--> -5	-5	[2]
--> 246	246	[2,2]
