SELECT * FROM file('tests/fixtures/sales.csv') ORDER BY id FORMAT TSVWithNamesAndTypes;
--> id	name	price	sold	note
--> Nullable(Int64)	Nullable(String)	Nullable(Float64)	Nullable(Date)	Nullable(String)
--> 1	Tea	2.5	2024-01-13	green, loose
--> 2	Café	10.25	2024-02-01	says "hi"
--> 3	Milk	1234.5	2024-03-20	\N
--> 4	Rye	0.75	2024-12-31	two\nlines
SELECT * FROM file('tests/fixtures/sales.tsv') ORDER BY id FORMAT TSVWithNamesAndTypes;
--> id	name	price	sold	tags
--> Nullable(Int64)	Nullable(String)	Nullable(Float64)	Nullable(DateTime)	Array(Nullable(Int64))
--> 1	Tea	2.5	2024-01-13 10:00:00	[1,2]
--> 2	Café\tau lait	10.25	2024-02-01 11:30:00	[]
--> 3	\N	1234.5	2024-03-20 23:59:59	[3]
SELECT * FROM file('tests/fixtures/sales.jsonl') ORDER BY id FORMAT TSVWithNamesAndTypes;
--> id	name	price	sold	shop	tags
--> Nullable(Int64)	Nullable(String)	Nullable(Float64)	Nullable(Date)	Tuple(city Nullable(String), floor Nullable(Int64))	Array(Nullable(String))
--> 1	Tea	2.5	2024-01-13	('Oslo',1)	['a','b']
--> 2	Café	10	2024-02-01	('Rome',NULL)	[]
--> 3	\N	1234.5	2024-03-20	(NULL,NULL)	[]
SELECT count() FROM file('tests/fixtures/sales.csv');
--> 4
SELECT sum(price), max(id) FROM file('tests/fixtures/sales.csv', 'CSV', 'price Decimal(9, 2), id UInt8');
--> 1248	4
SELECT count(), count(s), min(s), sum(x) FROM file('tests/fixtures/parquet/values-snappy.parquet');
--> 300	243	word0	650.5
SELECT t, count() FROM file('tests/fixtures/parquet/values-delta.parquet') GROUP BY t ORDER BY t LIMIT 3;
--> 	26
--> z	21
--> zz	19
SELECT words, point, counts FROM file('tests/fixtures/parquet/types.parquet') ORDER BY large LIMIT 3;
--> [['aa','aa']]	(22,[22,22])	{'k0':0}
--> [['aa',NULL],['a']]	(23,[])	{'k0':0,'k1':NULL}
--> [['aa'],[NULL,'']]	(NULL,[])	{'k0':0}
SELECT * FROM file('tests/fixtures/absent.csv', 'CSV', 'a Int8');
--! FILE_DOESNT_EXIST
SELECT * FROM file('tests/fixtures/sales.csv', 'CVS');
--! UNKNOWN_FORMAT
