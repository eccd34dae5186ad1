/** Dates and times in the many spellings of ISO 8601, mail headers, logs and people. */
import { daysFromCivil, daysInMonth, MONTH_NAMES, SECONDS_PER_DAY, yearOf } from '../time/calendar.ts';
import type { TimeZone } from '../time/zone.ts';

/** A point in time as text gives it. */
export interface Instant {
  readonly seconds: number;
  /** The digits after the decimal point. */
  readonly fraction: string;
}

/** What the text has said so far. A year, month or day of 0 is not yet known. */
interface Parts {
  year: number;
  month: number;
  day: number;
  hour?: number;
  minute: number;
  second: number;
  fraction: string;
  offset?: number;
  half?: 'a' | 'p';
  readonly monthFirst: boolean;
}

/** A pattern, and what its groups add to the parts; false if they contradict what is known. */
type Phrase = readonly [pattern: RegExp, apply: (parts: Parts, groups: readonly string[]) => boolean];

function setDate(parts: Parts, year?: string | number, month?: string | number, day?: string | number): boolean {
  const given = { year, month, day };
  for (const field of ['year', 'month', 'day'] as const) {
    if (given[field] === undefined) continue;
    if (parts[field] !== 0) return false;
    parts[field] = Number(given[field]);
  }
  return true;
}

function setTime(parts: Parts, [hour, minute = '0', second = '0', fraction = '']: readonly string[]): boolean {
  if (parts.hour !== undefined) return false;
  Object.assign(parts, { hour: Number(hour), minute: Number(minute), second: Number(second), fraction });
  return true;
}

/** 1 to 12 from the number, the name or its first three letters; NaN from anything else. */
function monthFrom(word: string): number {
  if (/^\d/.test(word)) return Number(word);
  const wanted = word.toLowerCase();
  const index = MONTH_NAMES.findIndex((name) => [name.toLowerCase(), name.slice(0, 3).toLowerCase()].includes(wanted));
  return index < 0 ? Number.NaN : index + 1;
}

/** The day comes first, or the month if that is asked for, unless only the other order makes a date. */
function setDayAndMonth(parts: Parts, [first, second, year]: readonly string[]): boolean {
  const isAmerican = monthFrom(second) > 12 || (parts.monthFirst && /^\d/.test(second) && Number(first) <= 12);
  const [day, month] = isAmerican ? [second, first] : [first, monthFrom(second)];
  const century = year?.length !== 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  return setDate(parts, year && century + Number(year), month, day);
}

function setOffset(parts: Parts, [sign, hours, minutes = '0']: readonly string[]): boolean {
  parts.offset = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  return true;
}

function setHalfOfDay(parts: Parts, [letter]: readonly string[]): boolean {
  parts.half = letter.toLowerCase() === 'a' ? 'a' : 'p';
  return true;
}

const HOURS_EAST = new Map(Object.entries({ Z: '0', UTC: '0', GMT: '0', MSK: '3', MSD: '4' }));

/** At each place in the text, the first phrase that matches and fits is taken. */
const PHRASES: readonly Phrase[] = [
  [/[ ,]+/y, () => true],
  [
    /(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d*))?(?!\d)/y,
    (p, [y, m, d, ...time]) => setDate(p, y, m, d) && setTime(p, time),
  ],
  [/(\d{4})(\d\d)(\d\d)?(?!\d)/y, (p, [year, month, day]) => p.month === 0 && setDate(p, year, month, day)],
  [/T?(\d\d)(\d\d)(\d\d)(?:\.(\d*))?(?!\d)/y, setTime],
  [/T(\d\d)(\d\d)?(?![\d:])/y, setTime],
  [/(\d{4})([-/.:])(\d\d?)(?:\2(\d\d?))?(?!\d)/y, (p, [year, , month, day]) => setDate(p, year, month, day)],
  [/(\d{4})(?!\d)/y, (p, [year]) => setDate(p, year)],
  [/T?(\d\d?):(\d\d?)(?::(\d\d?))?(?:\.(\d*))?(?!\d)/y, setTime],
  [/(\d\d?)[-/.](\d\d?|[a-z]{3,9})(?:[-/.](\d\d|\d{4}))?(?![-/.]?\d)/iy, setDayAndMonth],
  [/(\d\d?)(?= ?[ap]m)/iy, setTime],
  [/(\d\d?)(?![-/.]?\d)/y, (p, [number]) => setDate(p, undefined, undefined, number) || setTime(p, [number])],
  [/[+-](\d\d)(\d\d)(\d\d)(?!\d)/y, setTime],
  [/([+-])(\d\d?)(?::?(\d\d))?(?!\d)/y, setOffset],
  [/(Z|UTC|GMT|MSK|MSD)(?![a-z])/iy, (p, [name]) => setOffset(p, ['+', HOURS_EAST.get(name.toUpperCase()) ?? '0'])],
  [/([ap])m(?![a-z])/iy, setHalfOfDay],
  [/(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?(?![a-z])/iy, () => true],
  [/([a-z]{3,9})(?![a-z])/iy, (p, [name]) => monthFrom(name) > 0 && setDate(p, undefined, monthFrom(name))],
];

/** Where the phrase at `at` ends. */
function readPhrase(text: string, at: number, parts: Parts): number | undefined {
  for (const [pattern, apply] of PHRASES) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match && apply(parts, match.slice(1))) return at + match[0].length;
  }
  return undefined;
}

/** A date without a year is the latest such date that has come. */
function impliedYear(month: number, day: number, zone: TimeZone): number {
  const today = Math.floor(zone.toLocal(Date.now() / 1000) / SECONDS_PER_DAY);
  return yearOf(today) - Number(daysFromCivil(yearOf(today), month, day) > today);
}

function resolve(parts: Parts, zone: TimeZone): Instant | undefined {
  if (parts.year + parts.month + parts.day === 0 && parts.hour === undefined) return undefined;
  if (Number.isNaN(parts.month) || parts.month > 12) return undefined;
  const [month, day] = [parts.month || 1, parts.day || 1];
  const year = parts.year || impliedYear(month, day, zone);
  if (day > daysInMonth(year, month)) return undefined;
  let hour = parts.hour ?? 0;
  if (parts.half === 'a' && hour === 12) hour = 0;
  if (parts.half === 'p' && hour < 12) hour += 12;
  const local = daysFromCivil(year, month, day) * SECONDS_PER_DAY + hour * 3600 + parts.minute * 60 + parts.second;
  return { seconds: parts.offset === undefined ? zone.toUtc(local) : local - parts.offset, fraction: parts.fraction };
}

/** Seconds since 1970, with a fraction or as milli-, micro- or nanoseconds. */
const TIMESTAMP = /^ *(?:(\d{9,10})(?:\.(\d*))?|(\d{10})((?:\d{3}){1,3}))$/;

export function parseBestEffort(text: string, zone: TimeZone, monthFirst = false): Instant | undefined {
  const timestamp = TIMESTAMP.exec(text);
  if (timestamp) return { seconds: Number(timestamp[1] ?? timestamp[3]), fraction: timestamp[2] ?? timestamp[4] ?? '' };
  const parts: Parts = { year: 0, month: 0, day: 0, minute: 0, second: 0, fraction: '', monthFirst };
  let at: number | undefined = 0;
  while (at !== undefined && at < text.length) at = readPhrase(text, at, parts);
  return at === undefined ? undefined : resolve(parts, zone);
}
