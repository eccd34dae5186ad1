SET mutations_sync = 2;

-- Join and Set.
CREATE TABLE names (id UInt32, name String) ENGINE = Join(ANY, LEFT, id);
INSERT INTO names VALUES (1, 'first'), (2, 'other');
INSERT INTO names VALUES (1, 'second');
SELECT id, name FROM (SELECT toUInt32(number) AS id FROM numbers(3)) AS l ANY LEFT JOIN names USING id ORDER BY id;
--> 0	
--> 1	first
--> 2	other
SELECT joinGet(names, 'name', toUInt32(number)), joinGetOrNull('default.names', 'name', toUInt32(number)) FROM numbers(2);
--> 	\N
--> first	first
SELECT joinGet(names, 'name', 1);
--! TYPE_MISMATCH
SELECT * FROM (SELECT toUInt32(1) AS id) AS l JOIN names USING id;
--! INCOMPATIBLE_TYPE_OF_JOIN
SELECT * FROM (SELECT 'other' AS name) AS l ANY LEFT JOIN names USING name;
--! INCOMPATIBLE_TYPE_OF_JOIN
ALTER TABLE names DELETE WHERE name = 'first';
SELECT *, joinGet(names, 'name', toUInt32(1)) FROM names;
--> 2	other	
CREATE TABLE pairs (a String, b Int8, n UInt8) ENGINE = Join(ANY, LEFT, a, b) SETTINGS join_any_take_last_row = 1, join_use_nulls = 1;
INSERT INTO pairs VALUES ('x', -1, 1), ('x', -1, 2);
SELECT joinGet(pairs, 'n', 'x', -1), joinGet(pairs, 'n', 'y', -1);
--> 2	\N
CREATE TABLE odd (n UInt64) ENGINE = Set;
INSERT INTO odd VALUES (1), (3), (1);
SELECT number FROM numbers(4) WHERE number IN odd;
--> 1
--> 3
CREATE TABLE tagged (n UInt32, name DEFAULT joinGet(names, 'name', n), CONSTRAINT even CHECK n NOT IN odd) ENGINE = Memory;
INSERT INTO tagged (n) VALUES (2);
INSERT INTO tagged (n) VALUES (3);
--! VIOLATED_CONSTRAINT
SELECT * FROM tagged;
--> 2	other
DROP TABLE names;
--! HAVE_DEPENDENT_OBJECTS

-- Buffer.
CREATE TABLE store (n UInt8, mark String DEFAULT 'stored') ORDER BY n;
CREATE TABLE waiting (n UInt8) ENGINE = Buffer(currentDatabase(), store, 1, 9999, 9999, 99, 2, 9999, 99999);
INSERT INTO waiting VALUES (1), (2);
SELECT (SELECT count() FROM store), sum(n) FROM waiting;
--> 0	3
INSERT INTO waiting VALUES (3);
SELECT (SELECT count() FROM store), sum(n) FROM waiting;
--> 2	6
OPTIMIZE TABLE waiting;
SELECT * FROM store ORDER BY n;
--> 1	stored
--> 2	stored
--> 3	stored

-- SAMPLE, also through Merge.
CREATE TABLE visits (user UInt32) ORDER BY intHash32(user) SAMPLE BY intHash32(user) AS SELECT number AS user FROM numbers(500);
SELECT count(), any(_sample_factor) FROM visits SAMPLE 0.1;
--> 38	10
SELECT count() FROM merge('^visits$') SAMPLE 1/3 OFFSET 2/3;
--> 188
SELECT count() FROM visits SAMPLE 125;
--> 112
SELECT * FROM store SAMPLE 0.5;
--! SAMPLING_NOT_SUPPORTED
CREATE TABLE newest (n UInt8, v UInt8) ENGINE = ReplacingMergeTree ORDER BY n;
INSERT INTO newest VALUES (1, 1);
INSERT INTO newest VALUES (1, 2);
SELECT _table, n, v FROM merge(REGEXP('^def'), '^(newest|store)$') FINAL WHERE n = 1 ORDER BY v;
--> store	1	0
--> newest	1	2

-- Views.
CREATE VIEW above AS SELECT n, {label:String} AS label FROM store WHERE n > {least:UInt8};
SELECT * FROM above(least = 1 + 1, label = 'it''s');
--> 3	it\'s
SELECT label FROM default.above(least = '2', label = [1]);
--> [1]
SELECT * FROM above(least = 1);
--! UNKNOWN_QUERY_PARAMETER
CREATE TEMPORARY VIEW doubled (n UInt8, twice UInt16 ALIAS n * 2) AS SELECT n FROM store;
SELECT *, twice FROM doubled ORDER BY n;
--> 1	2
--> 2	4
--> 3	6
CREATE MATERIALIZED VIEW feed TO store AS SELECT v AS n FROM newest;
ALTER TABLE feed MODIFY QUERY SELECT toUInt8(v + 10) AS n FROM newest;
INSERT INTO newest VALUES (5, 5);
SELECT * FROM feed WHERE n > 3;
--> 15
INSERT INTO feed VALUES (20);
CREATE TABLE inbox (n UInt64) ENGINE = Memory;
CREATE MATERIALIZED VIEW batches ENGINE = Memory AS SELECT count() AS size FROM inbox;
INSERT INTO inbox SELECT number FROM numbers(5) SETTINGS max_block_size = 3;
SELECT size FROM batches ORDER BY size;
--> 2
--> 3
CREATE VIEW swapped (b, c) AS SELECT 1 AS a, 2 AS b;
SELECT b, c FROM swapped;
--> 1	2

-- Table functions.
CREATE TABLE few AS numbers(2);
SELECT * FROM few;
--> 0
--> 1
SELECT groupArray(generate_series) FROM generate_series(3, 11, 4);
--> [3,7,11]
SELECT groupArray(generate_series) FROM generate_series(9, 2, -3);
--> [9,6,3]
SELECT count(), sum(zero) FROM zeros(70000);
--> 70000	0
INSERT INTO FUNCTION null() SELECT 1;
SELECT count() FROM null('a UInt8');
--> 0
CREATE TABLE noise (s String, part Nested(a UInt8, b Nullable(Date))) ENGINE = GenerateRandom(7, 3, 4);
SELECT max(length(s)), max(length(part.a)), min(length(part.a) = length(part.b)) FROM (SELECT * FROM noise LIMIT 300);
--> 3	4	1
INSERT INTO store SELECT * FROM generateRandom() LIMIT 6;
SELECT count() FROM store;
--> 11
