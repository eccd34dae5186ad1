/** Appends the common spellings of the common types to a column, with no string or object for a cell. */
import { type ColumnBuilder, NumbersBuilder, WordsBuilder } from '../../../runtime/columns/builder.ts';
import { MAX_DATE, MAX_DATE32, MAX_DATETIME, MIN_DATE32 } from '../../../runtime/time/calendar.ts';
import { timeZone as zoneNamed } from '../../../runtime/time/zone.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { type Range, rangeOfType } from '../../../runtime/types/integers.ts';
import { COMMA, MINUS, POINT } from './ascii.ts';
import type { Notation } from './notation.ts';
import {
  EXACT_DIGITS,
  isCode,
  POWERS_OF_TEN,
  parseDigits,
  parseDouble,
  parseInteger,
  parseScaled,
  parseShortDigits,
  parseTruth,
  storeProduct,
} from './parse-number.ts';
import { DATE_LENGTH, hasFraction, parseIsoDays, parseIsoFraction, parseIsoSeconds } from './parse-time.ts';

/** Appends to a builder that has room; false leaves the cell to the general reader. */
export type FastPath = (bytes: Uint8Array, start: number, end: number) => boolean;

export const DAY_RANGES = { Date: { min: 0, max: MAX_DATE }, Date32: { min: MIN_DATE32, max: MAX_DATE32 } } as const;

const never: FastPath = () => false;

export function fastPath(type: DataType, builder: ColumnBuilder, timeZone: string, notation: Notation): FastPath {
  if (builder instanceof NumbersBuilder) return narrowPath(type, builder, timeZone, notation);
  return builder instanceof WordsBuilder && builder.width === 2 ? widePath(type, builder, timeZone, notation) : never;
}

const markOf = ({ decimalMark }: Notation): number => (decimalMark === ',' ? COMMA : POINT);

function pushWithin(builder: NumbersBuilder, value: number, min: number, max: number): boolean {
  if (!(value >= min && value <= max)) return false;
  builder.values[builder.length++] = value;
  return true;
}

function narrowPath(type: DataType, builder: NumbersBuilder, timeZone: string, notation: Notation): FastPath {
  const { guessed = false } = notation;
  const mark = markOf(notation);
  switch (type.kind) {
    case 'Int': {
      if (type.bool) return (bytes, start, end) => pushWithin(builder, parseTruth(bytes, start, end), 0, 1);
      const { min, max } = rangeOfType(type) as Range;
      return (bytes, start, end) => pushWithin(builder, parseInteger(bytes, start, end), min, max);
    }
    case 'Float':
      if (type.brain) return never;
      return (bytes, start, end) => {
        const value = parseDouble(bytes, start, end, mark);
        // From 2^53, a guessed type may be rounding an integer.
        if (Number.isNaN(value) || (guessed && (Math.abs(value) >= 2 ** 53 || isCode(bytes, start, end)))) return false;
        builder.values[builder.length++] = value;
        return true;
      };
    case 'Decimal': {
      const max = 10 ** type.precision - 1;
      return (bytes, start, end) => pushWithin(builder, parseScaled(bytes, start, end, type.scale, mark), -max, max);
    }
    case 'Date':
    case 'Date32': {
      const { min, max } = DAY_RANGES[type.kind];
      return (bytes, start, end) =>
        end - start === DATE_LENGTH && pushWithin(builder, parseIsoDays(bytes, start), min, max);
    }
    case 'DateTime': {
      const zone = zoneNamed(type.timeZone ?? timeZone);
      return (bytes, start, end) =>
        !(guessed && hasFraction(bytes, start, end)) &&
        pushWithin(builder, parseIsoSeconds(bytes, start, end, zone), 0, MAX_DATETIME);
    }
    default:
      return never;
  }
}

/** Appends `top * factor + rest` if it fits 64 bits; NaN does not. */
function pushProduct(builder: WordsBuilder, top: number, factor: number, rest: number, signed: boolean): boolean {
  const high = storeProduct(builder.words, builder.length * 2, top, factor, rest);
  if (!(signed ? high >= -(2 ** 31) && high < 2 ** 31 : high >= 0 && high < 2 ** 32)) return false;
  builder.length++;
  return true;
}

/** The longest 64-bit integer, with its sign. */
const MAX_INTEGER_LENGTH = 20;

function widePath(type: DataType, builder: WordsBuilder, timeZone: string, notation: Notation): FastPath {
  const { guessed = false } = notation;
  const mark = markOf(notation);
  switch (type.kind) {
    case 'Int': {
      const { signed } = type;
      return (bytes, start, end) => {
        if (guessed && isCode(bytes, start, end)) return false;
        const short = parseShortDigits(bytes, start, end);
        if (short >= 0) {
          builder.words[builder.length * 2] = short;
          builder.words[builder.length++ * 2 + 1] = 0;
          return true;
        }
        if (end - start <= EXACT_DIGITS) return pushProduct(builder, parseInteger(bytes, start, end), 1, 0, signed);
        if (end - start > MAX_INTEGER_LENGTH) return false;
        const rest = parseDigits(bytes, end - 9, end);
        return pushProduct(
          builder,
          parseInteger(bytes, start, end - 9),
          1e9,
          bytes[start] === MINUS ? -rest : rest,
          signed,
        );
      };
    }
    case 'Decimal': {
      const limit = 10 ** type.precision;
      return (bytes, start, end) => {
        const value = parseScaled(bytes, start, end, type.scale, mark);
        return Math.abs(value) < limit && pushProduct(builder, value, 1, 0, true);
      };
    }
    case 'DateTime64': {
      const zone = zoneNamed(type.timeZone ?? timeZone);
      const { scale } = type;
      return (bytes, start, end) => {
        const seconds = parseIsoSeconds(bytes, start, end, zone);
        if (Number.isNaN(seconds)) return false;
        return pushProduct(builder, seconds, POWERS_OF_TEN[scale], parseIsoFraction(bytes, start, end, scale), true);
      };
    }
    default:
      return never;
  }
}
