/** Relatives of the basic operations: with NULL for a failure, with a chosen scale, and means. */

import { js } from '../../fragments/code.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { fitDecimal, nonZero } from '../../runtime/kernels/decimal.ts';
import { DECIMAL_DIGITS, decimalType, intType, nullable, withoutNull } from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, expectKind, illegalArguments } from '../arguments.ts';
import { commonType, conversionTo } from '../common-type.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import type { Family } from '../family.ts';
import { ARITHMETIC_FUNCTIONS } from './index.ts';
import { floatOperation, type Numeric } from './numeric.ts';

export const operationNamed = (name: string): ScalarFunction =>
  ARITHMETIC_FUNCTIONS.find((operation) => operation.name === name) ?? fail('LOGICAL_ERROR', `No operation ${name}`);

function orNull(name: string, aliases: readonly string[] = []): ScalarFunction {
  return {
    name: `${name}OrNull`,
    aliases,
    description: `Like ${name}, but gives NULL for a divisor of zero, and where that would fail.`,
    example: [`SELECT ${name}OrNull(7, 0)`, '\\N'],
    arity: [2, 2],
    bind(args, context) {
      for (const i of args.keys()) expectKind(context, args, i, 'Int', 'Float', 'Decimal');
      const { type, convert, run } = operationNamed(name).bind(args, context) as StrictBinding;
      return {
        type: nullable(type),
        convert,
        canThrow: type.kind === 'Decimal',
        run(a: never, b: never) {
          try {
            return Number(b) === 0 ? null : run(a, b);
          } catch (error) {
            if (error instanceof MillraceError && error.codeName === 'ILLEGAL_DIVISION') return null;
            throw error;
          }
        },
      };
    },
  };
}

/** `fraction` gives the exact result, from the operands as fractions over powers of ten. */
function bindScaled(
  args: readonly Argument[],
  context: BindContext,
  fraction: (a: bigint, aUnit: bigint, b: bigint, bUnit: bigint) => readonly [bigint, bigint],
): StrictBinding {
  const scales = [0, 1].map((i) => expectKind(context, args, i, 'Decimal').scale);
  const scale = args.length > 2 ? constantInteger(context, args, 2) : Math.max(...scales);
  if (scale < 0 || scale > DECIMAL_DIGITS[256])
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `A Decimal cannot have scale ${scale}`);
  const [aUnit, bUnit, unit] = [...scales, scale].map((digits) => 10n ** BigInt(digits));
  return {
    type: decimalType(DECIMAL_DIGITS[256], scale),
    canThrow: true,
    run(a: bigint, b: bigint) {
      const [numerator, denominator] = fraction(a, aUnit, b, bUnit);
      return fitDecimal((numerator * unit) / nonZero(denominator), 256);
    },
  };
}

function bindMean(args: readonly Argument[], context: BindContext): StrictBinding {
  const type = commonType(args);
  const inner = withoutNull(type);
  if (inner.kind !== 'Float' && !integerShape(inner)) illegalArguments(context, args);
  const wrap = integerWrapper(inner);
  const mean = (values: readonly Numeric[]): Value => {
    if (inner.kind !== 'Float')
      return wrap(values.reduce((sum: bigint, x) => sum + BigInt(x), 0n) / BigInt(values.length));
    const value = values.reduce((sum: number, x) => sum + Number(x), 0) / values.length;
    return narrowerTo(inner)(value);
  };
  return {
    type,
    convert: args.map((arg) => conversionTo(type, arg)),
    run(...values: (Numeric | null)[]) {
      const present = values.filter((value) => value !== null);
      return present.length > 0 ? mean(present) : null;
    },
  };
}

function ofTwoFloats(name: string, isGreater: boolean): ScalarFunction {
  return {
    name,
    anyCase: true,
    description: `The ${isGreater ? 'greater' : 'lesser'} of two numbers, as a Float64.`,
    example: [`SELECT ${name}(3, 4.5)`, isGreater ? '4.5' : '3'],
    arity: [2, 2],
    bind: (args, context) =>
      floatOperation(
        [0, 1].map((i) => expectKind(context, args, i, 'Int', 'Float', 'Decimal')),
        (a, b) => ((isGreater ? a > b : a < b) ? a : b),
        (a, b) => js`${a} ${isGreater ? js`>` : js`<`} ${b} ? ${a} : ${b}`,
      ),
  };
}

export const VARIANT_OPERATIONS: Family = [
  orNull('divide'),
  orNull('intDiv'),
  orNull('modulo', ['modOrNull']),
  orNull('positiveModulo', ['positive_modulo_or_null', 'pmodOrNull']),
  {
    name: 'multiplyDecimal',
    description: 'Multiplies Decimals exactly, and cuts the result to the larger scale or the given one.',
    example: ['SELECT multiplyDecimal(toDecimal32(1.25, 2), toDecimal32(0.5, 1), 3)', '0.625'],
    arity: [2, 3],
    bind: (args, context) => bindScaled(args, context, (a, aUnit, b, bUnit) => [a * b, aUnit * bUnit]),
  },
  {
    name: 'divideDecimal',
    description: 'Divides Decimals exactly, and cuts the result to the larger scale or the given one.',
    example: ['SELECT divideDecimal(toDecimal32(2, 0), toDecimal32(3, 0), 4)', '0.6666'],
    arity: [2, 3],
    bind: (args, context) => bindScaled(args, context, (a, aUnit, b, bUnit) => [a * bUnit, b * aUnit]),
  },
  {
    name: 'midpoint',
    anyCase: true,
    description: 'The mean of its arguments that are not NULL, in their common type.',
    example: ['SELECT midpoint(2, NULL, 7)', '4'],
    arity: [1, Infinity],
    nulls: 'own',
    bind: bindMean,
  },
  {
    name: 'avg2',
    description: 'Like midpoint, of two values: their mean, in their common type.',
    example: ['SELECT avg2(2, 7.5)', '4.75'],
    arity: [2, 2],
    nulls: 'own',
    bind: bindMean,
  },
  ofTwoFloats('max2', true),
  ofTwoFloats('min2', false),
  {
    name: 'sqr',
    anyCase: true,
    description: 'A number times itself.',
    example: ['SELECT sqr(-12)', '144'],
    arity: [1, 1],
    expand: ([x], { call }) => call('multiply', [x, x]),
  },
  {
    name: 'ifNotFinite',
    description: 'The first argument, or the second if that is infinite or nan.',
    example: ['SELECT ifNotFinite(0 / 0, 5)', '5'],
    arity: [2, 2],
    expand: ([x, other], { call }) => call('if', [call('isFinite', [x]), x, other]),
  },
  {
    name: 'moduloLegacy',
    description: "Like modulo, but the result has the divisor's width, so it may wrap.",
    example: ['SELECT moduloLegacy(-199, 200)', '57'],
    arity: [2, 2],
    bind(args, context) {
      const binding = operationNamed('modulo').bind(args, context) as StrictBinding;
      const [dividend, divisor] = args.map(({ type }) => type);
      if (dividend.kind !== 'Int' || divisor.kind !== 'Int') return binding;
      const type = intType(divisor.bits, dividend.signed || divisor.signed);
      const wrap = integerWrapper(type);
      return { type, canThrow: true, run: (a: never, b: never) => wrap(binding.run(a, b) as Numeric) };
    },
  },
];
