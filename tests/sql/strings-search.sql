-- Substrings
SELECT startsWith(s, 'a'), endsWith(s, 'c'), startsWith(s, ''), endsWith('a', s), startsWith(s, s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	1	1	1
--> 1	0	1	1	1
--> 0	0	1	0	1
--> 0	0	1	0	1
--> 1	1	1	0	1
--> 0	0	1	0	1
SELECT startsWith(s, 'a\0'), endsWith(s, 'a'), startsWith('a', s) FROM values('s FixedString(3)', '', 'a', 'Abc');
--> 0	0	0
--> 1	0	0
--> 0	0	0
SELECT startsWith([1, 2], [1]), endsWith([1, 2], []), endsWith([1], [-1, 1]), startsWith([NULL, 1], [NULL]);
--> 1	1	0	1
SELECT position(s, 'o'), position(s, ''), position(s, 'ÉTÉ'), positionUTF8(s, 'ÉTÉ'), locate(',', s), POSITION('b' IN s), position('xa', s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	1	0	0	0	0	1
--> 0	1	0	0	0	0	2
--> 5	1	0	0	6	0	0
--> 0	1	9	8	0	0	0
--> 0	1	0	0	2	3	0
--> 0	1	0	0	0	0	0
SELECT positionCaseInsensitive(s, 'O, wORL'), instr(s, 'A'), positionCaseInsensitive(s, 'été'), positionCaseInsensitiveUTF8(s, 'été') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	0	0
--> 0	1	0	0
--> 5	0	0	0
--> 0	4	0	8
--> 0	1	0	0
--> 0	0	0	0
SELECT position(s, 'a', number), position(s, '', number), positionUTF8(s, 'a', number), positionUTF8(s, '', number), countSubstrings(s, 'a', number) FROM (SELECT materialize('aéa') AS s, number FROM numbers(7));
--> 1	1	1	1	2
--> 1	1	1	1	2
--> 4	2	3	2	1
--> 4	3	3	3	1
--> 4	4	0	4	1
--> 0	5	0	0	0
--> 0	0	0	0	0
SELECT positionUTF8(s, 'b'), positionUTF8(s, 'b', 2), position(s, '\xe2\x82') FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 2	2	5
--> 4	4	0
--> 3	3	0
SELECT position(e, 'b'), e LIKE 'a%', match(e, '^X') FROM values('e Enum8(\'abc\' = 1, \'Xb\' = 2)', 'abc', 'Xb');
--> 2	1	0
--> 2	0	1
SELECT countSubstrings(s, 'l'), countSubstrings(s, ''), countSubstringsCaseInsensitive(s, 'H'), countSubstringsCaseInsensitiveUTF8(s, 'é') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	0	0
--> 0	0	0	0
--> 3	0	1	0
--> 0	0	0	3
--> 0	0	0	0
--> 0	0	0	0
SELECT position(s, 'a') FROM values('s FixedString(3)', '', 'a', 'Abc');
--! ILLEGAL_COLUMN
SELECT position('a', 'a', -1);
--! ILLEGAL_TYPE_OF_ARGUMENT

-- LIKE
SELECT s LIKE '', s LIKE '%', s LIKE 'a', s LIKE 'a%', s LIKE '%d', s LIKE '%l%o%', s LIKE 'a%a', s NOT LIKE '%,%', s LIKE 'x%y' FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 1	1	0	0	0	0	0	1	0
--> 0	1	1	1	0	0	0	1	0
--> 0	1	0	0	1	1	0	0	0
--> 0	1	0	0	0	0	0	1	0
--> 0	1	0	1	0	0	0	0	0
--> 0	1	0	0	0	0	0	1	1
SELECT s LIKE '_', s LIKE '%caf_ %', s LIKE 'x_y', s LIKE '%_,%_', s LIKE '.%' FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	0	0	0
--> 1	0	0	0	0
--> 0	0	0	1	0
--> 0	1	0	0	0
--> 0	0	0	1	0
--> 0	0	1	0	0
SELECT s ILIKE 'A', s ILIKE '%WORLD', s ILIKE '%É%été%', s NOT ILIKE 'h_LLO%' FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	0	1
--> 1	0	0	1
--> 0	1	0	0
--> 0	0	1	1
--> 0	0	0	1
--> 0	0	0	1
SELECT s LIKE p, s ILIKE p FROM values('s String, p String', ('a%', 'a\\%'), ('ab', 'a\\_'), ('a\\b', 'a\\b'), ('a\\', 'a\\\\'), ('A(', '_('), ('A', 'a'));
--> 1	1
--> 0	0
--> 1	1
--> 1	1
--> 1	1
--> 0	1
SELECT s LIKE 'a', s LIKE 'a__', s LIKE 'a%' FROM values('s FixedString(3)', '', 'a', 'Abc');
--> 0	0	0
--> 0	1	1
--> 0	0	0
SELECT s LIKE '%b%', s LIKE '%A%c%', s LIKE '%b%d%', s LIKE '%\xff%f', s LIKE '_%' FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 1	0	0	0	0
--> 1	0	1	1	0
--> 1	0	0	0	0
SELECT 'a%' LIKE 'a!%' ESCAPE '!', 'a\\' LIKE 'a\\' ESCAPE '!', 'a!' LIKE 'a!!' ESCAPE '!';
--> 1	1	1
SELECT 'a' LIKE 'a\\';
--! CANNOT_PARSE_ESCAPE_SEQUENCE
SELECT 'ab' LIKE 'a!b' ESCAPE '!';
--! CANNOT_PARSE_ESCAPE_SEQUENCE
SELECT 'ab' LIKE 'a' ESCAPE '!!';
--! BAD_ARGUMENTS

-- Regular expressions
SELECT match(s, '^.$'), match(s, 'x.y'), match(s, '(?-s)x.y'), match(s, 'x$'), s REGEXP '(?i)été', match(s, '\\pL+,'), match(s, '') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 0	0	0	0	0	0	1
--> 1	0	0	0	0	0	1
--> 0	0	0	0	0	1	1
--> 0	0	0	0	1	0	1
--> 0	0	0	0	0	1	1
--> 0	1	0	0	0	0	1
SELECT match('abc', p) FROM values('p String', 'b+', '^b', '[[:alpha:]]{3}', '(a|b)*c$');
--> 1
--> 0
--> 1
--> 1
SELECT match(s, '^.*$'), match(s, '^[^a]'), match(s, '.\xf8') FROM values('s String', '\x80\x80ab\xe2\x82', '\xffA\xf8bcdef', '\xe2ab\xc3');
--> 0	0	0
--> 0	0	1
--> 0	0	0
SELECT match('a', '(');
--! CANNOT_COMPILE_REGEXP
SELECT match('a', 'a{1001}');
--! CANNOT_COMPILE_REGEXP
SELECT extract(u, '^https?://(?:www\\.)?([^/]+)/.*$'), extract(u, '/\\w$'), extract(u, '(z)?:') FROM values('u String', 'https://www.example.org/a/1', 'http://été.fr/', 'ftp://x/y', '');
--> example.org	/1	
--> été.fr		
--> 	/y	
--> 		
SELECT extractAll(s, '\\w+'), extractAll(s, '(\\w),'), extractAll(s, 'a*'), extractAll(s, '^.'), extractAll(s, '([^,]*)(?:,|$)') FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> []	[]	[]	[]	[]
--> ['a']	[]	['a']	['a']	['a']
--> ['Hello','World']	['o']	[]	['H']	['Hello',' World']
--> ['caf','T']	[]	[]	[' ']	['  café ÉTÉ ']
--> ['a','b','c']	['a','b']	['a']	['a']	['a','b','','c']
--> ['x','y']	[]	[]	['x']	['x\ny']
SELECT extract('a', materialize('a'));
--! ILLEGAL_COLUMN

-- Replacing
SELECT replaceOne(s, ',', '$&'), replaceAll(s, ',', '\\0'), replace(s, '', 'x'), replaceAll('a-a', s, s || s) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> 			a-a
--> a	a	a	aa-aa
--> Hello$& World	Hello\\0 World	Hello, World	a-a
-->   café ÉTÉ 	  café ÉTÉ 	  café ÉTÉ 	a-a
--> a$&b,,c	a\\0b\\0\\0c	a,b,,c	a-a
--> x\ny	x\ny	x\ny	a-a
SELECT replaceAll(s, 'a', 'bb'), replaceRegexpAll(s, 'a+', '') FROM values('s FixedString(3)', '', 'a', 'Abc');
--> \0\0\0	\0\0\0
--> bb\0\0	\0\0
--> Abc	Abc
SELECT hex(replaceRegexpOne(u, '^https?://(?:www\\.)?([^/]+)/.*$', '\\1')) FROM values('u String', 'https://www.example.org/a/1', 'http://été.fr/', 'ftp://x/y', '');
--> 6578616D706C652E6F7267
--> C3A974C3A92E6672
--> 6674703A2F2F782F79
-->
SELECT replaceRegexpAll(s, 'a*', '-'), replaceRegexpAll(s, '^.', '-'), replaceRegexpAll(s, '\\b', '|'), replaceRegexpAll(s, '', '-'), replaceRegexpOne(s, '$', '!') FROM values('s String', '', 'baac', 'ab\ncd');
--> -				!
--> -b--c-	-aac	|baac|	baac	baac!
--> --b-\n-c-d-	-b\ncd	|ab|\n|cd|	ab\ncd	ab\ncd!
SELECT replaceRegexpAll('abc', '(b)(x)?', '\\0\\1\\2\\\\\\x$1\\'), REGEXP_REPLACE('a b ', '\\s+$', ''), hex(replaceRegexpAll('é', 'x*', '-'));
--> abb\\x$1\\c	a b	2DC32DA92D
SELECT replaceRegexpAll('abc', p, r) FROM values('p String, r String', ('(a)(b)', '\\2\\1'), ('[bc]', ''));
--> bac
--> a
SELECT replaceRegexpAll('abc', '(b)', '\\2');
--! BAD_ARGUMENTS
SELECT replaceRegexpAll('abc', '(', '');
--! BAD_ARGUMENTS

-- Splitting
SELECT splitByChar(',', s), splitByChar(',', s, 2), splitByString(', ', s), splitByRegexp('[, ]+', s), splitByRegexp(',', s, 3) FROM values('s String', '', 'a', 'Hello, World', '  café ÉTÉ ', 'a,b,,c', 'x\ny');
--> ['']	['']	['']	['']	['']
--> ['a']	['a']	['a']	['a']	['a']
--> ['Hello',' World']	['Hello',' World']	['Hello','World']	['Hello','World']	['Hello',' World']
--> ['  café ÉTÉ ']	['  café ÉTÉ ']	['  café ÉTÉ ']	['','café','ÉTÉ','']	['  café ÉTÉ ']
--> ['a','b','','c']	['a','b']	['a,b,,c']	['a','b','c']	['a','b','']
--> ['x\ny']	['x\ny']	['x\ny']	['x\ny']	['x\ny']
SELECT splitByString('', s), splitByString('', s, 2), splitByRegexp('', s), splitByRegexp('a*', s), splitByRegexp('^a', s), splitByChar('b', s, -1) FROM values('s String', '', 'aabaac');
--> []	[]	[]	['']	['']	['']
--> ['a','a','b','a','a','c']	['a','a']	['a','a','b','a','a','c']	['','baac']	['','abaac']	['aa','aac']
SELECT splitByChar('ab', 'a');
--! BAD_ARGUMENTS
SELECT splitByChar(materialize(','), 'a');
--! ILLEGAL_COLUMN
SELECT splitByChar(',', 'a', materialize(1));
--! ILLEGAL_COLUMN

-- A table's columns: one with few values, one with few and no empty one, and one with many
CREATE TABLE pages (few String, filled String, many String) ENGINE = Memory;
INSERT INTO pages SELECT if(number % 5 = 0, '', concat(' Page-', toString(number % 7))), concat('p', toString(number % 3)), concat('https://Site', toString(number), '.org/', repeat('é', number % 4)) FROM numbers(5000);
SELECT sum(empty(few)), sum(notEmpty(few)), sum(empty(filled)), sum(length(few)), sum(few ILIKE '%PAGE%3'), sum(position(few, '-')) FROM pages;
--> 1000	4000	0	28000	571	24000
SELECT sum(many LIKE '%Site4%.org/é%'), sum(many ILIKE '%site12%'), sum(position(many, '9')), sum(positionUTF8(many, 'éé')), sum(endsWith(many, 'é')), sum(match(many, '\\d+0\\.')) FROM pages;
--> 832	111	19939	54446	3750	499
SELECT concat(upper(trim(few)), lower(substring(many, 9, 5)), filled) AS key, count() FROM pages GROUP BY key ORDER BY key DESC LIMIT 3;
--> site9p2	8
--> site9p1	6
--> site9p0	8
SELECT replaceRegexpOne(many, '^https?://(?:www\\.)?([^/\\d]+\\d)[^/]*/.*$', '\\1') AS site, count() FROM pages GROUP BY site ORDER BY site LIMIT 3;
--> Site0	1
--> Site1	1111
--> Site2	1111
