/** Conversions to and from Time and Time64. */
import { MAX_TIME } from '../../runtime/text/time-of-day.ts';
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import { type DataType, INT64, isTemporal } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { scaleOf } from '../arithmetic/numeric.ts';
import { fractionOf, wallClockOf, zoneOf } from '../dates/clock.ts';
import { measured, modulo, resultOf } from '../dates/steps.ts';
import type { QueryContext } from '../definition.ts';
import { type Conversion, composed, plainConversion } from './conversion.ts';
import { floatToDecimal, rescaling, wrapping } from './numbers.ts';
import { saturated } from './times.ts';

/** What the wall clock shows. */
function ofInstant(from: DataType, to: DataType, context: QueryContext): Conversion {
  const seconds = measured(wallClockOf(from, zoneOf(from, context)), modulo(SECONDS_PER_DAY));
  if (to.kind === 'Time') return resultOf(seconds, to);
  const fraction = fractionOf(scaleOf(from));
  const [given, wanted] = [from, to].map((type) => 10n ** BigInt(scaleOf(type)));
  return plainConversion(
    (value: Value) => BigInt(seconds.run(value)) * wanted + (BigInt(fraction.run(value)) * wanted) / given,
  );
}

/** A number counts seconds. */
export function toTimeOfDay(from: DataType, to: DataType, context: QueryContext): Conversion | undefined {
  if (isTemporal(from)) return ofInstant(from, to, context);
  if (to.kind === 'Time') {
    if (from.kind === 'Float') return resultOf(saturated(-MAX_TIME, MAX_TIME), to);
    if (from.kind !== 'Int') return undefined;
    return from.bits <= 32 ? wrapping(from, to) : resultOf(saturated(-MAX_TIME, MAX_TIME), to);
  }
  if (from.kind === 'Float') {
    const held = plainConversion((value: number) => Math.max(-MAX_TIME, Math.min(MAX_TIME, value)));
    return composed(held, floatToDecimal(from, to));
  }
  if (from.kind === 'Int' && from.bits > 32)
    return composed(resultOf(saturated(-MAX_TIME, MAX_TIME), INT64), rescaling(INT64, to));
  return /^(Int|Decimal|Time|Time64)$/.test(from.kind) ? rescaling(from, to) : undefined;
}

/** As an instant, it counts from the start of 1970. */
export function timeOfDayToInstant(from: DataType, to: DataType): Conversion | undefined {
  if (to.kind === 'DateTime64') return rescaling(from, to);
  return to.kind === 'DateTime' && from.kind === 'Time' ? wrapping(from, to) : undefined;
}
