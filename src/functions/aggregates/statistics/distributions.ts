/** Tails of the distributions that statistical tests need. */
import { STIRLING_FROM, stirlingError } from '../../maths/special.ts';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The chance that a standard normal value is above `z`. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  const density = Math.exp((-z * z) / 2) / ROOT_TWO_PI;
  if (z < 1) {
    let series = 0;
    for (let odd = 41; odd > 1; odd -= 2) series = ((1 + series) * z * z) / odd;
    return 0.5 - density * z * (1 + series);
  }
  // Laplace's continued fraction, from a depth that is enough at z = 1.
  let fraction = 0;
  for (let depth = 500; depth > 0; depth--) fraction = depth / (z + fraction);
  return density / (z + fraction);
}

/** Never subtracts the logarithms of two large gamma functions, which would lose digits. */
function logBeta(first: number, second: number): number {
  let [a, b, factor] = [first, second, 1];
  for (; a < STIRLING_FROM; a++) factor *= (a + b) / a;
  for (; b < STIRLING_FROM; b++) factor *= (a + b) / b;
  const main = -(a - 0.5) * Math.log1p(b / a) - (b - 0.5) * Math.log1p(a / b);
  const error = stirlingError(a) + stirlingError(b) - stirlingError(a + b);
  return main + Math.log((factor * ROOT_TWO_PI) / Math.sqrt(a + b)) + error;
}

const MOST_TERMS = 1_000_000;
const TINY = 1e-300;

/** The regularised incomplete beta function at x = 1 / (1 + odds), by Lentz's method on its continued fraction. */
function incompleteBeta(a: number, b: number, odds: number): number {
  const x = 1 / (1 + odds);
  if (x > (a + 1) / (a + b + 2) && 1 - x < (b + 1) / (a + b + 2)) return 1 - incompleteBeta(b, a, 1 / odds);
  if (x === 0) return 0;
  let [fraction, upper, lower] = [1, 1, 0];
  for (let step = 1; step < MOST_TERMS; step++) {
    const m = step >> 1;
    const numerator = step % 2 === 1 ? -(a + m) * (a + b + m) : m * (b - m);
    const term = (numerator * x) / ((a + step - 1) * (a + step));
    lower = 1 / (1 + term * lower || TINY);
    upper = 1 + term / upper || TINY;
    fraction *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > Number.EPSILON)) break;
  }
  return Math.exp(-a * Math.log1p(odds) - b * Math.log1p(1 / odds) - logBeta(a, b)) / (a * fraction);
}

/** The chance that a value of Fisher's F distribution is above `f`. */
export const fisherTail = (f: number, numeratorDegrees: number, denominatorDegrees: number): number =>
  incompleteBeta(denominatorDegrees / 2, numeratorDegrees / 2, (f * numeratorDegrees) / denominatorDegrees);

/** The chance that a value of Student's distribution is further from zero than `t`. */
export const studentTails = (t: number, degrees: number): number => fisherTail(t * t, 1, degrees);

/** The positive point at which a falling function of it comes down to `chance`. */
export function criticalValue(tails: (x: number) => number, chance: number): number {
  let [low, high] = [0, 1];
  while (tails(high) > chance) [low, high] = [high, 2 * high];
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (tails(middle) > chance) low = middle;
    else high = middle;
  }
  return high;
}

/** The chance that a value of Kolmogorov's distribution is above `x`. Each series needs few terms on its side of 1. */
export function kolmogorovTail(x: number): number {
  if (x <= 0) return 1;
  let sum = 0;
  for (let k = 8; k >= 1; k--) {
    if (x < 1) sum += Math.exp(-(((2 * k - 1) * Math.PI) ** 2) / (8 * x * x));
    else sum += (k % 2 === 1 ? 2 : -2) * Math.exp(-2 * k * k * x * x);
  }
  return x < 1 ? 1 - (ROOT_TWO_PI / x) * sum : sum;
}
