CREATE TABLE t (k UInt8, b AggregateFunction(groupBitmap, UInt32)) ENGINE = AggregatingMergeTree ORDER BY k;
INSERT INTO t SELECT number % 2, groupBitmapState(toUInt32(number * 7 % 100)) FROM numbers(90) GROUP BY 1;
INSERT INTO t VALUES (1, bitmapBuild([toUInt32(4000000000), 7, 2]));
SELECT k, bitmapCardinality(b), bitmapMin(b), bitmapMax(b), bitmapContains(b, 2), bitmapContains(b, 4294967298), bitmapToArray(subBitmap(b, 3, 2)), bitmapToArray(bitmapSubsetLimit(b, 90, 3)), bitmapToArray(bitmapSubsetInRange(b, 10, 16)) FROM t FINAL ORDER BY k;
--> 0	45	0	98	1	0	[6,8]	[90,92,94]	[10,12,14]
--> 1	47	1	4000000000	1	0	[5,7]	[91,95,97]	[11,13,15]
SELECT groupBitmapOr(b), groupBitmapAnd(b), groupBitmapXor(b), groupBitmapMerge(b), toTypeName(groupBitmapOrState(b)), bitmapMax(groupBitmapXorState(b)), groupBitmapAndIf(b, k = 0), bitmapToArray(groupBitmapAndState(bitmapSubsetInRange(b, 0, 0))) FROM t FINAL;
--> 91	1	90	91	AggregateFunction(groupBitmap, UInt32)	4000000000	45	[]
SELECT bitmapToArray(bitmapAnd(bitmapBuild(x) AS a, bitmapBuild(y) AS b)), bitmapToArray(bitmapOr(a, b)), bitmapToArray(bitmapXor(a, b)), bitmapToArray(bitmapAndnot(a, b)), bitmapAndCardinality(a, b), bitmapOrCardinality(a, b), bitmapXorCardinality(a, b), bitmapAndnotCardinality(a, b), bitmapHasAll(a, b), bitmapHasAny(a, b) FROM values('x Array(UInt64), y Array(UInt64)', ([9, 1, 18446744073709551615, 9], [1, 4]), ([3], []), ([], [2]));
--> [1]	[9,1,18446744073709551615,4]	[4,9,18446744073709551615]	[9,18446744073709551615]	1	4	3	2	0	1
--> []	[3]	[3]	[3]	0	1	1	1	1	0
--> []	[2]	[2]	[]	0	1	1	0	0	0
SELECT bitmapToArray(bitmapBuild([-5, 1, -5])), bitmapToArray(bitmapTransform(bitmapBuild([1, 2, 3]), [1, 2, 7], [2, 9, 8])), bitmapMin(bitmapBuild(emptyArrayUInt8())), groupBitmap(toInt16(-number)) FROM numbers(500);
--> [-5,1]	[3,9]	4294967295	500
SELECT bitmapAnd(bitmapBuild([1]), bitmapBuild([1000]));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT bitmapCardinality(sumState(1));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT bitmapTransform(bitmapBuild([1]), [1], [1, 2]);
--! BAD_ARGUMENTS
