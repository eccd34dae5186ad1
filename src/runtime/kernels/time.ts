import { civilOf, daysFromCivil, daysInMonth, monthNumberOf } from '../time/calendar.ts';

export {
  dayOfMonthOf,
  dayOfYearOf,
  firstDayOfMonthNumber,
  isoWeekOf,
  isoYearOf,
  monthNumberOf,
  monthOf,
  yearOf,
} from '../time/calendar.ts';
export { timeZone } from '../time/zone.ts';

/** The date as the number YYYYMMDD. */
export function dateDigitsOf(days: number): number {
  const civil = civilOf(days);
  return (civil >> 9) * 10000 + ((civil >> 5) & 15) * 100 + (civil & 31);
}

/** The same day of another month, or its last if it is shorter. The year stops at `firstYear` and `lastYear`. */
export function addMonthsToDay(days: number, months: number, firstYear: number, lastYear: number): number {
  const target = monthNumberOf(days) + months;
  const year = Math.floor(target / 12);
  const month = target - year * 12 + 1;
  const shown = Math.max(firstYear, Math.min(lastYear, year));
  return daysFromCivil(shown, month, Math.min(civilOf(days) & 31, daysInMonth(shown, month)));
}
