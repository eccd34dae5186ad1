/** Reading a time in a format of the user's, with MySQL's specifiers or Joda-Time's letters. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import type { Instant } from '../../runtime/text/best-effort.ts';
import {
  dayOfWeekOf,
  daysFromCivil,
  daysInMonth,
  MONTH_NAMES,
  SECONDS_PER_DAY,
  WEEKDAY_NAMES,
  yearOf,
} from '../../runtime/time/calendar.ts';
import { type TimeZone, timeZone } from '../../runtime/time/zone.ts';
import type { FunctionSettings } from '../settings.ts';
import { type JodaPiece, jodaPieces } from './joda.ts';

/** The least and greatest value of each numeric part. */
const LIMITS = {
  year: [0, 9999],
  isoYear: [0, 9999],
  month: [1, 12],
  day: [1, 31],
  dayOfYear: [1, 366],
  week: [1, 53],
  weekday: [1, 7],
  hour: [0, 23],
  hourOfHalf: [0, 11],
  afternoon: [0, 1],
  minute: [0, 59],
  second: [0, 59],
  offset: [-SECONDS_PER_DAY, SECONDS_PER_DAY],
} as const;

type Parts = { -readonly [Name in keyof typeof LIMITS]?: number } & { fraction?: string; zone?: TimeZone };

/** A sticky pattern or a literal text, and what a match adds to the parts; false if it is out of range. */
type Token = readonly [pattern: RegExp | string, apply?: (parts: Parts, text: string) => boolean];

function part(pattern: string, name: keyof typeof LIMITS, read: (text: string) => number = Number): Token {
  const [least, greatest] = LIMITS[name];
  const apply = (parts: Parts, text: string) => {
    const value = read(text);
    parts[name] = value;
    return value >= least && value <= greatest;
  };
  return [new RegExp(pattern, 'iy'), apply];
}

function named(name: 'month' | 'weekday', spelling: (full: string) => string): Token {
  const names = name === 'month' ? MONTH_NAMES : WEEKDAY_NAMES;
  const numberOf = (text: string) => names.findIndex((full) => full.toLowerCase().startsWith(text.toLowerCase())) + 1;
  return part(names.map(spelling).join('|'), name, numberOf);
}

const short = (full: string): string => full.slice(0, 3);
const either = (full: string): string => `${full}|${short(full)}`;
const ofCentury = (text: string): number => Number(text) + (text.length !== 2 ? 0 : Number(text) < 70 ? 2000 : 1900);
/** For a clock on which the hour before 1 is called `top`. */
const wrapping = (top: number) => (text: string) => (Number(text) === top ? 0 : Number(text) || -1);
const offsetOf = (text: string): number =>
  (text[0] === '-' ? -60 : 60) * (Number(text.slice(1, 3)) * 60 + Number(text.slice(3)));

const OFFSET = '[+-]\\d\\d[0-5]\\d';
const half = () => part('[ap]m', 'afternoon', (text) => Number(/p/i.test(text)));

function fraction(pattern: string, digits: (text: string) => string): Token {
  const apply = (parts: Parts, text: string) => {
    parts.fraction = digits(text);
    return true;
  };
  return [new RegExp(pattern, 'y'), apply];
}

const [TWO, LOOSE] = ['\\d\\d', '[ \\d]?\\d'];

/** What follows `%`: a token, or a format that it stands for. */
const SPECIFIERS: Readonly<Record<string, (() => Token) | string>> = {
  a: () => named('weekday', short),
  b: () => named('month', short),
  c: () => part('\\d\\d?', 'month'),
  C: () => part(TWO, 'year', (text) => Number(text) * 100),
  d: () => part(TWO, 'day'),
  D: '%m/%d/%y',
  e: () => part(LOOSE, 'day'),
  f: () => fraction('\\d{1,6}', (text) => text),
  F: '%Y-%m-%d',
  g: () => part(TWO, 'isoYear', ofCentury),
  G: () => part('\\d{4}', 'isoYear'),
  h: () => part(TWO, 'hourOfHalf', wrapping(12)),
  H: () => part(TWO, 'hour'),
  i: () => part(TWO, 'minute'),
  I: '%h',
  j: () => part('\\d{3}', 'dayOfYear'),
  k: () => part(LOOSE, 'hour'),
  l: () => part(LOOSE, 'hourOfHalf', wrapping(12)),
  m: () => part(TWO, 'month'),
  M: () => named('month', (full) => full),
  n: '\n',
  p: half,
  r: '%h:%i %p',
  R: '%H:%i',
  s: () => part(TWO, 'second'),
  S: '%s',
  t: '\t',
  T: '%H:%i:%s',
  u: () => part('\\d', 'weekday'),
  V: () => part(TWO, 'week'),
  w: () => part('[0-6]', 'weekday', (text) => Number(text) || 7),
  W: () => named('weekday', (full) => full),
  y: () => part(TWO, 'year', ofCentury),
  Y: () => part('\\d{4}', 'year'),
  z: () => part(OFFSET, 'offset', offsetOf),
  '%': () => ['%'],
};

/** The specifiers to which the settings give another meaning. */
function variantsFor(settings: FunctionSettings): Readonly<Record<string, (() => Token) | string | false>> {
  const padded = !settings.parsedatetime_parse_without_leading_zeros;
  return {
    c: padded && '%m',
    e: settings.parsedatetime_e_requires_space_padding && (() => part('[ \\d]\\d', 'day')),
    k: padded && '%H',
    l: padded && '%h',
    M: !settings.formatdatetime_parsedatetime_m_is_month_name && '%i',
  };
}

export function mysqlTokens(format: string, settings: FunctionSettings): Token[] {
  const variants = variantsFor(settings);
  return (format.match(/%.?|[^%]+/gs) ?? []).flatMap((piece): Token[] => {
    if (piece[0] !== '%') return [[piece]];
    const meaning = Object.hasOwn(SPECIFIERS, piece.slice(1)) ? variants[piece[1]] || SPECIFIERS[piece[1]] : undefined;
    if (!meaning)
      fail(
        /%[QUvxX]/.test(piece) ? 'NOT_IMPLEMENTED' : 'BAD_ARGUMENTS',
        `'${decodeUtf8(piece)}' is not supported in a format`,
      );
    return typeof meaning === 'string' ? mysqlTokens(meaning, settings) : [meaning()];
  });
}

const JODA_NUMBERS = new Map<
  string,
  readonly [name: keyof typeof LIMITS, digits: number, read?: (text: string) => number]
>([
  ['C', ['year', 2, (text) => Number(text) * 100]],
  ['Y', ['year', 4]],
  ['y', ['year', 4]],
  ['x', ['isoYear', 4]],
  ['w', ['week', 2]],
  ['e', ['weekday', 1]],
  ['D', ['dayOfYear', 3]],
  ['M', ['month', 2]],
  ['d', ['day', 2]],
  ['K', ['hourOfHalf', 2]],
  ['h', ['hourOfHalf', 2, wrapping(12)]],
  ['H', ['hour', 2]],
  ['k', ['hour', 2, wrapping(24)]],
  ['m', ['minute', 2]],
  ['s', ['second', 2]],
]);

function setZone(parts: Parts, name: string): boolean {
  try {
    parts.zone = timeZone(name);
    return true;
  } catch (error) {
    if (error instanceof MillraceError) return false;
    throw error;
  }
}

function jodaToken(piece: JodaPiece): Token {
  if (typeof piece === 'string') return [piece];
  const { letter, count } = piece;
  if (letter === 'G') return [/ad/iy];
  if (letter === 'E' || (letter === 'M' && count > 2)) return named(letter === 'E' ? 'weekday' : 'month', either);
  if (letter === 'a') return half();
  if (letter === 'S') return fraction(`\\d{1,${count}}`, (text) => text.padStart(count, '0'));
  if (letter === 'z') return [/.+/y, setZone];
  if (letter === 'Z') return part(OFFSET, 'offset', offsetOf);
  const [name, digits, read] =
    JODA_NUMBERS.get(letter) ?? fail('NOT_IMPLEMENTED', `'${letter}' is not supported in a format`);
  return part(`\\d{1,${Math.max(digits, count)}}`, name, count === 2 && /[yx]/i.test(letter) ? ofCentury : read);
}

export const jodaTokens = (format: string): Token[] => jodaPieces(format).map(jodaToken);

/** The last part that the text gave decides whether the day is of a month, of a year or of an ISO week. */
function dayIn(parts: Parts): number | undefined {
  const { isoYear, year = isoYear ?? 2000, month = 1, day = 1, dayOfYear, week, weekday } = parts;
  const last = Object.keys(parts).findLast((name) => /^(month|day|dayOfYear|week|weekday|isoYear)$/.test(name));
  if (last === 'dayOfYear') {
    const days = daysFromCivil(year, 1, dayOfYear ?? 1);
    return yearOf(days) === year ? days : undefined;
  }
  if (last === undefined || last === 'month' || last === 'day')
    return day <= daysInMonth(year, month) ? daysFromCivil(year, month, day) : undefined;
  const fourth = daysFromCivil(isoYear ?? year, 1, 4);
  return fourth - dayOfWeekOf(fourth) + ((week ?? 1) - 1) * 7 + (weekday ?? 1);
}

export function parseByTokens(text: string, tokens: readonly Token[], zone: TimeZone): Instant | undefined {
  const parts: Parts = {};
  let at = 0;
  for (const [pattern, apply] of tokens) {
    if (typeof pattern !== 'string') pattern.lastIndex = at;
    const found =
      typeof pattern === 'string' ? (text.startsWith(pattern, at) ? pattern : undefined) : pattern.exec(text)?.[0];
    if (found === undefined || apply?.(parts, found) === false) return undefined;
    at += found.length;
  }
  const days = at === text.length ? dayIn(parts) : undefined;
  if (days === undefined) return undefined;
  const { hourOfHalf = 0, afternoon = 0, hour = hourOfHalf + 12 * afternoon, minute = 0, second = 0, offset } = parts;
  const local = days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
  return {
    seconds: offset === undefined ? (parts.zone ?? zone).toUtc(local) : local - offset,
    fraction: parts.fraction ?? '',
  };
}
