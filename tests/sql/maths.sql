SELECT sqrt(x), log(x), log2(x), log10(x), sign(x), isNaN(x), isFinite(x), isInfinite(x) FROM values('x Float64', 0, -1, 1, 1000, inf, nan);
--> 0	-inf	-inf	-inf	0	0	1	0
--> nan	nan	nan	nan	-1	0	1	0
--> 1	0	0	0	1	0	1	0
--> 31.622776601683793	6.907755278982137	9.965784284662087	3	1	0	1	0
--> inf	inf	inf	inf	1	0	0	1
--> nan	nan	nan	nan	1	1	0	0
SELECT sqrt(x), degrees(x), radians(x), sign(x) FROM values('x Decimal(9, 2)', '6.25', '-0.01', '0');
--> 2.5	358.09862195676453	0.1090830782496456	1
--> nan	-0.5729577951308232	-0.00017453292519943296	-1
--> 0	0	0	0
SELECT exp2(x), exp10(x), pow(10, x), pow(x, 2), sign(x), isFinite(x) FROM values('x Int64', 0, -5, 23, 308, 1024);
--> 1	1	1	0	0	1
--> 0.03125	0.00001	0.00001	25	-1	1
--> 8388608	1e23	1e23	529	1	1
--> 5.2148120994162844e92	1e308	1e308	94864	1	1
--> inf	inf	inf	1048576	1	1
SELECT pow(a, b) FROM values('a Float64, b Float64', (1, nan), (-1, inf), (0, -1), (-8, 0.5), (2, 0.5));
--> 1
--> 1
--> inf
--> nan
--> 1.4142135623730951

-- The last digit of these depends on the maths library.
SELECT round(exp(x), 12), round(cbrt(x), 12), round(log1p(x), 12), round(sin(x), 12), round(cos(x), 12), round(tan(x), 12), round(asin(x), 12), round(acos(x), 12), round(atan(x), 12), round(atan2(x, -2), 12), round(exp10(x), 12) FROM values('x Float32', 0.5, -0.25, 2);
--> 1.6487212707	0.793700525984	0.405465108108	0.479425538604	0.87758256189	0.546302489844	0.523598775598	1.047197551197	0.463647609001	2.896613990463	3.162277660168
--> 0.778800783071	-0.629960524947	-0.287682072452	-0.247403959255	0.968912421711	-0.255341921221	-0.252680255142	1.823476581937	-0.244978663127	-3.017237659043	0.56234132519
--> 7.389056098931	1.259921049895	1.098612288668	0.909297426826	-0.416146836547	-2.185039863262	nan	nan	1.107148717794	2.356194490192	100
SELECT hypot(a, b) FROM values('a Float64, b Float64', (3, 4), (1e300, 0), (1e-200, 0), (inf, nan));
--> 5
--> 1e300
--> 1e-200
--> inf
SELECT pi(), e(), LN(1), POWER(2, 3), toTypeName(sqrt(toFloat32(4))), sqrt(NULL);
--> 3.141592653589793	2.718281828459045	0	8	Float64	\N
SELECT sqrt('4');
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT isNaN(toDecimal32(1, 1));
--! ILLEGAL_TYPE_OF_ARGUMENT
SELECT tgamma(materialize(nan)), lgamma(nan);
--> nan	nan
