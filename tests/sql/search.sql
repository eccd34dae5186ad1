CREATE TABLE texts (s String) ENGINE = Memory;
INSERT INTO texts VALUES (''), ('a'), ('Upper mill-race, lower MILL race'), ('Été à Paris: ПРИВЕТ, мир'), ('aaa_aa ab\nab'), ('a millrace of 12 wheels and 345 paddles');
SELECT positionCaseInsensitiveUTF8(s, 'привет'), positionUTF8(s, 'a', 4), position(s, '', toUInt64(2)), countSubstrings(s, 'aa', 3), countSubstringsCaseInsensitiveUTF8(s, 'É'), locate('mill', s, 8) FROM texts;
--> 0	0	0	0	0	0
--> 0	0	2	0	0	0
--> 0	13	2	0	0	0
--> 14	8	2	0	2	0
--> 0	5	2	1	0	0
--> 0	8	2	0	0	0
SELECT locate(s, 'mill') FROM texts SETTINGS function_locate_has_mysql_compatible_argument_order = 0;
--> 0
--> 0
--> 7
--> 0
--> 0
--> 3
SELECT multiSearchAny(s, ['wheel', 'MILL']), multiSearchFirstIndex(s, ['race', 'mill', 'b']), multiSearchFirstPosition(s, ['race', 'mill']), multiSearchAllPositions(s, ['race', '', 'a']), multiSearchAny(s, [s, 'x']) FROM texts;
--> 0	0	0	[0,0,0]	0
--> 0	0	0	[0,1,1]	1
--> 1	1	7	[12,1,13]	1
--> 0	0	0	[0,1,11]	1
--> 0	3	0	[0,1,1]	1
--> 1	1	3	[7,1,1]	1
SELECT multiSearchAnyCaseInsensitive(s, ['UPPER', 'été']), multiSearchFirstIndexCaseInsensitiveUTF8(s, ['МИР', 'éTÉ']), multiSearchFirstPositionUTF8(s, ['мир', 'Paris']), multiSearchAllPositionsCaseInsensitiveUTF8(s, ['À', 'A']) FROM texts;
--> 0	0	0	[0,0]
--> 0	0	0	[0,1]
--> 1	0	0	[0,13]
--> 0	1	7	[5,8]
--> 0	0	0	[0,1]
--> 0	0	0	[0,1]
SELECT multiSearchAny(s, [1]) FROM texts;
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT hasSubsequence(s, 'mlr'), hasSubsequenceCaseInsensitive(s, 'UMM'), hasSubsequenceUTF8(s, 'éр'), hasSubsequenceCaseInsensitiveUTF8(s, 'ééп') FROM texts;
--> 0	0	0	0
--> 0	0	0	0
--> 1	1	0	0
--> 0	0	1	1
--> 0	0	0	0
--> 1	0	0	0
SELECT hasToken(s, 'mill'), hasToken(s, 'aa'), hasToken(s, ''), hasTokenCaseInsensitive(s, 'LOWER'), hasTokenOrNull(s, 'a b'), hasTokenCaseInsensitiveOrNull(s, 'A') FROM texts;
--> 0	0	0	0	\N	0
--> 0	0	0	0	\N	1
--> 1	0	0	1	\N	0
--> 0	0	0	0	\N	0
--> 0	1	0	0	\N	0
--> 0	0	0	0	\N	1
SELECT hasToken(s, 'a_a') FROM texts;
--! BAD_ARGUMENTS
SELECT hasAnyTokens(s, 'race wheels'), hasAllTokens(s, ['race', 'MILL']), hasAllTokens(s, ''), hasAllTokens([s, 'x'], 'x a'), hasAnyTokens(s, 'llr', 'ngrams(3)'), hasAnyTokens(s, 'ill race', 'sparseGrams'), hasPhrase(s, 'mill race lower'), hasPhrase(s, 'aa ab ab'), hasPhrase(s, 'MILL race', 'splitByString') FROM texts;
--> 0	0	0	0	0	0	0	0	0
--> 0	0	0	1	0	0	0	0	0
--> 1	1	0	0	0	1	1	0	1
--> 0	0	0	0	0	0	0	0	0
--> 0	0	0	0	0	0	0	1	0
--> 1	0	0	1	1	1	0	0	0
SELECT hasPhrase(s, 'a', 'array') FROM texts;
--! BAD_ARGUMENTS
SELECT tokens(s), tokens(s, 'splitByString', [', ', ' ']), tokens(left(s, 7), 'ngrams', 2), tokens(s, 'array'), tokens(s, 'sparseGrams', 4, 9, 7) FROM texts;
--> []	[]	[]	[]	[]
--> ['a']	['a']	[]	['a']	[]
--> ['Upper','mill','race','lower','MILL','race']	['Upper','mill-race','lower','MILL','race']	['Up','pp','pe','er','r ',' m']	['Upper mill-race, lower MILL race']	['er mill','ill-rac','ace, lo','race, lo',' lower ','er MILL r']
--> ['Été','à','Paris','ПРИВЕТ','мир']	['Été','à','Paris:','ПРИВЕТ','мир']	['Ét','té','é ',' �']	['Été à Paris: ПРИВЕТ, мир']	[' Paris:',' Paris: ','à Paris: ',': ПРИВЕТ','ВЕТ, ми']
--> ['aaa','aa','ab','ab']	['aaa_aa','ab\nab']	['aa','aa','a_','_a','aa','a ']	['aaa_aa ab\nab']	['aa ab\na','aa ab\nab']
--> ['a','millrace','of','12','wheels','and','345','paddles']	['a','millrace','of','12','wheels','and','345','paddles']	['a ',' m','mi','il','ll','lr']	['a millrace of 12 wheels and 345 paddles']	['illrace ',' of 12 w','2 wheel',' and 34',' 345 pa']
SELECT tokens('it''s 3.14, a.b:c x_1 __ 1.x 你好', 'asciiCJK'), tokensForLikePattern('ab cd%ef gh\\%ij k_'), tokensForLikePattern('abcd%e_fgh', 'ngrams'), tokensForLikePattern('%a 你 b.c d%', 'asciiCJK');
--> ['it\'s','3.14','a.b:c','x_1','1','x','你','好']	['ab','gh','ij']	['abc','bcd','fgh']	['你','b.c']
SELECT tokens('a', 'ngrams', 0);
--! BAD_ARGUMENTS
SELECT tokens('a', 'nothing');
--! BAD_ARGUMENTS
SELECT highlight(s, ['mill', 'lr', 'aa', '']), highlight(s, ['a'], '(', ')') FROM texts;
--> 	
--> a	(a)
--> Upper <em>mill</em>-race, lower <em>MILL</em> race	Upper mill-r(a)ce, lower MILL r(a)ce
--> Été à Paris: ПРИВЕТ, мир	Été à P(a)ris: ПРИВЕТ, мир
--> <em>aaa</em>_<em>aa</em> ab\nab	(aaa)_(aa) (a)b\n(a)b
--> a <em>millr</em>ace of 12 wheels and 345 paddles	(a) millr(a)ce of 12 wheels (a)nd 345 p(a)ddles
SELECT highlight(s, ['a']) FROM texts SETTINGS highlight_max_matches_per_row = 2;
--! LIMIT_EXCEEDED
SELECT multiMatchAny(s, ['^a$', '\\d{3}']), multiMatchAnyIndex(s, ['z', 'race']), arraySort(multiMatchAllIndices(s, ['b.a', '[[:upper:]]{4}', ''])), multiMatchAny(s || '\n', ['race$']) FROM texts;
--> 0	0	[3]	0
--> 1	0	[3]	0
--> 0	2	[2,3]	1
--> 0	0	[3]	0
--> 0	0	[1,3]	0
--> 1	2	[3]	0
SELECT multiMatchAny(s, ['(']) FROM texts;
--! BAD_ARGUMENTS
SELECT multiFuzzyMatchAny(s, 1, ['millrace']), multiFuzzyMatchAny(s, 1, ['^a+_b']), multiFuzzyMatchAnyIndex(s, 2, ['zzzzz', 'w(ha|i)les']), arraySort(multiFuzzyMatchAllIndices(s, 1, ['(?i)paras', '[[:digit:]]{4}', 'rice$'])) FROM texts;
--> 0	0	0	[]
--> 0	0	0	[]
--> 1	0	0	[3]
--> 0	0	0	[1]
--> 0	1	0	[]
--> 1	0	2	[2]
SELECT multiFuzzyMatchAny(repeat('a', 3000), 2, ['(a+)+(a*)*bcd']);
--> 0
SELECT multiFuzzyMatchAny(s, 2, ['ab']) FROM texts;
--! BAD_ARGUMENTS
SELECT ngramDistance(s, 'mill race'), ngramSearch(s, 'mill race'), ngramDistanceCaseInsensitive(s, upper(s)), ngramSearchUTF8(s, 'Paris мир'), ngramSearchCaseInsensitiveUTF8(s, 'привет') FROM texts;
--> 1	0	0	0	0
--> 1	0	0	0	0
--> 0.82857144	0.5	0	0	0
--> 1	0	0	0.71428573	1
--> 1	0	0	0	0
--> 0.9047619	0.3333333	0	0	0
SELECT countMatches(s, 'a*'), countMatchesCaseInsensitive(s, 'mill|é'), extractGroups(s, '(\\d+) (x)?(\\w+)'), extractAllGroups(s, '(\\d)(\\d*)'), extractAllGroupsHorizontal(s, '(\\d)(\\d*)') FROM texts;
--> 0	0	[]	[]	[[],[]]
--> 1	0	[]	[]	[[],[]]
--> 2	2	[]	[]	[[],[]]
--> 1	2	[]	[]	[[],[]]
--> 4	0	[]	[]	[[],[]]
--> 4	1	['12','','wheels']	[['1','2'],['3','45']]	[['1','3'],['2','45']]
SELECT countMatches(s, 'a*') FROM texts SETTINGS count_matches_stop_at_empty_match = 1;
--> 0
--> 1
--> 0
--> 0
--> 1
--> 1
SELECT extractAllGroupsHorizontal(s, '(a)') FROM texts SETTINGS regexp_max_matches_per_row = 2;
--! TOO_LARGE_ARRAY_SIZE
SELECT extractGroups(s, 'a') FROM texts;
--! BAD_ARGUMENTS
SELECT regexpExtract(s, '(\\d+) (\\w+)', length(s) % 3), regexpExtract(s, 'r.ce'), regexpPosition(s, 'mill', 1, 2, 1, 'i'), regexpPosition(s, '^ab', 2, 1, 0, 'm'), regexpPosition(s, 'a(\\w)', 3, 1, 0, '', 1), regexpPosition(s, ', (\\pL)', 1, 1, 0, '', 1) FROM texts;
--> 		0	0	0	0
--> 		0	0	0	0
--> 	race	28	0	14	18
--> 		0	0	12	31
--> 		0	11	4	0
--> 12 wheels	race	0	0	9	0
SELECT regexpExtract(s, '(a)', 2) FROM texts;
--! INDEX_OF_POSITIONAL_ARGUMENT_IS_OUT_OF_RANGE
SELECT regexpPosition(s, 'a', 0) FROM texts;
--! BAD_ARGUMENTS

-- A text index says how a filter cuts its text.
CREATE TABLE notes (id UInt8, note String, tags Map(String, String), INDEX by_note note TYPE text(tokenizer = splitByString([';']), preprocessor = lower(note)), INDEX by_key mapKeys(tags) TYPE text(tokenizer = array)) ENGINE = MergeTree ORDER BY id;
INSERT INTO notes VALUES (1, 'Mill race;weir', {'a b': ''}), (2, 'mill;race', {'a': ''});
SELECT id FROM notes WHERE hasAnyTokens(note, 'MILL RACE');
--> 1
SELECT id FROM notes WHERE hasAllTokens(note, ['race']);
--> 2
SELECT id FROM notes WHERE hasAnyTokens(mapKeys(tags), 'a b');
--> 1
ALTER TABLE notes RENAME COLUMN tags TO labels;
SELECT id FROM notes WHERE hasAnyTokens(mapKeys(labels), 'a');
--> 2
ALTER TABLE notes DROP INDEX by_note, DROP COLUMN note;
SELECT extractAll(create_table_query, 'INDEX \\w+ \\S+') FROM system.tables WHERE name = 'notes';
--> ['INDEX by_key mapKeys(labels)']
