-- Checksums, and bytes written as text.
SELECT CRC32(s), CRC32IEEE(s), CRC64(s), crc32(toFixedString(s, 30)) FROM values('s String', '', 'a', 'mill', 'a weir across the river', '\xFF\0\x80');
--> 0	0	0	278197
--> 3904355907	984961486	3219832958944941148	3313325040
--> 574753205	50779817	11576549531399057094	2352170951
--> 2853482248	3635710796	16067429858143537010	4051696129
--> 2892066527	1394653133	7027228148686425731	4023933393
SELECT base32Encode(s), base58Encode(s), base64Encode(s), base64URLEncode(s), to_base64(s) FROM values('s String', '', 'a', 'ab', 'abc', 'abcd', 'abcde', '\0\0\xFB\xFF?', 'a weir across the river');
--> 				
--> ME======	2g	YQ==	YQ	YQ==
--> MFRA====	8Qq	YWI=	YWI	YWI=
--> MFRGG===	ZiCa	YWJj	YWJj	YWJj
--> MFRGGZA=	3VNr6P	YWJjZA==	YWJjZA	YWJjZA==
--> MFRGGZDF	BzFRgmr	YWJjZGU=	YWJjZGU	YWJjZGU=
--> AAAPX7Z7	112TeJJ	AAD7/z8=	AAD7_z8	AAD7/z8=
--> MEQHOZLJOIQGCY3SN5ZXGIDUNBSSA4TJOZSXE===	31MVQzWNFC36SbxNUVkwP8k6N2CxPzqF	YSB3ZWlyIGFjcm9zcyB0aGUgcml2ZXI=	YSB3ZWlyIGFjcm9zcyB0aGUgcml2ZXI	YSB3ZWlyIGFjcm9zcyB0aGUgcml2ZXI=
SELECT countIf(base32Decode(base32Encode(s)) = s AND base58Decode(base58Encode(s)) = s AND FROM_BASE64(base64Encode(s)) = s AND base64URLDecode(base64URLEncode(s)) = s) FROM (SELECT repeat(char(number, number * 7, 0), number) AS s FROM numbers(120));
--> 120
SELECT hex(tryBase64Decode(s)), hex(tryBase64URLDecode(s)) FROM values('s String', 'YQ', 'YQ=', 'YR==', 'YQ===', 'Y', ' YW\nJj ', 'YQ==YQ==', 'YW-_', 'YW+/', '====');
--> 	61
--> 	61
--> 61	61
--> 	
--> 	
--> 616263	616263
--> 	
--> 	616FBF
--> 616FBF	616FBF
--> 	
SELECT hex(tryBase32Decode(s)) FROM values('s String', 'me======', 'ME', 'MF======', 'MFR=====', 'MFRGG===', 'M E======', '========');
--> 61
-->
-->
-->
--> 616263
-->
-->
SELECT hex(tryBase58Decode(s)), length(tryBase58Decode(s, 32)), hex(tryBase58Decode(s, 5)) FROM values('s String', '', '112', '0', '11111111111111111111111111111112');
--> 	0	
--> 000001	0	000001
--> 	0	
--> 0000000000000000000000000000000000000000000000000000000000000001	32	0000000000000000000000000000000000000000000000000000000000000001
SELECT base64Decode(s) FROM values('s String', 'YQ==', 'Y');
--! INCORRECT_DATA
SELECT base58Decode(s, 32) FROM values('s String', '2');
--! INCORRECT_DATA
SELECT base58Encode(s) FROM values('s String', 'weir') SETTINGS function_base58_max_input_size = 3;
--! TOO_LARGE_STRING_SIZE
SELECT conv(s, 10, 16), conv(s, 16, 2), conv(n, 8, b) FROM values('s String, n Int16, b UInt8', (' 12x', 19, 36), ('-12', -7, 10), ('99999999999999999999', 0, 2), ('z', 777, 3));
--> C	10010	1
--> FFFFFFFFFFFFFFF4	1111111111111111111111111111111111111111111111111111111111101110	18446744073709551609
--> FFFFFFFFFFFFFFFF	1111111111111111111111111111111111111111111111111111111111111111	0
--> 0	0	200221
SELECT conv(s, 10, 37) FROM values('s String', '1');
--! BAD_ARGUMENTS

-- UTF-8 and other character sets.
SELECT isValidUTF8(s), isASCII(s), hex(toValidUTF8(s)) FROM values('s String', '', 'plain text', 'é€😀', '\xFF\xFFa', 'a\xE2\x82', '\xED\xA0\x80', '\xC0\x80b\x80', '\xF4\x90\x80\x80', '\xF0aa');
--> 1	1	
--> 1	1	706C61696E2074657874
--> 1	0	C3A9E282ACF09F9880
--> 0	0	EFBFBD61
--> 0	0	61EFBFBD
--> 0	0	EFBFBD
--> 0	0	EFBFBD62EFBFBD
--> 0	0	EFBFBD
--> 0	0	EFBFBD
SELECT hex(normalizeUTF8NFC(s)), hex(normalizeUTF8NFD(s)), normalizeUTF8NFKC(s), hex(normalizeUTF8NFKD(s)), normalizeUTF8NFKCCasefold(s), caseFoldUTF8(s), removeAccentsUTF8(s) FROM values('s String', '', 'Mill', 'e\xCC\x81É', 'ﬃ①', 'ẞΣςı', 'ꭰ한', 'a\xC2\xADb');
--> 						
--> 4D696C6C	4D696C6C	Mill	4D696C6C	mill	mill	Mill
--> C3A9C389	65CC8145CC81	éÉ	65CC8145CC81	éé	éé	eE
--> EFAC83E291A0	EFAC83E291A0	ffi1	66666931	ffi1	ffi①	ﬃ①
--> E1BA9ECEA3CF82C4B1	E1BA9ECEA3CF82C4B1	ẞΣςı	E1BA9ECEA3CF82C4B1	ssσσı	ssσσı	ẞΣςı
--> EAADB0ED959C	EAADB0E18492E185A1E186AB	ꭰ한	EAADB0E18492E185A1E186AB	Ꭰ한	Ꭰ한	ꭰ한
--> 61C2AD62	61C2AD62	a­b	61C2AD62	ab	a­b	a­b
SELECT normalizeUTF8NFC(s) FROM values('s String', '\xFF');
--! CANNOT_NORMALIZE_STRING
SELECT hex(convertCharset(s, 'utf-8', 'UTF-16')), hex(convertCharset(s, 'utf8', 'utf-32be')), convertCharset(s, 'utf8', 'utf-7'), hex(convertCharset(s, 'utf8', 'latin1')), hex(convertCharset(s, 'utf8', 'cp1251')), hex(convertCharset(s, 'utf8', 'Shift_JIS')), hex(convertCharset(s, 'utf8', 'gb18030')) FROM values('s String', '', 'a+é-', 'я€', '日😀');
--> 						
--> FFFE61002B00E9002D00	000000610000002B000000E90000002D	a+-+AOk--	612BE92D	612B1A2D	612BFCFC2D	612BA8A62D
--> FFFE4F04AC20	0000044F000020AC	+BE8grA-	1A1A	FF88	8491FCFC	A7F1A2E3
--> FFFEE5653DD800DE	000065E50001F600	+ZeXYPd4A-	1A1A	1A1A	93FAFCFC	C8D59439FC36
SELECT convertCharset(s, 'windows-1252', 'utf8'), hex(convertCharset(s, 'ISO-8859-9', 'utf8')), convertCharset(s, 'koi8-r', 'utf8'), convertCharset(s, 'utf-16', 'utf8'), convertCharset(s, 'ascii', 'utf8') FROM values('s String', '\x80\xFD', '\xFF\xFEab', 'abc');
--> €ý	C280C4B1	─Щ	能	��
--> ÿþab	C3BFC59F6162	ЪЧab	扡	��ab
--> abc	616263	abc	慢�	abc
SELECT convertCharset(s, 'utf8', 'runes') FROM values('s String', 'a');
--! CANNOT_CREATE_CHARSET_CONVERTER

-- XML and HTML.
SELECT encodeXMLComponent(s), hex(decodeXMLComponent(s)), hex(decodeHTMLComponent(s)) FROM values('s String', '<"\'>', '&amp;lt;', '&#65;&#X1F600;', '&#1114112;&#;', '&&AMP;&nGt;&copy', '&constructor;', '&#0000065;&#00000065;', '&#x000041;&#x0000041;');
--> &lt;&quot;&apos;&gt;	3C22273E	3C22273E
--> &amp;amp;lt;	266C743B	266C743B
--> &amp;#65;&amp;#X1F600;	41F09F9880	41F09F9880
--> &amp;#1114112;&amp;#;	2623313131343131323B26233B	2623313131343131323B26233B
--> &amp;&amp;AMP;&amp;nGt;&amp;copy	2626414D503B266E47743B26636F7079	2626E289ABE2839226636F7079
--> &amp;constructor;	26636F6E7374727563746F723B	26636F6E7374727563746F723B
--> &amp;#0000065;&amp;#00000065;	41262330303030303036353B	41262330303030303036353B
--> &amp;#x000041;&amp;#x0000041;	41262378303030303034313B	41262378303030303034313B
SELECT extractTextFromHTML(s) FROM values('s String', ' a \n b<i>c</i>', 'a<!-- <b> -->c', 'a <![CDATA[ <x>  y ]]>b', 'a<script x>1 < 2</script >b', '<style><![CDATA[</style>]]>x</style>y', '<script:a>x</script:a>', 'a<b', 'a<!--b>c', 'a<![CDATA[b>c', 'a<style b');
--> a b c
--> a c
--> a <x>  y b
--> a b
--> y
--> x
--> a
--> a c
--> a b>c
--> a b

-- differs: the embedded ClickHouse lacks Punycode. The last three are samples B, L and S of RFC 3492, section 7.1.
SELECT punycodeEncode(s) AS p, punycodeDecode(p) = s FROM values('s String', '', 'mill', 'mühle', '😀', '他们为什么不说中文', '3年B組金八先生', '-> $1.00 <-');
--> 	1
--> mill-	1
--> mhle-0ra	1
--> e28h	1
--> ihqwcrb4cv8a8dqg056pqjye	1
--> 3B-ww4c5e180e575a65lsy2b	1
--> -> $1.00 <--	1
-- differs: the embedded ClickHouse lacks Punycode.
SELECT concat('[', tryPunycodeDecode(s), ']') FROM values('s String', 'mhle-0RA', 'mhle-0', 'ü-a', 'a-?', '99999999999999999999a', '-');
--> [mühle]
--> []
--> []
--> []
--> []
--> []
-- differs: the embedded ClickHouse lacks Punycode.
SELECT punycodeDecode(s) FROM values('s String', 'no punycode');
--! BAD_ARGUMENTS
-- differs: the embedded ClickHouse lacks IDNA.
SELECT idnaEncode(s) AS a, idnaDecode(a) FROM values('s String', 'WWW.Example.org', 'Straße。ＤＥ', 'xn--mhle-0ra.0x10', 'mü le/%41', '１２.é.');
--> www.example.org	www.example.org
--> xn--strae-oqa.de	straße.de
--> xn--mhle-0ra.0x10	mühle.0x10
--> xn--m le/%41-65a	mü le/%41
--> 12.xn--9ca.	12.é.
-- differs: the embedded ClickHouse lacks IDNA.
SELECT tryIdnaEncode(s) = '', idnaDecode(s) = s FROM values('s String', 'xn--', 'xn--?.org', '\xFF', '\xCC\x81a');
--> 1	1
--> 1	1
--> 1	1
--> 1	1
-- differs: the embedded ClickHouse lacks IDNA.
SELECT idnaEncode(s) FROM values('s String', 'xn--?');
--! BAD_ARGUMENTS
