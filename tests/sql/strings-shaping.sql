-- Case, and parts by character.
SELECT lowerUTF8(s), upperUTF8(s), initcap(s), initcapUTF8(s), reverseUTF8(s) FROM values('s String', '', 'plain ASCII_1a', 'éCOLE Яр', 'ΟΔΟΣ ΣΑ', 'Straße', 'ȺȾ ɐɐ', '𐐀😀');
--> 				
--> plain ascii_1a	PLAIN ASCII_1A	Plain Ascii_1a	Plain Ascii_1a	a1_IICSA nialp
--> école яр	ÉCOLE ЯР	éCole Яр	École Яр	рЯ ELOCé
--> οδος σα	ΟΔΟΣ ΣΑ	ΟΔΟΣ ΣΑ	Οδοσ Σα	ΑΣ ΣΟΔΟ
--> straße	STRASSE	StraßE	Straße	eßartS
--> ⱥⱦ ɐɐ	ȺȾ ⱯⱯ	ȺȾ ɐɐ	ȺȾ ɐɐ	ɐɐ ȾȺ
--> 𐐨😀	𐐀😀	𐐀😀	𐐀😀	😀𐐀
SELECT substringUTF8(s, n), substringUTF8(s, n, 2), substringUTF8(s, 2, n), leftUTF8(s, n), rightUTF8(s, n), substring(s, 1, n * 4611686018427387904 + 1) = '', substringIndexUTF8(s, 'é', n) FROM values('s String, n Int64', ('aébéc', 1), ('aébéc', 2), ('aébéc', -2), ('aébéc', 0), ('aébéc', 9), ('é', -1));
--> aébéc	aé	é	a	c	0	a
--> ébéc	éb	éb	aé	éc	1	aéb
--> éc	éc	éb	aéb	béc	1	béc
--> 					0	
--> 		ébéc	aébéc	aébéc	0	aébéc
--> é	é				1	
SELECT startsWithUTF8(s, t), endsWithUTF8(s, t), startsWithCaseInsensitive(s, t), endsWithCaseInsensitive(s, t), startsWithCaseInsensitiveUTF8(s, t), endsWithCaseInsensitiveUTF8(s, t) FROM values('s String, t String', ('é', '\xC3'), ('é', '\xA9'), ('Été', 'é'), ('Mill', 'mI'), ('Mill', 'LL'), ('a', ''), ('', 'a'), ('Σσ', 'Σ'));
--> 0	0	1	0	0	0
--> 0	0	0	1	0	0
--> 0	1	0	1	1	1
--> 0	0	1	0	1	0
--> 0	0	0	1	0	1
--> 1	1	1	1	1	1
--> 0	0	0	0	0	0
--> 1	0	1	0	1	1
SELECT firstLine(s), basename(s), appendTrailingCharIfAbsent(s, '/'), reverseBySeparator(s), reverseBySeparator(s, '/'), regexpQuoteMeta(s), compareSubstrings(s, 'a/c', 1, 1, 2) FROM values('s String', '', 'a/b\\c.d', 'x/\r\ny/', 'a/c{1}\0');
--> 						-1
--> a/b\\c.d	c.d	a/b\\c.d/	d.a/b\\c	b\\c.d/a	a/b\\\\c\\.d	-1
--> x/		x/\r\ny/	x/\r\ny/	/\r\ny/x	x/\r\ny/	-1
--> a/c{1}\0	c{1}\0	a/c{1}\0/	a/c{1}\0	c{1}\0/a	a/c\\{1}\\\0	0
SELECT overlay(s, 'XY', n), overlay(s, 'XY', 2, n), overlayUTF8('éàüö', 'ß', n), OVERLAY(s PLACING '-' FROM 2 FOR 3) FROM values('s String, n Int8', ('abcde', 0), ('abcde', 1), ('abcde', 5), ('abcde', 9), ('abcde', -2), ('', -9));
--> abcdeXY	aXYbcde	éàüöß	a-e
--> XYcde	aXYcde	ßàüö	a-e
--> abcdXY	aXY	éàüöß	a-e
--> abcdeXY	aXY	éàüöß	a-e
--> abcXY	aXYde	éàßö	a-e
--> XY	XY	ßàüö	-
SELECT translate(s, 'abca', 'xyz'), translateUTF8(s, 'éab', '€ü'), translate(toFixedString(s, 6), 'a', 'b') FROM values('s String', '', 'abcé', 'cabd');
--> 		\0\0\0\0\0\0
--> yzé	üc€	bbcé\0
--> zyd	cüd	cbbd\0\0
SELECT translate(s, 'a', 'xy') FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT translate(s, 'é', 'xy') FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT replaceAll(s, 'aa', t), replaceOne(s, 'aa', t), length(replaceAll(repeat(s, 300), 'a', t)) FROM values('s String, t String', ('aaaaa', '$&'), ('b', 'x'), ('baab', ''), ('', 'x'));
--> $&$&a	$&aaa	3000
--> b	b	300
--> bb	bb	600
--> 		0

-- Joining and formatting.
SELECT format('{}: {{ {} }}', s, n), format('{1}{0}{1}', s, [n]), concatAssumeInjective(s, n, true), concatWithSeparatorAssumeInjective('-', s, n) FROM values('s String, n Nullable(Int8)', ('a', -1), ('', NULL));
--> a: { -1 }	[-1]a[-1]	a-1true	a--1
--> \N	[NULL][NULL]	\N	\N
SELECT format('{}{0}', s) FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT format('{1}', s) FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT format('{', s) FROM values('s String', 'a');
--! BAD_ARGUMENTS
-- differs: ClickHouse no longer has these names.
SELECT concatWs('-', s, 'b'), concatWsAssumeInjective('', s, 1) FROM values('s Nullable(String)', 'a', NULL);
--> a-b	a1
--> \N	\N
SELECT printf('%d|%5i|%-5d|%+05d|% .3d|%#x|%#o|%hhX|%u|%%', n, n, n, n, n, n, n, n, n) FROM values('n Int32', 0, 42, -300);
--> 0|    0|0    |+0000| 000|0|0|0|0|%
--> 42|   42|42   |+0042| 042|0x2a|052|2A|42|%
--> -300| -300|-300 |-0300|-300|0xfffffffffffffed4|01777777777777777777324|D4|18446744073709551316|%
SELECT printf('%f|%.0f|%10.2e|%G|%#.3g|%a|%+08.1f', x, x, x, x, x, x, x) FROM values('x Float64', 0, 2.5, -0.000012345, 999999.5, 1e22, inf, nan);
--> 0.000000|0|  0.00e+00|0|0.00|0x0p-1022|+00000.0
--> 2.500000|2|  2.50e+00|2.5|2.50|0x1.4p+1|+00002.5
--> -0.000012|-0| -1.23e-05|-1.2345E-05|-1.23e-05|-0x1.9e3abe16fc70dp-17|-00000.0
--> 999999.500000|1000000|  1.00e+06|1E+06|1.00e+06|0x1.e847fp+19|+999999.5
--> 10000000000000000000000.000000|10000000000000000000000|  1.00e+22|1E+22|1.00e+22|0x1.0f0cf064dd592p+73|+10000000000000000000000.0
--> inf|inf|       inf|INF|inf|inf|    +inf
--> nan|nan|       nan|NAN|nan|nan|    +nan
SELECT printf(f, s, 65) FROM values('f String, s String', ('%4s|%c', '中'), ('%-4.1s|%3c', 'éa'));
-->   中|A
--> é   |  A
SELECT printf('%d', s) FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT printf('%s %s', s) FROM values('s String', 'a');
--! NUMBER_OF_ARGUMENTS_DOESNT_MATCH
-- differs: ClickHouse tries to make the string.
SELECT printf('%999999999d', number) FROM numbers(1);
--! TOO_LARGE_STRING_SIZE

-- Splitting.
SELECT alphaTokens(s), splitByAlpha(s, 2), splitByNonAlpha(s), splitByWhitespace(s, 2), splitByChar(',', s, 2), splitByString(', ', s, 2), splitByChar(',', s)[-1] FROM values('s String', '', ' a1b, é_c,, d ', ',');
--> []	[]	[]	[]	['']	['']	
--> ['a','b','c','d']	['a','b']	['a1b','é','c','d']	['a1b,','é_c,,']	[' a1b',' é_c']	[' a1b','é_c,']	 d 
--> []	[]	[]	[',']	['','']	[',']	
SELECT alphaTokens(s, 2), splitByNonAlpha(s, 2), splitByWhitespace(s, 1), splitByChar(',', s, 2), splitByChar(',', s, 1), splitByString(', ', s, 2), splitByString('', s, 2), splitByRegexp(',+', s, 2) FROM values('s String', '', ' a1b, é_c,, d ', ',') SETTINGS splitby_max_substrings_includes_remaining_string = 1;
--> []	[]	[]	['']	['']	['']	[]	['']
--> ['a','b, é_c,, d ']	['a1b','é_c,, d ']	['a1b, é_c,, d ']	[' a1b',' é_c,, d ']	[' a1b, é_c,, d ']	[' a1b','é_c,, d ']	[' ','a1b, é_c,, d ']	[' a1b',' é_c,, d ']
--> []	[]	[',']	['','']	[',']	[',']	[',']	['','']
SELECT part, arrayMap(x -> splitByChar('=', x), splitByChar('&', s)), arrayFlatten(arrayMap(x -> splitByChar('=', x), splitByChar('&', s))) FROM values('s String', 'a=1&bb=22=3&', 'c') ARRAY JOIN splitByChar('&', s) AS part;
--> a=1	[['a','1'],['bb','22','3'],['']]	['a','1','bb','22','3','']
--> bb=22=3	[['a','1'],['bb','22','3'],['']]	['a','1','bb','22','3','']
--> 	[['a','1'],['bb','22','3'],['']]	['a','1','bb','22','3','']
--> c	[['c']]	['c']
SELECT ngrams(s, 2), naiveBayesNgrams(s, 2, 'token', '<', '>'), naiveBayesNgrams(s, 3, 'codepoint', '0x20AC'), length(naiveBayesNgrams(s, 2, 'byte', '', '33')) FROM values('s String', '', 'é', 'a  bc');
--> []	['< >']	[]	0
--> []	['< é','é >']	['€€é']	2
--> ['a ','  ',' b','bc']	['< a','a bc','bc >']	['€€a','€a ','a  ','  b',' bc']	5
SELECT ngrams(s, 0) FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT naiveBayesNgrams(s, 2, 'byte', '256') FROM values('s String', 'a');
--! BAD_ARGUMENTS
SELECT sparseGrams(s), sparseGramsUTF8(s, 4, 6), sparseGramsHashes(s, 9), sparseGramsHashesUTF8(s, 3, 100, 5) FROM values('s String', '', 'ab', 'aaaaa', 'the old millrace');
--> []	[]	[]	[]
--> []	[]	[]	[]
--> ['aaa','aaa','aaa']	['aaaa','aaaa']	[]	[]
--> ['the','he ','the ','e o',' ol','old','ld ','old ',' old ','d m',' mi','d mi','mil','ill','llr','illr','millr','lra','millra','d millra','rac','ace','race']	['the ','he o','e ol','he ol','the ol',' old','old ','ld m','old m',' old m','d mi',' mil','mill',' mill','illr','llra','lrac','llrac','illrac','race']	[667160956,2225843187,2680689844,2900244292,395187391,3406894517,2018235791,3295983465,1741231361,1832254854,2194965142,1664754229,2499699059]	[1850715988,326223229,2202132282,369103307]
SELECT sparseGramsUTF8(s) FROM values('s String', 'мельница');
--> ['мел','ель','льн','ьни','льни','ниц','льниц','ица']
SELECT sparseGrams(s, 2) FROM values('s String', 'a');
--! BAD_ARGUMENTS

-- Distances and keys.
SELECT mismatches(s, t), editDistance(s, t), editDistanceUTF8(s, t), damerauLevenshteinDistance(s, t), stringJaccardIndex(s, t), stringJaccardIndexUTF8(s, t), round(jaroSimilarity(s, t), 12), round(jaroWinklerSimilarity(s, t), 12) FROM values('s String, t String', ('', ''), ('', 'éa'), ('ca', 'abc'), ('abcdef', 'bcadef'), ('millrace', 'millarce'), ('été', 'ètè'), ('a', 'b'));
--> 0	0	0	0	0	0	0	0
--> 3	3	3	3	0	0	3	3
--> 3	3	3	3	0.6666666666666666	0.6666666666666666	0	0
--> 3	2	2	2	1	1	0.916666666667	0.916666666667
--> 2	2	2	1	1	1	0.958333333333	0.975
--> 2	2	2	2	0.5	0.3333333333333333	0.733333333333	0.76
--> 1	1	1	1	0	0	0	0
SELECT editDistanceUTF8(s, 'a') FROM values('s String', '\xC3');
--! BAD_ARGUMENTS
SELECT editDistance(repeat(s, 70000), 'a') FROM values('s String', 'b');
--! TOO_LARGE_STRING_SIZE
SELECT soundex(s), naturalSortKey(s), stringBytesUniq(s), round(stringBytesEntropy(s), 12) FROM values('s String', '', 'Ashcroft', 'Pfeiffer 007', 'v1.10.0', '123456789 1234567890123456789 123456789012345678901');
--> 0000		0	0
--> A226	Ashcroft	8	3
--> P160	Pfeiffer 07	8	2.855388542208
--> V000	v01.110.00	4	1.950212064915
--> 0000	80123456789 901234567890123456789 920123456789012345678901	11	3.414743257619
SELECT substring(naturalSortKey(repeat('7', n)), 1, 9) FROM values('n UInt16', 20, 99, 100, 1000);
--> 917777777
--> 998777777
--> 999310077
--> 999410007

-- The shapes of queries.
SELECT normalizeQuery(s), normalizeQueryKeepNames(s), normalizedQueryHash(s), normalizedQueryHashKeepNames(s) FROM values('s String', ' SELECT 1 , -2,\'a\'\'b\' /* x /* y */ */ FROM t123 -- z', 'f123(`a b`, "c", [1.5e3, x\'ff\', y])', 't.1.2 + $a$b$a$ - .5', 'a, 1, ', 'a ! b', 'a \'open', '1a 0x1p3');
--> SELECT ?.. FROM `?` 	SELECT ?.. FROM t123 	17138307560571305915	11309535538279995329
--> f123(`?`, "c", [?.., y])	f123(`a b`, "c", [?.., y])	11774892804716782955	5797310186823490473
--> t.?.? + ? - ?	t.?.? + ? - ?	10374836098219958584	10374836098219958584
--> a, ?, 	a, ?, 	12128604729060711057	12128604729060711057
--> a 	a 	10863254463029944905	10863254463029944905
--> a 	a 	10863254463029944905	10863254463029944905
--> 1a ?	1a ?	7129522985719210664	7129522985719210664

-- A result that is fed back to the same call, and text that is read four bytes at a time.
SELECT hex(arrayFold((acc, x) -> reverse(acc), [1, 2, 3], s)), hex(arrayFold((acc, x) -> replaceAll(acc, 'a', 'aba'), [1, 2], s)), arrayFold((acc, x) -> base64Encode(acc), [1, 2], s), hex(lower(s)), hex(upper(s)) FROM values('s String', 'banana', '@AZ[`az{\xC1\xE1\xDA\xFAz');
--> 616E616E6162	62616261626162616E616261626162616E61626162616261	WW1GdVlXNWg=	62616E616E61	42414E414E41
--> 7AFADAE1C17B7A61605B5A4140	40415A5B60616261626162617A7BC1E1DAFA7A	UUVGYVcyQmhlbnZCNGRyNmVnPT0=	40617A5B60617A7BC1E1DAFA7A	40415A5B60415A7BC1E1DAFA5A
