CREATE TABLE a (k Int32, x String, n Nullable(UInt8)) ENGINE = Memory;
CREATE TABLE b (k Int64, y String, n Nullable(UInt8)) ENGINE = Memory;
CREATE TABLE c (k Int8, x String, z UInt8) ENGINE = Memory;
CREATE TABLE nothing (k Int32, w String) ENGINE = Memory;
INSERT INTO a VALUES (1, 'a', 1), (1, 'b', NULL), (2, 'c', 0), (4, 'd', NULL), (0, 'e', 7);
INSERT INTO b VALUES (1, 'p', NULL), (1, 'q', 1), (3, 'r', 0), (4, 's', 9);
INSERT INTO c VALUES (1, 'a', 7), (3, 'z', 8);

-- Kinds
SELECT * FROM a JOIN b ON a.k = b.k;
--> 1	a	1	1	p	\N
--> 1	a	1	1	q	1
--> 1	b	\N	1	p	\N
--> 1	b	\N	1	q	1
--> 4	d	\N	4	s	9
SELECT * FROM a LEFT JOIN b ON a.k = b.k;
--> 0	e	7	0		\N
--> 1	a	1	1	p	\N
--> 1	a	1	1	q	1
--> 1	b	\N	1	p	\N
--> 1	b	\N	1	q	1
--> 2	c	0	0		\N
--> 4	d	\N	4	s	9
SELECT * FROM a RIGHT JOIN b ON a.k = b.k;
--> 0		\N	3	r	0
--> 1	a	1	1	p	\N
--> 1	a	1	1	q	1
--> 1	b	\N	1	p	\N
--> 1	b	\N	1	q	1
--> 4	d	\N	4	s	9
SELECT * FROM a FULL JOIN b ON a.k = b.k;
--> 0		\N	3	r	0
--> 0	e	7	0		\N
--> 1	a	1	1	p	\N
--> 1	a	1	1	q	1
--> 1	b	\N	1	p	\N
--> 1	b	\N	1	q	1
--> 2	c	0	0		\N
--> 4	d	\N	4	s	9
SELECT x, z FROM a, (SELECT z FROM c) AS s WHERE k < 2;
--> a	7
--> a	8
--> b	7
--> b	8
--> e	7
--> e	8
SELECT count() FROM a CROSS JOIN b CROSS JOIN c;
--> 40
SELECT x, y FROM a LEFT ANY JOIN b ON a.k = b.k;
--> a	p
--> b	p
--> c	
--> d	s
--> e	
SELECT x, y FROM a RIGHT ANY JOIN b ON a.k = b.k;
--> 	r
--> a	p
--> a	q
--> d	s
SELECT x, y FROM a INNER ANY JOIN b ON a.k = b.k;
--> a	p
--> d	s
SELECT x, y FROM a LEFT SEMI JOIN b ON a.k = b.k;
--> a	p
--> b	p
--> d	s
SELECT x, y FROM a RIGHT SEMI JOIN b ON a.k = b.k;
--> a	p
--> a	q
--> d	s
SELECT x, y FROM a LEFT ANTI JOIN b ON a.k = b.k;
--> c	
--> e	
SELECT x, y FROM a RIGHT ANTI JOIN b ON a.k = b.k;
--> 	r
SELECT x, y FROM a PASTE JOIN b;
--> a	p
--> b	q
--> c	r
--> d	s
SELECT x, y FROM a JOIN b ON a.k = b.k SETTINGS join_default_strictness = 'ANY';
--> a	p
--> d	s
SELECT * FROM a ANY FULL JOIN b ON a.k = b.k;
--! NOT_IMPLEMENTED
SELECT x, w FROM a LEFT JOIN nothing USING k;
--> a	
--> b	
--> c	
--> d	
--> e	
SELECT x, w FROM nothing FULL JOIN a USING k;
--> a	
--> b	
--> c	
--> d	
--> e	
SELECT count() FROM nothing JOIN a USING k;
--> 0

-- Names
SELECT * FROM a JOIN b ON a.k = b.k ORDER BY x, y LIMIT 1 FORMAT TSVWithNames;
--> k	x	n	b.k	y	b.n
--> 1	a	1	1	p	\N
SELECT *, a.k, b.k FROM a FULL JOIN b USING k ORDER BY x, y FORMAT TSVWithNamesAndTypes;
--> k	x	n	y	b.n	k	b.k
--> Int64	String	Nullable(UInt8)	String	Nullable(UInt8)	Int64	Int64
--> 3		\N	r	0	0	3
--> 1	a	1	p	\N	1	1
--> 1	a	1	q	1	1	1
--> 1	b	\N	p	\N	1	1
--> 1	b	\N	q	1	1	1
--> 2	c	0		\N	2	0
--> 4	d	\N	s	9	4	4
--> 0	e	7		\N	0	0
SELECT y, b.*, k FROM a LEFT JOIN b USING (k) ORDER BY x, y FORMAT TSVWithNamesAndTypes;
--> y	b.k	y	b.n	k
--> String	Int64	String	Nullable(UInt8)	Int64
--> p	1	p	\N	1
--> q	1	q	1	1
--> p	1	p	\N	1
--> q	1	q	1	1
--> 	0		\N	2
--> s	4	s	9	4
--> 	0		\N	0
SELECT * FROM a, b, c ORDER BY a.x, y, z LIMIT 1 FORMAT TSVWithNames;
--> a.k	a.x	a.n	b.k	y	b.n	c.k	c.x	z
--> 1	a	1	1	p	\N	1	a	7
SELECT * FROM b JOIN c USING (k) JOIN a USING (x) ORDER BY y FORMAT TSVWithNames;
--> x	k	y	b.n	z	a.k	a.n
--> a	1	p	\N	7	1	1
--> a	1	q	1	7	1	1
SELECT a.k + b.k, k FROM a, b ORDER BY 1, 2 LIMIT 1 FORMAT TSVWithNames;
--> plus(k, b.k)	k
--> 1	0
SELECT k FROM a, b, c;
--! AMBIGUOUS_IDENTIFIER
SELECT * FROM a JOIN b USING x;
--! UNKNOWN_IDENTIFIER
SELECT * FROM a JOIN b ON a.x = b.k;
--! NO_COMMON_TYPE

-- join_use_nulls
SELECT *, a.k, b.k FROM a FULL JOIN b USING k ORDER BY x, y SETTINGS join_use_nulls = 1 FORMAT TSVWithNamesAndTypes;
--> k	x	n	y	b.n	k	b.k
--> Nullable(Int64)	Nullable(String)	Nullable(UInt8)	Nullable(String)	Nullable(UInt8)	Nullable(Int64)	Nullable(Int64)
--> 1	a	1	p	\N	1	1
--> 1	a	1	q	1	1	1
--> 1	b	\N	p	\N	1	1
--> 1	b	\N	q	1	1	1
--> 2	c	0	\N	\N	2	\N
--> 4	d	\N	s	9	4	4
--> 0	e	7	\N	\N	0	\N
--> 3	\N	\N	r	0	\N	3
SELECT x, y, one FROM a LEFT JOIN (SELECT *, 1 AS one FROM b) AS s ON a.k = s.k SETTINGS join_use_nulls = 1;
--> a	p	1
--> a	q	1
--> b	p	1
--> b	q	1
--> c	\N	\N
--> d	s	1
--> e	\N	\N
SELECT x, one, one + 1 FROM a LEFT JOIN (SELECT k, 1 AS one FROM b) AS s ON a.k = s.k;
--> a	1	2
--> a	1	2
--> b	1	2
--> b	1	2
--> c	0	1
--> d	1	2
--> e	0	1

-- Conditions
SELECT x, y FROM a JOIN b ON a.k = b.k AND x != 'a' AND y != 's';
--> b	p
--> b	q
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k AND x != 'a' AND y != 'p';
--> a	
--> b	q
--> c	
--> d	s
--> e	
SELECT x, y FROM a FULL JOIN b ON a.k = b.k AND x != 'a' AND y != 'p';
--> 	p
--> 	r
--> a	
--> b	q
--> c	
--> d	s
--> e	
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k AND a.n < b.n + 1;
--> a	q
--> b	
--> c	
--> d	
--> e	
SELECT x, y FROM a JOIN b ON a.k > b.k;
--> c	p
--> c	q
--> d	p
--> d	q
--> d	r
SELECT x, y FROM a FULL JOIN b ON a.k = b.k OR a.n = b.n;
--> a	p
--> a	q
--> b	p
--> b	q
--> c	r
--> d	s
--> e	
SELECT x, y FROM a JOIN b ON a.k + 1 = b.k - 1;
--> a	r
--> b	r
--> c	s
SELECT x, y FROM a LEFT JOIN b ON NULL;
--> a	
--> b	
--> c	
--> d	
--> e	
SELECT x, y FROM a, b WHERE (a.k = b.k AND x = 'a') OR (a.k = b.k AND y = 's');
--> a	p
--> a	q
--> d	s
SELECT a.x, y, z FROM a, b, c WHERE a.k = c.k AND b.k = c.k AND y > 'p';
--> a	q	7
--> b	q	7

-- A filter stays above a join that would give a row in place of the one dropped.
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k WHERE y = '';
--> c	
--> e	
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k WHERE y != 'p';
--> a	q
--> b	q
--> c	
--> d	s
--> e	
SELECT x, y FROM a FULL JOIN b ON a.k = b.k WHERE a.k = 0;
--> 	r
--> e	
SELECT x, y FROM a RIGHT JOIN b ON a.k = b.k WHERE x < 'b';
--> 	r
--> a	p
--> a	q
SELECT x, y FROM a LEFT ANY JOIN b ON a.k = b.k WHERE y = 'q';
SELECT x, y FROM a JOIN b ON a.k = b.k WHERE intDiv(4, a.k) = 1 SETTINGS query_plan_enable_optimizations = 0;
--> d	s
SELECT count() FROM (SELECT x FROM a LEFT JOIN b ON a.k = b.k LIMIT 6);
--> 6

-- Keys: NULL, NaN, -0, and integers that no double holds
SELECT x, y FROM a JOIN b ON a.n = b.n;
--> a	q
--> c	r
SELECT x, y FROM a FULL JOIN b ON a.n = b.n;
--> 	p
--> 	s
--> a	q
--> b	
--> c	r
--> d	
--> e	
SELECT x, y FROM a JOIN b ON a.n <=> b.n;
--> a	q
--> b	p
--> c	r
--> d	p
SELECT x, y FROM a JOIN b ON a.k = b.n;
--> a	q
--> b	q
--> e	r
SELECT l.f, r.f FROM values('f Float64', 0, -0., nan, 1.5) AS l JOIN values('f Float64', 0, nan, 1.5) AS r ON l.f = r.f;
--> 0	0
--> 1.5	1.5
--> nan	nan
-- differs: ClickHouse finds no common type.
SELECT i, u FROM values('i Int64', 9007199254740992, 9007199254740993, -1) AS l JOIN values('u UInt64', 9007199254740993, 18446744073709551615) AS r ON i = u;
--> 9007199254740993	9007199254740993
SELECT i, j FROM values('i Int64', 4294967297, 1, -4294967295) AS l JOIN (SELECT toInt64(number) AS j FROM numbers(3)) AS r ON i = j;
--> 1	1
SELECT a.k, z FROM a JOIN c ON a.x = c.x AND a.k = c.k;
--> 1	7
SELECT l.x, z FROM (SELECT x, (k, x) AS p, [k] AS list FROM a) AS l JOIN (SELECT z, (k, x) AS p, [k] AS list FROM c) AS r ON l.p = r.p AND l.list = r.list;
--> a	7

-- ASOF
CREATE TABLE trades (s String, t UInt32) ENGINE = Memory;
CREATE TABLE quotes (s String, t UInt32, price Int8) ENGINE = Memory;
INSERT INTO trades VALUES ('a', 5), ('a', 10), ('a', 25), ('b', 10), ('c', 1);
INSERT INTO quotes VALUES ('a', 20, 3), ('a', 10, 2), ('b', 11, 9), ('a', 6, 1);
SELECT trades.s, trades.t, price FROM trades ASOF JOIN quotes ON trades.s = quotes.s AND trades.t >= quotes.t;
--> a	10	2
--> a	25	3
SELECT trades.s, trades.t, price FROM trades ASOF LEFT JOIN quotes ON trades.s = quotes.s AND trades.t > quotes.t;
--> a	10	1
--> a	25	3
--> a	5	0
--> b	10	0
--> c	1	0
SELECT trades.s, trades.t, price FROM trades ASOF LEFT JOIN quotes ON trades.s = quotes.s AND quotes.t >= trades.t;
--> a	10	2
--> a	25	0
--> a	5	1
--> b	10	9
--> c	1	0
SELECT trades.s, trades.t, price FROM trades ASOF JOIN quotes ON trades.s = quotes.s AND trades.t < quotes.t;
--> a	10	3
--> a	5	1
--> b	10	9
SELECT s, t, price FROM trades ASOF LEFT JOIN quotes USING (s, t);
--> a	10	2
--> a	25	3
--> a	5	0
--> b	10	0
--> c	1	0
SELECT s, t, price FROM trades ASOF JOIN quotes USING (s, t) WHERE price != 3;
--> a	10	2
SELECT * FROM trades ASOF JOIN quotes ON trades.s = quotes.s;
--! INVALID_JOIN_ON_EXPRESSION

-- Enough rows for several threads, another order of joins and another side to store
CREATE TABLE facts ENGINE = Memory AS SELECT number AS id, number % 1000 AS item, toString(number % 77) AS tag FROM numbers(90000);
CREATE TABLE items ENGINE = Memory AS SELECT number * 2 AS item, number % 5 AS kind FROM numbers(700);
SELECT kind, count(), sum(id), max(tag) FROM items JOIN facts USING item WHERE kind < 2 GROUP BY kind;
--> 0	9000	404955000	9
--> 1	9000	404973000	9
SELECT count(), sum(id), sum(items.item) FROM items LEFT JOIN facts ON items.item = facts.item AND id < 50000;
--> 25200	624975000	12714800
SELECT count(), sum(id), sum(kind) FROM facts FULL JOIN items ON items.item = facts.item;
--> 90200	4049955000	90400
SELECT count(), sum(l.id + r.id) FROM facts AS l JOIN facts AS r ON toString(l.id * 3) = toString(r.id) AND l.tag <= r.tag;
--> 14034	841888972
SELECT count(), sum(r.id) FROM facts AS l ASOF JOIN (SELECT * FROM facts WHERE id % 7 = 0) AS r ON l.tag = r.tag AND l.id > r.id;
--> 12847	577613967
SELECT count(), sum(item) FROM items WHERE item IN (SELECT item FROM facts WHERE id % 3 = 0);
--> 500	249500
SELECT countIf(item NOT IN (SELECT item FROM facts)) FROM items;
--> 200
SELECT count() FROM items WHERE NOT EXISTS (SELECT 1 FROM facts WHERE facts.item = items.item AND id > kind * 30000);
--> 400
