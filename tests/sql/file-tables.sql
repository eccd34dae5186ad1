SELECT * FROM format('1,2');
--> 1	2

SELECT a + 1, b FROM format(JSONEachRow, '{"a": 1, "b": "é"} {"a": 2}');
--> 2	é
--> 3	\N

SELECT a, toTypeName(a) FROM format(CSV, 'a Int8', '1\n2');
--> 1	Int8
--> 2	Int8

SELECT * FROM format(Nonsense, '1');
--! UNKNOWN_FORMAT

CREATE TABLE f (a Int8, b String DEFAULT 'x') ENGINE = File(CSVWithNames);

SELECT * FROM f;
--! FILE_DOESNT_EXIST

SELECT count() FROM f SETTINGS engine_file_empty_if_not_exists = 1;
--> 0

INSERT INTO f (a) VALUES (1);

INSERT INTO f VALUES (2, 'y');

SELECT *, _file, _size, toTypeName(_path), toTypeName(_size) FROM f ORDER BY a;
--> 1	x	data.CSVWithNames	20	LowCardinality(String)	Nullable(UInt64)
--> 2	y	data.CSVWithNames	20	LowCardinality(String)	Nullable(UInt64)

INSERT INTO f SETTINGS engine_file_truncate_on_insert = 1 VALUES (3, 'z');

SELECT * FROM f;
--> 3	z

ALTER TABLE f ADD COLUMN d Int8;
--! NOT_IMPLEMENTED

TRUNCATE TABLE f;

SELECT count() FROM f;
--> 0

CREATE TABLE j (a Int8) ENGINE = File(JSON);

INSERT INTO j VALUES (1);

INSERT INTO j VALUES (2);
--! CANNOT_APPEND_TO_FILE

SELECT * FROM j;
--> 1

CREATE TABLE g (a Int8) ENGINE = File(Nonsense);
--! UNKNOWN_FORMAT

CREATE TABLE g (a Int8) ENGINE = File(CSV, nowhere);
--! UNKNOWN_IDENTIFIER
