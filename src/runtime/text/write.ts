/** Values as text. All text here is byte strings. */

import { fail } from '../errors.ts';
import { civilOf, MAX_DAYS, MAX_SECONDS, MIN_DAYS, MIN_SECONDS, SECONDS_PER_DAY } from '../time/calendar.ts';
import { type TimeZone, timeZone as zoneNamed } from '../time/zone.ts';
import type { DataType, EnumType } from '../types/data-type.ts';
import type { Value } from '../types/value.ts';
import { formatIPv4, formatIPv6, formatUuid } from './addresses.ts';
import { formatFloat } from './float.ts';
import { quoteString } from './quote.ts';
import { formatTime } from './time-of-day.ts';
import { STANDARD_TRUTH, type TruthWords } from './truth.ts';

export type Writer = (value: Value) => string;

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

export function formatDate(days: number): string {
  const civil = civilOf(Math.max(MIN_DAYS, Math.min(MAX_DAYS, days)));
  return `${String(civil >> 9).padStart(4, '0')}-${twoDigits((civil >> 5) & 15)}-${twoDigits(civil & 31)}`;
}

export function formatDateTime(seconds: number, zone: TimeZone): string {
  const local = Math.max(MIN_SECONDS, Math.min(MAX_SECONDS, zone.toLocal(seconds)));
  const days = Math.floor(local / SECONDS_PER_DAY);
  const time = local - days * SECONDS_PER_DAY;
  const minutes = (time / 60) | 0;
  return `${formatDate(days)} ${twoDigits((minutes / 60) | 0)}:${twoDigits(minutes % 60)}:${twoDigits(time % 60)}`;
}

/** Without trailing zeros. */
export function formatDecimal(value: bigint, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  const point = digits.length - scale;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end--;
  return `${value < 0n ? '-' : ''}${digits.slice(0, point)}${end > point ? '.' : ''}${digits.slice(point, end)}`;
}

function dateTime64Writer(scale: number, zone: TimeZone): Writer {
  if (scale === 0) return (value) => formatDateTime(Number(value), zone);
  const perSecond = 10n ** BigInt(scale);
  return (value) => {
    const ticks = value as bigint;
    const fraction = ((ticks % perSecond) + perSecond) % perSecond;
    return `${formatDateTime(Number((ticks - fraction) / perSecond), zone)}.${String(fraction).padStart(scale, '0')}`;
  };
}

function withShortFraction(time: string): string {
  const [whole, fraction = ''] = time.split('.');
  const digits = fraction.padEnd(9, '0').replace(/(000)+$/, '');
  return digits === '' ? whole : `${whole}.${digits}`;
}

export type DateTimeFormat = 'simple' | 'iso' | 'unix_timestamp';

/** What the settings of output formats can change. */
export interface Spelling {
  readonly dateTimeFormat?: DateTimeFormat;
  readonly keepsTrailingZeros?: boolean;
  /** A DateTime64 has 0, 3, 6 or 9 digits after its seconds: as few as it needs. */
  readonly shortensFractions?: boolean;
  readonly truthWords?: TruthWords;
  /** A quote inside quotes is doubled, and has no backslash. */
  readonly doublesQuotes?: boolean;
}

/** For the formats in which a time zone has no part. */
function momentWriter(scale: number, format: Exclude<DateTimeFormat, 'simple'>): Writer {
  if (format === 'iso') {
    const write = dateTime64Writer(scale, zoneNamed('UTC'));
    return (value) => `${write(value).replace(' ', 'T')}Z`;
  }
  return fixedPointWriter(scale);
}

function fixedPointWriter(scale: number): Writer {
  if (scale === 0) return String;
  return (value) => {
    const [whole, fraction = ''] = formatDecimal(value as bigint, scale).split('.');
    return `${whole}.${fraction.padEnd(scale, '0')}`;
  };
}

function enumWriter(type: EnumType): Writer {
  const names = new Map<Value, string>(type.members.map(([name, number]) => [number, name]));
  return (value) => names.get(value) ?? fail('UNKNOWN_ELEMENT_OF_ENUM', `${type.name} has no member ${value}`);
}

/**
 * The text of a value on its own, with NULL as `NULL`. A FixedString keeps its padding, as in every output format.
 * `timeZone` is for the types that name none.
 */
export function plainWriter(type: DataType, timeZone: string, spelling: Spelling = {}): Writer {
  const { dateTimeFormat: format = 'simple', keepsTrailingZeros, truthWords = STANDARD_TRUTH } = spelling;
  switch (type.kind) {
    case 'Nothing':
      return () => 'NULL';
    case 'Int':
      return type.bool ? (value) => truthWords[value ? 1 : 0] : String;
    case 'Interval':
      return String;
    case 'Float':
      return (value) => formatFloat(value as number, type.bits);
    case 'Decimal':
      if (keepsTrailingZeros) return fixedPointWriter(type.scale);
      return (value) => formatDecimal(value as bigint, type.scale);
    case 'String':
    case 'FixedString':
    case 'AggregateFunction':
      return (value) => value as string;
    case 'Date':
    case 'Date32':
      return (value) => formatDate(value as number);
    case 'DateTime': {
      if (format !== 'simple') return momentWriter(0, format);
      const zone = zoneNamed(type.timeZone ?? timeZone);
      return (value) => formatDateTime(value as number, zone);
    }
    case 'DateTime64': {
      if (format !== 'simple') return momentWriter(type.scale, format);
      const write = dateTime64Writer(type.scale, zoneNamed(type.timeZone ?? timeZone));
      return spelling.shortensFractions ? (value) => withShortFraction(write(value)) : write;
    }
    case 'Time':
      return (value) => formatTime(value as number, 0);
    case 'Time64':
      return (value) => formatTime(value as bigint, type.scale);
    case 'Enum':
      return enumWriter(type);
    case 'UUID':
      return (value) => formatUuid(value as bigint);
    case 'IPv4':
      return (value) => formatIPv4(value as number);
    case 'IPv6':
      return (value) => formatIPv6(value as bigint);
    case 'Nullable':
      return orNull(plainWriter(type.inner, timeZone, spelling));
    case 'Array': {
      const element = quotedWriter(type.element, timeZone, spelling);
      return (value) => `[${(value as Value[]).map((item) => element(item)).join()}]`;
    }
    case 'Tuple': {
      const elements = type.elements.map((element) => quotedWriter(element, timeZone, spelling));
      return (value) => `(${elements.map((element, i) => element((value as Value[])[i])).join()})`;
    }
    case 'Map': {
      const [writeKey, writeValue] = [
        quotedWriter(type.key, timeZone, spelling),
        quotedWriter(type.value, timeZone, spelling),
      ];
      return (value) => `{${(value as Value[][]).map((pair) => `${writeKey(pair[0])}:${writeValue(pair[1])}`).join()}}`;
    }
  }
}

function orNull(write: Writer): Writer {
  return (value) => (value === null ? 'NULL' : write(value));
}

/** Whether the type's values are in quotes inside an array. */
export function isQuoted({ kind }: DataType): boolean {
  return !['Nothing', 'Int', 'Interval', 'Float', 'Decimal', 'Array', 'Tuple', 'Map'].includes(kind);
}

/** The text of a value inside an array, or in the Values format. */
export function quotedWriter(type: DataType, timeZone: string, spelling: Spelling = {}): Writer {
  if (type.kind === 'Nullable') return orNull(quotedWriter(type.inner, timeZone, spelling));
  const write = plainWriter(type, timeZone, { ...spelling, truthWords: undefined });
  if (!isQuoted(type)) return write;
  if (spelling.doublesQuotes) return (value) => `'${write(value).replaceAll("'", "''")}'`;
  return (value) => quoteString(write(value));
}
