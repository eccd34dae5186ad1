CREATE TABLE t (id UInt8, p String, k Int32, v Nullable(Int64), s LowCardinality(String)) ENGINE = Memory;
INSERT INTO t VALUES (1, 'a', 1, 10, 'one'), (2, 'b', 5, NULL, 'two'), (3, 'a', 1, 30, 'three'), (4, 'a', 4, NULL, 'four'), (5, 'b', 6, -50, 'five'), (6, 'a', 2, 60, 'six');
-- Ranks
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM t WINDOW w AS (PARTITION BY p ORDER BY k) ORDER BY id;
--> 1	1	1	0	0.5
--> 2	1	1	0	0.5
--> 3	1	1	0	0.5
--> 4	4	3	1	1
--> 5	2	2	1	1
--> 6	3	2	0.6666666666666666	0.75
SELECT id, ROW_NUMBER() OVER (ORDER BY k DESC, id), ntile(4) OVER (ORDER BY id), ntile(10) OVER (ORDER BY id) FROM t ORDER BY id;
--> 1	5	1	1
--> 2	2	1	2
--> 3	6	2	3
--> 4	3	2	4
--> 5	1	3	5
--> 6	4	4	6
SELECT number, rank() OVER (ORDER BY intDiv(number, 2) ROWS 1 PRECEDING), rank() OVER (), percent_rank() OVER () FROM numbers(3) ORDER BY number;
--> 0	1	1	0
--> 1	2	1	0
--> 2	3	1	0
SELECT row_number() OVER (), sum(number) OVER () FROM numbers(0);
-- Other rows
SELECT id, lag(s) OVER w, lead(v, 2, 7) OVER w, lag(k, id % 3, -id) OVER w, lead([k, id]) OVER w FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
--> 1		30	-1	[5,2]
--> 2	one	\N	-2	[1,3]
--> 3	two	-50	1	[4,4]
--> 4	three	60	1	[6,5]
--> 5	four	7	1	[2,6]
--> 6	five	7	2	[]
SELECT id, lagInFrame(k, 2) OVER w, leadInFrame(k) OVER w, nth_value(s, 3) OVER w FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
--> 1	0	5	
--> 2	0	1	three
--> 3	0	4	four
--> 4	0	6	five
--> 5	0	2	six
--> 6	0	0	
SELECT id, first_value(v) OVER w, last_value(v) OVER w, first_value(v) RESPECT NULLS OVER w, last_value(v) RESPECT NULLS OVER w FROM t WINDOW w AS (ORDER BY id ROWS 1 PRECEDING) ORDER BY id;
--> 1	10	10	10	10
--> 2	10	10	10	\N
--> 3	30	30	\N	30
--> 4	30	30	30	\N
--> 5	-50	-50	\N	-50
--> 6	-50	60	-50	60
SELECT toTypeName(lag(s) OVER ()), toTypeName(lead(v, 1, NULL) OVER ()), toTypeName(cume_dist() OVER ()), lead(k, 9223372036854775807) OVER () FROM t LIMIT 1;
--> String	Nullable(Int64)	Float64	0
-- Aggregates
SELECT id, sum(v) OVER (PARTITION BY p), count(*) OVER (ORDER BY k), countIf(v > 10) OVER (ORDER BY id), groupArray(2)(s) OVER (PARTITION BY p ORDER BY id) FROM t ORDER BY id;
--> 1	100	2	0	['one']
--> 2	-50	5	0	['two']
--> 3	100	2	1	['one','three']
--> 4	100	4	1	['one','three']
--> 5	-50	6	1	['two','five']
--> 6	100	3	2	['one','three']
SELECT id, count(DISTINCT k) OVER (ORDER BY id), uniqExact(p, v) OVER (ORDER BY id), sumDistinct(k) OVER (PARTITION BY p), uniqExact(p) OVER (ORDER BY id ROWS 1 PRECEDING) FROM t ORDER BY id;
--> 1	1	1	7	1
--> 2	2	1	11	2
--> 3	2	2	7	2
--> 4	3	2	7	1
--> 5	4	3	11	2
--> 6	5	4	7	2
SELECT p, sum(k) AS total, sum(total) OVER (ORDER BY p), rank() OVER (ORDER BY max(v)) FROM t GROUP BY p ORDER BY p;
--> a	8	8	2
--> b	11	19	1
SELECT id FROM t QUALIFY row_number() OVER (PARTITION BY p ORDER BY k DESC) = 1 ORDER BY id;
--> 4
--> 5
SELECT id FROM t ORDER BY sum(k) OVER (PARTITION BY p), id DESC;
--> 6
--> 4
--> 3
--> 1
--> 5
--> 2
SELECT * FROM (SELECT id, p, count() OVER (PARTITION BY p) AS n FROM t) WHERE id > 4 AND p = 'a';
--> 6	a	4
SELECT count() FROM (SELECT rand() AS r, lag(r) OVER (ORDER BY r) AS earlier FROM numbers(100)) WHERE earlier > r;
--> 0
-- Named windows, and the order of the rows
SELECT id, sum(k) OVER a, sum(k) OVER b, sum(k) OVER (b ROWS 1 PRECEDING) FROM t WINDOW a AS (PARTITION BY p), b AS (a ORDER BY id) ORDER BY id;
--> 1	8	1	1
--> 2	11	5	5
--> 3	8	2	2
--> 4	8	6	5
--> 5	11	11	11
--> 6	8	8	6
SELECT number, rank() OVER (PARTITION BY number % 2 ORDER BY number), rank() OVER (ORDER BY number DESC) FROM numbers(4);
--> 0	1	4
--> 2	2	2
--> 1	1	3
--> 3	2	1
SELECT number, count() OVER (), rank() OVER (ORDER BY number), rank() OVER (ORDER BY number DESC) FROM numbers(3);
--> 0	3	1	3
--> 1	3	2	2
--> 2	3	3	1
-- Names
SELECT row_number() OVER (), rank() OVER (PARTITION BY k % 2, p ORDER BY id DESC NULLS FIRST, k), count(*) OVER w, sum(k) OVER (w ROWS 1 + 1 PRECEDING), max(k) OVER (ORDER BY p COLLATE 'en' RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM t WINDOW w AS (ORDER BY id) ORDER BY id LIMIT 0 FORMAT TSVWithNames;
--> row_number() OVER ()	rank() OVER (PARTITION BY modulo(k, 2), p ORDER BY id DESC NULLS FIRST, k ASC)	count() OVER w	sum(k) OVER (w ROWS BETWEEN plus(1, 1) PRECEDING AND CURRENT ROW)	max(k) OVER (ORDER BY p ASC COLLATE en RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)
-- Mistakes
SELECT rank() FROM t;
--! BAD_ARGUMENTS
SELECT abs(k) OVER () FROM t;
--! UNKNOWN_AGGREGATE_FUNCTION
SELECT rank(k) OVER () FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
SELECT lag() OVER () FROM t;
--! TOO_FEW_ARGUMENTS_FOR_FUNCTION
SELECT lag(k, 1, 1, 1) OVER () FROM t;
--! TOO_MANY_ARGUMENTS_FOR_FUNCTION
SELECT lag(k, 1.5) OVER () FROM t;
--! BAD_ARGUMENTS
SELECT lag(k, -k) OVER () FROM t;
--! BAD_ARGUMENTS
SELECT lag(k, 1, NULL) OVER () FROM t;
--! BAD_ARGUMENTS
SELECT lag(k) OVER (ROWS 1 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT lag(k) RESPECT NULLS OVER () FROM t;
--! NOT_IMPLEMENTED
SELECT nth_value(k, 0) OVER () FROM t;
--! BAD_ARGUMENTS
SELECT ntile(0) OVER (ORDER BY k) FROM t;
--! BAD_ARGUMENTS
SELECT ntile(id) OVER (ORDER BY k) FROM t;
--! BAD_ARGUMENTS
SELECT ntile(2) OVER () FROM t;
--! BAD_ARGUMENTS
SELECT cume_dist() OVER (ORDER BY k ROWS 1 PRECEDING) FROM t;
--! BAD_ARGUMENTS
SELECT id FROM t WHERE rank() OVER () = 1;
--! ILLEGAL_AGGREGATION
SELECT sum(rank() OVER ()) FROM t;
--! ILLEGAL_AGGREGATION
SELECT sum(rank() OVER ()) OVER () FROM t;
--! ILLEGAL_AGGREGATION
SELECT sum(k) OVER () FROM t GROUP BY p;
--! NOT_AN_AGGREGATE
SELECT sum(k) OVER w FROM t;
--! BAD_ARGUMENTS
SELECT sum(k) OVER w FROM t WINDOW w AS (w);
--! BAD_ARGUMENTS
SELECT sum(k) OVER (w PARTITION BY p) FROM t WINDOW w AS ();
--! BAD_ARGUMENTS
SELECT sum(k) OVER (w ORDER BY p) FROM t WINDOW w AS (ORDER BY k);
--! BAD_ARGUMENTS
SELECT sum(k) OVER (w ORDER BY p) FROM t WINDOW w AS (ROWS 1 PRECEDING);
--! BAD_ARGUMENTS
SELECT id FROM t WINDOW w AS (ORDER BY missing);
--! UNKNOWN_IDENTIFIER
