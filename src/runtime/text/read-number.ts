/** Numbers from text. Each reader takes the whole text, and gives undefined if it does not parse. */

import type { DataType } from '../types/data-type.ts';
import { toBFloat16 } from '../types/floats.ts';
import { integerLimits, integerShape, integerWrapper } from '../types/integers.ts';
import type { TruthWords } from './truth.ts';

/** The number that the digits from `start` to `end` spell; NaN if one is no digit. Exact up to 15 digits. */
export function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (!(digit >= 0 && digit <= 9)) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

const EXACT_DIGITS = 15;
/** 2^256 divides 10^256, so earlier digits cannot change a wrapped value. */
const SIGNIFICANT_DIGITS = 256;

export function integerReader(
  type: DataType,
  overflow: 'wrap' | 'reject',
): (text: string) => number | bigint | undefined {
  const shape = integerShape(type) ?? { bits: 64, signed: true };
  const wrap = integerWrapper(type);
  const [min, max] = integerLimits(shape);
  return (text) => {
    const negative = text[0] === '-';
    const start = negative || text[0] === '+' ? 1 : 0;
    if (start === text.length || (negative && !shape.signed)) return undefined;
    const rough = digitsAt(text, start, text.length);
    // The rough value has been rounded, so it only rules out what is well past the limit.
    if (Number.isNaN(rough) || (overflow === 'reject' && rough > 2 ** (shape.bits + 1))) return undefined;
    const size = text.length - start <= EXACT_DIGITS ? rough : BigInt(text.slice(start).slice(-SIGNIFICANT_DIGITS));
    const value = negative ? -size : size;
    return overflow === 'reject' && (value < min || value > max) ? undefined : wrap(value);
  };
}

const FINITE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function parseFloat64(text: string): number | undefined {
  if (FINITE.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^[+-]?nan(\(\w*\))?$/i.test(text) ? Number.NaN : undefined;
}

export function parseFloat32(text: string): number | undefined {
  const value = parseFloat64(text);
  return value === undefined ? undefined : Math.fround(value);
}

export function parseBFloat16(text: string): number | undefined {
  const value = parseFloat64(text);
  return value === undefined ? undefined : toBFloat16(value);
}

/** A sign or a point alone is zero, as in ClickHouse. */
export const DECIMAL_SYNTAX = /^(?=.)([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Drops the digits past `scale`; refuses a value of more than `precision` digits. */
export function parseDecimal(text: string, precision: number, scale: number): bigint | undefined {
  const match = DECIMAL_SYNTAX.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const length = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === '' || length <= 0) return 0n;
  return length > precision ? undefined : BigInt(sign + digits.slice(0, length).padEnd(length, '0'));
}

export function boolReader(words: TruthWords): (text: string) => number | undefined {
  return (text) => (words.includes(text) ? words.indexOf(text) : parseBool(text));
}

export function parseBool(text: string): number | undefined {
  if (/^(1|t|true|y|yes|on|enabled?)$/i.test(text)) return 1;
  return /^(0|f|false|n|no|off|disabled?)$/i.test(text) ? 0 : undefined;
}
