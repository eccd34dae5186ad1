-- Escaping, NULL and nested values in each format.
SELECT *, [n, NULL] AS a, (n, s) AS t FROM values('n Int64, s Nullable(String), d Date', (-1, 'a\t"b\'/', '2020-01-02'), (2, NULL, '1970-01-01')) FORMAT TSVWithNamesAndTypes;
--> n	s	d	a	t
--> Int64	Nullable(String)	Date	Array(Nullable(Int64))	Tuple(Int64, Nullable(String))
--> -1	a\t"b\'/	2020-01-02	[-1,NULL]	(-1,'a\t"b\'/')
--> 2	\N	1970-01-01	[2,NULL]	(2,NULL)
SELECT *, [n, NULL] AS a, (n, s) AS t FROM values('n Int64, s Nullable(String), d Date', (-1, 'a\t"b\'/', '2020-01-02'), (2, NULL, '1970-01-01')) FORMAT CSVWithNames;
--> "n","s","d","a","t.1","t.2"
--> -1,"a	""b'/","2020-01-02","[-1,NULL]",-1,"a	""b'/"
--> 2,\N,"1970-01-01","[2,NULL]",2,\N
SELECT *, [n, NULL] AS a, (n, s) AS t FROM values('n Int64, s Nullable(String), d Date', (-1, 'a\t"b\'/', '2020-01-02'), (2, NULL, '1970-01-01')) FORMAT JSONEachRow;
--> {"n":-1,"s":"a\t\"b'\/","d":"2020-01-02","a":[-1,null],"t":[-1,"a\t\"b'\/"]}
--> {"n":2,"s":null,"d":"1970-01-01","a":[2,null],"t":[2,null]}
SELECT *, [n, NULL] AS a, (n, s) AS t FROM values('n Int64, s Nullable(String), d Date', (-1, 'a\t"b\'/', '2020-01-02'), (2, NULL, '1970-01-01')) FORMAT Values;
--> (-1,'a\t"b\'/','2020-01-02',[-1,NULL],(-1,'a\t"b\'/')),(2,NULL,'1970-01-01',[2,NULL],(2,NULL))
SELECT 'a\\b' AS s FORMAT TSVRaw;
--> a\b
SELECT 1 AS n FORMAT Null;
SELECT NULL AS a, 'x' AS b SETTINGS format_csv_delimiter = ';', format_csv_null_representation = 'NA' FORMAT CSV;
--> NA;"x"
SELECT number AS n, number / 0 AS x FROM numbers(2) SETTINGS output_format_json_quote_64bit_integers = 1, output_format_json_array_of_rows = 1 FORMAT JSONEachRow;
--> [
--> {"n":"0","x":null},
--> {"n":"1","x":null}
--> ]
SELECT [(1, 'x')] AS a, map('k', [2]) AS m SETTINGS output_format_write_statistics = 0 FORMAT JSON;
--> {
--> 	"meta":
--> 	[
--> 		{
--> 			"name": "a",
--> 			"type": "Array(Tuple(UInt8, String))"
--> 		},
--> 		{
--> 			"name": "m",
--> 			"type": "Map(String, Array(UInt8))"
--> 		}
--> 	],
-->
--> 	"data":
--> 	[
--> 		{
--> 			"a": [
--> 				[
--> 					1,
--> 					"x"
--> 				]
--> 			],
--> 			"m": {
--> 				"k": [2]
--> 			}
--> 		}
--> 	],
-->
--> 	"rows": 1
--> }
SELECT number AS n FROM numbers(0) SETTINGS output_format_write_statistics = 0 FORMAT JSONCompact;
--> {
--> 	"meta":
--> 	[
--> 		{
--> 			"name": "n",
--> 			"type": "UInt64"
--> 		}
--> 	],
-->
--> 	"data":
--> 	[
-->
--> 	],
-->
--> 	"rows": 0
--> }

-- Tables for people: wide characters, several lines, tips, long names and the row limit.
SELECT * FROM values('s Nullable(String), n UInt64', ('日本', 1), ('a\nb', 1234567), (NULL, 0)) FORMAT PrettyCompact;
-->    ┌─s────┬───────n─┐
--> 1. │ 日本 │       1 │
--> 2. │ a   ↴│ 1234567 │ -- 1.23 million
-->    │↳b    │         │ -- 1.23 million
--> 3. │ ᴺᵁᴸᴸ │       0 │
-->    └──────┴─────────┘
SELECT 1 AS `a very long column name that goes on and on` FORMAT PrettyCompact;
-->    ┌─a very long ⋯s on and on─┐
--> 1. │                        1 │
-->    └──────────────────────────┘
SELECT number FROM numbers(60) SETTINGS output_format_pretty_max_rows = 5 FORMAT PrettyCompact;
-->     ┌─number─┐
-->  1. │      0 │
-->  2. │      1 │
-->  3. │      2 │
-->     ─ ─ ─ ─ ─ 
--> 59. │     58 │
--> 60. │     59 │
-->     └─number─┘
--> Showed 5 out of 60 rows.
SELECT 'a\nb' AS a, 2 AS b, 3 AS c, 4 AS d, 5 AS e FORMAT PrettyCompact;
--> Row 1:
--> ──────
--> a: a
--> b
--> b: 2
--> c: 3
--> d: 4
--> e: 5
SELECT number * 2000000 AS n, NULL AS nothing FROM numbers(3) SETTINGS output_format_pretty_max_rows = 2 FORMAT Vertical;
--> Row 1:
--> ──────
--> n:       0
--> nothing: ᴺᵁᴸᴸ
-->
--> Row 2:
--> ──────
--> n:       2000000 -- 2.00 million
--> nothing: ᴺᵁᴸᴸ
-->
--> Showed first 2.
-- Prometheus groups rows by name, and puts buckets and quantiles in order.
SELECT * FROM values('name String, type String, help String, labels Map(String, String), value Float64', ('h', '', '', map('sum', ''), 3), ('h', 'histogram', 'x', map('le', '10', 'a', 'b'), nan), ('h', 'gauge', 'y', map('le', '2'), -inf), ('h', '', '', map('count', ''), 1e30), ('g', 'histogram', '', map('le', '+Inf'), inf), ('g', '', '', map('le', '1'), 2), ('s', 'summary', '', map('count', ''), 1), ('s', '', '', map('quantile', '0.9'), 1), ('s', '', '', map('quantile', '0.1'), 1), ('c', 'counter', '', map('sum', ''), 1), ('', '', '', map(), 1)) FORMAT Prometheus;
--> # HELP h x
--> # TYPE h histogram
--> h_bucket{le="2"} -Inf
--> h_bucket{a="b",le="10"} NaN
--> h_sum 3
--> h_count 1e30
--> h_bucket{le="+Inf"} 1e30
-->
--> # TYPE g histogram
--> g_bucket{le="1"} 2
--> g_bucket{le="+Inf"} +Inf
--> g_count +Inf
-->
--> # TYPE s summary
--> s{quantile="0.1"} 1
--> s{quantile="0.9"} 1
--> s_count 1
-->
--> # TYPE c counter
--> c{sum=""} 1
-->
SELECT 'a' AS name, 1.50::Decimal(5, 2) AS value, 'x\ny' AS help, map('b', 'é"\n\\''', 'a', '1', 'a', '2') AS labels, arrayJoin([5, 0, NULL]) AS timestamp, 3 AS other FORMAT Prometheus;
--> # HELP a x y
--> a{a="1",b="é\"\n\\'"} 1.5 5
--> a{a="1",b="é\"\n\\'"} 1.5
--> a{a="1",b="é\"\n\\'"} 1.5
-->
SELECT 'a' AS name FORMAT Prometheus;
--! BAD_ARGUMENTS
SELECT 'a' AS name, 'x' AS value FORMAT Prometheus;
--! BAD_ARGUMENTS
-- differs: ClickHouse writes the line break, which makes two samples of one.
SELECT 'a 1\nb' AS name, 1 AS value FORMAT Prometheus;
--! BAD_ARGUMENTS
