/** What kind of value a cell's text is. Each function gives bits of `Seen`, or 0 if the text is no such value. */
import { byteString } from '../../../runtime/bytes.ts';
import { parseBestEffort } from '../../../runtime/text/best-effort.ts';
import { parseFloat64 } from '../../../runtime/text/read-number.ts';
import { MAX_DATE, MAX_DATETIME } from '../../../runtime/time/calendar.ts';
import { timeZone } from '../../../runtime/time/zone.ts';
import type { FormatSettings } from '../settings.ts';
import { MINUS, PLUS, POINT, ZERO } from './ascii.ts';
import { Seen } from './evidence.ts';
import { EXACT_DIGITS, parseTruth } from './parse-number.ts';
import { DATE_LENGTH, hasFraction, parseIsoDays, parseIsoSeconds, validDays } from './parse-time.ts';

export function classifyBool(bytes: Uint8Array, start: number, end: number): number {
  return parseTruth(bytes, start, end) >= 0 ? Seen.bool : 0;
}

export function classifyNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  { input_format_try_infer_integers: integers }: FormatSettings,
  exponents: boolean,
): number {
  const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  let points = 0;
  let at = first;
  for (; at < end && ((bytes[at] - ZERO) >>> 0 <= 9 || bytes[at] === POINT); at++) points += +(bytes[at] === POINT);
  if (at < end) {
    const letter = String.fromCharCode(bytes[at] | 0x20);
    const mayBeFloat = at === first ? letter === 'i' || letter === 'n' : exponents && letter === 'e';
    return mayBeFloat && parseFloat64(byteString(bytes, start, end)) !== undefined ? Seen.float : 0;
  }
  if (points > 1 || end - first <= points) return 0;
  if (points === 1 || !integers) return Seen.float;
  const sign = bytes[start] === MINUS ? Seen.negative : Seen.integer;
  if (end - first <= EXACT_DIGITS) return sign;
  const text = byteString(bytes, start, end);
  const value = BigInt(text);
  const kind =
    value === BigInt.asIntN(64, value) ? sign : value === BigInt.asUintN(64, value) ? Seen.unsigned : Seen.float;
  return isInexact(text) ? kind | Seen.inexact : kind;
}

/** Whether the text is an integer that is neither a Float64 nor how one is printed. */
export function isInexact(text: string): boolean {
  if (text.length <= EXACT_DIGITS || !/^[+-]?\d+$/.test(text)) return false;
  const rounded = Number(text);
  return !Number.isFinite(rounded) || (String(rounded) !== text && BigInt(rounded) !== BigInt(text));
}

const YEAR_FIRST = /^(\d{4})[-/:](\d\d?)[-/:](\d\d?)(?:Z?$|[ T]\d)/;
const BASIC = /^\d{4}[-/:](\d\d?[-/:]\d\d?|\d\d[-/:]\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?)$/;
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const NAMED_MONTH = new RegExp(String.raw`\b\d\d?[-/ ]*${MONTH}[-/, ]*\d\d|${MONTH} +\d\d?\b.*\b\d{4}\b`, 'i');
export const SHORTEST_TIME = 'D/M/YY'.length;
export const LONGEST_TIME = 64;
/** The seconds that a DateTime64(9) holds either side of 1970. */
const NANOSECOND_RANGE = 2 ** 63 / 1e9 - 1;

/** Only text with a year, a month and a day counts. */
export function classifyTime(bytes: Uint8Array, start: number, end: number, settings: FormatSettings): number {
  if (end - start < SHORTEST_TIME || end - start > LONGEST_TIME) return 0;
  if (settings.date_time_input_format === 'basic' && !BASIC.test(byteString(bytes, start, end))) return 0;
  const utc = timeZone('UTC');
  if (end - start === DATE_LENGTH && isDate(parseIsoDays(bytes, start), settings)) return Seen.date;
  const seconds = parseIsoSeconds(bytes, start, end, utc);
  if (!Number.isNaN(seconds)) return instantKind(seconds, hasFraction(bytes, start, end), settings);

  if (!hasDigit(bytes, start, end)) return 0;
  const text = byteString(bytes, start, end);
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) {
    const days = validDays(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3]));
    if (Number.isNaN(days)) return 0;
    if (!/[ TZ]/.test(text) && isDate(days, settings)) return Seen.date;
  } else if (!NAMED_MONTH.test(text)) return 0;
  const instant = parseBestEffort(text, utc);
  return instant ? instantKind(instant.seconds, instant.fraction !== '', settings) : 0;
}

function hasDigit(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] - ZERO) >>> 0 <= 9) return true;
  return false;
}

function isDate(days: number, settings: FormatSettings): boolean {
  return settings.input_format_try_infer_dates && days >= 0 && days <= MAX_DATE;
}

function instantKind(seconds: number, fractional: boolean, settings: FormatSettings): number {
  if (!settings.input_format_try_infer_datetimes || Math.abs(seconds) > NANOSECOND_RANGE) return 0;
  const fits = !fractional && seconds >= 0 && seconds <= MAX_DATETIME;
  return fits && !settings.input_format_try_infer_datetimes_only_datetime64 ? Seen.dateTime : Seen.dateTime64;
}
