CREATE TABLE l (k Int32, x String) ENGINE = Memory;
CREATE TABLE r (k Int32, y String, twice Int32 ALIAS k * 2) ENGINE = Memory;
INSERT INTO l VALUES (1, 'a'), (1, 'b'), (2, 'c'), (4, 'd');
INSERT INTO r VALUES (1, 'p'), (1, 'q'), (3, 'r'), (3, 's'), (4, 't');
SET query_plan_join_swap_table = 'false', enable_join_runtime_filters = 0;

-- Joins
SELECT * FROM l ANY JOIN r USING k SETTINGS any_join_distinct_right_table_keys = 1;
--> 1	a	p
--> 1	b	p
--> 4	d	t
SELECT * FROM l ANY FULL JOIN r USING k SETTINGS any_join_distinct_right_table_keys = 1;
--> 1	a	p
--> 1	b	p
--> 2	c	
--> 3		r
--> 3		s
--> 4	d	t
SELECT * FROM l ANY LEFT JOIN r USING k SETTINGS join_any_take_last_row = 1;
--> 1	a	q
--> 1	b	q
--> 2	c	
--> 4	d	t
SELECT DISTINCT toTypeName(y) FROM l SEMI JOIN r USING k SETTINGS join_use_nulls = 1;
--> Nullable(String)
SELECT x FROM l, (SELECT 1) SETTINGS joined_subquery_requires_alias = 1;
--! ALIAS_REQUIRED
SELECT k FROM l JOIN r ON l.k = r.k SETTINGS single_join_prefer_left_table = 0;
--! AMBIGUOUS_IDENTIFIER
SELECT n + 1 AS k, y FROM (SELECT 2 AS n) AS one JOIN r USING k SETTINGS analyzer_compatibility_join_using_top_level_identifier = 1;
--> 3	r
--> 3	s
SELECT p, q FROM system.one ARRAY JOIN [1, 2] AS p, ['x'] AS q SETTINGS enable_unaligned_array_join = 1;
--> 1	x
--> 2	

-- Aggregation
SELECT sum(k), count(), maxIf(x, k > 0), groupArray(k) FROM l WHERE k > 9 SETTINGS aggregate_functions_null_for_empty = 1;
--> \N	0	\N	[]
SELECT sumIfOrNull(k, k > 9) FROM l;
--> \N
SELECT count() FROM l WHERE k > 9 SETTINGS empty_result_for_aggregation_by_empty_set = 1;
SELECT count() FROM l WHERE k > 9 GROUP BY 'all' SETTINGS empty_result_for_aggregation_by_constant_keys_on_empty_set = 0;
--> 0
SELECT k, grouping(k) FROM l GROUP BY ROLLUP(k) SETTINGS force_grouping_standard_compatibility = 0;
--> 0	0
--> 1	1
--> 2	1
--> 4	1

-- Results
SELECT x FROM l ORDER BY x LIMIT 3 SETTINGS limit = 5, offset = 1;
--> b
--> c
SELECT count() FROM (SELECT * FROM l) SETTINGS limit = 2;
--> 4
SELECT count() FROM (SELECT * FROM l SETTINGS limit = 2);
--> 2
SELECT x FROM l SETTINGS additional_table_filters = {'l': 'k > 1'}, additional_result_filter = 'x < \'d\'';
--> c
SELECT * FROM r WHERE k = 4 SETTINGS asterisk_include_alias_columns = 1;
--> 4	t	8
WITH 1 AS one SELECT * FROM (SELECT one) SETTINGS enable_global_with_statement = 0;
--! UNKNOWN_IDENTIFIER

-- Limits on one step
SELECT number FROM system.numbers GROUP BY number SETTINGS max_rows_to_group_by = 10;
--! TOO_MANY_ROWS
SELECT k FROM l GROUP BY k SETTINGS max_rows_to_group_by = 3;
--> 1
--> 2
--> 4
SELECT number FROM numbers(9) GROUP BY number SETTINGS max_rows_to_group_by = 2, group_by_overflow_mode = 'any', max_block_size = 2, max_threads = 1;
--> 0
--> 1
--> 2
--> 3
SELECT x FROM l ORDER BY x SETTINGS max_rows_to_sort = 3;
--! TOO_MANY_ROWS_OR_BYTES
SELECT x FROM l ORDER BY x LIMIT 1 SETTINGS max_rows_to_sort = 3;
--> a
SELECT DISTINCT k FROM l SETTINGS max_rows_in_distinct = 2;
--! SET_SIZE_LIMIT_EXCEEDED
SELECT x FROM l WHERE k IN (SELECT k FROM r) SETTINGS max_rows_in_set = 2;
--! SET_SIZE_LIMIT_EXCEEDED
SELECT count() FROM l JOIN r USING k SETTINGS max_rows_in_join = 2;
--! SET_SIZE_LIMIT_EXCEEDED
SELECT k, x FROM l SETTINGS max_columns_to_read = 1;
--! TOO_MANY_COLUMNS
SELECT * FROM (SELECT * FROM (SELECT 1)) SETTINGS max_subquery_depth = 1;
--! TOO_DEEP_SUBQUERIES

-- FINAL is not bound by them.
CREATE TABLE latest (k UInt8, v UInt8) ENGINE = SummingMergeTree ORDER BY k;
INSERT INTO latest VALUES (1, 1), (2, 2), (3, 3);
SELECT * FROM latest FINAL SETTINGS max_rows_to_group_by = 1, aggregate_functions_null_for_empty = 1;
--> 1	1
--> 2	2
--> 3	3
