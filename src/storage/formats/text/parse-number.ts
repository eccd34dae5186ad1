/** Numbers straight from bytes, in their common spellings. NaN means that the general reader must decide. */
import { bytesOf } from '../../../runtime/bytes.ts';
import { MINUS, PLUS, spells, ZERO } from './ascii.ts';

/** A double holds every whole number of this many digits. */
export const EXACT_DIGITS = 15;
/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The number that the digits spell; 0 for none. */
export function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** So many digits fit 32 bits, whose arithmetic is several times as fast as that of doubles. */
const SHORT_DIGITS = 9;

/** The number that a few digits spell, or -1. */
export function parseShortDigits(bytes: Uint8Array, start: number, end: number): number {
  if (start === end || end - start > SHORT_DIGITS) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return -1;
    value = (Math.imul(value, 10) + digit) | 0;
  }
  return value;
}

export function parseInteger(bytes: Uint8Array, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  if (first >= end || end - first > EXACT_DIGITS) return Number.NaN;
  const size = parseDigits(bytes, first, end);
  return negative ? 0 - size : size;
}

const TRUE = bytesOf('true');
const FALSE = bytesOf('false');

export function parseTruth(bytes: Uint8Array, start: number, end: number): number {
  return spells(bytes, start, end, TRUE) ? 1 : spells(bytes, start, end, FALSE) ? 0 : Number.NaN;
}

/** Digits with a zero in front are a code, and as a number would lose it. */
export function isCode(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  return bytes[first] === ZERO && end - first > 1 && (bytes[first + 1] - ZERO) >>> 0 <= 9;
}

/** A decimal as a whole number of `10^-scale`, if it has no more digits than the scale after its point. */
export function parseScaled(bytes: Uint8Array, start: number, end: number, scale: number, mark: number): number {
  let point = start;
  while (point < end && bytes[point] !== mark) point++;
  const decimals = Math.max(0, end - point - 1);
  if (decimals > scale || point - start + scale > EXACT_DIGITS) return Number.NaN;
  const whole = parseInteger(bytes, start, point) * POWERS_OF_TEN[scale];
  const fraction = parseDigits(bytes, point + 1, end) * POWERS_OF_TEN[scale - decimals];
  return bytes[start] === MINUS ? whole - fraction : whole + fraction;
}

const MAX_DIGITS = 19;
const LETTER_E = 0x65;

/** Correctly rounded. `mark` is the byte before the fraction. */
export function parseDouble(bytes: Uint8Array, start: number, end: number, mark: number): number {
  if (end - start > SHORT_DIGITS || end - start < 2) return parseLongDouble(bytes, start, end, mark);
  let digits = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) digits = (Math.imul(digits, 10) + digit) | 0;
    else if (bytes[at] === mark && point < 0) point = at;
    else return parseLongDouble(bytes, start, end, mark);
  }
  return point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
}

function parseLongDouble(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  // The digits are `high` followed by the `lowDigits` of `low`.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) {
      if (high < 1e14) high = high * 10 + digit;
      else {
        low = low * 10 + digit;
        lowDigits++;
      }
    } else if (bytes[at] === mark && point < 0) point = at;
    else break;
  }
  if (at - first <= (point < 0 ? 0 : 1) || lowDigits > MAX_DIGITS - EXACT_DIGITS) return Number.NaN;
  let exponent = point < 0 ? 0 : point + 1 - at;
  if (at < end) exponent += (bytes[at] | 0x20) === LETTER_E ? parseInteger(bytes, at + 1, end) : Number.NaN;
  if (!(Math.abs(exponent) < POWERS_OF_TEN.length) || (lowDigits > 0 && exponent > 0)) return Number.NaN;

  // With both operands exact, one operation rounds correctly.
  const power = POWERS_OF_TEN[Math.abs(exponent)];
  let size = exponent < 0 ? high / power : high * power;
  if (lowDigits > 0) size = longQuotient(high, POWERS_OF_TEN[lowDigits], low, power);
  return negative ? -size : size;
}

const SPLITTER = 2 ** 27 + 1;

/** What `a * b` loses in rounding, exactly: each factor is split into halves whose products are exact. */
function productError(a: number, b: number): number {
  const scaledA = a * SPLITTER;
  const scaledB = b * SPLITTER;
  const highA = scaledA - (scaledA - a);
  const highB = scaledB - (scaledB - b);
  const lowA = a - highA;
  const lowB = b - highB;
  return highA * highB - a * b + highA * lowB + lowA * highB + lowA * lowB;
}

/**
 * `(high * shift + low) / divisor`, as a rough quotient and a correction that is good to about 45 bits.
 * The sum is right if it rounds the same way with a far larger error in the correction; otherwise NaN.
 */
function longQuotient(high: number, shift: number, low: number, divisor: number): number {
  const dividend = high * shift;
  const rough = dividend / divisor;
  const remainder = dividend - rough * divisor - productError(rough, divisor) + (productError(high, shift) + low);
  const correction = remainder / divisor;
  const quotient = rough + correction * (1 + 2 ** -30);
  return quotient === rough + correction * (1 - 2 ** -30) ? quotient : Number.NaN;
}

const WORD = 2 ** 32;

/**
 * Stores `top * factor + rest` as two words, and returns the high one before it wraps, for a check of the range.
 * The low word is exact by modular arithmetic, and the double product is close enough to give the high one.
 */
export function storeProduct(words: Int32Array, at: number, top: number, factor: number, rest: number): number {
  const low = (Math.imul(top, factor) + rest) | 0;
  const high = Math.floor((top * factor + rest - (low >>> 0)) / WORD + 0.5);
  words[at] = low;
  words[at + 1] = high;
  return high;
}
