/** Dates and times from text. Each reader takes the whole text, and gives undefined if it does not parse. */
import {
  daysFromCivil,
  daysInMonth,
  isPlausibleDay,
  MAX_DATE,
  MAX_DATE32,
  MAX_DATETIME,
  MIN_DATE32,
  SECONDS_PER_DAY,
} from '../time/calendar.ts';
import type { TimeZone } from '../time/zone.ts';
import { type Instant, parseBestEffort } from './best-effort.ts';
import { digitsAt, parseDecimal } from './read-number.ts';

/** Which spellings of a time are read: ClickHouse's `basic` and `best_effort`. */
export type InstantParser = (text: string, zone: TimeZone) => Instant | undefined;

/** The day number of a leading, valid YYYY-MM-DD; otherwise NaN. */
function leadingIsoDate(text: string): number {
  if (text[4] !== '-' || text[7] !== '-') return Number.NaN;
  const year = digitsAt(text, 0, 4);
  const month = digitsAt(text, 5, 7);
  const day = digitsAt(text, 8, 10);
  const isValid = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return isValid ? daysFromCivil(year, month, day) : Number.NaN;
}

/** A month or day that no calendar has is not an error: it gives the earliest day of the type. */
function lenientDays(year: string, month: string, day: string): number {
  return +year >= 1 && isPlausibleDay(+month, +day) ? daysFromCivil(+year, +month, +day) : MIN_DATE32;
}

const DATE_SYNTAX = /^(\d{4})(?:\D(\d\d?)\D(\d\d?)|(\d\d)(\d\d))(?:[ T]\d\d\D\d\d\D\d\d(?:\.\d+)?)?$/;

/** The day number, whatever the year. A time of day after the date is ignored. */
function parseDays(text: string): number | undefined {
  const days = text.length === 10 ? leadingIsoDate(text) : Number.NaN;
  if (!Number.isNaN(days)) return days;
  const match = DATE_SYNTAX.exec(text);
  return match ? lenientDays(match[1], match[2] ?? match[4], match[3] ?? match[5]) : undefined;
}

export function dateReader(kind: 'Date' | 'Date32'): (text: string) => number | undefined {
  const [min, max] = kind === 'Date' ? [0, MAX_DATE] : [MIN_DATE32, MAX_DATE32];
  return (text) => {
    const days = parseDays(text);
    return days === undefined ? undefined : Math.max(min, Math.min(max, days));
  };
}

const BASIC_SYNTAX = /^(\d{4})[^\d.](\d\d)\D(\d\d)(?:[ T](\d\d)\D(\d\d)\D(\d\d))?(?:\.(\d*))?$/;

/** YYYY-MM-DD with an optional hh:mm:ss, or a timestamp that is too long to be a year. */
export function parseBasic(text: string, zone: TimeZone): Instant | undefined {
  const timestamp = /^(\d{5,19})(?:\.(\d*))?$/.exec(text);
  if (timestamp) return { seconds: Number(timestamp[1]), fraction: timestamp[2] ?? '' };
  const match = BASIC_SYNTAX.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = ''] = match;
  if (+year === 0) return { seconds: 0, fraction };
  const local = lenientDays(year, month, day) * SECONDS_PER_DAY + +hour * 3600 + +minute * 60 + +second;
  return { seconds: zone.toUtc(local), fraction };
}

/** The instant of a leading, valid `YYYY-MM-DD hh:mm:ss`, which every parser reads alike; otherwise NaN. */
function leadingIsoSeconds(text: string, zone: TimeZone): number {
  if ((text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':' || text[16] !== ':') return Number.NaN;
  const time = digitsAt(text, 11, 13) * 3600 + digitsAt(text, 14, 16) * 60 + digitsAt(text, 17, 19);
  const local = leadingIsoDate(text) * SECONDS_PER_DAY + time;
  return Number.isNaN(local) ? local : zone.toUtc(local);
}

const ISO_LENGTH = 19;

function parseInstant(text: string, zone: TimeZone, parse: InstantParser): Instant | undefined {
  const hasFraction = text[ISO_LENGTH] === '.' && digitsAt(text, ISO_LENGTH + 1, text.length) >= 0;
  const seconds = text.length === ISO_LENGTH || hasFraction ? leadingIsoSeconds(text, zone) : Number.NaN;
  return Number.isNaN(seconds) ? parse(text, zone) : { seconds, fraction: text.slice(ISO_LENGTH + 1) };
}

export function dateTimeReader(
  zone: TimeZone,
  parse: InstantParser = parseBestEffort,
): (text: string) => number | undefined {
  return (text) => {
    const instant = parseInstant(text, zone, parse);
    return instant && Math.max(0, Math.min(MAX_DATETIME, instant.seconds));
  };
}

export function dateTime64Reader(
  scale: number,
  zone: TimeZone,
  parse: InstantParser = parseBestEffort,
): (text: string) => bigint | undefined {
  const perSecond = 10n ** BigInt(scale);
  return (text) => {
    const instant = parseInstant(text, zone, parse);
    if (!instant) return undefined;
    const ticks = BigInt(instant.seconds) * perSecond + BigInt(instant.fraction.slice(0, scale).padEnd(scale, '0'));
    return ticks === BigInt.asIntN(64, ticks) ? ticks : undefined;
  };
}

/** Reads only the basic spellings, and no fraction of a second. */
export function basicDateTimeReader(zone: TimeZone): (text: string) => number | undefined {
  const read = dateTimeReader(zone, parseBasic);
  return (text) => (text[ISO_LENGTH] === '.' || /^\d{5,}\./.test(text) ? undefined : read(text));
}

/** Reads only the basic spellings. A timestamp may be negative, and one too long for seconds is ticks. */
export function basicDateTime64Reader(scale: number, zone: TimeZone): (text: string) => bigint | undefined {
  const read = dateTime64Reader(scale, zone, parseBasic);
  return (text) => {
    if (/^-\d+(\.\d*)?$/.test(text)) return parseDecimal(text, 18, scale);
    return scale > 0 && /^[1-9]\d{11,17}$/.test(text) ? BigInt(text) : read(text);
  };
}
