CREATE TABLE t (k UInt8, x Int32, y Float64, n Nullable(Int16), d Decimal(9, 2), s String) ENGINE = Memory;
INSERT INTO t VALUES (0, 5, 0.5, NULL, 1.25, 'a'), (0, -3, 2, 4, 2.5, 'b'), (0, 40, 7.25, 8, -9, 'a'), (1, 7, -2, NULL, 0.5, 'c'), (1, 15, 64, NULL, 3, 'c'), (0, 7, 3, 5, 7, 'a'), (1, 9, 3, NULL, 1, 'b');
SELECT k, varPop(x), VAR_SAMP(y), stddevPop(n), STDDEV(d), covarPop(x, y), covarSamp(x, y), corr(x, y), avgWeighted(x, y), simpleLinearRegression(x, y), round(skewPop(x), 9), round(kurtSamp(y), 9) FROM t GROUP BY k ORDER BY k;
--> 0	270.6875	8.390625	1.6996731711975954	6.758867631982939	37.828125	50.4375	0.9165431740733888	24.11764705882353	(0.139748326021704,1.475583006234126)	0.970968977	1.159529327
--> 1	11.555555555555562	1350.3333333333335	\N	1.3228756555322954	100.44444444444446	150.66666666666669	0.984817237156525	14.96923076923077	(8.692307692307692,-68.15384615384615)	0.528004979	0.666666667
SELECT varPopStable(x), stddevSampStable(y), covarSampStable(x, y), corrStable(x, y), covarPopMatrix(k, x), corrMatrix(k, x, y), toTypeName(varPop(toFloat32(x))) FROM t;
--> 160.53061224489792	23.491956576869534	65.32142857142857	0.20318149844658193	[[0.24489795918367346,-0.46938775510204067],[-0.46938775510204067,160.53061224489798]]	[[1,-0.07486179599118191,0.42046434205508254],[-0.07486179599118191,1,0.20318149844658193],[0.42046434205508254,0.20318149844658193,1]]	Float32
SELECT varPop(x), varSamp(x), varPopStable(x), varSampStable(x), corr(x, y), corrStable(x, y), skewPop(x), entropy(x), cramersV(x, y), rankCorr(x, y), studentTTest(x, k) FROM t WHERE x = 5;
--> 0	nan	0	inf	nan	inf	nan	0	nan	nan	(nan,nan)
SELECT round(varSampMerge(a), 9), round(corrStableMerge(b), 9), round(entropyMerge(c), 9), round(welchTTestMerge(e).2, 9) FROM (SELECT varSampState(x) a, corrStableState(x, y) b, entropyState(s) c, welchTTestState(y, k) e FROM t GROUP BY s);
--> 187.285714286	0.203181498	1.556656707	0.475740186
SELECT round(varPopStable(x + 1e9) OVER w, 3), round(covarPop(x, y) OVER w, 6) FROM t WINDOW w AS (ORDER BY x, y ROWS 2 PRECEDING) ORDER BY x, y;
--> 0	0
--> 16	-3
--> 18.667	-6.333333
--> 0.889	0
--> 0.889	1.111111
--> 11.556	94.888889
--> 180.222	-102.333333
SELECT arrayMap(v -> round(v, 9), [a.1, a.2, a.3, a.4, b.1, b.2, b.4, c.1, c.2, c.3, z.1, z.2, z.3, f.1, f.2]) FROM (SELECT studentTTest(0.9)(y, k) a, welchTTest(0.99)(y, k) b, studentTTestOneSample(0.8)(x, 2) c, meanZTest(9., 16., 0.95)(x, k) z, anova(y, k) f FROM t);
--> [-1.036236591,0.347583817,-61.329575056,24.371241723,-0.868986227,0.475740186,189.321691766,1.822814983,0.118158602,3.981386701,0.696011663,0.486421526,-3.480653291,1.073786272,0.347583817]
SELECT arrayMap(v -> round(v, 9), [a.1, a.2, b.2, c.1, c.2, e.1, e.2, f.2, r]) FROM (SELECT mannWhitneyUTest(x, k) a, mannWhitneyUTest('greater', 0)(y, k) b, kolmogorovSmirnovTest(x, k) c, kolmogorovSmirnovTest('greater', 'asymp')(x, k) e, kolmogorovSmirnovTest('two-sided', 'asymp')(x, k) f, rankCorr(x, y) r FROM t);
--> [3.5,0.47553266,0.570786355,0.5,0.657142857,0.5,0.263597138,0.784769806,0.758928571]
SELECT arrayMap(v -> round(v, 9), [entropy(s, k), cramersV(s, k), cramersVBiasCorrected(s, k), contingency(s, k), theilsU(s, k), categoricalInformationValue(x > 6, k)[1]]) FROM t;
--> [1.842370993,0.841625412,0.670820393,0.643920916,0.449369374,0.34657359]
SELECT anova(x, 0) FROM t;
--! BAD_ARGUMENTS
SELECT mannWhitneyUTest(x, 1) FROM t;
--! BAD_ARGUMENTS
SELECT mannWhitneyUTest('sideways')(x, k) FROM t;
--! BAD_ARGUMENTS
SELECT varPop(s) FROM t;
--! ILLEGAL_TYPE_OF_ARGUMENT
