-- Means and variances. Each margin is over eight standard errors.
SELECT abs(avg(randUniform(-2., 4)) - 1) < 0.34641, abs(avg(pow(randUniform(-2., 4) - 1, 2)) / 3.0 - 1) < 0.4,
  abs(avg(randNormal(5, 2)) - 5) < 0.4, abs(avg(pow(randNormal(5, 2) - 5, 2)) / 4 - 1) < 0.4,
  abs(avg(log(randLogNormal(1, 0.5))) - 1) < 0.1, abs(avg(pow(log(randLogNormal(1, 0.5)) - 1, 2)) / 0.25 - 1) < 0.4,
  abs(avg(randExponential(4)) - 0.25) < 0.05, abs(avg(pow(randExponential(4) - 0.25, 2)) / 0.0625 - 1) < 0.4,
  abs(avg(randChiSquared(6)) - 6) < 0.69282, abs(avg(pow(randChiSquared(6) - 6, 2)) / 12.0 - 1) < 0.4
FROM numbers(4000);
--> 1	1	1	1	1	1	1	1	1	1
SELECT abs(avg(sqrt(randChiSquared(1))) - 0.798) < 0.1206, abs(avg(pow(sqrt(randChiSquared(1)) - 0.798, 2)) / 0.363609 - 1) < 0.4,
  abs(avg(randStudentT(20)) - 0) < 0.210819, abs(avg(pow(randStudentT(20) - 0, 2)) / 1.111111 - 1) < 0.4,
  abs(avg(randFisherF(30, 50)) - 1.042) < 0.07, abs(avg(pow(randFisherF(30, 50) - 1.042, 2)) / 0.1225 - 1) < 0.4,
  abs(avg(randBernoulli(0.25)) - 0.25) < 0.0866, abs(avg(pow(randBernoulli(0.25) - 0.25, 2)) / 0.187489 - 1) < 0.4,
  abs(avg(randBinomial(10, 0.5)) - 5) < 0.316228, abs(avg(pow(randBinomial(10, 0.5) - 5, 2)) / 2.5 - 1) < 0.4
FROM numbers(4000);
--> 1	1	1	1	1	1	1	1	1	1
SELECT abs(avg(randBinomial(1000, 0.2)) - 200) < 2.529822, abs(avg(pow(randBinomial(1000, 0.2) - 200, 2)) / 160.0 - 1) < 0.4,
  abs(avg(randNegativeBinomial(10, 0.2)) - 40) < 2.828427, abs(avg(pow(randNegativeBinomial(10, 0.2) - 40, 2)) / 200.0 - 1) < 0.4,
  abs(avg(randPoisson(3)) - 3) < 0.34641, abs(avg(pow(randPoisson(3) - 3, 2)) / 3.0 - 1) < 0.4,
  abs(avg(randPoisson(400)) - 400) < 4.0, abs(avg(pow(randPoisson(400) - 400, 2)) / 400 - 1) < 0.4
FROM numbers(4000);
--> 1	1	1	1	1	1	1	1
SELECT min(randUniform(2, 3)) >= 2, max(randUniform(2, 3)) <= 3, max(randBinomial(40, 0)), min(randBinomial(40, 1)), max(randPoisson(0)), min(randNegativeBinomial(3, 0)) FROM numbers(100);
--> 1	1	0	40	0	18446744073709551615
SELECT randUniform(2, 1);
--! BAD_ARGUMENTS
SELECT randBernoulli(1.5);
--! BAD_ARGUMENTS
SELECT randNormal(nan, 1);
--! BAD_ARGUMENTS
SELECT length(randomString(number)), length(randomPrintableASCII(number * 200)), lengthUTF8(randomStringUTF8(number)), toTypeName(randomFixedString(3)) FROM numbers(3);
--> 0	0	0	FixedString(3)
--> 1	200	1	FixedString(3)
--> 2	400	2	FixedString(3)
SELECT min(match(s, '^[ -~]+$')), max(position(s, '~') > 0), max(position(s, ' ') > 0), max(position(b, '\xFF') > 0), min(s) != max(s)
FROM (SELECT randomPrintableASCII(100) AS s, randomString(200) AS b FROM numbers(100));
--> 1	1	1	1	1
SELECT randomString(-1);
--! TOO_LARGE_STRING_SIZE
SELECT randomFixedString(0);
--! ARGUMENT_OUT_OF_BOUND
SELECT fuzzBits(s, 0.), hex(fuzzBits(s, 1.)) FROM values('s String', '', 'mill');
--> 	
--> mill	92969393
SELECT min(randConstant()) = max(randConstant()), randConstant(1) != randConstant(2) OR randConstant(3) != randConstant(4) FROM numbers(1000);
--> 1	1
