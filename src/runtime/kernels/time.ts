import { civilOf, daysFromCivil, daysInMonth, monthNumberOf, SECONDS_PER_DAY } from '../time/calendar.ts';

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

/** The same time on the same day of another month, or on its last if it is shorter. The year stays from 0 to 9999. */
export function addMonthsToWallClock(localSeconds: number, months: number): number {
  const days = Math.floor(localSeconds / SECONDS_PER_DAY);
  const target = monthNumberOf(days) + months;
  const year = Math.max(0, Math.min(9999, Math.floor(target / 12)));
  const month = (((target % 12) + 12) % 12) + 1;
  const moved = daysFromCivil(year, month, Math.min(civilOf(days) & 31, daysInMonth(year, month)));
  return localSeconds + (moved - days) * SECONDS_PER_DAY;
}
