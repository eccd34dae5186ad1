/** Steps from a day number to the parts of its date, and back. */
import { js } from '../../fragments/code.ts';
import type { KernelName } from '../../fragments/emitter.ts';
import { dateDigitsOf } from '../../runtime/kernels/time.ts';
import {
  dayOfMonthOf,
  dayOfYearOf,
  firstDayOfMonthNumber,
  isoWeekOf,
  isoYearOf,
  monthNumberOf,
  monthOf,
  SECONDS_PER_DAY,
  yearOf,
} from '../../runtime/time/calendar.ts';
import { type Constant, chain, floorDivide, floorTo, modulo, plus, rising, type Step, whole } from './steps.ts';

function risingKernel(name: KernelName, run: Step['run']): Step {
  return rising(run, (g, { value }) => js`${g.kernel(name)}(${value})`);
}

/** A part that counts from 1 to at most `max`, and starts again. */
function cyclicKernel(name: KernelName, run: Step['run'], max: number): Step {
  return { run, emit: (g, { value }) => whole(g, js`${g.kernel(name)}(${value})`, 1, max) };
}

export const YEAR = risingKernel('yearOf', yearOf);
export const ISO_YEAR = risingKernel('isoYearOf', isoYearOf);
export const DATE_DIGITS = risingKernel('dateDigitsOf', dateDigitsOf);
/** Months since January of the year 0. */
export const MONTH_NUMBER = risingKernel('monthNumberOf', monthNumberOf);
export const FIRST_DAY_OF_MONTH_NUMBER = risingKernel('firstDayOfMonthNumber', firstDayOfMonthNumber);
export const MONTH = cyclicKernel('monthOf', monthOf, 12);
export const QUARTER = chain(MONTH, plus(2), floorDivide(3));
export const ISO_WEEK = cyclicKernel('isoWeekOf', isoWeekOf, 53);
export const DAY_OF_YEAR = cyclicKernel('dayOfYearOf', dayOfYearOf, 366);
export const DAY_OF_MONTH = cyclicKernel('dayOfMonthOf', dayOfMonthOf, 31);

/** The day numbers of the first Sunday and Monday of 1970. */
export const SUNDAY = 3;
export const MONDAY = 4;

/** Days since the week began on the weekday of `firstDay`. */
export function daysIntoWeek(firstDay: number): Step {
  return chain(plus(7 - firstDay), modulo(7));
}

/** Down to `origin` plus a multiple of `size`. */
export function floorFrom(origin: number, size: Constant): Step {
  return chain(plus(-origin), floorTo(size), plus(origin));
}

/** From seconds on the wall clock. */
export const HOUR = chain(modulo(SECONDS_PER_DAY), floorDivide(3600));
export const MINUTE = chain(floorDivide(60), modulo(60));
export const SECOND = modulo(60);

/** ClickHouse rounds towards zero here, so the last two weeks before the first Monday of 1970 have one number. */
export const WEEK_NUMBER: Step = chain(
  floorFrom(MONDAY, 7),
  plus(7),
  rising(
    (days) => Math.trunc(days / 7) + 0,
    (_, { value }) => js`(${value} / 7) | 0`,
  ),
);
