CREATE TABLE t (a Int8, ab Int8, b String, p Tuple(x Int8, y String), q Tuple(Int8, Int8), r Array(Tuple(u Int8, v Int8))) ENGINE = Memory;
INSERT INTO t VALUES (1, 2, 'b', (3, 'y'), (4, 5), [(6, 7)]);
INSERT INTO t (* EXCEPT (p, q, r)) VALUES (8, 9, 'c');
INSERT INTO t (COLUMNS('b') EXCEPT 'a') VALUES ('d');

SELECT COLUMNS('b'), COLUMNS(q, a), t.COLUMNS('^a$'), COLUMNS(p.x, t.ab) FROM t ORDER BY b FORMAT TSVWithNames;
--> ab	b	q	a	a	p.x	ab
--> 2	b	(4,5)	1	1	3	2
--> 9	c	(0,0)	8	8	0	9
--> 0	d	(0,0)	0	0	0	0
SELECT p.*, t.p.*, q.*, r.*, p.* EXCEPT x, p.COLUMNS('y') FROM t WHERE a = 1 FORMAT TSVWithNames;
--> p.x	p.y	t.p.x	t.p.y	q.1	q.2	r.u	r.v	p.y	p.y
--> 3	y	3	y	4	5	[6]	[7]	y	y
SELECT (1, 2) AS z, z.* FORMAT TSVWithNames;
--> z	z.1	z.2
--> (1,2)	1	2
SELECT * EXCEPT (p, q, nothing), t.* EXCEPT '^[a-q]' FROM t WHERE a = 1 FORMAT TSVWithNames;
--> a	ab	b	r	r
--> 1	2	b	[(6,7)]	[(6,7)]
SELECT COLUMNS('^a') APPLY sum APPLY toString, COLUMNS(b, a) APPLY (x -> max(length(toString(x)))), COLUMNS(b) APPLY groupArray(0 + 1) APPLY length FROM t FORMAT TSVWithNames;
--> toString(sum(a))	toString(sum(ab))	max(length(toString(b)))	max(length(toString(a)))	length(groupArray(plus(0, 1))(b))
--> 9	11	1	1	1
SELECT * EXCEPT (p, q, r) REPLACE (a + 10 AS a, upper(b) AS b) FROM t WHERE a > 10 ORDER BY a FORMAT TSVWithNames;
--> a	ab	b
--> 11	2	B
--> 18	9	C
SELECT COLUMNS('^a') REPLACE (a + 1 AS a) APPLY toString FROM t WHERE b = 'b' FORMAT TSVWithNames;
--> toString(plus(a, 1))	toString(ab)
--> 2	2
SELECT COLUMNS('^a') APPLY toString EXCEPT a FROM t WHERE b = 'b' FORMAT TSVWithNames;
--> toString(a)	toString(ab)
--> 1	2
SELECT plus(COLUMNS('^a')), tuple(p.* APPLY toString), COLUMNS('^b') || 'x' FROM t WHERE a = 1 FORMAT TSVWithNames;
--> plus(a, ab)	(toString(p.x), toString(p.y))	concat(b, \'x\')
--> 3	('3','y')	bx

SELECT * EXCEPT STRICT (z) FROM t;
--! BAD_ARGUMENTS
SELECT * REPLACE STRICT (1 AS z) FROM t;
--! BAD_ARGUMENTS
SELECT * REPLACE (1 AS a, 2 AS a) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT COLUMNS('z') FROM t;
--! EMPTY_LIST_OF_COLUMNS_QUERIED
SELECT COLUMNS(z) FROM t;
--! UNKNOWN_IDENTIFIER
SELECT COLUMNS('(') FROM t;
--! CANNOT_COMPILE_REGEXP
SELECT a.* FROM t;
--! UNSUPPORTED_METHOD
SELECT z.* FROM t;
--! UNKNOWN_IDENTIFIER
SELECT COLUMNS('^a') + 1 FROM t;
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH

SELECT untuple(p), untuple(q), untuple((a, b)) AS z, plus(untuple(q)) FROM t WHERE a = 1 FORMAT TSVWithNames;
--> tupleElement(p, \'x\')	tupleElement(p, \'y\')	tupleElement(q, \'1\')	tupleElement(q, \'2\')	z.1	z.2	plus(tupleElement(q, \'1\'), tupleElement(q, \'2\'))
--> 3	y	4	5	1	b	9
SELECT untuple(a) FROM t;
--! UNSUPPORTED_METHOD
