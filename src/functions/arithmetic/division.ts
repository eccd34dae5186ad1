/** Integer division and remainders. Mixed signs follow C++'s conversions, as they do in ClickHouse. */

import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand, TWO_TO_32, wordsOperand, wrappedOperand } from '../../fragments/forms.ts';
import type { Operand, WordsForm } from '../../fragments/operand.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { nonZero } from '../../runtime/kernels/decimal.ts';
import { type DataType, type IntegerBits, type IntType, intType, isNumber } from '../../runtime/types/data-type.ts';
import { floatBits } from '../../runtime/types/floats.ts';
import {
  fitsInt32,
  type IntegerShape,
  integerLimits,
  integerShape,
  integerWrapper,
  rangeFits,
} from '../../runtime/types/integers.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { illegalArguments } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { decimalQuotient, decimalResult } from './decimal.ts';
import { doubleReader, floatOperation, type Numeric, nextWidth, scaleOf, widest } from './numeric.ts';

const into = ({ bits, signed }: IntegerShape, value: Numeric): bigint =>
  (signed ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(value));

/** The one quotient that does not fit is refused. */
function checkOverflow(dividend: IntegerShape, a: bigint, b: bigint): void {
  if (b === -1n && dividend.signed && a === integerLimits(dividend)[0]) {
    fail('ILLEGAL_DIVISION', 'Division of the least signed number by minus one');
  }
}

const isPositiveConstant = ({ constant }: Argument): boolean => constant !== undefined && Number(constant) > 0;

/** Divisors up to these keep long division exact in doubles, in digits of 32 and of 16 bits. */
const [SMALL_DIVISOR, MEDIUM_DIVISOR] = [2 ** 21, 2 ** 37];

/** Of two words taken as unsigned: the quotient's words, unsigned too, and the remainder. */
function emitLongDivision(g: Emitter, { low, high }: Pick<WordsForm, 'low' | 'high'>, divisor: Code, greatest: number) {
  let rest = js`0`;
  const divide = (digit: Code, base: number) => {
    const dividend = g.const('dividend', js`${rest} * ${base} + ${digit}`);
    const quotient = g.const('quotient', js`Math.floor(${dividend} / ${divisor})`);
    rest = g.const('rest', js`${dividend} - ${quotient} * ${divisor}`);
    return quotient;
  };
  const top = divide(js`(${high} >>> 0)`, 0);
  const bottom =
    greatest <= SMALL_DIVISOR
      ? divide(js`(${low} >>> 0)`, TWO_TO_32)
      : js`(${divide(js`(${low} >>> 16)`, 65536)} * 65536 + ${divide(js`(${low} & 65535)`, 65536)})`;
  return { low: bottom, high: top, rest };
}

/** The words, negated where the mask is -1. */
function negatedBy(g: Emitter, mask: Code, { low, high }: Pick<WordsForm, 'low' | 'high'>) {
  const bottom = g.const('low', js`((${low} ^ ${mask}) - ${mask}) | 0`);
  return { low: bottom, high: g.const('high', js`((${high} ^ ${mask}) + (${mask} & +(${bottom} === 0))) | 0`) };
}

/** Inline division by a divisor that is known to be positive, where the conversions to `shapes` change nothing. */
function emitDivision(
  g: Emitter,
  part: 'quotient' | 'remainder',
  type: DataType,
  shapes: readonly IntegerShape[],
  [a, b]: readonly Operand[],
) {
  if (b.form !== 'number' || !b.range || b.range.min <= 0 || !rangeFits(b.range, shapes[1])) return undefined;
  if (a.form === 'number' && a.range && rangeFits(a.range, shapes[0])) {
    const narrow = fitsInt32(a.range) && fitsInt32(b.range);
    const { min, max } = a.range;
    // A double quotient of exact integers never rounds up to the next whole number.
    const quotient = narrow ? js`(${a.value} / ${b.value}) | 0` : js`Math.trunc(${a.value} / ${b.value}) + 0`;
    if (part === 'quotient') {
      const least = Math.trunc(min / (min < 0 ? b.range.min : b.range.max)) + 0;
      return wrappedOperand(g, type, quotient, {
        min: least,
        max: Math.trunc(max / (max < 0 ? b.range.max : b.range.min)) + 0,
      });
    }
    const remainder = narrow ? js`(${a.value} % ${b.value}) | 0` : js`${a.value} - (${quotient}) * ${b.value}`;
    const limit = b.range.max - 1;
    return wrappedOperand(g, type, remainder, {
      min: Math.max(Math.min(min, 0), 0 - limit),
      max: Math.min(Math.max(max, 0), limit),
    });
  }
  if (a.form !== 'words' || shapes[0].bits !== 64 || b.range.max > MEDIUM_DIVISOR) return undefined;
  const sign = shapes[0].signed ? g.const('sign', js`${a.high} >> 31`) : undefined;
  const result = emitLongDivision(g, sign ? negatedBy(g, sign, a) : a, b.value, b.range.max);
  if (part === 'quotient') {
    const { low, high } = sign ? negatedBy(g, sign, result) : result;
    return wordsOperand(g, type, js`${low} | 0`, js`${high} | 0`);
  }
  const limit = b.range.max - 1;
  const rest = sign ? js`${result.rest} * (${sign} | 1)` : result.rest;
  return wrappedOperand(g, type, fitsInt32(b.range) ? js`(${rest}) | 0` : js`${rest} + 0`, {
    min: sign ? 0 - limit : 0,
    max: limit,
  });
}

function bindQuotient(args: readonly Argument[], context: BindContext): StrictBinding {
  const [left, right] = args.map(({ type }) => type);
  if (!isNumber(left) || !isNumber(right)) return illegalArguments(context, args);
  if (left.kind === 'Int' && right.kind === 'Int') {
    const signed = left.signed || right.signed;
    const type = intType(left.bits, signed);
    const wrap = integerWrapper(type);
    const divisor = intType(widest(left, right), signed);
    return {
      type,
      cheap: true,
      canThrow: !isPositiveConstant(args[1]),
      run(dividend: Numeric, by: Numeric) {
        const [a, b] = [into(type, dividend), nonZero(into(divisor, by))];
        checkOverflow(type, a, b);
        return wrap(a / b);
      },
      emit: (g, operands) => emitDivision(g, 'quotient', type, [type, divisor], operands),
    };
  }
  if (left.kind !== 'Float' && right.kind !== 'Float') {
    const quotient = decimalQuotient([left, right]);
    const type = intType(left.bits, true);
    const [wrap, unit] = [integerWrapper(type), 10n ** BigInt(quotient.type.scale)];
    return { type, canThrow: true, run: (a: never, b: never) => wrap((quotient.run(a, b) as bigint) / unit) };
  }
  const type = intType((left.kind === 'Float' ? floatBits(left) : left.bits) as IntegerBits, true);
  const [wrap, readLeft, readRight] = [integerWrapper(type), doubleReader(left), doubleReader(right)];
  return {
    type,
    canThrow: true,
    run(a: Numeric, b: Numeric) {
      const quotient = readLeft(a) / nonZero(readRight(b));
      if (Math.abs(quotient) < 2 ** (type.bits - 1)) return wrap(Math.trunc(quotient));
      return fail('ILLEGAL_DIVISION', `The quotient is not a number that fits ${type.name}`);
    },
  };
}

/** The type in which C++ computes `a % b`. */
function promoted(left: IntType, right: IntType): IntegerShape {
  const bits = widest(left, right);
  if (bits < 32) return { bits: 32, signed: true };
  return { bits, signed: ![left, right].some((type) => type.bits === bits && !type.signed) };
}

function bindRemainder(args: readonly Argument[], context: BindContext, positive: boolean): StrictBinding {
  const [left, right] = args.map(({ type }) => {
    const shape = /^(Date(32|Time)?|IPv4)$/.test(type.kind) && integerShape(type);
    return shape ? intType(shape.bits, shape.signed) : type;
  });
  if (!isNumber(left) || !isNumber(right)) return illegalArguments(context, args);
  if (left.kind === 'Float' || right.kind === 'Float') {
    if (!positive)
      return floatOperation(
        [left, right],
        (a, b) => a - Math.trunc(a / b) * b,
        (a, b) => js`${a} - Math.trunc(${a} / ${b}) * ${b}`,
      );
    const lifted = (rest: number, b: number) => (rest < 0 ? rest + Math.abs(b) : rest);
    const binding = floatOperation(
      [left, right],
      (a, b) => lifted(a - Math.trunc(a / b) * b, b),
      (a) => a,
    );
    return { ...binding, emit: undefined };
  }
  const remainder = (a: bigint, b: bigint) => (positive && a % b < 0n ? (a % b) + (b < 0n ? -b : b) : a % b);
  if (left.kind === 'Decimal' || right.kind === 'Decimal') {
    const type = decimalResult([left, right], Math.max(scaleOf(left), scaleOf(right)));
    const [x, y] = [left, right].map((side) => 10n ** BigInt(type.scale - scaleOf(side)));
    return { type, canThrow: true, run: (a: Numeric, b: Numeric) => remainder(BigInt(a) * x, nonZero(BigInt(b)) * y) };
  }
  const type = left.signed && !positive ? intType(nextWidth(right.bits), true) : intType(right.bits, false);
  const [wrap, common] = [integerWrapper(type), promoted(left, right)];
  return {
    type,
    cheap: true,
    canThrow: !isPositiveConstant(args[1]),
    run(a: Numeric, b: Numeric) {
      checkOverflow(left, BigInt(a), BigInt(b));
      return wrap(remainder(into(common, a), nonZero(into(common, b))));
    },
    emit(g, [a, b]) {
      if (!positive || (a.form === 'number' && a.range && a.range.min >= 0)) {
        return emitDivision(g, 'remainder', type, [common, common], [a, b]);
      }
      const rest = emitDivision(g, 'remainder', intType(64, true), [common, common], [a, b]);
      if (rest?.form !== 'number' || b.form !== 'number' || !b.range) return undefined;
      const lifted = js`${rest.value} < 0 ? ${rest.value} + ${b.value} : ${rest.value}`;
      return numberOperand(g, type, lifted, { min: 0, max: b.range.max - 1 });
    },
  };
}

function orZero(binding: StrictBinding): StrictBinding {
  const zero = defaultValue(binding.type);
  return {
    ...binding,
    canThrow: false,
    emit: binding.canThrow || binding.type.kind === 'Float' ? undefined : binding.emit,
    run(a: never, b: never) {
      try {
        return Number(b) === 0 && binding.type.kind !== 'Float' ? zero : binding.run(a, b);
      } catch (error) {
        if (error instanceof MillraceError && error.codeName === 'ILLEGAL_DIVISION') return zero;
        throw error;
      }
    },
  };
}

export const DIVISIONS: readonly ScalarFunction[] = [
  {
    name: 'intDiv',
    description: 'Divides and drops the fraction. The operator `DIV`.',
    example: ['SELECT intDiv(-7, 2)', '-3'],
    arity: [2, 2],
    bind: bindQuotient,
  },
  {
    name: 'intDivOrZero',
    description: 'Like intDiv, but gives zero where that would fail.',
    example: ['SELECT intDivOrZero(7, 0)', '0'],
    arity: [2, 2],
    bind: (args, context) => orZero(bindQuotient(args, context)),
  },
  {
    name: 'modulo',
    aliases: ['mod'],
    description: 'The remainder of a division, with the sign of the dividend. The operator `%`.',
    example: ['SELECT -7 % 3', '-1'],
    arity: [2, 2],
    bind: (args, context) => bindRemainder(args, context, false),
  },
  {
    name: 'moduloOrZero',
    description: 'Like modulo, but gives zero where that would fail.',
    example: ['SELECT moduloOrZero(7, 0)', '0'],
    arity: [2, 2],
    bind: (args, context) => orZero(bindRemainder(args, context, false)),
  },
  {
    name: 'positiveModulo',
    aliases: ['positive_modulo', 'pmod'],
    anyCase: true,
    description: 'The remainder of a division, never negative.',
    example: ['SELECT positiveModulo(-7, 3)', '2'],
    arity: [2, 2],
    bind: (args, context) => bindRemainder(args, context, true),
  },
];
