/** The error and gamma functions, and the normal distribution. */

import { add, divide, multiply, type Pair, productError, series, sumError } from '../../runtime/precise.ts';

const ROOT_PI = Math.sqrt(Math.PI);
/** Below this the series is used, and above it the continued fraction. */
const SERIES_UP_TO = 2;

const TWO_BY_ROOT_PI: Pair = [2 / ROOT_PI, 1.533545961316588e-17];

function erfSeries(x: number): Pair {
  const square = multiply([x, 0], [-x, 0]);
  const sum = series([x, 0], (term, n) =>
    divide(multiply(multiply(term, square), [2 * n - 1, 0]), [n * (2 * n + 1), 0]),
  );
  return multiply(sum, TWO_BY_ROOT_PI);
}

/** Laplace's continued fraction. */
function erfcFraction(x: number): number {
  let fraction = 0;
  for (let depth = Math.ceil(200 / (x * x)) + 10; depth > 0; depth--) fraction = depth / 2 / (x + fraction);
  return Math.exp(-x * x) / ROOT_PI / (x + fraction);
}

/** From here up the error function rounds to 1. */
const FLAT_FROM = 6;
const [POINTS_PER_UNIT, DEGREE] = [32, 11];
const CELLS = DEGREE + 3;
/** Taylor's series at each point: the value and the slope in two parts each, then the other coefficients. */
let expansions: Float64Array | undefined;

function expansionAt(x: number): number[] {
  const value = x < SERIES_UP_TO ? erfSeries(x) : add([1, 0], [-erfcFraction(x), 0]);
  const growth = series([1, 0], (term, n) => divide(multiply(term, [x * x, 0]), [n, 0]));
  const slope = divide(TWO_BY_ROOT_PI, growth);
  // The second derivative is -2x times the first.
  const terms = [0, slope[0]];
  for (let n = 2; n <= DEGREE; n++)
    terms.push((-2 * (x * (n - 1) * terms[n - 1] + (n - 2) * terms[n - 2])) / (n * (n - 1)));
  return [...value, ...slope, ...terms.slice(2)];
}

/** `start + sign * erf(size)`, rounded once. */
function offsetErf(start: number, sign: number, size: number): number {
  if (!(size < FLAT_FROM)) return start + sign;
  expansions ??= Float64Array.from(
    Array.from({ length: FLAT_FROM * POINTS_PER_UNIT + 1 }, (_, i) => expansionAt(i / POINTS_PER_UNIT)).flat(),
  );
  const point = Math.floor(size * POINTS_PER_UNIT + 0.5);
  const at = point * CELLS;
  const step = size - point / POINTS_PER_UNIT;
  let curve = 0;
  for (let cell = at + CELLS - 1; cell > at + 3; cell--) curve = (curve + expansions[cell]) * step;
  const line = expansions[at + 2] * step;
  const high = expansions[at] + line;
  const errors = sumError(expansions[at], line, high) + productError(expansions[at + 2], step, line);
  const low = errors + expansions[at + 1] + (expansions[at + 3] + curve) * step;
  const sum = start + sign * high;
  return sum + (sumError(start, sign * high, sum) + sign * low);
}

export function erf(x: number): number {
  return x === 0 ? x : offsetErf(0, Math.sign(x), Math.abs(x));
}

export function erfc(x: number): number {
  return x >= SERIES_UP_TO ? erfcFraction(x) : offsetErf(1, -Math.sign(x), Math.abs(x));
}

/** The point below which this share of a standard normal distribution lies, by halving. */
export function normalQuantile(share: number): number {
  let [low, high] = [-40, 40];
  for (let middle = 0; low < middle && middle < high; middle = (low + high) / 2) {
    if (erfc(-middle / Math.SQRT2) / 2 < share) low = middle;
    else high = middle;
  }
  return high;
}

/** From here on, the terms of Stirling's series below give every digit. */
export const STIRLING_FROM = 15;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];

/** What the logarithm of the gamma function has beyond Stirling's formula. */
export const stirlingError = (x: number): number =>
  STIRLING_TERMS.reduceRight((sum, term) => sum / (x * x) + term, 0) / x;

const GREATEST_FINITE = 171.7;

export function gamma(x: number): number {
  if (x > GREATEST_FINITE || x === 0) return x === 0 ? 1 / x : Infinity;
  if (!(x > 0))
    return Number.isInteger(x) || Number.isNaN(x) ? Number.NaN : Math.PI / (Math.sin(Math.PI * (x % 2)) * gamma(1 - x));
  let product = 1;
  if (Number.isInteger(x)) {
    for (let factor = 2; factor < x; factor++) product *= factor;
    return product;
  }
  let raised = x;
  for (; raised < STIRLING_FROM; raised++) product *= raised;
  const halfPower = raised ** (raised / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * halfPower * Math.exp(stirlingError(raised) - raised) * halfPower) / product;
}

/** Of the gamma function's magnitude. */
export function logGamma(x: number): number {
  if (x === Infinity || x === 0) return Infinity;
  if (x < 0 && x === Math.floor(x)) return Number.NaN;
  if (x < -STIRLING_FROM) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x % 2)))) - logGamma(1 - x);
  if (x < STIRLING_FROM) return Math.abs(x) < 1e-300 ? -Math.log(Math.abs(x)) : Math.log(Math.abs(gamma(x)));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingError(x);
}
