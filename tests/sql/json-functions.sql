CREATE TABLE scalars (id UInt8, j String) ENGINE = Memory;

INSERT INTO scalars VALUES (1, '-1'), (2, '-1.75'), (3, '1e2'), (4, 'true'), (5, 'null'), (6, '"12"'), (7, '"1.5"'), (8, '[1, 2]'), (9, '{"a": 1.50}'), (10, '18446744073709551615'), (11, '18446744073709551616'), (12, '-9223372036854775808'), (13, '"a\\/\\u00e9\\n\\ud83d\\ude00"'), (14, ''), (15, '300'), (16, '-0.0');

SELECT JSONExtractInt(j), JSONExtractUInt(j), JSONExtractFloat(j), JSONExtractBool(j), JSONExtractString(j), JSONType(j), JSONExtractRaw(j), JSONLength(j) FROM scalars ORDER BY id;
--> -1	0	-1	1	-1	Int64	-1	0
--> -1	0	-1.75	0	-1.75	Double	-1.75	0
--> 100	100	100	0	100	Double	100	0
--> 0	0	0	1	true	Bool	true	0
--> 0	0	0	0		Null	null	0
--> 12	12	12	0	12	String	"12"	0
--> 1	1	1.5	0	1.5	String	"1.5"	0
--> 0	0	0	0	[1,2]	Array	[1,2]	2
--> 0	0	0	0	{"a":1.5}	Object	{"a":1.5}	1
--> 0	18446744073709551615	18446744073709552000	1	18446744073709551615	UInt64	18446744073709551615	0
--> 0	0	0	0		Null		0
--> -9223372036854775808	0	-9223372036854776000	1	-9223372036854775808	Int64	-9223372036854775808	0
--> 0	0	0	0	a/é\n😀	String	"a/é\\n😀"	0
--> 0	0	0	0		Null		0
--> 300	300	300	1	300	Int64	300	0
--> 0	0	-0	0	-0	Double	-0	0

SELECT JSONExtract(j, 'Nullable(Int8)'), JSONExtract(j, 'Float32'), JSONExtract(j, 'Nullable(String)'), JSONExtract(j, 'Nullable(FixedString(3))'), JSONExtract(j, 'Array(UInt8)') FROM scalars ORDER BY id;
--> -1	-1	-1	-1\0	[]
--> -1	-1.75	-1.75	\N	[]
--> 100	100	100	100	[]
--> 1	1	true	\N	[]
--> \N	0	\N	\N	[]
--> 12	12	12	12\0	[]
--> 1	1.5	1.5	1.5	[]
--> \N	0	[1,2]	\N	[1,2]
--> \N	0	{"a":1.5}	\N	[]
--> \N	18446744000000000000	18446744073709551615	\N	[]
--> \N	0	\N	\N	[]
--> \N	-9223372000000000000	-9223372036854775808	\N	[]
--> \N	0	a/é\n😀	\N	[]
--> \N	0	\N	\N	[]
--> \N	300	300	300	[]
--> 0	-0	-0	-0\0	[]

SELECT isValidJSON(j) FROM values('j String', ' 1 ', '01', '1.', '[1,]', '"\\ud800"', '"a\tb"', '"\xff"', '"\xed\xa0\x80"', '{"a":1}x', 'nul', '"\\x"', '-', '{"a" 1}', '{1:1}', '[[]', '1e400', '{ }');
--> 1
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 0
--> 1

SELECT isValidJSON(repeat('[', n) || repeat(']', n)) FROM values('n UInt32', 1024, 1025, 100000);
--> 1
--> 0
--> 0

SELECT JSONHas(j, k), JSONExtractInt(j, k, i), JSONKey(j, i), JSONExtractIntCaseInsensitive(j, k, i) FROM values('j String, k String, i Int8', ('{"a":[4,5],"b":1}', 'a', -1), ('{"A":[4]}', 'a', 1), ('{"\\u0061":{"x":3}}', 'a', 1), ('[1]', '', 0));
--> 1	5	b	5
--> 0	0	A	4
--> 1	3	a	3
--> 0	0		0

SELECT JSONExtract(j, 'Tuple(a Int8, b Array(Nullable(Int8)), c String)'), JSONExtract(j, 'Map(String, Int8)'), JSONExtractKeys(j), JSONExtractKeysAndValues(j, 'Int8'), JSONExtractKeysAndValuesRaw(j), JSONExtractArrayRaw(j, 'b') FROM values('j String', '{"b":[1,null,"x"],"a":2,"a":3}', '[7]', '{"__proto__":1}');
--> (2,[1,NULL,NULL],'')	{'b':0,'a':2,'a':3}	['b','a','a']	[('a',2),('a',3)]	[('b','[1,null,"x"]'),('a','2'),('a','3')]	['1','null','"x"']
--> (7,[],'')	{}	[]	[]	[]	[]
--> (0,[],'')	{'__proto__':1}	['__proto__']	[('__proto__',1)]	[('__proto__','1')]	[]

SELECT JSONExtractString(j, 'a'), JSONExtract(j, 'a', 'Date'), JSONExtract(j, 'a', 'Decimal(9, 2)') FROM values('j Nullable(String)', NULL, '{"a":"2024-02-29"}', '{"a":1.239}');
--> \N	\N	\N
--> 2024-02-29	2024-02-29	0
--> 1.239	1970-01-01	1.23

SELECT JSONExtract('{}', 'Map(Int8, Int8)');
--! ILLEGAL_TYPE_OF_ARGUMENT

SELECT JSON_EXISTS(j, '$.a[1]'), JSON_VALUE(j, '$.a[*]'), JSON_QUERY(j, '$["a"][1 to 3, 0]') FROM values('j String', '{"a":[[1],"x",{"b": null}]}', '{"a":[]}', 'no');
--> 1	x	["x", {"b":null}, [1]]
--> 0		
--> 0		

SELECT JSON_QUERY('1', '$.*');
--! BAD_ARGUMENTS

SELECT JSONMergePatch(j, '{"a":{"c":[1]},"d":null}'), prettyPrintJSON(j, 1), JSONArrayLength(j) FROM values('j String', '{"a":{"b":1},"d":2}', '{}');
--> {"a":{"b":1,"c":[1]},"d":null}	{\n "a": {\n  "b": 1\n },\n "d": 2\n}	\N
--> {"a":{"c":[1]},"d":null}	{}	\N

SELECT JSONMergePatch('{}', '[1]');
--! BAD_ARGUMENTS

SELECT toJSONString((number, 'a/b\n', nan, [NULL, true], toDate(number), map(1, 1.5), CAST(tuple(1) AS Tuple(a Int8)))) FROM numbers(1);
--> [0,"a\\/b\\n",null,[null,true],"1970-01-01",{"1":1.5},{"a":1}]

SELECT simpleJSONHas(j, 'a'), simpleJSONExtractUInt(j, 'a'), simpleJSONExtractInt(j, 'a'), simpleJSONExtractFloat(j, 'a'), simpleJSONExtractBool(j, 'a'), simpleJSONExtractString(j, 'a'), simpleJSONExtractRaw(j, 'a') FROM values('j String', '"a":"-4e3"}', '"a":3.4}', '"a":true,', '"a":"x\\n\\u00e9\\"y"}', '"a":[1,{"b":"]"}],2', '"a":"open', 'a');
--> 1	0	-4	-4000	0	-4e3	"-4e3"
--> 1	3	3	3.4	0		3.4
--> 1	0	0	0	1		true
--> 1	0	0	0	0	x\né"y	"x\\n\\u00e9\\"y"
--> 1	0	0	0	0		[1,{"b":"]"}]
--> 1	0	0	0	0		
--> 0	0	0	0	0		
