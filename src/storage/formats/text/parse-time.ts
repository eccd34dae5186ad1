/** ISO 8601 dates and times straight from bytes. NaN means that the general reader must decide. */
import { daysFromCivil, daysInMonth, SECONDS_PER_DAY } from '../../../runtime/time/calendar.ts';
import type { TimeZone } from '../../../runtime/time/zone.ts';
import { COLON, MINUS, POINT, SPACE, ZERO } from './ascii.ts';
import { POWERS_OF_TEN, parseDigits } from './parse-number.ts';

export const DATE_LENGTH = 'YYYY-MM-DD'.length;
const TIME_END = 'YYYY-MM-DD hh:mm:ss'.length;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
/** Large enough to fail every check of a range. */
const NOT_DIGITS = 1 << 20;

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

export function validDays(year: number, month: number, day: number): number {
  const isValid = year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1;
  return isValid && (day <= 28 || day <= daysInMonth(year, month)) ? daysFromCivil(year, month, day) : Number.NaN;
}

/** The day number of the ten bytes at `start`. */
export function parseIsoDays(bytes: Uint8Array, start: number): number {
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return Number.NaN;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  return validDays(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8));
}

/** The whole seconds of a date, with or without a time, a fraction and a Z. */
export function parseIsoSeconds(bytes: Uint8Array, start: number, end: number, zone: TimeZone): number {
  if (end - start !== DATE_LENGTH && end - start < TIME_END) return Number.NaN;
  const midnight = parseIsoDays(bytes, start) * SECONDS_PER_DAY;
  if (Number.isNaN(midnight)) return midnight;
  if (end - start === DATE_LENGTH) return zone.toUtc(midnight);
  const separator = bytes[start + DATE_LENGTH];
  if (separator !== SPACE && separator !== LETTER_T) return Number.NaN;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return Number.NaN;
  const hour = twoDigits(bytes, start + 11);
  const minute = twoDigits(bytes, start + 14);
  const second = twoDigits(bytes, start + 17);
  if (hour > 23 || minute > 59 || second > 59) return Number.NaN;
  const isUtc = bytes[end - 1] === LETTER_Z;
  const digitsEnd = isUtc ? end - 1 : end;
  if (digitsEnd > start + TIME_END) {
    if (!hasFraction(bytes, start, end) || !(parseDigits(bytes, start + TIME_END + 1, digitsEnd) >= 0))
      return Number.NaN;
  }
  const local = midnight + hour * 3600 + minute * 60 + second;
  return isUtc ? local : zone.toUtc(local);
}

export function hasFraction(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start > TIME_END && bytes[start + TIME_END] === POINT;
}

/** The fraction of a time that `parseIsoSeconds` took, cut to whole `10^-scale`. */
export function parseIsoFraction(bytes: Uint8Array, start: number, end: number, scale: number): number {
  if (!hasFraction(bytes, start, end)) return 0;
  const first = start + TIME_END + 1;
  const digits = Math.min(scale, end - first - +(bytes[end - 1] === LETTER_Z));
  return parseDigits(bytes, first, first + digits) * POWERS_OF_TEN[scale - digits];
}
