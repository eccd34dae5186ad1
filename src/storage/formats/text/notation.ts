/** Numbers and dates as people write them. All text here is byte strings. */

import { fail } from '../../../runtime/errors.ts';
import { twoDigits } from '../../../runtime/text/write.ts';
import { MONTH_NAMES } from '../../../runtime/time/calendar.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatSettings } from '../settings.ts';
import { validDays } from './parse-time.ts';

export const DECIMAL_MARKS = ['.', ','] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** How a column's values are written, as far as that is known. Plain data. */
export interface Notation {
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** The type is a guess from a sample, so a value must be one for which the same guess would have been made. */
  readonly guessed?: boolean;
  /** It was learnt from another source, so what this one shows of its own notation comes first. */
  readonly borrowed?: boolean;
}

/** Inference gives each field a notation, which comes back in the request to read. A user's structure has none. */
export interface TextField extends Field {
  readonly notation?: Notation;
}

export const areInferred = (fields: readonly TextField[]): boolean => fields.some(({ notation }) => notation);

/** The fields as they stand for a source other than the one that they were inferred from. */
export const lentOut = (fields: readonly TextField[]): TextField[] =>
  fields.map((field) => (field.notation ? { ...field, notation: { ...field.notation, borrowed: true } } : field));

/** A field's notation, completed or overruled by what the source itself shows. */
export function settledNotation(given: Notation | undefined, shown: Notation | undefined): Notation | undefined {
  if (!given || !shown) return given ?? shown;
  return {
    ...given,
    decimalMark: shown.decimalMark ?? given.decimalMark,
    dateOrder: shown.dateOrder ?? given.dateOrder,
  };
}

function choiceOf<T extends string>(name: string, value: string, choices: readonly T[]): T | undefined {
  if (value === 'auto') return undefined;
  const choice = choices.find((known) => known === value);
  return choice ?? fail('BAD_ARGUMENTS', `Setting ${name} takes 'auto', '${choices.join("' or '")}', not '${value}'`);
}

/** The order that a given date_time_input_format stands for. */
export function impliedDateOrder(settings: FormatSettings): DateOrder | undefined {
  if (!isExplicit(settings, 'date_time_input_format') || settings.date_time_input_format === 'basic') return undefined;
  return settings.date_time_input_format === 'best_effort_us' ? 'mdy' : 'dmy';
}

export function notationOfSettings(settings: FormatSettings): Notation {
  return {
    decimalMark: choiceOf('input_format_decimal_separator', settings.input_format_decimal_separator, DECIMAL_MARKS),
    dateOrder: choiceOf('input_format_date_order', settings.input_format_date_order, DATE_ORDERS),
  };
}

/** Spaces, no-break spaces and apostrophes. */
const GROUPERS = " |\xc2\xa0|\xe2\x80\xaf|'|\xe2\x80\x99";
const magnitude = (mark: string, other: string) =>
  new RegExp(
    String.raw`^(\d+|[1-9]\d{0,2}([${other}]|${GROUPERS})\d{3}(?:\2\d{3})*)(?:[${mark}](\d+))?(e[+-]\d+)?$`,
    'i',
  );
const MAGNITUDES = { '.': magnitude('.', ','), ',': magnitude(',', '.') };
/** A minus in front, typographic or not, or behind, or an accountant's brackets. */
const NEGATIVE = /^(?:(?:-|\xe2\x88\x92)(.+)|(.+)-|\((.+)\))$/;

/** Not `trim`, which takes the byte 0xA0 of a character for a space. */
export const trimmed = (text: string): string => text.replace(/^[ \t]+/, '').replace(/(?<![ \t])[ \t]+$/, '');

/** The number as SQL writes it, if the text is one with this decimal mark. */
export function respellNumber(text: string, mark: DecimalMark): string | undefined {
  const negated = NEGATIVE.exec(text)?.findLast((group) => group !== undefined);
  const match = MAGNITUDES[mark].exec(negated ?? text.replace(/^\+/, ''));
  if (!match) return undefined;
  const [, whole, , fraction, exponent = ''] = match;
  return `${negated ? '-' : ''}${whole.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${exponent}`;
}

const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3,9})\.?`;
const THEN_TIME = String.raw`(?:$|(?:,? +|T)(?<time>\d.*)$)`;
/** With two digits for the year, dots would take in version numbers, and dashes a year that comes first. */
const EITHER_ORDER = new RegExp(
  String.raw`^(?<day>\d\d?)(?<mark>[-/])(?<month>\d\d?)\k<mark>(?<year>\d{4}|(?<=/)\d\d)${THEN_TIME}`,
);
const FIXED_ORDERS = [
  String.raw`(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})`,
  String.raw`(?<year>\d{4})\.(?<month>\d\d)\.(?<day>\d\d)`,
  String.raw`${DAY}[-/. ]*${MONTH_NAME}[-/, ]*(?<year>\d{4}|\d\d)`,
  String.raw`${MONTH_NAME} +${DAY},? +(?<year>\d{4})`,
].map((date) => new RegExp(`^${date}${THEN_TIME}`, 'i'));

export const dependsOnDateOrder = (text: string): boolean => EITHER_ORDER.test(text);

function monthNumber(word: string): number {
  return Number(word) || MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase())) + 1;
}

/** The date in the order of ISO 8601, and then its time as it was, if the text is a date in another spelling. */
export function respellDate(text: string, order: DateOrder): string | undefined {
  const either = EITHER_ORDER.exec(text);
  const parts = (either ?? FIXED_ORDERS.find((pattern) => pattern.test(text))?.exec(text))?.groups;
  if (!parts) return undefined;
  const written = [Number(parts.day), monthNumber(parts.month)];
  const [day, month] = either && order === 'mdy' ? written.reverse() : written;
  const year = Number(parts.year) + (parts.year.length === 4 ? 0 : Number(parts.year) < 70 ? 2000 : 1900);
  if (Number.isNaN(validDays(year, month, day))) return undefined;
  return `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}${parts.time ? ` ${parts.time}` : ''}`;
}
