CREATE TABLE t (a Int32, b String DEFAULT 'x', c Nullable(Int8), d UInt8 DEFAULT a + 1 COMMENT 'next') ENGINE = Memory;
DESCRIBE t;
--> a	Int32					
--> b	String	DEFAULT	\'x\'			
--> c	Nullable(Int8)					
--> d	UInt8	DEFAULT	a + 1	next		
SELECT count(), max(b) FROM t;
--> 0	
INSERT INTO t VALUES (1, 'one', 1, 1), (2, DEFAULT, NULL, NULL);
INSERT INTO t (c, a) VALUES (3, 1 + 2), (NULL, '4');
INSERT INTO t (a, b) SELECT number + 10, toString(number) FROM numbers(2);
INSERT INTO t (a) SELECT nullIf(number, 1) FROM numbers(2);
SELECT * FROM t ORDER BY a, b;
--> 0	x	\N	1
--> 0	x	\N	1
--> 1	one	1	1
--> 2	x	\N	3
--> 3	x	3	4
--> 4	x	\N	5
--> 10	0	\N	11
--> 11	1	\N	12
SELECT t.a, default.t.b, x.c FROM default.t AS x ORDER BY a DESC LIMIT 1;
--> 11	1	\N

-- A failed insert adds nothing.
INSERT INTO t (a) SELECT intDiv(1, number - 70000) FROM numbers(100000);
--! ILLEGAL_DIVISION
INSERT INTO t (a, a) VALUES (1, 1);
--! DUPLICATE_COLUMN
INSERT INTO t (z) VALUES (1);
--! NO_SUCH_COLUMN_IN_TABLE
INSERT INTO t SELECT 1;
--! NUMBER_OF_COLUMNS_DOESNT_MATCH
SELECT count() FROM t;
--> 8

CREATE TABLE t (a Int32) ENGINE = Memory;
--! TABLE_ALREADY_EXISTS
CREATE TABLE IF NOT EXISTS t (a Int32) ENGINE = Memory;
CREATE TABLE bad (a Int32, a String) ENGINE = Memory;
--! ILLEGAL_COLUMN
CREATE TABLE bad (a Int33) ENGINE = Memory;
--! UNKNOWN_TYPE
CREATE TABLE bad (a Int32) ENGINE = Nowhere;
--! UNKNOWN_STORAGE
CREATE TABLE bad (a Int32 DEFAULT b, b Int32 DEFAULT a) ENGINE = Memory;
--! CYCLIC_ALIASES
CREATE TABLE copied ENGINE = Memory AS SELECT a * 2 AS twice, [b] AS list FROM t WHERE a > 9;
SELECT * FROM copied ORDER BY twice;
--> 20	['0']
--> 22	['1']
DESCRIBE copied;
--> twice	Int64					
--> list	Array(String)					
DESCRIBE (SELECT 1 + 1, 'a' AS s);
--> plus(1, 1)	UInt16					
--> s	String					
DESCRIBE numbers(1);
--> number	UInt64					
TRUNCATE TABLE copied;
SELECT count() FROM copied;
--> 0
DROP TABLE copied;
DROP TABLE copied;
--! UNKNOWN_TABLE
DROP TABLE IF EXISTS copied;

CREATE DATABASE other;
CREATE TABLE other.t (only UInt8) ENGINE = Memory;
USE other;
INSERT INTO t VALUES (9);
SELECT currentDatabase(), * FROM t;
--> other	9
USE default;
DROP DATABASE other;
SELECT * FROM other.t;
--! UNKNOWN_DATABASE

-- Parts whose encodings differ are read together.
CREATE TABLE mixed (i Int64, s String, n Nullable(UInt64), l Array(String)) ENGINE = Memory;
INSERT INTO mixed SELECT number % 100, toString(number % 7), nullIf(number % 3, 0), [toString(number % 2)] FROM numbers(1000);
INSERT INTO mixed SELECT number * -100000, toString(number + 5), number * 10000000000, [toString(number), 'z'] FROM numbers(100);
INSERT INTO mixed VALUES (9223372036854775807, '3', 18446744073709551615, []), (1, '3', NULL, ['1']);
SELECT count(), min(i), max(i), sum(n), uniqExact(s), countIf(s = '3'), countIf(s LIKE '%1%'), max(s) FROM mixed;
--> 1102	-9900000	9223372036854775807	49500000000998	105	145	166	99
SELECT s, count() AS c FROM mixed GROUP BY s ORDER BY c DESC, s LIMIT 3;
--> 3	145
--> 5	144
--> 0	143
SELECT l, count() AS c FROM mixed ARRAY JOIN l GROUP BY l ORDER BY c DESC, l LIMIT 4;
--> 1	502
--> 0	501
--> z	100
--> 10	1
SELECT * FROM mixed ORDER BY i DESC, s LIMIT 2;
--> 9223372036854775807	3	18446744073709551615	[]
--> 99	0	\N	['1']

-- Every type survives a table.
CREATE TABLE kinds (b Bool, f Float32, w Int256, m Decimal(38, 10), x FixedString(2), e Enum8('no' = -1, 'yes' = 1), id UUID, ip IPv6, t DateTime64(6, 'Asia/Tokyo'), p Tuple(a Int8, b String), mp Map(String, Array(UInt8)), lc LowCardinality(Nullable(String))) ENGINE = Memory;
INSERT INTO kinds VALUES (true, 0.1, '-57896044618658097711785492504343953926634992332820282019728792003956564819968', 1234567890123456789012345678.0123456789, 'a', 'yes', '61f0c404-5cb3-11e7-907b-a6006ad3dba0', '::1', '2024-01-02 03:04:05.678901', (1, 'x'), {'k': [1]}, NULL), (false, -0., 5, -1, '', -1, '00000000-0000-0000-0000-000000000000', '::', 0, (0, ''), {}, 'v');
SELECT * FROM kinds;
--> true	0.1	-57896044618658097711785492504343953926634992332820282019728792003956564819968	1234567890123456789012345678.0123456789	a\0	yes	61f0c404-5cb3-11e7-907b-a6006ad3dba0	::1	2024-01-02 03:04:05.678901	(1,'x')	{'k':[1]}	\N
--> false	-0	5	-1	\0\0	no	00000000-0000-0000-0000-000000000000	::	1970-01-01 09:00:00.000000	(0,'')	{}	v
SELECT * FROM kinds ORDER BY b LIMIT 1;
--> false	-0	5	-1	\0\0	no	00000000-0000-0000-0000-000000000000	::	1970-01-01 09:00:00.000000	(0,'')	{}	v
SELECT toTypeName(lc || 'x'), toTypeName(lc = e), e = 'yes', e > 0 FROM kinds;
--> LowCardinality(Nullable(String))	Nullable(UInt8)	1	1
--> LowCardinality(Nullable(String))	Nullable(UInt8)	0	0
