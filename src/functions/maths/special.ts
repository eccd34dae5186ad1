/** The error and gamma functions, and the normal distribution. */

const ROOT_PI = Math.sqrt(Math.PI);
/** Below this the series is used, and above it the continued fraction. */
const SERIES_UP_TO = 2;

/** All its terms are positive, so none cancels another. */
function erfSeries(x: number): number {
  let sum = 0;
  for (let odd = 81; odd > 1; odd -= 2) sum = ((1 + sum) * 2 * x * x) / odd;
  return (2 / ROOT_PI) * x * Math.exp(-x * x) * (1 + sum);
}

/** Laplace's continued fraction, from a depth that is enough at x = 1/2. */
function erfcFraction(x: number): number {
  let fraction = 0;
  for (let depth = Math.ceil(200 / (x * x)) + 10; depth > 0; depth--) fraction = depth / 2 / (x + fraction);
  return Math.exp(-x * x) / ROOT_PI / (x + fraction);
}

export function erf(x: number): number {
  return Math.abs(x) < SERIES_UP_TO ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x >= 0.5 ? erfcFraction(x) : 1 - erf(x);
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
