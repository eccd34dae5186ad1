-- Sizes
SELECT length(s), lengthUTF8(s), empty(s), notEmpty(s), ascii(s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	1	0	0
--> 1	1	0	1	97
--> 12	12	0	1	72
--> 14	11	0	1	32
--> 6	6	0	1	97
--> 3	3	0	1	120
SELECT length(s), empty(s), notEmpty(s), CHAR_LENGTH(s) FROM values('s FixedString(3)', '', 'a', 'Abc');
--> 3	1	0	3
--> 3	0	1	3
--> 3	0	1	3
SELECT length(a), empty(a), notEmpty(a), reverse(a) FROM values('a Array(UInt8)', [], [1, 2]);
--> 0	1	0	[]
--> 2	0	1	[2,1]
SELECT length(map(1, 2)), empty(map()), empty(toUUID('00000000-0000-0000-0000-000000000000')), notEmpty(toIPv4('0.0.0.1'));
--> 1	1	1	1
SELECT empty(s), length(s), lower(s), toTypeName(lower(s)) FROM values('s Nullable(String)', NULL, '', 'A');
--> \N	\N	\N	Nullable(String)
--> 1	0		Nullable(String)
--> 0	1	a	Nullable(String)
SELECT empty(s), toTypeName(upper(s)), upper(s) FROM values('s LowCardinality(String)', '', 'a', '');
--> 1	LowCardinality(String)	
--> 0	LowCardinality(String)	A
--> 1	LowCardinality(String)	
SELECT toTypeName(length('')), toTypeName(empty('')), toTypeName(ascii(''));
--> UInt64	UInt8	Int32
SELECT length(s) FROM values('s Nullable(FixedString(2))', NULL, 'a');
--> \N
--> 2
SELECT length(1);
--! ILLEGAL_TYPE_OF_ARGUMENT

-- Case and order
SELECT lower(s), upper(s), lowerUTF8(s), upperUTF8(s), hex(reverse(s)), reverseUTF8(s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 					
--> a	A	a	A	61	a
--> hello, world	HELLO, WORLD	hello, world	HELLO, WORLD	646C726F57202C6F6C6C6548	dlroW ,olleH
-->   café ÉtÉ 	  CAFé ÉTÉ 	  café été 	  CAFÉ ÉTÉ 	2089C35489C320A9C36661632020	 ÉTÉ éfac  
--> a,b,,c	A,B,,C	a,b,,c	A,B,,C	632C2C622C61	c,,b,a
--> x\ny	X\nY	x\ny	X\nY	790A78	y\nx
SELECT lower(s), UCASE(s), reverse(s), toTypeName(lower(s)), toTypeName(reverse(s)) FROM values('s FixedString(3)', '', 'a', 'Abc');
--> \0\0\0	\0\0\0	\0\0\0	FixedString(3)	FixedString(3)
--> a\0\0	A\0\0	\0\0a	FixedString(3)	FixedString(3)
--> abc	ABC	cbA	FixedString(3)	FixedString(3)
SELECT lower(materialize('@AZ[`az{')), upper(materialize('@AZ[`az{')), lowerUTF8('İẞΣΑΣ'), upperUTF8('ßǆ');
--> @az[`az{	@AZ[`AZ{	i̇ßσας	SSǄ
SELECT hex(lowerUTF8(s)), hex(upperUTF8(s)), hex(reverseUTF8(s)), lengthUTF8(s) FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 80806162E282	80804142E282	82E262618080	3
--> FF61F86263646566	FF41F84243444546	66656463FF41F862	8
--> E26162C3	E24142C3	C3E26162	4
SELECT reverse((1, 'a'));
--> ('a',1)
SELECT lowerUTF8(s) FROM values('s FixedString(3)', '', 'a', 'Abc');
--! BAD_ARGUMENTS
SELECT reverseUTF8(s) FROM values('s FixedString(3)', '', 'a', 'Abc');
--! ILLEGAL_COLUMN

-- Joining
SELECT concat(s, '-', s), s || upper(s) || lower(s), concatWithSeparator(', ', s, 'x', s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> -		, x, 
--> a-a	aAa	a, x, a
--> Hello, World-Hello, World	Hello, WorldHELLO, WORLDhello, world	Hello, World, x, Hello, World
-->   café ÉTÉ -  café ÉTÉ 	  café ÉTÉ   CAFé ÉTÉ   café ÉtÉ 	  café ÉTÉ , x,   café ÉTÉ 
--> a,b,,c-a,b,,c	a,b,,cA,B,,Ca,b,,c	a,b,,c, x, a,b,,c
--> x\ny-x\ny	x\nyX\nYx\ny	x\ny, x, x\ny
SELECT concat(s), concat(s, s), concat(s, 1) FROM values('s FixedString(3)', '', 'a', 'Abc');
--> 	\0\0\0\0\0\0	\0\0\01
--> a	a\0\0a\0\0	a\0\01
--> Abc	AbcAbc	Abc1
SELECT concat(), concat(1.5), concat([1]), concat('a', [1], (1, 'b'), toDate(1), true), concat('a', NULL), concat_ws('-');
--> 	1.5	[1]	a[1](1,\'b\')1970-01-02true	\N	
SELECT concat([1], [-1], []) AS a, toTypeName(a), concat((1, 2), ('a', 3)), concat(map(1, 2), map(3, 4));
--> [1,-1]	Array(Int16)	(1,2,'a',3)	{1:2,3:4}
SELECT length(concat(s, s, s)) FROM (SELECT repeat('ab', number * 100) AS s FROM numbers(4));
--> 0
--> 600
--> 1200
--> 1800
SELECT arrayStringConcat([1, NULL, 2], ','), arrayStringConcat([]), arrayStringConcat([[1], [2]], '-'), arrayStringConcat([toFixedString('a', 2)]);
--> 1,2		[1]-[2]	a
SELECT concatWithSeparator(materialize('-'), 'a', 'b');
--! ILLEGAL_COLUMN

-- Parts
SELECT n, substring(s, n), substring(s, n, 3), substring(s, n, -1), substring(s, 2, n), left(s, n), right(s, n) FROM (SELECT materialize('hello') AS s, toInt8(number) - 7 AS n FROM numbers(15));
--> -7	hello	h	hell			
--> -6	hello	he	hell			
--> -5	hello	hel	hell			
--> -4	ello	ell	ell		h	o
--> -3	llo	llo	ll	e	he	lo
--> -2	lo	lo	l	el	hel	llo
--> -1	o	o		ell	hell	ello
--> 0						
--> 1	hello	hel	hell	e	h	o
--> 2	ello	ell	ell	el	he	lo
--> 3	llo	llo	ll	ell	hel	llo
--> 4	lo	lo	l	ello	hell	ello
--> 5	o	o		ello	hello	hello
--> 6				ello	hello	hello
--> 7				ello	hello	hello
SELECT n, substringUTF8(s, n), substringUTF8(s, n, 3), substringUTF8(s, n, -1), leftUTF8(s, n), rightUTF8(s, n) FROM (SELECT materialize('hél€o') AS s, toInt8(number) - 7 AS n FROM numbers(15));
--> -7	hél€o	hél	hél€o		
--> -6	hél€o	hél	hél€o		
--> -5	hél€o	hél	hél€		
--> -4	él€o	él€	él€	h	o
--> -3	l€o	l€o	l€	hé	€o
--> -2	€o	€o	€	hél	l€o
--> -1	o	o		hél€	él€o
--> 0					
--> 1	hél€o	hél	hél€	h	o
--> 2	él€o	él€	él€	hé	€o
--> 3	l€o	l€o	l€	hél	l€o
--> 4	€o	€o	€	hél€	él€o
--> 5	o	o		hél€o	hél€o
--> 6				hél€o	hél€o
--> 7				hél€o	hél€o
SELECT substring(s, 2, 3), hex(substring(s, -2)), SUBSTRING(s FROM 1 FOR 1), left(s, 2), right(s, 3), mid(s, 2.5, 4294967296) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 					
--> 	61	a	a	a	
--> ell	6C64	H	He	rld	ello, World
-->  ca	8920	 	  	É 	 café ÉTÉ 
--> ,b,	2C63	a	a,	,,c	,b,,c
--> \ny	0A79	x	x\n	x\ny	\ny
SELECT substring(s, 2), left(s, 2), toTypeName(substring(s, 1)) FROM values('s FixedString(3)', '', 'a', 'Abc');
--> \0\0	\0\0	String
--> \0\0	a\0	String
--> bc	Ab	String
SELECT substring(e, 2) FROM values('e Enum8(\'abc\' = 1, \'Xb\' = 2)', 'abc', 'Xb');
--> bc
--> b
SELECT hex(substringUTF8(s, 2, 1)), hex(substringUTF8(s, -2, 1)), hex(rightUTF8(s, 2)), hex(leftUTF8(s, -1)) FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 80	62	62E282	8080
--> 41	65	6566	FF41F862636465
--> C3	62	62C3	E26162C3
SELECT substring('hello', 0), substring('hello', 2, 18446744073709551615);
--> 	ell
SELECT substring(s, 0) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--! ZERO_ARRAY_OR_TUPLE_INDEX
SELECT substringUTF8(s, 1) FROM values('s FixedString(3)', '', 'a', 'Abc');
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT substringIndex('a.b.c', '.', n), substringIndexUTF8('aébéc', 'é', n) FROM values('n Int8', -3, -2, -1, 0, 1, 2, 3);
--> a.b.c	aébéc
--> b.c	béc
--> c	c
--> 	
--> a	a
--> a.b	aéb
--> a.b.c	aébéc
SELECT substringIndex('a..b', '..', 1);
--! BAD_ARGUMENTS
SELECT trimBoth(s), trimLeft(s), trimRight(s), trim(BOTH 'ac,' FROM s), trimLeft(s, '') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 				
--> a	a	a		a
--> Hello, World	Hello, World	Hello, World	Hello, World	Hello, World
--> café ÉTÉ	café ÉTÉ 	  café ÉTÉ	  café ÉTÉ 	  café ÉTÉ 
--> a,b,,c	a,b,,c	a,b,,c	b	a,b,,c
--> x\ny	x\ny	x\ny	x\ny	x\ny
SELECT trim(s), trimRight(s, '\0') FROM values('s FixedString(3)', '', 'a', 'Abc');
--> \0\0\0	
--> a\0\0	a
--> Abc	Abc
SELECT trimBoth('a', materialize('a'));
--! ILLEGAL_COLUMN

-- Padding
SELECT leftPad(s, 7), rightPad(s, 7, 'xy'), lpad(s, 2, ''), leftPadUTF8(s, 6, 'ñx'), rightPadUTF8(s, 12, '€') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
-->        	xyxyxyx	  	ñxñxñx	€€€€€€€€€€€€
-->       a	axyxyxy	 a	ñxñxña	a€€€€€€€€€€€
--> Hello, 	Hello, 	He	Hello,	Hello, World
-->   café	  café	  	  café	  café ÉTÉ €
-->  a,b,,c	a,b,,cx	a,	a,b,,c	a,b,,c€€€€€€
-->     x\ny	x\nyxyxy	x\n	ñxñx\ny	x\ny€€€€€€€€€
SELECT hex(leftPadUTF8(s, 5, 'x')), hex(leftPadUTF8(s, 2, 'x')) FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 787880806162E282	80806162
--> FF41F86263	FF41
--> 78E26162C3	E261
SELECT repeat('ab', n), concat('[', space(n), ']') FROM values('n Int8', -1, 0, 2);
--> 	[]
--> 	[]
--> abab	[  ]
SELECT leftPad('a', -1);
--! INDEX_OF_POSITIONAL_ARGUMENT_IS_OUT_OF_RANGE
SELECT leftPad('a', 1000001);
--! TOO_LARGE_STRING_SIZE
SELECT repeat('a', 1000001);
--! TOO_LARGE_STRING_SIZE
SELECT repeat(repeat('a', 1000000), 2000);
--! TOO_LARGE_STRING_SIZE
SELECT space(1000001);
--! TOO_LARGE_STRING_SIZE

-- Bytes and numbers
SELECT hex(char(65, 322, -1, 67.9, number)) FROM numbers(2);
--> 4142FF4300
--> 4142FF4301
SELECT char();
--! TOO_FEW_ARGUMENTS_FOR_FUNCTION
SELECT hex(s), unhex(hex(s)) = s FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 	1
--> 61	1
--> 48656C6C6F2C20576F726C64	1
--> 2020636166C3A920C38954C38920	1
--> 612C622C2C63	1
--> 780A79	1
SELECT hex(0), hex(256), hex(-1), hex(toInt16(-2)), hex(toInt128(-2)), hex(toUInt256(256)), hex(true), hex(toDate(1)), hex(toDateTime(256));
--> 00	0100	FF	FFFE	FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFE	0100	01	01	0100
SELECT hex(1.5), hex(toFloat32(1)), hex(toDecimal32(1.5, 2)), hex(toDecimal128(-1.5, 2));
--> 000000000000F83F	0000803F	96000000	6AFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
SELECT hex(toUUID('00000000-0000-0001-0000-000000000002')), hex(toIPv4('0.1.2.3')), hex(toIPv6('::1')), hex(toFixedString('a', 2));
--> 00000000000000010000000000000002	010203	00000000000000000000000000000001	6100
SELECT hex(unhex(s)) FROM values('s String', '', 'abc', 'zz', 'g', '1z');
-->
--> 0ABC
--> EF
--> FF
--> 0F
SELECT hex([1]);
--! ILLEGAL_TYPE_OF_ARGUMENT
