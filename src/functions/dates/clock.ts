/** The steps between instants, wall clocks and days, and the measures that start from a date or time. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asWords } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import {
  MAX_DATE,
  MAX_DAYS,
  MAX_SECONDS,
  MIN_DAYS,
  MIN_SECONDS,
  SECONDS_PER_DAY,
} from '../../runtime/time/calendar.ts';
import { type TimeZone, timeZone } from '../../runtime/time/zone.ts';
import { type DataType, dateTime64Type, dateTimeType } from '../../runtime/types/data-type.ts';
import type { QueryContext } from '../definition.ts';
import { chain, clamp, floorDivide, type Measure, measured, modulo, plus, type Step, times, whole } from './steps.ts';

export const isDay = ({ kind }: DataType): boolean => kind === 'Date' || kind === 'Date32';

export function ownZone(type: DataType): string | undefined {
  return type.kind === 'DateTime' || type.kind === 'DateTime64' ? type.timeZone : undefined;
}

export function zoneOf(type: DataType, context: QueryContext): TimeZone {
  return timeZone(ownZone(type) ?? context.timeZone);
}

/** The type in another zone, if it is one that has a zone. */
export function inZone(type: DataType, zone: string | undefined): DataType {
  if (type.kind === 'DateTime') return dateTimeType(zone);
  return type.kind === 'DateTime64' ? dateTime64Type(type.scale, zone) : type;
}

/** The zone, as generated code holds it. */
function zoneCode(g: Emitter, zone: TimeZone): Code {
  const keep = () => g.keep('zone', (bind) => js`${g.kernel('timeZone')}(${bind(zone.name)})`);
  return g.within(g.prologue, () => g.once(zone, keep));
}

/** A step through a zone's table. No offset reaches a day, which bounds the result. */
function zoneStep(zone: TimeZone, run: (value: number) => number, method: Code): Step {
  return {
    run,
    emit: (g, { value, range: { min, max } }) =>
      whole(g, js`${zoneCode(g, zone)}.${method}(${value})`, min - SECONDS_PER_DAY, max + SECONDS_PER_DAY),
  };
}

export function toLocal(zone: TimeZone): Step {
  if (zone.fixedOffset !== undefined) return plus({ bound: zone.fixedOffset });
  return zoneStep(zone, (seconds) => zone.toLocal(seconds), js`toLocal`);
}

export function toUtc(zone: TimeZone): Step {
  if (zone.fixedOffset !== undefined) return plus({ bound: -zone.fixedOffset });
  return zoneStep(zone, (seconds) => zone.toUtc(seconds), js`toUtc`);
}

/** From the wall time at which a day or hour begins to its first instant. */
export function startOf(zone: TimeZone): Step {
  return zone.fixedOffset !== undefined ? toUtc(zone) : zoneStep(zone, (seconds) => zone.startOf(seconds), js`startOf`);
}

export function startOfDay(zone: TimeZone): Step {
  return chain(times(SECONDS_PER_DAY), startOf(zone));
}

/** The value of an integer type of up to 32 bits. */
export const RAW: Measure = {
  run: (value) => value as number,
  emit: (_, operand) =>
    operand.form === 'number' && operand.range
      ? { value: operand.value, range: operand.range }
      : fail('LOGICAL_ERROR', `${operand.type.name} is not a narrow integer`),
};

/** The whole seconds of a DateTime64, rounded down, and kept to the years that it can show. */
function wholeSeconds(scale: number): Measure {
  const perSecond = 10 ** scale;
  const divisor = BigInt(perSecond);
  const seconds: Measure = {
    run: (value) => Number((value as bigint) / divisor) - Number((value as bigint) % divisor < 0n),
    emit(g, operand) {
      if (operand.form === 'number') return floorDivide(perSecond).emit(g, RAW.emit(g, operand));
      const { low, high } = asWords(g, operand);
      const limit = Math.ceil(2 ** 63 / perSecond);
      return whole(g, js`${g.kernel('floorDivideWords')}(${low}, ${high}, ${perSecond})`, -limit, limit);
    },
  };
  return measured(seconds, clamp(MIN_SECONDS, MAX_SECONDS));
}

/** The ticks of a DateTime64 past its whole second. */
export function fractionOf(scale: number): Measure {
  if (scale === 0) return { run: () => 0, emit: (g) => whole(g, js`0`, 0, 0) };
  const perSecond = 10 ** scale;
  const divisor = BigInt(perSecond);
  return {
    run: (value) => Number((((value as bigint) % divisor) + divisor) % divisor),
    emit(g, operand) {
      if (operand.form === 'number') return modulo(perSecond).emit(g, RAW.emit(g, operand));
      const { low, high } = asWords(g, operand);
      // Only the remainder of the high word matters, and with it the quotient fits one word.
      const rest = js`((${high} % ${perSecond}) + ${perSecond}) % ${perSecond}`;
      const quotient = js`${g.kernel('floorDivideWords')}(${low}, ${rest}, ${perSecond})`;
      return whole(g, js`(${low} - Math.imul(${quotient}, ${perSecond})) | 0`, 0, perSecond - 1);
    },
  };
}

/** Seconds since 1970. A date stands for its first instant. */
export function instantOf(type: DataType, zone: TimeZone): Measure {
  // East of Greenwich the first Date starts before 1970, and ClickHouse takes the next day instead.
  if (type.kind === 'Date' && zone.startOf(0) < 0) return measured(RAW, clamp(1, MAX_DATE), startOfDay(zone));
  if (isDay(type)) return measured(dayOf(type, zone), startOfDay(zone));
  return type.kind === 'DateTime64' ? wholeSeconds(type.scale) : RAW;
}

/** Seconds since 1970 on the wall clock. */
export function wallClockOf(type: DataType, zone: TimeZone): Measure {
  if (isDay(type)) return measured(dayOf(type, zone), times(SECONDS_PER_DAY));
  return measured(instantOf(type, zone), toLocal(zone));
}

export function dayOf(type: DataType, zone: TimeZone): Measure {
  if (type.kind === 'Date') return RAW;
  if (type.kind === 'Date32') return measured(RAW, clamp(MIN_DAYS, MAX_DAYS));
  return measured(wallClockOf(type, zone), floorDivide(SECONDS_PER_DAY));
}
