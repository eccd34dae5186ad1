/** Moving a date or time by an amount of some unit. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { constantOperand, wrappedOperand } from '../../fragments/forms.ts';
import { addMonthsToWallClock } from '../../runtime/kernels/time.ts';
import { MAX_DAYS, MAX_SECONDS, MIN_DAYS, MIN_SECONDS, SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import type { TimeZone } from '../../runtime/time/zone.ts';
import {
  type DataType,
  dateTime64Type,
  dateTimeType,
  INT64,
  type IntervalUnit,
  isText,
  isTimeOfDay,
  time64Type,
} from '../../runtime/types/data-type.ts';
import { integerWrapper, safeRange } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import { integerOperation, type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { ADDITION, MULTIPLICATION } from '../arithmetic/ring.ts';
import { saturated } from '../conversion/times.ts';
import type { Argument, BindContext, StrictBinding } from '../definition.ts';
import { fractionOf, inZone, isDay, ownZone, toUtc, wallClockOf } from './clock.ts';
import { expectTemporal, subjectOf } from './date-arguments.ts';
import { chain, clamp, floorDivide, modulo, type Step, sum, times, type Whole, whole } from './steps.ts';
import { UNIT_SIZES, type UnitSize } from './units.ts';

/** The type that can show the result: a date becomes a time if it moves by less than days. */
function movedType(args: readonly Argument[], size: UnitSize, context: BindContext): DataType {
  const digits = size.of === 'digits' ? size.count : 0;
  if (isText(args[0].type)) return dateTime64Type(Math.max(3, digits));
  if (isTimeOfDay(args[0].type) && (size.of === 'seconds' || size.of === 'digits')) {
    return digits > scaleOf(args[0].type) ? time64Type(digits) : args[0].type;
  }
  const type = expectTemporal(context, args, 0);
  if (!isDay(type)) return digits > scaleOf(type) ? dateTime64Type(digits, ownZone(type)) : type;
  if (digits > 0) illegalArgument(context, args, 0, 'a time');
  if (size.of !== 'seconds') return type;
  return type.kind === 'Date' ? dateTimeType() : dateTime64Type(3);
}

/** Adds so many of the type's own ticks for each of the amount, wrapping. */
function bindTicks(type: DataType, ticks: bigint): StrictBinding {
  const scaling = integerOperation(INT64, 64, MULTIPLICATION);
  const moving = integerOperation(type, 'scale' in type ? 64 : 32, ADDITION);
  const wrap = integerWrapper(type);
  return {
    type,
    cheap: true,
    run: (value: Numeric, amount: Numeric) => wrap(BigInt(value) + BigInt(amount) * ticks),
    emit(g, [value, amount]) {
      const scaled = scaling.emit?.(g, [amount, constantOperand(g, INT64, ticks)]);
      return scaled && moving.emit?.(g, [value, scaled]);
    },
  };
}

/** A move of the wall clock by so many units. */
interface Move {
  run(local: number, amount: number): number;
  emit(g: Emitter, local: Whole, amount: Whole): Whole;
}

function spread({ range }: Whole, factor: number): number[] {
  return [range.min * factor, range.max * factor].sort((a, b) => a - b);
}

/** Stops at the first or last day of the calendar, and keeps the time of day. */
function moveByDays(days: number): Move {
  const held = sum(
    chain(floorDivide(SECONDS_PER_DAY), clamp(MIN_DAYS, MAX_DAYS), times(SECONDS_PER_DAY)),
    modulo(SECONDS_PER_DAY),
  );
  const seconds = days * SECONDS_PER_DAY;
  return {
    run: (local, amount) => held.run(local + amount * seconds),
    emit(g, { value, range }, amount) {
      const [least, most] = spread(amount, seconds);
      const moved = whole(g, js`${value} + ${amount.value} * ${seconds}`, range.min + least, range.max + most);
      return moved.range.min >= MIN_SECONDS && moved.range.max <= MAX_SECONDS ? moved : held.emit(g, moved);
    },
  };
}

function moveByMonths(months: number): Move {
  return {
    run: (local, amount) => addMonthsToWallClock(local, amount * months),
    emit(g, { value, range }, amount) {
      const [least, most] = spread(amount, months);
      // A month has at most 31 days, and a move past the calendar stays within its first or last year.
      const min = Math.max(MIN_SECONDS, Math.min(range.min + Math.min(least, 0) * LONGEST_MONTH, LAST_YEAR));
      const max = Math.min(MAX_SECONDS, Math.max(range.max + Math.max(most, 0) * LONGEST_MONTH, SECOND_YEAR));
      return whole(g, js`${g.kernel('addMonthsToWallClock')}(${value}, ${amount.value} * ${months})`, min, max);
    },
  };
}

const LONGEST_MONTH = 31 * SECONDS_PER_DAY;
const SECOND_YEAR = MIN_SECONDS + 12 * LONGEST_MONTH;
const LAST_YEAR = MAX_SECONDS - 12 * LONGEST_MONTH;

/** Any amount beyond this leaves the calendar, and within it the arithmetic is exact. */
const AMOUNT = saturated(-(2 ** 31), 2 ** 31);

/** From the wall clock to the type's days or whole seconds. Months never take a Date or DateTime below 1970. */
function backFromWallClock(type: DataType, size: UnitSize, zone: TimeZone): Step {
  const back = isDay(type) ? floorDivide(SECONDS_PER_DAY) : toUtc(zone);
  const isNarrow = type.kind === 'Date' || type.kind === 'DateTime';
  return isNarrow && size.of === 'months' ? chain(back, clamp(0, Infinity)) : back;
}

/** Days and months move the wall clock, so the time of day stays the same across a change of offset. */
function bindCalendar(type: DataType, size: UnitSize, sign: 1 | -1, zone: TimeZone): StrictBinding {
  const move = size.of === 'days' ? moveByDays(sign * size.count) : moveByMonths(sign * size.count);
  const [wallClock, back] = [wallClockOf(type, zone), backFromWallClock(type, size, zone)];
  const [fraction, perSecond] = [fractionOf(scaleOf(type)), 10 ** scaleOf(type)];
  const wrap = integerWrapper(type);
  return {
    type,
    cheap: true,
    run(value: Value, amount: Value) {
      const moved = back.run(move.run(wallClock.run(value), AMOUNT.run(amount)));
      return wrap(perSecond === 1 ? moved : BigInt(moved) * BigInt(perSecond) + BigInt(fraction.run(value)));
    },
    emit(g, [value, amount]) {
      const moved = back.emit(g, move.emit(g, wallClock.emit(g, value), AMOUNT.emit(g, amount)));
      if (perSecond === 1) return wrappedOperand(g, type, moved.value, moved.range);
      const range = safeRange(moved.range.min * perSecond, (moved.range.max + 1) * perSecond);
      return (
        range && wrappedOperand(g, type, js`${moved.value} * ${perSecond} + ${fraction.emit(g, value).value}`, range)
      );
    },
  };
}

/** For a date, time or string, then a number or an Interval, then optionally a time zone. */
export function bindShift(
  args: readonly Argument[],
  unit: IntervalUnit,
  sign: 1 | -1,
  context: BindContext,
): StrictBinding {
  const size = UNIT_SIZES[unit];
  const moved = movedType(args, size, context);
  const amount = expectKind(context, args, 1, 'Int', 'Float', 'Interval');
  const convert = [moved === args[0].type ? undefined : moved, amount.kind === 'Float' ? INT64 : undefined];
  const subject = isTimeOfDay(moved) ? undefined : subjectOf(context, args.with(0, { type: moved }), 0, 2);
  const type = inZone(moved, subject?.zoneName);
  if (subject && (size.of === 'months' || (size.of === 'days' && type.kind !== 'Date'))) {
    return { ...bindCalendar(type, size, sign, subject.zone), convert };
  }
  const ticks = size.of === 'digits' ? 10 ** (scaleOf(type) - size.count) : size.count * 10 ** scaleOf(type);
  return { ...bindTicks(type, BigInt(sign * ticks)), convert };
}
