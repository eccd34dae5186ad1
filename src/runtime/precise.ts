/** Numbers as the sum of two doubles, which have about 32 digits: for results that must be right to the last digit. */
export type Pair = readonly [high: number, low: number];

/** Cuts a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from the sum of `a` and `b`. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

const pairOf = (high: number, low: number): Pair => [high + low, sumError(high, low, high + low)];

export function add(a: Pair, b: Pair): Pair {
  const sum = a[0] + b[0];
  return pairOf(sum, sumError(a[0], b[0], sum) + a[1] + b[1]);
}

export function multiply(a: Pair, b: Pair): Pair {
  const product = a[0] * b[0];
  return pairOf(product, productError(a[0], b[0], product) + a[0] * b[1] + a[1] * b[0]);
}

export function divide(a: Pair, b: Pair): Pair {
  const quotient = a[0] / b[0];
  return pairOf(quotient, add(a, multiply(b, [-quotient, 0]))[0] / b[0]);
}

/** The sum of a series, whose terms each come from the one before, until they are too small to matter. */
export function series(first: Pair, next: (term: Pair, index: number) => Pair): Pair {
  let sum = first;
  for (let [term, index] = [first, 1]; Math.abs(term[0]) > Math.abs(sum[0]) * 1e-24; index++) {
    term = next(term, index);
    sum = add(sum, term);
  }
  return sum;
}
