/** The four operations. */

import { type Code, js } from '../../fragments/code.ts';
import { asDouble, numberOperand } from '../../fragments/forms.ts';
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import {
  DATETIME,
  type DataType,
  dateTime64Type,
  FLOAT32,
  INT32,
  INT64,
  intType,
  isNumber,
  isTemporal,
  isText,
  isTimeOfDay,
} from '../../runtime/types/data-type.ts';
import { isBFloat16 } from '../../runtime/types/floats.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { illegalArguments } from '../arguments.ts';
import { isDay, zoneOf } from '../dates/clock.ts';
import { bindShift } from '../dates/shift.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { ALIGNED, extended, intervalSums, SCALED, tupleProducts } from './composite.ts';
import { alignedOperation, decimalProduct, decimalQuotient } from './decimal.ts';
import {
  floatOperation,
  integerOperation,
  type Numeric,
  nextWidth,
  type RingOperation,
  scaleOf,
  widest,
} from './numeric.ts';
import { ADDITION, MULTIPLICATION, SUBTRACTION } from './ring.ts';
import { stateProduct, stateSum } from './states.ts';

interface Operation {
  readonly integer?: RingOperation;
  readonly alwaysSigned?: true;
  decimal(types: readonly DataType[], wraps: boolean): StrictBinding;
  float(a: number, b: number): number;
  code(a: Code, b: Code): Code;
}

function bindNumbers(args: readonly Argument[], context: BindContext, operation: Operation): StrictBinding {
  const types = args.map(({ type }) => type);
  const [left, right] = types;
  if (!isNumber(left) || !isNumber(right)) return illegalArguments(context, args);
  if (left.kind === 'Int' && right.kind === 'Int' && operation.integer) {
    const type = intType(nextWidth(widest(left, right)), operation.alwaysSigned ?? (left.signed || right.signed));
    return integerOperation(type, type.bits, operation.integer);
  }
  if (types.some(({ kind }) => kind === 'Decimal') && types.every(({ kind }) => kind !== 'Float')) {
    return operation.decimal(types, !context.settings.decimal_check_overflow);
  }
  const wide = floatOperation(types, operation.float, operation.code);
  const isNarrow = types.every((type) => isBFloat16(type) || (type.kind === 'Int' && type.bits <= 16));
  if (!isNarrow || !operation.integer) return wide;
  return {
    ...wide,
    type: FLOAT32,
    run: (a: number, b: number) => Math.fround(operation.float(a, b)),
    emit: (g, [a, b]) => numberOperand(g, FLOAT32, js`Math.fround(${operation.code(asDouble(g, a), asDouble(g, b))})`),
  };
}

/** A time of day on a date. */
function bindOnDay(
  [{ type: day }, { type: time }]: readonly Argument[],
  context: BindContext,
): StrictBinding | undefined {
  if (!isDay(day) || !isTimeOfDay(time)) return undefined;
  const type = day.kind === 'Date' && time.kind === 'Time' ? DATETIME : dateTime64Type(scaleOf(time));
  const [zone, wrap, unit] = [zoneOf(type, context), integerWrapper(type), 10n ** BigInt(scaleOf(time))];
  return {
    type,
    run: (days: number, ticks: Numeric) => wrap(BigInt(zone.startOf(days * SECONDS_PER_DAY)) * unit + BigInt(ticks)),
  };
}

/** A date or time moved by an Interval, or by a number of its own units. */
function bindMove(args: readonly Argument[], sign: 1 | -1, context: BindContext): StrictBinding | undefined {
  const [{ type: moved }, { type: amount }] = args;
  const isTimed = isTemporal(moved) || isTimeOfDay(moved);
  if (amount.kind === 'Interval' && (isTimed || isText(moved))) {
    return bindShift(args, amount.unit, sign, context);
  }
  const operation = sign > 0 ? ADDITION : SUBTRACTION;
  if (amount.kind === 'Interval' && moved.name === amount.name) return integerOperation(moved, 64, operation);
  if (sign > 0 && isTimeOfDay(amount)) return bindOnDay(args, context);
  if (!isTimed || (amount.kind !== 'Int' && amount.kind !== 'Float')) return undefined;
  if ('scale' in moved) return bindShift(args, 'Second', sign, context);
  return {
    ...integerOperation(moved, 32, operation),
    convert: [undefined, amount.kind === 'Float' ? INT64 : undefined],
  };
}

function swapped(binding: StrictBinding): StrictBinding {
  const { run, emit, convert } = binding;
  return {
    ...binding,
    convert: convert && [convert[1], convert[0]],
    run: (a: never, b: never) => run(b, a),
    emit: emit && ((g, [a, b]) => emit(g, [b, a])),
  };
}

const plus: ScalarFunction = {
  name: 'plus',
  description: 'Adds two numbers, moves a date forward, or merges two aggregate states. The operator `+`.',
  example: ['SELECT 200 + 100', '300'],
  arity: [2, 2],
  bind(args, context) {
    const forward = bindMove(args, 1, context) ?? stateSum(args, context);
    if (forward) return forward;
    const backward = bindMove(args.toReversed(), 1, context);
    if (backward) return swapped(backward);
    return bindNumbers(args, context, {
      integer: ADDITION,
      decimal: (types, wraps) => alignedOperation(types, ADDITION, wraps),
      float: (a, b) => a + b,
      code: (a, b) => js`${a} + ${b}`,
    });
  },
};

function bindElapsed(args: readonly Argument[]): StrictBinding | undefined {
  const [left, right] = args.map(({ type }) => type);
  if (isTimeOfDay(left) && isTimeOfDay(right)) {
    return left.kind === 'Time' && right.kind === 'Time'
      ? integerOperation(INT32, 32, SUBTRACTION)
      : alignedOperation([left, right], SUBTRACTION);
  }
  if (!isTemporal(left) || !isTemporal(right)) return undefined;
  if (left.kind === 'DateTime64' || right.kind === 'DateTime64') {
    const timed = [left, right].every(({ kind }) => kind.startsWith('DateTime'));
    return timed ? alignedOperation([left, right], SUBTRACTION) : undefined;
  }
  return (left.kind === 'DateTime') === (right.kind === 'DateTime')
    ? integerOperation(INT32, 32, SUBTRACTION)
    : undefined;
}

const minus: ScalarFunction = {
  name: 'minus',
  description: 'Subtracts two numbers or two dates, or moves a date back. The operator `-`.',
  example: ['SELECT 2 - 5', '-3'],
  arity: [2, 2],
  bind: (args, context) =>
    bindMove(args, -1, context) ??
    bindElapsed(args) ??
    bindNumbers(args, context, {
      integer: SUBTRACTION,
      alwaysSigned: true,
      decimal: (types, wraps) => alignedOperation(types, SUBTRACTION, wraps),
      float: (a, b) => a - b,
      code: (a, b) => js`${a} - ${b}`,
    }),
};

const multiply: ScalarFunction = {
  name: 'multiply',
  description: 'Multiplies two numbers, or merges so many copies of an aggregate state. The operator `*`.',
  example: ['SELECT 12 * 12', '144'],
  arity: [2, 2],
  bind: (args, context) =>
    stateProduct(args, context) ??
    bindNumbers(args, context, {
      integer: MULTIPLICATION,
      decimal: decimalProduct,
      float: (a, b) => a * b,
      code: (a, b) => js`${a} * ${b}`,
    }),
};

const divide: ScalarFunction = {
  name: 'divide',
  description: 'Divides two numbers, giving a Float64 unless one is a Decimal. The operator `/`.',
  example: ['SELECT 7 / 2', '3.5'],
  arity: [2, 2],
  bind: (args, context) =>
    bindNumbers(args, context, { decimal: decimalQuotient, float: (a, b) => a / b, code: (a, b) => js`${a} / ${b}` }),
};

const sum = extended(plus, ALIGNED, intervalSums(1n));

export const BASIC_OPERATIONS = [
  sum,
  extended(minus, ALIGNED, intervalSums(-1n)),
  extended(multiply, SCALED, tupleProducts(sum)),
  extended(divide, SCALED),
];
