/** Readers that refuse a value where CAST would wrap it or move it into range. */

import { parseBestEffort } from '../../../runtime/text/best-effort.ts';
import { plainReader, type Reader } from '../../../runtime/text/read.ts';
import { boolReader, integerReader, parseDecimal } from '../../../runtime/text/read-number.ts';
import { basicDateTime64Reader, parseBasic } from '../../../runtime/text/read-time.ts';
import { truthWordsOf } from '../../../runtime/text/truth.ts';
import { MAX_DATETIME } from '../../../runtime/time/calendar.ts';
import { timeZone as zoneNamed } from '../../../runtime/time/zone.ts';
import type { DataType, DateTime64Type, DateTimeType } from '../../../runtime/types/data-type.ts';
import type { Range } from '../../../runtime/types/integers.ts';
import type { FormatOptions } from '../format.ts';
import { DAY_RANGES } from './fast-paths.ts';
import { validDays } from './parse-time.ts';

/** How MySQL and older versions of ClickHouse write a missing date. */
const ZERO_DATE = /^0000-00-00( 00:00:00)?$/;

/** For a scalar type that is not Nullable. */
export function exactReader(type: DataType, { settings, timeZone }: FormatOptions): Reader {
  switch (type.kind) {
    case 'Int':
      return type.bool ? boolReader(truthWordsOf(settings)) : integerReader(type, 'reject');
    case 'Decimal':
      return (text) => (/\d/.test(text) ? parseDecimal(text, type.precision, type.scale) : undefined);
    case 'Date':
    case 'Date32':
      return dateReader(DAY_RANGES[type.kind]);
    case 'DateTime':
    case 'DateTime64':
      return timeReader(type, timeZone, settings.date_time_input_format === 'basic');
    default:
      return plainReader(type, timeZone);
  }
}

/** Takes a date, or the number of a day. */
function dateReader({ min, max }: Range): Reader {
  return (text) => {
    if (ZERO_DATE.test(text)) return 0;
    const [, year, month, day] = /^(\d{4})\D(\d\d?)\D(\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
    const days = /^\d{5}$/.test(text) ? Number(text) : validDays(Number(year), Number(month), Number(day));
    return days >= min && days <= max ? days : undefined;
  };
}

/** The best-effort parser makes up a year for text without one. */
const HAS_YEAR = /\d{4}|\d[-/.]\w+[-/.]\d\d/;

function timeReader(type: DateTimeType | DateTime64Type, timeZone: string, isBasic: boolean): Reader {
  const zone = zoneNamed(type.timeZone ?? timeZone);
  const readTicks =
    isBasic && type.kind === 'DateTime64' ? basicDateTime64Reader(type.scale, zone) : plainReader(type, timeZone);
  return (text) => {
    if (text === '0' || ZERO_DATE.test(text)) return type.kind === 'DateTime' ? 0 : 0n;
    if (!HAS_YEAR.test(text)) return undefined;
    if (type.kind === 'DateTime64') return readTicks(text);
    const seconds = (isBasic ? parseBasic : parseBestEffort)(text, zone)?.seconds ?? -1;
    return seconds >= 0 && seconds <= MAX_DATETIME ? seconds : undefined;
  };
}

/** Reads the integer that a date, a time or a member of an Enum is stored as. Undefined for the other types. */
export function storedNumberReader(type: DataType): Reader | undefined {
  if (type.kind.includes('Time')) return integerReader(type, 'reject');
  if (type.kind !== 'Date' && type.kind !== 'Date32' && type.kind !== 'Enum') return undefined;
  const holds =
    type.kind === 'Enum'
      ? (value: number) => type.members.some(([, number]) => number === value)
      : (value: number) => value >= DAY_RANGES[type.kind].min && value <= DAY_RANGES[type.kind].max;
  return (text) => (/^-?\d+$/.test(text) && holds(Number(text)) ? Number(text) + 0 : undefined);
}
