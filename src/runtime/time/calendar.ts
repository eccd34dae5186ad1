/**
 * The proleptic Gregorian calendar, on day numbers (0 is 1970-01-01), for the years 0 to 9999 and some way beyond.
 *
 * The arithmetic counts years from March, which puts the leap day last, and from the year -400, which keeps
 * every quotient positive so that `| 0` rounds down.
 */
export const SECONDS_PER_DAY = 86400;

/** The days that each type holds: Date to 2149-06-06, Date32 from 1900 to 2299. */
export const MAX_DATE = 65535;
export const MIN_DATE32 = -25567;
export const MAX_DATE32 = 120529;
export const MAX_DATETIME = 0xffffffff;
/** The seconds that a DateTime64 can show: 0000-01-01 00:00:00 to 9999-12-31 23:59:59. */
export const MIN_SECONDS = -62167219200;
export const MAX_SECONDS = 253402300799;
/** The same years as day numbers, which arithmetic on a Date32 can reach. */
export const MIN_DAYS = -719528;
export const MAX_DAYS = 2932896;

export const MONTH_NAMES = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
] as const;
export const WEEKDAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;

const YEAR_BIAS = 400;
const DAYS_PER_400_YEARS = 146097;
/** Days from 1 March of the year -400 to 1970-01-01. */
const DAY_BIAS = 719468 + DAYS_PER_400_YEARS;

/** `month` is 1 to 12. A `day` past the end of the month runs on into the next. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const years = year + YEAR_BIAS - (month <= 2 ? 1 : 0);
  const months = month <= 2 ? month + 9 : month - 3;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * months + 2) / 5) | 0) + day - 1 - DAY_BIAS;
}

/** Whether the month and day are within what any month of any year allows. */
export function isPlausibleDay(month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/** The date packed in one integer: the year from bit 9, the month from bit 5, and the day. */
export function civilOf(days: number): number {
  // Counting in quarter days makes the average century and the average year whole numbers.
  const quarters = 4 * (days + DAY_BIAS) + 3;
  const centuries = (quarters / DAYS_PER_400_YEARS) | 0;
  const inCentury = (quarters - centuries * DAYS_PER_400_YEARS) | 3;
  const years = (inCentury / 1461) | 0;
  const inYear = (inCentury - years * 1461) >> 2;
  const months = ((5 * inYear + 2) / 153) | 0;
  const day = inYear - (((153 * months + 2) / 5) | 0) + 1;
  const nextYear = +(months >= 10);
  return ((centuries * 100 + years - YEAR_BIAS + nextYear) << 9) | ((months + 3 - 12 * nextYear) << 5) | day;
}

export function yearOf(days: number): number {
  return civilOf(days) >> 9;
}

export function monthOf(days: number): number {
  return (civilOf(days) >> 5) & 15;
}

export function dayOfMonthOf(days: number): number {
  return civilOf(days) & 31;
}

export function dayOfYearOf(days: number): number {
  return days - daysFromCivil(yearOf(days), 1, 1) + 1;
}

/** Monday is 1 and Sunday 7. */
export function dayOfWeekOf(days: number): number {
  return ((days + DAY_BIAS + 2) % 7) + 1;
}

/** Months since January of the year 0. */
export function monthNumberOf(days: number): number {
  const civil = civilOf(days);
  return (civil >> 9) * 12 + ((civil >> 5) & 15) - 1;
}

export function firstDayOfMonthNumber(months: number): number {
  const year = Math.floor(months / 12);
  return daysFromCivil(year, months - year * 12 + 1, 1);
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** An ISO week belongs to the year of its Thursday. */
export function isoYearOf(days: number): number {
  return yearOf(days + 4 - dayOfWeekOf(days));
}

export function isoWeekOf(days: number): number {
  return ((dayOfYearOf(days + 4 - dayOfWeekOf(days)) + 6) / 7) | 0;
}
