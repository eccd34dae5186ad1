/** The start of the interval that a date or time falls in, as a measure. */
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import type { IntervalUnit } from '../../runtime/types/data-type.ts';
import { FIRST_DAY_OF_MONTH_NUMBER, floorFrom, MONDAY, MONTH_NUMBER } from './calendar-steps.ts';
import { dayOf, instantOf, startOf, startOfDay, toLocal } from './clock.ts';
import type { Subject } from './date-arguments.ts';
import { type Constant, chain, floorTo, less, type Measure, measured, modulo, type Step, sum } from './steps.ts';
import { UNIT_SIZES } from './units.ts';

const JANUARY_1900 = 1900 * 12;

/** A single unit is a fact of the calendar; any other count comes from the query. */
const sizeOf = (count: number, unit: number): Constant => (count === 1 ? unit : { bound: count * unit });

/** The day number on which so many weeks, months, quarters or years start. */
export function firstDayOf({ type, zone }: Subject, unit: IntervalUnit, count: number): Measure {
  const size = sizeOf(count, UNIT_SIZES[unit].count);
  if (unit === 'Week') return measured(dayOf(type, zone), floorFrom(MONDAY, size));
  const months = floorFrom(unit === 'Year' ? 0 : JANUARY_1900, size);
  return measured(dayOf(type, zone), MONTH_NUMBER, months, FIRST_DAY_OF_MONTH_NUMBER);
}

/** On the wall clock, down to a multiple of `size` since midnight. */
function floorWithinDay(size: Constant): Step {
  return sum(floorTo(SECONDS_PER_DAY), chain(modulo(SECONDS_PER_DAY), floorTo(size)));
}

/** Two instants at which to ask whether a zone keeps to whole hours. */
const ERA = [0, 2 ** 31];

function floorInstant({ zone }: Subject, unit: IntervalUnit, count: number): Step {
  const seconds = count * UNIT_SIZES[unit].count;
  const size = sizeOf(count, UNIT_SIZES[unit].count);
  if (unit === 'Hour') {
    if (zone.fixedOffset === 0 && SECONDS_PER_DAY % seconds === 0) return floorTo(size);
    // Going back by the minutes on the clock keeps the two hours apart that share a name when the clocks go back.
    return count === 1
      ? less(chain(toLocal(zone), modulo(3600)))
      : chain(toLocal(zone), floorWithinDay(size), startOf(zone));
  }
  // ClickHouse counts from 1970 in UTC, except for odd seconds in a zone whose offset is not whole hours.
  const isRegular = seconds % 60 === 0 || 60 % seconds === 0 || ERA.every((at) => zone.offsetAt(at) % 3600 === 0);
  return isRegular ? floorTo(size) : chain(toLocal(zone), floorWithinDay(size), startOf(zone));
}

/** The instant at which so many seconds, minutes, hours or days start. */
export function firstInstantOf(subject: Subject, unit: IntervalUnit, count: number): Measure {
  const { type, zone } = subject;
  if (unit === 'Day') return measured(dayOf(type, zone), floorTo(sizeOf(count, 1)), startOfDay(zone));
  return measured(instantOf(type, zone), floorInstant(subject, unit, count));
}
