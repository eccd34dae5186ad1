-- Kinds of column.
CREATE TABLE c (raw String EPHEMERAL, n UInt32 DEFAULT length(raw), m UInt32 MATERIALIZED n + 1, a ALIAS m * 2, z UInt8 COMMENT 'note' CODEC(ZSTD(1)), CONSTRAINT small CHECK n < 10) ENGINE = Log;
INSERT INTO c (raw) VALUES ('abc');
INSERT INTO c VALUES (5, 1);
SELECT *, m, a FROM c ORDER BY n;
--> 3	0	4	8
--> 5	1	6	12
-- differs: ClickHouse says NO_SUCH_COLUMN_IN_TABLE.
SELECT raw FROM c;
--! UNKNOWN_IDENTIFIER
INSERT INTO c (m) VALUES (1);
--! ILLEGAL_COLUMN
INSERT INTO c (a) VALUES (1);
--! NO_SUCH_COLUMN_IN_TABLE
INSERT INTO c VALUES (1, 1), (10, 1);
--! VIOLATED_CONSTRAINT
SELECT count() FROM c;
--> 2

CREATE TABLE log_a (x UInt8) ENGINE = TinyLog;
CREATE TABLE log_b (x UInt16, y String) ENGINE = StripeLog;
INSERT INTO log_a VALUES (2), (1);
INSERT INTO log_b VALUES (300, 'y');
SELECT * FROM log_a;
--> 2
--> 1
CREATE TABLE both (x UInt16) ENGINE = Merge(currentDatabase(), '^log_');
SELECT *, _table FROM both ORDER BY x;
--> 1	log_a
--> 2	log_a
--> 300	log_b
SELECT * FROM merge('^log_') ORDER BY x;
--> 1	
--> 2	
--> 300	y
SELECT sum(x) FROM both WHERE _table = 'log_a';
--> 3
INSERT INTO both VALUES (1);
--! NOT_IMPLEMENTED

-- Materialized views.
CREATE TABLE feed (k String, v UInt32) ENGINE = Null;
CREATE TABLE totals (k String, total UInt64, source String DEFAULT 'view') ENGINE = SummingMergeTree ORDER BY k;
CREATE MATERIALIZED VIEW summed TO totals AS SELECT k, sum(v) AS total FROM feed GROUP BY k;
CREATE MATERIALIZED VIEW echoed ENGINE = Memory AS SELECT upper(k) AS k FROM totals;
INSERT INTO feed VALUES ('a', 1), ('b', 2), ('a', 3);
INSERT INTO feed VALUES ('a', 10);
SELECT count() FROM feed;
--> 0
SELECT * FROM totals FINAL ORDER BY k;
--> a	14	view
--> b	2	view
SELECT sum(total) FROM summed;
--> 16
SELECT * FROM echoed ORDER BY k;
--> A
--> A
--> B
CREATE MATERIALIZED VIEW filled ENGINE = MergeTree ORDER BY x POPULATE AS SELECT x * 2 AS x FROM log_a WHERE x > 2;
INSERT INTO log_a VALUES (7), (0);
SELECT * FROM filled ORDER BY x;
--> 4
--> 14
-- differs: a view's tables are named as they were written.
SHOW CREATE summed;
--> CREATE MATERIALIZED VIEW default.summed TO default.totals\n(\n    `k` String,\n    `total` UInt64\n)\nAS SELECT\n    k,\n    sum(v) AS total\nFROM feed\nGROUP BY k
DETACH TABLE summed;
INSERT INTO feed VALUES ('c', 1);
ATTACH TABLE summed;
SELECT uniqExact(k) FROM totals;
--> 2
DROP VIEW summed;
SELECT sum(total) FROM totals;
--> 16

-- Names.
CREATE TEMPORARY TABLE log_a (t String);
INSERT INTO log_a VALUES ('temporary');
SELECT * FROM log_a;
--> temporary
SHOW TEMPORARY TABLES;
--> log_a
DROP TEMPORARY TABLE log_a;
SELECT count() FROM log_a;
--> 4
RENAME TABLE log_a TO first, log_b TO second;
EXCHANGE TABLES first AND second;
SELECT * FROM first;
--> 300	y
RENAME TABLE first TO second;
--! TABLE_ALREADY_EXISTS
RENAME TABLE log_a TO third;
--! UNKNOWN_TABLE
SHOW TABLES NOT LIKE '.%';
--> both
--> c
--> echoed
--> feed
--> filled
--> first
--> second
--> totals
SHOW TABLES LIKE 'f%' LIMIT 2;
--> feed
--> filled
EXISTS first;
--> 1
EXISTS TABLE log_a;
--> 0
EXISTS VIEW first;
--> 0
EXISTS DATABASE system;
--> 1
SHOW COLUMNS FROM totals;
--> k	String	NO	PRI SOR	\N	
--> source	String	NO		\'view\'	
--> total	UInt64	NO		\N	
DETACH TABLE first;
SELECT * FROM first;
--! UNKNOWN_TABLE
CREATE TABLE first (x UInt8) ENGINE = Memory;
--! TABLE_ALREADY_EXISTS
ATTACH TABLE first;
SELECT * FROM first;
--> 300	y
ATTACH TABLE nowhere;
--! CANNOT_GET_CREATE_TABLE_QUERY
SHOW CREATE TABLE nowhere;
--! CANNOT_GET_CREATE_TABLE_QUERY
CREATE DATABASE elsewhere;
RENAME TABLE first TO elsewhere.moved;
RENAME DATABASE elsewhere TO away;
SHOW TABLES FROM away;
--> moved
SHOW DATABASES LIKE 'aw%';
--> away
SELECT * FROM away.moved;
--> 300	y
DROP DATABASE away;
CREATE TABLE copy ENGINE = MergeTree ORDER BY x AS SELECT * FROM second;
CREATE OR REPLACE TABLE copy ENGINE = Log AS SELECT x + 1 AS y FROM copy;
SELECT * FROM copy ORDER BY y;
--> 1
--> 2
--> 3
--> 8
SET max_threads = 1;
SELECT value, changed FROM system.settings WHERE name = 'max_threads';
--> 1	1
SELECT name, is_aggregate, alias_to FROM system.functions WHERE name IN ('sum', 'lower', 'lcase') ORDER BY name;
--> lcase	0	lower
--> lower	0	
--> sum	1	

-- What an insert's data leaves out gets the column's default.
CREATE TABLE gaps (id UInt8, s String DEFAULT 'none', n Nullable(UInt8) DEFAULT id + 1, a Array(UInt8) DEFAULT [id]) ENGINE = Memory;
INSERT INTO gaps FORMAT JSONEachRow {"id": 1} {"id": 2, "s": "", "n": null, "a": []} {"id": 3, "s": null, "n": 0};
INSERT INTO gaps FORMAT CSV 4,,,;
SELECT * FROM gaps ORDER BY id;
--> 1	none	2	[1]
--> 2		\N	[]
--> 3	none	0	[3]
--> 4	none	5	[4]
