/** Conversions to integers, floats and Decimals. A DateTime64 counts as a Decimal, and a date as its integer. */

import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import {
  asBoxed,
  asTest,
  asWords,
  fromBoxed,
  numberOperand,
  TWO_TO_32,
  testOperand,
  wordsOperand,
  wrappedOperand,
} from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { rejectOverflow, truncateWithin } from '../../runtime/kernels/convert.ts';
import type { DataType, FloatType } from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import {
  type IntegerShape,
  integerLimits,
  integerShape,
  integerWrapper,
  rangeFits,
  safeRange,
} from '../../runtime/types/integers.ts';
import { doubleReader, emitDouble, type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import type { Conversion } from './conversion.ts';

export function shapeOf(type: DataType): IntegerShape {
  return integerShape(type) ?? fail('LOGICAL_ERROR', `${type.name} is not an integer`);
}

const INT32_RANGE = { min: -0x80000000, max: 0x7fffffff };

/** Keeps the low bits. */
export function wrapping(from: DataType, to: DataType): Conversion {
  const wrap = integerWrapper(to);
  const [source, target] = [shapeOf(from), shapeOf(to)];
  return {
    canThrow: false,
    cheap: true,
    run: (value) => wrap(value as Numeric),
    emit(g, operand) {
      if (operand.form === 'number' && operand.range) return wrappedOperand(g, to, operand.value, operand.range);
      if (target.bits > 64) {
        const isWider = target.bits > source.bits && (target.signed || !source.signed);
        return isWider ? fromBoxed(g, to, asBoxed(g, operand)) : undefined;
      }
      const { low, high } = asWords(g, operand);
      return target.bits === 64 ? wordsOperand(g, to, low, high) : wrappedOperand(g, to, low, INT32_RANGE);
    },
  };
}

export function toBool(to: DataType): Conversion {
  return {
    canThrow: false,
    cheap: true,
    run: (value) => Number(Number(value) !== 0),
    emit: (g, operand) => testOperand(g, asTest(g, operand), to),
  };
}

export function toFloat(from: DataType, to: FloatType): Conversion {
  const read = from.kind === 'Float' ? (value: Numeric) => value as number : doubleReader(from);
  const narrow = narrowerTo(to);
  return {
    canThrow: false,
    cheap: true,
    run: (value) => narrow(read(value as Numeric)),
    emit(g, operand) {
      const value = emitDouble(g, operand);
      if (to.brain) return numberOperand(g, to, js`${g.kernel('toBFloat16')}(${value})`);
      return numberOperand(g, to, to.bits === 32 ? js`Math.fround(${value})` : value);
    },
  };
}

/** The floats that the processor's conversion to the shape takes, before the result is cut to its width. */
function truncationWindow({ bits, signed }: IntegerShape): readonly [min: number, limit: number] {
  if (bits > 64) return [-Number.MAX_VALUE, Infinity];
  if (bits < 32 || (bits === 32 && signed)) return [-(2 ** 31), 2 ** 31];
  return [-(2 ** 63), bits === 64 && !signed ? 2 ** 64 : 2 ** 63];
}

const WORD = 2n ** 64n - 1n;

/** Rounded to 64 significant bits, halves to even. */
function inExtendedPrecision(value: bigint): bigint {
  const unit = 1n << BigInt(Math.max(value.toString(2).length - 64, 0));
  const [kept, twiceRest] = [value / unit, (value % unit) * 2n];
  return (kept + (twiceRest > unit || (twiceRest === unit && kept % 2n === 1n) ? 1n : 0n)) * unit;
}

/**
 * The whole part of a float. Past 64 bits ClickHouse takes it apart in x87 arithmetic, by the greatest word, and that
 * decides the digits which are below the float's own precision.
 */
function wholePart(value: number): bigint {
  if (value < 0) return -wholePart(-value);
  const exact = BigInt(Math.trunc(value));
  if (exact <= WORD) return exact;
  const quotient = inExtendedPrecision((exact << 128n) / WORD) >> 128n;
  const high = quotient <= WORD ? quotient : wholePart(Number(quotient));
  const rest = exact - inExtendedPrecision(quotient * WORD);
  return high * WORD + (rest >= 0n && rest <= WORD ? rest : 0n);
}

export function floatToInteger(to: DataType): Conversion {
  const shape = shapeOf(to);
  const [min, limit] = truncationWindow(shape);
  const wrap = integerWrapper(to);
  return {
    canThrow: true,
    cheap: true,
    run(value) {
      const cut = truncateWithin(value as number, min, limit);
      return wrap(shape.bits > 64 ? wholePart(cut) : cut);
    },
    emit(g, operand) {
      if (shape.bits > 64) return undefined;
      const cut = g.const('whole', js`${g.kernel('truncateWithin')}(${asBoxed(g, operand)}, ${min}, ${limit})`);
      if (shape.bits < 64) return wrappedOperand(g, to, js`${cut} | 0`, INT32_RANGE);
      return wordsOperand(g, to, js`${cut} | 0`, js`Math.floor(${cut} / ${TWO_TO_32}) | 0`);
    },
  };
}

/** Multiplies in the float's own precision and cuts towards zero, so that 0.29 becomes 0.28, as in ClickHouse. */
export function floatToDecimal(from: FloatType, to: DataType): Conversion {
  const round = from.bits === 32 ? Math.fround : Number;
  const factor = round(Number(`1e${scaleOf(to)}`));
  const { bits } = shapeOf(to);
  const limit = 2 ** (bits - 1);
  return {
    canThrow: true,
    cheap: bits <= 64,
    run(value) {
      const scaled = round((value as number) * factor);
      return Math.abs(scaled) < limit ? wholePart(scaled) : rejectOverflow(to.name);
    },
    emit(g, operand) {
      if (bits > 64) return undefined;
      const product = js`${asBoxed(g, operand)} * ${factor}`;
      const scaled = g.const('scaled', from.bits === 32 ? js`Math.fround(${product})` : product);
      rejectUnless(g, js`Math.abs(${scaled}) < ${limit}`, to);
      if (bits === 32) return numberOperand(g, to, js`${scaled} | 0`);
      return wordsOperand(g, to, js`${scaled} | 0`, js`Math.floor(Math.trunc(${scaled}) / ${TWO_TO_32}) | 0`);
    },
  };
}

function rejectUnless(g: Emitter, fits: Code, to: DataType): void {
  g.line(js`if (!(${fits})) ${g.kernel('rejectOverflow')}(${g.bind(to.name)});`);
}

/** Between integers that may have a scale: digits are cut towards zero, and what does not fit is an error. */
export function rescaling(from: DataType, to: DataType): Conversion {
  const digits = scaleOf(to) - scaleOf(from);
  const factor = 10n ** BigInt(Math.abs(digits));
  const rescale = (value: bigint) => (digits < 0 ? value / factor : value * factor);
  const target = shapeOf(to);
  const [min, max] = integerLimits(target);
  const fits = (value: bigint) => value >= min && value <= max;
  const canThrow = !integerLimits(shapeOf(from)).map(rescale).every(fits);
  const wrap = integerWrapper(to);
  const sameDigits = digits === 0 && !canThrow ? wrapping(from, to) : undefined;
  return {
    canThrow,
    cheap: true,
    run(value) {
      const result = rescale(BigInt(value as Numeric));
      return fits(result) ? wrap(result) : rejectOverflow(to.name);
    },
    emit(g, operand) {
      if (operand.form !== 'number' || !operand.range) return sameDigits?.emit?.(g, operand);
      const [low, high] = [operand.range.min, operand.range.max].map((end) => Number(rescale(BigInt(end))));
      const range = safeRange(low, high);
      if (!range || factor > Number.MAX_SAFE_INTEGER) return undefined;
      const product = digits === 0 ? operand.value : js`${operand.value} * ${Number(factor)}`;
      const value = g.const('scaled', digits < 0 ? js`Math.trunc(${operand.value} / ${Number(factor)}) + 0` : product);
      if (rangeFits(range, target)) return numberOperand(g, to, value, range);
      const allowed = { min: Math.max(range.min, Number(min)), max: Math.min(range.max, Number(max)) };
      if (allowed.min > allowed.max) return undefined;
      rejectUnless(g, js`${value} >= ${Number(min)} && ${value} <= ${Number(max)}`, to);
      return numberOperand(g, to, value, allowed);
    },
  };
}
