/** The functions that round a date or time down. */
import { fail } from '../../runtime/errors.ts';
import { MAX_DATE, MAX_DATETIME } from '../../runtime/time/calendar.ts';
import {
  DATE,
  DATE32,
  type DataType,
  dateTime64Type,
  dateTimeType,
  type IntervalUnit,
} from '../../runtime/types/data-type.ts';
import { constantInteger, constantText, expectConstant, expectKind } from '../arguments.ts';
import { scaleOf } from '../arithmetic/numeric.ts';
import { bindingOf, type Conversion } from '../conversion/conversion.ts';
import { secondsToDateTime64 } from '../conversion/times.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { firstDayOf, firstInstantOf } from './buckets.ts';
import { FIRST_DAY_OF_MONTH_NUMBER, floorFrom, MONDAY, MONTH_NUMBER, SUNDAY } from './calendar-steps.ts';
import { dayOf, inZone } from './clock.ts';
import { expectTime, isExtended, reachesBack, type Subject, subjectOf } from './date-arguments.ts';
import { bindFromOrigin } from './origin.ts';
import { SAMPLE_TIME } from './parts.ts';
import { clamp, type Measure, measured, plus, resultOf } from './steps.ts';
import { UNIT_SIZES, unitNamed } from './units.ts';

const bindMeasure = (measure: Measure, type: DataType, index = 0) => bindingOf(type, resultOf(measure, type), index);

/** A day as a Date, which stops at `last`, or by the settings as a Date32. */
export function bindDay(day: Measure, from: DataType, context: BindContext, last = MAX_DATE): StrictBinding {
  return isExtended(from, context) ? bindMeasure(day, DATE32) : bindMeasure(measured(day, clamp(0, last)), DATE);
}

/** An instant as the DateTime64 that the setting for extended results asks for. */
export function bindExtended(seconds: Measure, { type, zoneName }: Subject): StrictBinding {
  const result = dateTime64Type(type.kind === 'DateTime64' ? type.scale : 3, zoneName);
  return bindingOf(result, secondsToDateTime64(seconds, result));
}

export function dateStart(
  name: string,
  what: string,
  ofSample: string,
  measure: (subject: Subject) => Measure,
  last = MAX_DATE,
): ScalarFunction {
  return {
    name,
    description: `The ${what}, as a Date.`,
    example: [`SELECT ${name}(${SAMPLE_TIME})`, ofSample],
    arity: [1, 2],
    bind(args, context) {
      if (args.length > 1) expectTime(context, args, 0);
      return bindDay(measure(subjectOf(context, args, 0, 1)), args[0].type, context, last);
    },
  };
}

function timeStart(what: string, ofSample: string, unit: IntervalUnit, count = 1): ScalarFunction {
  const name = `toStartOf${what}`;
  return {
    name,
    description: `Rounds a time down to ${count === 1 ? `the ${unit.toLowerCase()}` : `a multiple of ${count} minutes`}.`,
    example: [`SELECT ${name}(${SAMPLE_TIME})`, `2024-02-29 ${ofSample}`],
    arity: [1, 2],
    bind(args, context) {
      if (unit !== 'Day') expectTime(context, args, 0);
      const subject = subjectOf(context, args, 0, 1);
      const start = firstInstantOf(subject, unit, count);
      if (isExtended(subject.type, context)) return bindExtended(start, subject);
      const { kind } = subject.type;
      const limits = clamp(0, kind === 'Date32' ? MAX_DATETIME : Infinity);
      const held = kind === 'DateTime64' || unit !== 'Day' ? start : measured(start, limits);
      return bindMeasure(held, dateTimeType(subject.zoneName));
    },
  };
}

/** Down to a multiple of `step` ticks at `scale`. */
export function floorTicks(from: DataType, scale: number, step: bigint): Conversion {
  const digits = scale - scaleOf(from);
  const [up, down] = [10n ** BigInt(Math.max(digits, 0)), 10n ** BigInt(Math.max(-digits, 0))];
  const size = step * down;
  return {
    canThrow: false,
    cheap: true,
    run(value) {
      const ticks = (value as bigint) * up;
      return BigInt.asIntN(64, (ticks - (((ticks % size) + size) % size)) / down);
    },
  };
}

const toStartOfSecond: ScalarFunction = {
  name: 'toStartOfSecond',
  description: 'Drops the fraction of a DateTime64.',
  example: [`SELECT toStartOfSecond(${SAMPLE_TIME})`, '2024-02-29 13:47:29.000'],
  arity: [1, 2],
  bind(args, context) {
    const { scale } = expectKind(context, args, 0, 'DateTime64');
    const type = inZone(args[0].type, subjectOf(context, args, 0, 1).zoneName);
    return bindingOf(type, floorTicks(type, scale, 10n ** BigInt(scale)));
  },
};

const toStartOfWeek: ScalarFunction = {
  name: 'toStartOfWeek',
  description: 'The Sunday that starts the week, or the Monday if the mode is odd.',
  example: [`SELECT toStartOfWeek(${SAMPLE_TIME})`, '2024-02-25'],
  arity: [1, 3],
  bind(args, context) {
    const firstDay = args.length > 1 && constantInteger(context, args, 1) % 2 !== 0 ? MONDAY : SUNDAY;
    const { type, zone } = subjectOf(context, args, 0, 2);
    return bindDay(measured(dayOf(type, zone), floorFrom(firstDay, 7)), type, context);
  },
};

interface Bucketing {
  readonly unit: IntervalUnit;
  readonly count: number;
  /** Where the date or time is among the arguments. */
  readonly index: number;
  /** Whether a Date32 or DateTime64 gives a type of the same reach. */
  readonly widens: boolean;
}

function bindBucket(
  args: readonly Argument[],
  context: BindContext,
  { unit, count, index, widens }: Bucketing,
): StrictBinding {
  const subject = subjectOf(context, args, index, 2);
  const size = UNIT_SIZES[unit];
  const isWide = widens && reachesBack(subject.type);
  if (size.of === 'digits') {
    const from = expectKind(context, args, index, 'DateTime64');
    return bindingOf(dateTime64Type(size.count, subject.zoneName), floorTicks(from, size.count, BigInt(count)), index);
  }
  if (size.of === 'seconds') expectTime(context, args, index);
  else if (unit !== 'Day') {
    const day = measured(firstDayOf(subject, unit, count), clamp(reachesBack(subject.type) ? -Infinity : 0, Infinity));
    return bindMeasure(day, isWide ? DATE32 : DATE, index);
  }
  const type = isWide ? dateTime64Type(0, subject.zoneName) : dateTimeType(subject.zoneName);
  const start = firstInstantOf(subject, unit, count);
  return bindMeasure(reachesBack(subject.type) ? start : measured(start, clamp(0, Infinity)), type, index);
}

/** Keeps every product of a count and a unit exact. */
const MAX_COUNT = 2 ** 40;

const toStartOfInterval: ScalarFunction = {
  name: 'toStartOfInterval',
  aliases: ['time_bucket', 'date_bin'],
  description: 'Rounds a date or time down to a multiple of an interval, counted from an origin if one is given.',
  example: [`SELECT toStartOfInterval(${SAMPLE_TIME}, INTERVAL 20 MINUTE)`, '2024-02-29 13:40:00'],
  arity: [2, 4],
  bind(args, context) {
    const { unit } = expectKind(context, args, 1, 'Interval');
    const count = Number(expectConstant(context, args, 1));
    if (count < 1 || count > MAX_COUNT)
      fail('ARGUMENT_OUT_OF_BOUND', `The interval must be from 1 to ${MAX_COUNT} units`);
    if (args.length > 3 || (args.length === 3 && args[2].type.kind !== 'String'))
      return bindFromOrigin(args, context, unit, count);
    return bindBucket(args, context, { unit, count, index: 0, widens: isExtended(args[0].type, context) });
  },
};

const dateTrunc: ScalarFunction = {
  name: 'dateTrunc',
  aliases: ['DATE_TRUNC'],
  description: 'Rounds a date or time down to the unit that the first argument names.',
  example: [`SELECT dateTrunc('hour', ${SAMPLE_TIME})`, '2024-02-29 13:00:00'],
  arity: [2, 3],
  bind(args, context) {
    const name = constantText(context, args, 0);
    const unit = unitNamed(name) ?? fail('BAD_ARGUMENTS', `'${name}' is not a unit of time`);
    return bindBucket(args, context, {
      unit,
      count: 1,
      index: 1,
      widens: context.settings.function_date_trunc_return_type_behavior === 0,
    });
  },
};

function lastDayOfMonth({ type, zone }: Subject): Measure {
  return measured(dayOf(type, zone), MONTH_NUMBER, plus(1), FIRST_DAY_OF_MONTH_NUMBER, plus(-1));
}

export const START_FUNCTIONS: readonly ScalarFunction[] = [
  dateStart('toStartOfYear', 'first day of the year', '2024-01-01', (subject) => firstDayOf(subject, 'Year', 1)),
  dateStart('toStartOfQuarter', 'first day of the quarter', '2024-01-01', (subject) =>
    firstDayOf(subject, 'Quarter', 1),
  ),
  dateStart('toStartOfMonth', 'first day of the month', '2024-02-01', (subject) => firstDayOf(subject, 'Month', 1)),
  dateStart('toMonday', 'Monday that starts the week', '2024-02-26', (subject) => firstDayOf(subject, 'Week', 1)),
  { ...dateStart('toLastDayOfMonth', 'last day of the month', '2024-02-29', lastDayOfMonth), aliases: ['LAST_DAY'] },
  toStartOfWeek,
  timeStart('Day', '00:00:00', 'Day'),
  timeStart('Hour', '13:00:00', 'Hour'),
  timeStart('FifteenMinutes', '13:45:00', 'Minute', 15),
  timeStart('TenMinutes', '13:40:00', 'Minute', 10),
  { ...timeStart('FiveMinutes', '13:45:00', 'Minute', 5), aliases: ['toStartOfFiveMinute'] },
  timeStart('Minute', '13:47:00', 'Minute'),
  toStartOfSecond,
  toStartOfInterval,
  dateTrunc,
];
