SELECT IPv4NumToString(a), INET_NTOA(toIPv4(a)), IPv4NumToStringClassC(a), INET_ATON(IPv4NumToString(a)), hex(IPv4ToIPv6(a)), IPv4ToIPv6(toIPv4(a))
FROM values('a UInt32', 0, 151675748, 4294967295);
--> 0.0.0.0	0.0.0.0	0.0.0.xxx	0	00000000000000000000FFFF00000000	::ffff:0.0.0.0
--> 9.10.99.100	9.10.99.100	9.10.99.xxx	151675748	00000000000000000000FFFF090A6364	::ffff:9.10.99.100
--> 255.255.255.255	255.255.255.255	255.255.255.xxx	4294967295	00000000000000000000FFFFFFFFFFFF	::ffff:255.255.255.255
SELECT s, isIPv4String(s), isIPv6String(s), IPv4StringToNumOrNull(s), IPv4StringToNumOrDefault(s), IPv6NumToString(IPv6StringToNumOrNull(s)), hex(IPv6StringToNumOrDefault(s)), toIPv4OrNull(s), toIPv6OrNull(s)
FROM values('s String', '', '1.2.3.4', '1.2.3.04', '1.2.3.00004', '1.2.3.256', '1.2.3', '1.2.3.4.', '::', ':::', 'A::b', '1::2::3', '1::2:', '12345::', '::1.2.3.04',
  '1:2:3:4:5:6:7:8', '1:2:3:4::5:6:7:8', '1:2:3:4:5:6:7:8::', '1:2:3:4:5:6:7:1.2.3.4');
--> 	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1.2.3.4	1	0	16909060	16909060	::ffff:1.2.3.4	00000000000000000000FFFF01020304	1.2.3.4	::ffff:1.2.3.4
--> 1.2.3.04	0	0	\N	0	\N	00000000000000000000000000000000	1.2.3.4	::ffff:1.2.3.4
--> 1.2.3.00004	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1.2.3.256	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1.2.3	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1.2.3.4.	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> ::	0	1	\N	0	::	00000000000000000000000000000000	\N	::
--> :::	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> A::b	0	1	\N	0	a::b	000A000000000000000000000000000B	\N	a::b
--> 1::2::3	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1::2:	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 12345::	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> ::1.2.3.04	0	1	\N	0	::1.2.3.4	00000000000000000000000001020304	\N	::1.2.3.4
--> 1:2:3:4:5:6:7:8	0	1	\N	0	1:2:3:4:5:6:7:8	00010002000300040005000600070008	\N	1:2:3:4:5:6:7:8
--> 1:2:3:4::5:6:7:8	0	1	\N	0	1:2:3:4:5:6:7:8	00010002000300040005000600070008	\N	1:2:3:4:5:6:7:8
--> 1:2:3:4:5:6:7:8::	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
--> 1:2:3:4:5:6:7:1.2.3.4	0	0	\N	0	\N	00000000000000000000000000000000	\N	\N
SELECT IPv4StringToNum(s) FROM values('s String', '1.2.3.4', 'mill');
--! CANNOT_PARSE_IPV4
SELECT IPv6StringToNum(s) FROM values('s String', '::1', 'mill');
--! CANNOT_PARSE_IPV6
SELECT IPv4StringToNum(s), hex(INET6_ATON(s)) FROM values('s Nullable(String)', NULL, '1.2.3.4');
--> \N	\N
--> 16909060	00000000000000000000FFFF01020304
SELECT IPv4CIDRToRange(toIPv4('200.1.2.3'), n), IPv6CIDRToRange(toIPv6('ffff:1::abcd'), n) FROM values('n UInt8', 0, 9, 32, 121, 255);
--> ('0.0.0.0','255.255.255.255')	('::','ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff')
--> ('200.0.0.0','200.127.255.255')	('ff80::','ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff')
--> ('200.1.2.3','200.1.2.3')	('ffff:1::','ffff:1:ffff:ffff:ffff:ffff:ffff:ffff')
--> ('200.1.2.3','200.1.2.3')	('ffff:1::ab80','ffff:1::abff')
--> ('200.1.2.3','200.1.2.3')	('ffff:1::abcd','ffff:1::abcd')
SELECT cutIPv6(a, 3, 1), cutIPv6(a, 16, 0) FROM values('a IPv6', '1::ffff:ffff', '::ffff:1.2.3.4');
--> 1::ff00:0	::
--> ::ffff:1.2.3.0	::ffff:1.2.3.4
SELECT isIPAddressInRange(a, n), isIPAddressInRange(a, '1.2.2.0/23')
FROM values('a String, n String', ('1.2.3.4', '0.0.0.0/0'), ('1.2.4.4', '1.2.4.5/32'), ('::ffff:1.2.3.4', '1.2.3.0/24'), ('fe80::1', 'fe80::/127'), ('fe80::2', 'fe80::/127'));
--> 1	1
--> 0	0
--> 0	0
--> 1	0
--> 0	0
SELECT isIPAddressInRange(a, '128.0.0.0/1'), isIPAddressInRange(b, '8000::/1'), isIPAddressInRange(c, '::/0')
FROM values('a IPv4, b IPv6, c Nullable(String)', ('200.0.0.1', '1::', NULL), ('1.0.0.1', 'f000::', '::1'));
--> 1	0	0
--> 0	1	1
SELECT isIPAddressInRange('1.2.3.4', '1.2.3.4/33');
--! CANNOT_PARSE_TEXT
SELECT isIPAddressInRange('1.2.3.4', '1.2.3.4');
--! CANNOT_PARSE_TEXT
