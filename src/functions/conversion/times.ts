/** Conversions to dates, times and intervals. Numbers saturate, but a date that another type cannot hold wraps. */
import { js } from '../../fragments/code.ts';
import { asDouble, numberOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import {
  MAX_DATE,
  MAX_DATE32,
  MAX_DATETIME,
  MAX_SECONDS,
  MIN_DATE32,
  MIN_SECONDS,
  SECONDS_PER_DAY,
} from '../../runtime/time/calendar.ts';
import type { TimeZone } from '../../runtime/time/zone.ts';
import {
  type DataType,
  type DateTime64Type,
  type FloatType,
  INT64,
  INTERVAL_UNITS,
  type IntervalType,
} from '../../runtime/types/data-type.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { scaleOf } from '../arithmetic/numeric.ts';
import { dayOf, instantOf, isDay, RAW, toLocal, zoneOf } from '../dates/clock.ts';
import { chain, clamp, floorDivide, type Measure, measured, resultOf, type Step, whole } from '../dates/steps.ts';
import type { QueryContext } from '../definition.ts';
import { type Conversion, composed, plainConversion, relabelling } from './conversion.ts';
import { floatToDecimal, rescaling, wrapping } from './numbers.ts';

/** The whole part of any number, kept between two bounds. NaN gives the lower. */
export function saturated(min: number, max: number): Measure {
  return {
    run: (value) => (Number(value) >= min ? Math.trunc(Math.min(max, Number(value))) + 0 : min),
    emit(g, operand) {
      if (operand.form === 'number' && operand.range) return clamp(min, max).emit(g, RAW.emit(g, operand));
      const value = asDouble(g, operand);
      return whole(g, js`${value} >= ${min} ? Math.trunc(Math.min(${max}, ${value})) + 0 : ${min}`, min, max);
    },
  };
}

/** A number is a day number if the type has that day, and otherwise seconds since 1970. */
function dayOfNumber(firstDay: number, lastDay: number, zone: TimeZone): Step {
  const ofSeconds = chain(toLocal(zone), floorDivide(SECONDS_PER_DAY), clamp(firstDay, lastDay));
  return {
    run: (value) => (value > lastDay ? ofSeconds.run(value) : value),
    emit(g, input) {
      if (input.range.max <= lastDay) return input;
      const days = ofSeconds.emit(g, input);
      if (input.range.min > lastDay) return days;
      return whole(g, js`${input.value} > ${lastDay} ? ${days.value} : ${input.value}`, firstDay, lastDay);
    },
  };
}

export function numberToDay(to: DataType, context: QueryContext): Conversion {
  const [first, last] = to.kind === 'Date' ? [0, MAX_DATE] : [MIN_DATE32, MAX_DATE32];
  const number = saturated(first, to.kind === 'Date' ? MAX_DATETIME : MAX_SECONDS);
  return resultOf(measured(number, dayOfNumber(first, last, zoneOf(to, context))), to);
}

export function numberToDateTime(from: DataType, to: DataType): Conversion {
  return (integerShape(from)?.bits ?? 0) > 64 ? wrapping(from, to) : resultOf(saturated(0, MAX_DATETIME), to);
}

/** The first and last whole second that the type both holds and can show. */
function secondsHeld({ scale }: DateTime64Type): readonly [number, number] {
  const limit = Math.floor(2 ** 63 / 10 ** scale);
  return [Math.max(MIN_SECONDS, -limit), Math.min(MAX_SECONDS, limit)];
}

/** From whole seconds, which stop at the ends of the type. */
export function secondsToDateTime64(seconds: Measure, to: DateTime64Type): Conversion {
  const held = resultOf(measured(seconds, clamp(...secondsHeld(to))), INT64);
  return { ...composed(held, rescaling(INT64, to)), canThrow: false };
}

function floatToDateTime64(from: FloatType, to: DateTime64Type): Conversion {
  const [min, max] = secondsHeld(to);
  const held: Conversion = {
    canThrow: false,
    cheap: true,
    run: (value) => Math.max(min, Math.min(max, value as number)),
    emit: (g, operand) => numberOperand(g, from, js`Math.max(${min}, Math.min(${max}, ${asDouble(g, operand)}))`),
  };
  return composed(held, floatToDecimal(from, to));
}

export function numberToDateTime64(from: DataType, to: DateTime64Type): Conversion {
  if (from.kind === 'Float') return floatToDateTime64(from, to);
  return from.kind === 'Decimal' ? rescaling(from, to) : secondsToDateTime64(saturated(...secondsHeld(to)), to);
}

/** A day or an instant as a Date or a DateTime, which may not hold it. */
function narrowed(measure: Measure, to: DataType, last: number, { settings }: QueryContext): Conversion {
  const behaviour = settings.date_time_overflow_behavior;
  if (behaviour !== 'throw')
    return resultOf(behaviour === 'saturate' ? measured(measure, clamp(0, last)) : measure, to);
  return plainConversion((value: Value) => {
    const count = measure.run(value);
    return count >= 0 && count <= last
      ? count
      : fail('VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE', `${to.name} cannot hold a value`);
  }, true);
}

/** Between Date, Date32, DateTime and DateTime64. */
export function betweenTimes(from: DataType, to: DataType, context: QueryContext): Conversion {
  if (from.kind === to.kind && scaleOf(from) === scaleOf(to)) return relabelling(to);
  if (isDay(to)) {
    const day = dayOf(from, zoneOf(from, context));
    if (to.kind === 'Date32') return resultOf(day, to);
    return narrowed(from.kind === 'DateTime' ? measured(day, clamp(0, MAX_DATE)) : day, to, MAX_DATE, context);
  }
  if (from.kind === 'DateTime64' && to.kind === 'DateTime64') return rescaling(from, to);
  const seconds = instantOf(from, zoneOf(to, context));
  if (to.kind === 'DateTime64') return secondsToDateTime64(seconds, to);
  const lastMidnight = zoneOf(to, context).startOf((Math.floor(MAX_DATETIME / SECONDS_PER_DAY) - 1) * SECONDS_PER_DAY);
  return narrowed(seconds, to, isDay(from) ? lastMidnight : MAX_DATETIME, context);
}

/** How many of each unit make the next. ClickHouse counts four weeks to a month. */
const UNITS_IN_NEXT = [1000n, 1000n, 1000n, 60n, 60n, 24n, 7n, 4n, 3n, 4n];

export function betweenIntervals(from: IntervalType, to: IntervalType): Conversion {
  const [source, target] = [from, to].map(({ unit }) =>
    UNITS_IN_NEXT.slice(0, INTERVAL_UNITS.indexOf(unit)).reduce((size, count) => size * count, 1n),
  );
  const wrap = integerWrapper(to);
  return plainConversion((value: bigint) => wrap((value * source) / target));
}
