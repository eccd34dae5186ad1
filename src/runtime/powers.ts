/**
 * Powers from tables of logarithms and exponentials, worked out in two doubles, so that the result is almost always
 * the nearest one. These run for every row, so they make no pair.
 */
import { add, divide, multiply, type Pair, productError, series, sumError } from './precise.ts';

const STEPS = 128;
const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);
/** Beyond these a result may not be a normal double, and V8 computes it. */
const [LARGEST_LOGARITHM, LARGEST_EXPONENT] = [700, 1e15];
const SMALLEST_NORMAL = 2 ** -1022;
/** Adding and subtracting it rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** The logarithm of 2. The first part is so short that its multiples are exact. */
const LN2_HIGH = Math.floor(Math.LN2 * 2 ** 32) / 2 ** 32;
const LN2_LOW = Math.LN2 - LN2_HIGH + 2.3190468138462996e-17;

/** For each step from 1 to 2: its inverse in ten bits, and the logarithm of the inverse of that, in two parts. */
const LOGARITHMS = new Float64Array(3 * (STEPS + 1));
/** For each step from 0 to 1: 2 to that power, in two parts. */
const POWERS = new Float64Array(2 * STEPS);

function logarithmOf(inverse: number): Pair {
  const ratio = divide([1 - inverse, 0], [1 + inverse, 0]);
  const square = multiply(ratio, ratio);
  return series(add(ratio, ratio), (term, n) =>
    divide(multiply(multiply(term, square), [2 * n - 1, 0]), [2 * n + 1, 0]),
  );
}

function tabulate(): void {
  // The last step has no logarithm: it counts as the first of the next power of two, so nothing cancels just below 1.
  for (let step = 0; step <= STEPS; step++) {
    const inverse = Math.round(1024 / (1 + step / STEPS)) / 1024;
    LOGARITHMS.set([inverse, ...logarithmOf(step < STEPS ? inverse : 1)], 3 * step);
  }
  const width = multiply(add([LN2_HIGH, 0], [LN2_LOW, 0]), [1 / STEPS, 0]);
  const factor = series([1, 0], (term, n) => divide(multiply(term, width), [n, 0]));
  let power: Pair = [1, 0];
  for (let step = 0; step < STEPS; step++, power = multiply(power, factor)) POWERS.set(power, 2 * step);
}

/** 2 to the power of so many steps, times e to the power of a rest that is under a step. */
function exponential(steps: number, rest: number): number {
  const at = 2 * (steps & (STEPS - 1));
  const square = rest * rest;
  const growth = rest + square * (1 / 2 + rest / 6 + square * (1 / 24 + rest * (1 / 120) + square * (1 / 720)));
  WORDS[0] = 0;
  WORDS[1] = ((steps >> 7) + 1023) << 20;
  return (POWERS[at] + (POWERS[at + 1] + POWERS[at] * growth)) * DOUBLE[0];
}

export function powerOfTwo(exponent: number): number {
  if (!(Math.abs(exponent) < LARGEST_LOGARITHM)) return 2 ** exponent;
  if (POWERS[0] === 0) tabulate();
  const steps = exponent * STEPS + ROUNDER - ROUNDER;
  return exponential(steps | 0, (exponent - steps / STEPS) * Math.LN2);
}

export function nearestPower(base: number, exponent: number): number {
  const size = Math.abs(base);
  const isOrdinary = size >= SMALLEST_NORMAL && size < Infinity && Math.abs(exponent) < LARGEST_EXPONENT;
  if (!isOrdinary || (base < 0 && !Number.isInteger(exponent))) return base ** exponent;
  if (POWERS[0] === 0) tabulate();
  DOUBLE[0] = size;
  const top = WORDS[1];
  const step = ((top & 0xfffff) + 0x1000) >> 13;
  const twos = (top >> 20) - 1023 + (step >> 7);
  WORDS[1] = (top & 0xfffff) | 0x3ff00000;
  const fraction = DOUBLE[0];
  const short = Math.fround(fraction);

  // The fraction is its step times 1 + x. Both products are exact.
  const near = short * LOGARITHMS[3 * step] - 1;
  const far = (fraction - short) * LOGARITHMS[3 * step];
  const x = near + far;
  const square = x * x;
  const tail =
    square * x * (1 / 3 - x / 4 + square * (1 / 5 - x * (1 / 6) + square * (1 / 7 - x / 8 + square * (1 / 9))));
  const ofStep = twos * LN2_HIGH + LOGARITHMS[3 * step + 1];
  const linear = ofStep + x;
  const rough = linear - square / 2;
  const errors =
    sumError(twos * LN2_HIGH, LOGARITHMS[3 * step + 1], ofStep) +
    sumError(ofStep, x, linear) +
    (linear - rough - square / 2) +
    (sumError(near, far, x) - productError(x, x, square) / 2);
  const fine = twos * LN2_LOW + LOGARITHMS[3 * step + 2] + errors + tail;
  const logarithm = rough + fine;

  const high = exponent * logarithm;
  if (!(Math.abs(high) < LARGEST_LOGARITHM)) return base ** exponent;
  const low = productError(exponent, logarithm, high) + exponent * (rough - logarithm + fine);
  const steps = high * (STEPS / Math.LN2) + ROUNDER - ROUNDER;
  const result = exponential(steps | 0, high - steps * (LN2_HIGH / STEPS) + (low - steps * (LN2_LOW / STEPS)));
  return base < 0 && !Number.isInteger(exponent / 2) ? -result : result;
}
