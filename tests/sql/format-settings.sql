SET output_format_write_statistics = 0;
SELECT number % 7 AS k FROM numbers(50) GROUP BY k ORDER BY k LIMIT 2 FORMAT JSONCompact;
--> {
--> 	"meta":
--> 	[
--> 		{
--> 			"name": "k",
--> 			"type": "UInt8"
--> 		}
--> 	],
-->
--> 	"data":
--> 	[
--> 		[0],
--> 		[1]
--> 	],
-->
--> 	"rows": 2,
-->
--> 	"rows_before_limit_at_least": 7
--> }
SELECT k FROM (SELECT arrayJoin(range(9)) AS k LIMIT 1) WHERE k > 3 FORMAT XML;
--> <?xml version='1.0' encoding='UTF-8' ?>
--> <result>
--> 	<meta>
--> 		<columns>
--> 			<column>
--> 				<name>k</name>
--> 				<type>UInt8</type>
--> 			</column>
--> 		</columns>
--> 	</meta>
--> 	<data>
--> 	</data>
--> 	<rows>0</rows>
--> 	<rows_before_limit_at_least>9</rows_before_limit_at_least>
--> </result>
SELECT number FROM numbers(20000) WHERE number % 2 = 0 LIMIT 1 FORMAT JSONCompact SETTINGS exact_rows_before_limit = 1;
--> {
--> 	"meta":
--> 	[
--> 		{
--> 			"name": "number",
--> 			"type": "UInt64"
--> 		}
--> 	],
-->
--> 	"data":
--> 	[
--> 		[0]
--> 	],
-->
--> 	"rows": 1,
-->
--> 	"rows_before_limit_at_least": 10000
--> }
SELECT 1234567.5 AS n, 'pad  ' AS s, 'one\ntwo' AS m, 98765432 AS big FORMAT Pretty SETTINGS output_format_pretty_color = 1;
-->    ┏━━━━━━━━━━━┳━━━━━━━┳━━━━━┳━━━━━━━━━━┓
-->    ┃         [1mn[0m ┃ [1ms[0m     ┃ [1mm[0m   ┃      [1mbig[0m ┃
-->    ┡━━━━━━━━━━━╇━━━━━━━╇━━━━━╇━━━━━━━━━━┩
--> [90m1. [0m│ [4m1[0m23[4m4[0m567.5 │ pad[31m[4m  [0m │ one[90m↴[0m│ 9[4m8[0m76[4m5[0m432 │[90m -- 98.77 million[0m
-->    │           │       │[90m↳[0mtwo │          │[90m -- 98.77 million[0m
-->    └───────────┴───────┴─────┴──────────┘
SELECT -7654321 AS n, 'x ' AS s FORMAT Vertical SETTINGS output_format_pretty_color = 1;
--> Row 1:
--> ──────
--> [1mn:[0m -[4m7[0m65[4m4[0m321[90m -- -7.65 million[0m
--> [1ms:[0m x[31m[4m [0m
SELECT 54321 AS n FORMAT PrettyCompactNoEscapes SETTINGS output_format_pretty_color = 1;
-->    ┌─────n─┐
--> 1. │ 54321 │
-->    └───────┘
SELECT NULL AS n, 'a long one' AS s FORMAT Pretty SETTINGS output_format_pretty_grid_charset = 'ASCII', output_format_pretty_max_value_width = 4;
-->    +------+------+
-->    | n    | s    |
-->    +------+------+
--> 1. | NULL | a lo~|
-->    +------+------+
SELECT number, [toString(number)], nullIf(number, 1) FROM numbers(3) FORMAT Hash;
--> 17611bc648448b079389f2ba3818821d
SELECT number AS n, 'it''s' AS s FROM numbers(3) FORMAT SQLInsert SETTINGS output_format_sql_insert_max_batch_size = 2;
--> INSERT INTO table (`n`, `s`) VALUES (0, 'it\'s'), (1, 'it\'s');
--> INSERT INTO table (`n`, `s`) VALUES (2, 'it\'s');
SELECT 'it''s', ['a''b'] FORMAT Values SETTINGS output_format_values_escape_quote_with_quote = 1;
--> ('it''s',['a''b'])
SELECT 1 AS n, 'x' AS s FORMAT CustomSeparatedWithNames SETTINGS format_custom_escaping_rule = 'JSON', format_custom_field_delimiter = '::', format_custom_row_before_delimiter = '>';
--> >"n"::"s"
--> >1::"x"
SELECT map('k', 1) AS m, (2, NULL)::Tuple(a Int8, b Nullable(Int8)) AS t FORMAT JSONEachRow SETTINGS output_format_json_map_as_array_of_tuples = 1, output_format_json_skip_null_value_in_named_tuples = 1;
--> {"m":[{"keys":"k","values":1}],"t":{"a":2}}
SELECT b, [b], toString(b) FROM format(CSV, 'b Bool', 'oui\nnon') SETTINGS bool_true_representation = 'oui', bool_false_representation = 'non';
--> oui	[true]	oui
--> non	[false]	non
SELECT *, twice, next FROM format(JSONEachRow, 'n Int8 DEFAULT 9, twice ALIAS n * 2, next Int8 MATERIALIZED n + 1', '{"n":1}{}');
--> 1	2	2
--> 9	18	10
SELECT * FROM format(JSONEachRow, 'n Int8 DEFAULT 9', '{"n":""}') SETTINGS input_format_json_empty_as_default = 1;
--> 9
SELECT * FROM format(JSONEachRow, '`p.x` Int8, `p.q.y` Int8', '{"p":{"x":1,"q":{"y":2}}}') SETTINGS input_format_import_nested_json = 1;
--> 1	0
SELECT * FROM format(JSONEachRow, 'd Date, t DateTime64(3, ''UTC''), e Enum(''2'' = 1, ''1'' = 2)', '{"d":40,"t":1500,"e":1}');
--> 1970-02-10	1970-01-01 00:00:01.500	2
SELECT * FROM format(JSONCompactEachRow, 'a Int8, b Int8', '[4][5,6,7]') SETTINGS input_format_json_compact_allow_variable_number_of_columns = 1;
--> 4	0
--> 5	6
SELECT * FROM format(CSV, 'a Int8, b Date', 'bad,worse') SETTINGS input_format_csv_use_default_on_bad_values = 1;
--> 0	1970-01-01
SELECT * FROM format(CSV, 't DateTime(''UTC'')', '03/04/2021 05:06:07') SETTINGS date_time_input_format = 'best_effort_us';
--> 2021-03-04 05:06:07
DESC format(JSONEachRow, '{"m":{"a":1,"b":2.5},"t":[1,[2]],"n":"12"}') SETTINGS input_format_json_try_infer_named_tuples_from_objects = 0, input_format_json_read_objects_as_strings = 0, input_format_json_infer_array_of_dynamic_from_array_of_different_types = 0, input_format_json_try_infer_numbers_from_strings = 1;
--> m	Map(String, Nullable(Float64))					
--> t	Tuple(Nullable(Int64), Array(Nullable(Int64)))					
--> n	Nullable(Int64)					
DESC format(JSONEachRow, '{"v":1}{"v":"x"}') SETTINGS input_format_json_read_numbers_as_strings = 0;
--! CANNOT_EXTRACT_TABLE_STRUCTURE
DESC format(CSV, '1,"2021-03-04T05:06:07Z"') SETTINGS column_names_for_schema_inference = 'id, at', date_time_input_format = 'basic';
--> id	Nullable(Int64)					
--> at	Nullable(String)					
CREATE TABLE literals (d Array(Decimal(28, 10)), t DateTime64(3, 'UTC'), w UInt128, small Decimal(3, 1), a Array(Int8)) ENGINE = Memory;
INSERT INTO literals VALUES ([123456789012345.1], 1500, 100000000000000000000003, 99.9, [NULL, 1]);
INSERT INTO literals (small) VALUES (100);
--! ARGUMENT_OUT_OF_BOUND
SELECT * FROM literals;
--> [123456789012345.1]	1970-01-01 00:00:01.500	100000000000000000000003	99.9	[0,1]
SELECT formatRow('CSVWithNames', number, 'x' AS s), formatRowNoNewline('JSONEachRow', number, NULL AS n) FROM numbers(2);
--> "number","s"\n0,"x"\n	{"number":0,"n":null}
--> "number","s"\n1,"x"\n	{"number":1,"n":null}
SELECT a FROM format(CSV, 'a Int8, b Int8', '1,2\n3,x\n4\n5,6') SETTINGS input_format_allow_errors_num = 2;
--> 1
--> 5
SELECT a FROM format(JSONEachRow, 'a Int8', '{"a":1}\n{"a":\n{"a":"x"}\n{"a":4}\n') SETTINGS input_format_allow_errors_ratio = 0.9;
--> 1
--> 4
SELECT * FROM format(CustomSeparatedWithNames, '<"n"::"s">;<1::"a::b">;<2::c,d>') SETTINGS format_custom_escaping_rule = 'CSV', format_custom_field_delimiter = '::', format_custom_row_before_delimiter = '<', format_custom_row_after_delimiter = '>', format_custom_row_between_delimiter = ';';
--> 1	a::b
--> 2	c,d
SELECT * FROM format(TSV, 'a Array(Int8), t Tuple(Int8)', '[4,5,]\t(6,)');
--> [4,5]	(6)
SELECT * FROM values('a Array(Int8)', [200]);
--! ARGUMENT_OUT_OF_BOUND
