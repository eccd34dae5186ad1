CREATE TABLE urls (u String) ENGINE = Memory;
INSERT INTO urls VALUES (''), ('mill.org'), ('https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c#top?z=3'), ('//www.org/?x'), ('ftp://user:pa%73s@files.mill.com.:21/dir/'), ('http://[2001:db8::1]:80/p#f'), ('http://10.0.0.1?ax=1&x=2&x=3&y'), ('not a url/%zz%4'), ('svn+ssh://me@pages.github.io#x=é');
SELECT protocol(u), netloc(u), domain(u), domainWithoutWWW(u), topLevelDomain(u), port(u), port(u, toUInt16(443)) FROM urls;
--> 					0	443
--> 	mill.org	mill.org	mill.org	org	0	443
--> https	www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c	www.shop.mill.co.uk	shop.mill.co.uk	uk	8080	8080
--> 	www.org	www.org	org	org	0	443
--> ftp	user:pa%73s@files.mill.com.:21				0	443
--> http					0	443
--> http	10.0.0.1	10.0.0.1	10.0.0.1		0	443
--> 					0	443
--> svn+ssh	me@pages.github.io	pages.github.io	pages.github.io	io	0	443
SELECT domainRFC(u), domainWithoutWWWRFC(u), topLevelDomainRFC(u), portRFC(u), firstSignificantSubdomainRFC(u), cutToFirstSignificantSubdomainRFC(u) FROM urls;
--> 			0		
--> mill.org	mill.org	org	0	mill	mill.org
--> www.shop.mill.co.uk	shop.mill.co.uk	uk	8080	mill	mill.co.uk
--> www.org	org	org	0	org	org
--> 			0		
--> 2001:db8::1	2001:db8::1		0	2001:db8::1	2001:db8::1
--> 10.0.0.1	10.0.0.1		0	0	0.1
--> 			0		
--> pages.github.io	pages.github.io	io	0	pages	pages.github.io
SELECT firstSignificantSubdomain(u), cutToFirstSignificantSubdomain(u), cutToFirstSignificantSubdomainWithWWW(u) FROM urls;
--> 		
--> mill	mill.org	mill.org
--> mill	mill.co.uk	mill.co.uk
--> org	org	www.org
--> 		
--> 		
--> 0	0.1	0.1
--> 		
--> pages	pages.github.io	pages.github.io
SELECT path(u), pathFull(u), queryString(u), fragment(u), queryStringAndFragment(u) FROM urls;
--> 				
--> 				
--> /a/b.html	/a/b.html?x=1&y=a%20b+c#top?z=3	x=1&y=a%20b+c	top?z=3	x=1&y=a%20b+c#top?z=3
--> /	/?x	x		x
--> /dir/	/dir/			
--> /p	/p#f		f	#f
--> 		ax=1&x=2&x=3&y		ax=1&x=2&x=3&y
--> /%zz%4	/%zz%4			
--> 			x=é	#x=é
SELECT cutWWW(u), cutQueryString(u), cutFragment(u), cutQueryStringAndFragment(u) FROM urls;
--> 			
--> mill.org	mill.org	mill.org	mill.org
--> https://shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c#top?z=3	https://www.shop.mill.co.uk:8080/a/b.html#top?z=3	https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c	https://www.shop.mill.co.uk:8080/a/b.html
--> //org/?x	//www.org/	//www.org/?x	//www.org/
--> ftp://user:pa%73s@files.mill.com.:21/dir/	ftp://user:pa%73s@files.mill.com.:21/dir/	ftp://user:pa%73s@files.mill.com.:21/dir/	ftp://user:pa%73s@files.mill.com.:21/dir/
--> http://[2001:db8::1]:80/p#f	http://[2001:db8::1]:80/p#f	http://[2001:db8::1]:80/p	http://[2001:db8::1]:80/p
--> http://10.0.0.1?ax=1&x=2&x=3&y	http://10.0.0.1	http://10.0.0.1?ax=1&x=2&x=3&y	http://10.0.0.1
--> not a url/%zz%4	not a url/%zz%4	not a url/%zz%4	not a url/%zz%4
--> svn+ssh://me@pages.github.io#x=é	svn+ssh://me@pages.github.io#x=é	svn+ssh://me@pages.github.io	svn+ssh://me@pages.github.io
SELECT extractURLParameter(u, 'x'), extractURLParameters(u), extractURLParameterNames(u), cutURLParameter(u, 'y'), cutURLParameter(u, ['y', 'x', 'z']) FROM urls;
--> 	[]	[]		
--> 	[]	[]	mill.org	mill.org
--> 1	['x=1','y=a%20b+c','z=3']	['x','y','z']	https://www.shop.mill.co.uk:8080/a/b.html?x=1#top?z=3	https://www.shop.mill.co.uk:8080/a/b.html?#top?
--> 	[]	[]	//www.org/?x	//www.org/?x
--> 	[]	[]	ftp://user:pa%73s@files.mill.com.:21/dir/	ftp://user:pa%73s@files.mill.com.:21/dir/
--> 	[]	[]	http://[2001:db8::1]:80/p#f	http://[2001:db8::1]:80/p#f
--> 2	['ax=1','x=2','x=3']	['ax','x','x']	http://10.0.0.1?ax=1&x=2&x=3&y	http://10.0.0.1?ax=1&x=3&y
--> 	[]	[]	not a url/%zz%4	not a url/%zz%4
--> é	['x=é']	['x']	svn+ssh://me@pages.github.io#x=é	svn+ssh://me@pages.github.io#
SELECT URLHierarchy(u), URLPathHierarchy(u) FROM urls;
--> []	[]
--> ['mill.org']	[]
--> ['https://www.shop.mill.co.uk:8080/','https://www.shop.mill.co.uk:8080/a/','https://www.shop.mill.co.uk:8080/a/b.html?','https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c#','https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c#top?','https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a%20b+c#top?z=3']	['/a/','/a/b.html?','/a/b.html?x=1&y=a%20b+c#','/a/b.html?x=1&y=a%20b+c#top?','/a/b.html?x=1&y=a%20b+c#top?z=3']
--> ['//www.org/?x']	[]
--> ['ftp://user:pa%73s@files.mill.com.:21/','ftp://user:pa%73s@files.mill.com.:21/dir/']	['/dir/']
--> ['http://[2001:db8::1]:80/','http://[2001:db8::1]:80/p#','http://[2001:db8::1]:80/p#f']	['/p#','/p#f']
--> ['http://10.0.0.1?','http://10.0.0.1?ax=1&x=2&x=3&y']	['?ax=1&x=2&x=3&y']
--> ['not a url/%zz%4']	[]
--> ['svn+ssh://me@pages.github.io#x=é']	[]
SELECT decodeURLComponent(u), decodeURLFormComponent(u), encodeURLComponent(u), encodeURLFormComponent(u) FROM urls;
--> 			
--> mill.org	mill.org	mill.org	mill.org
--> https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a b+c#top?z=3	https://www.shop.mill.co.uk:8080/a/b.html?x=1&y=a b c#top?z=3	https%3A%2F%2Fwww.shop.mill.co.uk%3A8080%2Fa%2Fb.html%3Fx%3D1%26y%3Da%2520b%2Bc%23top%3Fz%3D3	https%3A%2F%2Fwww.shop.mill.co.uk%3A8080%2Fa%2Fb.html%3Fx%3D1%26y%3Da%2520b%2Bc%23top%3Fz%3D3
--> //www.org/?x	//www.org/?x	%2F%2Fwww.org%2F%3Fx	%2F%2Fwww.org%2F%3Fx
--> ftp://user:pass@files.mill.com.:21/dir/	ftp://user:pass@files.mill.com.:21/dir/	ftp%3A%2F%2Fuser%3Apa%2573s%40files.mill.com.%3A21%2Fdir%2F	ftp%3A%2F%2Fuser%3Apa%2573s%40files.mill.com.%3A21%2Fdir%2F
--> http://[2001:db8::1]:80/p#f	http://[2001:db8::1]:80/p#f	http%3A%2F%2F%5B2001%3Adb8%3A%3A1%5D%3A80%2Fp%23f	http%3A%2F%2F%5B2001%3Adb8%3A%3A1%5D%3A80%2Fp%23f
--> http://10.0.0.1?ax=1&x=2&x=3&y	http://10.0.0.1?ax=1&x=2&x=3&y	http%3A%2F%2F10.0.0.1%3Fax%3D1%26x%3D2%26x%3D3%26y	http%3A%2F%2F10.0.0.1%3Fax%3D1%26x%3D2%26x%3D3%26y
--> not a url/%zz%4	not a url/%zz%4	not%20a%20url%2F%25zz%254	not+a+url%2F%25zz%254
--> svn+ssh://me@pages.github.io#x=é	svn ssh://me@pages.github.io#x=é	svn%2Bssh%3A%2F%2Fme%40pages.github.io%23x%3D%C3%A9	svn%2Bssh%3A%2F%2Fme%40pages.github.io%23x%3D%C3%A9
SELECT domain(cutWWW(nullIf(u, ''))) AS d, count() FROM urls GROUP BY d ORDER BY d;
--> 	4
--> 10.0.0.1	1
--> mill.org	1
--> pages.github.io	1
--> shop.mill.co.uk	1
--> \N	1
SELECT extractURLParameter(u, u) FROM urls;
--! ILLEGAL_COLUMN
SELECT domain(1);
--! ILLEGAL_TYPE_OF_ARGUMENT
