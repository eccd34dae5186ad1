SELECT bin(a), hex(a), hex(b), bin(f), bin(s), hex(w) FROM values('a Int16, b UInt64, f Float32, s String, w Int128', (0, 4294967296, 1, '', 0), (-2, 18446744073709551615, -0.5, '\xFFa', 65536));
--> 00000000	00	0100000000	00000000000000001000000000111111		00
--> 1111111111111110	FFFE	FFFFFFFFFFFFFFFF	00000000000000000000000010111111	1111111101100001	010000
SELECT hex(unbin(s)), hex(unhex(s)) FROM values('s String', '', '1', '100000001', '000', '000000001', '0000000000000001', 'a1b0', 'xF');
--> 	
--> 01	01
--> 0101	0100000001
--> 00	0000
--> 01	0000000001
--> 0001	0000000000000001
--> 0E	A1B0
--> 03	FF
SELECT bitmaskToArray(a), bitmaskToList(a), bitPositionsToArray(a), bitPositionsToArray(toInt256(a) * 1024)[1] FROM values('a Int8', 0, 5, -3);
--> []		[]	0
--> [1,4]	1,4	[0,2]	10
--> [1,4,8,16,32,64,-128]	1,4,8,16,32,64,-128	[0,2,3,4,5,6,7]	10
SELECT mortonEncode(x, y), mortonEncode(x, y, x), mortonEncode((1, 3), x, y), mortonDecode(3, x), mortonDecode((2, 1), x)
FROM values('x UInt64, y UInt16', (0, 0), (1000, 7), (18446744073709551615, 65535));
--> 0	0	0	(0,0,0)	(0,0)
--> 349290	766937746	482400	(14,4,6)	(2,30)
--> 6148914694099828735	6588203304889614335	6734525614211423605	(2097151,2097151,2097151)	(65535,4294967295)
SELECT hilbertEncode(x, y), hilbertEncode((1, 3), x, y), hilbertEncode(tuple(2), x), hilbertDecode(2, x), hilbertDecode((2, 1), x)
FROM values('x UInt64, y UInt16', (0, 1), (1000, 7), (4294967295, 9), (18446744073709551615, 65535));
--> 1	234	0	(0,0)	(0,0)
--> 349397	4191424	4000	(30,6)	(7,3)
--> 6148914691236517270	0	17179869180	(0,65535)	(0,32767)
--> 0	0	18446744073709551612	(0,4294967295)	(0,2147483647)
SELECT mortonEncode((1, 9), 1, 1);
--! ARGUMENT_OUT_OF_BOUND
SELECT hilbertEncode(1, 2, 3);
--! TOO_MANY_ARGUMENTS_FOR_FUNCTION
SELECT hilbertDecode(3, 1);
--! ARGUMENT_OUT_OF_BOUND
SELECT sqid(a), sqidEncode(a, 0, a), sqidDecode(sqidEncode(a, 0, a)) FROM values('a UInt64', 0, 61, 18446744073709551615);
--> bM	jfwVp0	[0,0,0]
--> Ukp	3T0WPpPs	[61,0,61]
--> eIkvoXH40Lmd	i8CRgcNUwyeGDafwrOc67H1Pmp	[18446744073709551615,0,18446744073709551615]
SELECT sqidDecode(s) FROM values('s String', '', 'a', 'no-id', 'zzzzzzzzzzzzzzzzzzzzzzzzzzzz');
--> []
--> []
--> []
--> [13878765691214238980]
