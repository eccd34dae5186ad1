SELECT intDiv(number, 3) AS k FROM numbers(10) ORDER BY k DESC LIMIT 2 WITH TIES;
--> 3
--> 2
--> 2
--> 2
SELECT intDiv(number, 3) AS k FROM numbers(10) ORDER BY k LIMIT 2, 2 WITH TIES;
--> 0
--> 1
--> 1
--> 1
SELECT intDiv(number, 3) AS k FROM numbers(10) ORDER BY k LIMIT 1, 0 WITH TIES;
SELECT intDiv(number, 3) AS k FROM numbers(10) ORDER BY k, number % 2 FETCH FIRST 1 ROW WITH TIES;
--> 0
--> 0
SELECT arrayJoin([1, NULL, 2, NULL]) AS x ORDER BY x NULLS FIRST LIMIT 1 WITH TIES;
--> \N
--> \N
SELECT DISTINCT number % 4 AS k FROM numbers(12) ORDER BY k > 0, k LIMIT 2 WITH TIES;
--> 0
--> 1
SELECT number FROM numbers(3) LIMIT 1 WITH TIES;
--! WITH_TIES_WITHOUT_ORDER_BY
CREATE TABLE words (s String, n Nullable(String), l LowCardinality(String)) ENGINE = Memory;
INSERT INTO words VALUES ('zebra', 'b', 'B'), ('Äpfel', NULL, 'a'), ('apple', 'A', 'é'), ('Zoo', 'a', 'f'), ('ändern', 'B', 'A');
SELECT s FROM words ORDER BY s COLLATE 'de';
--> ändern
--> Äpfel
--> apple
--> zebra
--> Zoo
SELECT s FROM words ORDER BY s DESC COLLATE 'sv' LIMIT 3;
--> Äpfel
--> ändern
--> Zoo
SELECT n FROM words ORDER BY n DESC NULLS FIRST COLLATE 'EN';
--> \N
--> B
--> b
--> A
--> a
SELECT l FROM words ORDER BY l COLLATE 'en-US';
--> a
--> A
--> B
--> é
--> f
SELECT [n, s] AS a FROM words ORDER BY a COLLATE 'en';
--> ['a','Zoo']
--> ['A','apple']
--> ['b','zebra']
--> ['B','ändern']
--> [NULL,'Äpfel']
SELECT t FROM values('t Tuple(UInt8, String)', ((2, 'a')), ((1, 'B')), ((1, 'a'))) ORDER BY t COLLATE 'en';
--> (1,'a')
--> (1,'B')
--> (2,'a')
SELECT toString(number) AS s FROM numbers(8, 4) ORDER BY s COLLATE 'en-u-kn-true';
--> 8
--> 9
--> 10
--> 11
SELECT s, rank() OVER (ORDER BY s COLLATE 'de'), rank() OVER (ORDER BY s) FROM words ORDER BY s;
--> Zoo	5	1
--> apple	3	2
--> zebra	4	3
--> Äpfel	2	4
--> ändern	1	5
SELECT s FROM words ORDER BY s COLLATE 'de' LIMIT 2 WITH TIES;
--> ändern
--> Äpfel
SELECT s FROM words ORDER BY length(s) COLLATE 'en';
--! BAD_COLLATION
SELECT s FROM words ORDER BY toFixedString(s, 9) COLLATE 'en';
--! BAD_COLLATION
SELECT s FROM words ORDER BY s COLLATE 'zz';
--! UNSUPPORTED_COLLATION_LOCALE
SELECT s FROM words ORDER BY s COLLATE '';
--! UNSUPPORTED_COLLATION_LOCALE
