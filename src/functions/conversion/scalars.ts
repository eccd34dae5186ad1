/** Chooses the conversion between two types that are neither Nullable nor containers of one another. */

import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { formatIPv6, IPV4_MAPPED, swapHalves } from '../../runtime/text/addresses.ts';
import {
  type DataType,
  type EnumType,
  isTemporal,
  isText,
  isTimeOfDay,
  STRING,
} from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { QueryContext } from '../definition.ts';
import { type Conversion, cannotConvert, composed, plainConversion, relabelling } from './conversion.ts';
import { floatToDecimal, floatToInteger, rescaling, toBool, toFloat, wrapping } from './numbers.ts';
import { toState } from './states.ts';
import { parsing, textAttempt, toText } from './text.ts';
import { betweenIntervals, betweenTimes, numberToDateTime, numberToDateTime64, numberToDay } from './times.ts';
import { timeOfDayToInstant, toTimeOfDay } from './times-of-day.ts';

const isOneOf = (type: DataType, ...kinds: readonly DataType['kind'][]): boolean => kinds.includes(type.kind);
const isUnsigned = (type: DataType, minBits: number, maxBits: number): boolean =>
  type.kind === 'Int' && !type.signed && type.bits >= minBits && type.bits <= maxBits;
/** Whether the type's value is a count with no scale. */
const isCount = (type: DataType): boolean =>
  isOneOf(type, 'Int', 'Enum', 'Interval', 'Date', 'Date32', 'DateTime', 'Time');
const isScaled = (type: DataType): boolean => isOneOf(type, 'Decimal', 'DateTime64', 'Time64');
const isAddress = (type: DataType): boolean => isOneOf(type, 'UUID', 'IPv4', 'IPv6');

function toInteger(from: DataType, to: DataType): Conversion | undefined {
  if (from.kind === 'Float') return floatToInteger(to);
  if (isCount(from)) return wrapping(from, to);
  if (isScaled(from) && to.kind === 'Int') return rescaling(from, to);
  if (from.kind === 'IPv4' && isUnsigned(to, 32, 256)) return wrapping(from, to);
  if (!isUnsigned(to, 128, 128)) return undefined;
  return from.kind === 'UUID' ? plainConversion(swapHalves) : from.kind === 'IPv6' ? relabelling(to) : undefined;
}

function toEnum(from: DataType, to: EnumType): Conversion | undefined {
  if (!isOneOf(from, 'Int', 'Float', 'Enum')) return undefined;
  const numbers = new Set(to.members.map(([, number]) => number));
  if (from.kind === 'Enum') {
    const numberOf = new Map(to.members);
    const moved = from.members.find(([name, number]) => (numberOf.get(name) ?? number) !== number);
    if (moved) fail('CANNOT_CONVERT_TYPE', `'${decodeUtf8(moved[0])}' has another number in ${to.name}`);
    if (from.members.every(([, number]) => numbers.has(number))) return relabelling(to);
  }
  return plainConversion((value: number | bigint) => {
    const number = Math.trunc(Number(value)) + 0;
    if (numbers.has(number)) return number;
    const isHeld = number >= -(2 ** (to.bits - 1)) && number < 2 ** (to.bits - 1);
    return fail(isHeld ? 'UNKNOWN_ELEMENT_OF_ENUM' : 'CANNOT_CONVERT_TYPE', `${to.name} has no member ${value}`);
  }, true);
}

function unmapIPv4(address: bigint): number {
  if (address !== 0n && address >> 32n !== IPV4_MAPPED >> 32n) {
    fail('CANNOT_CONVERT_TYPE', `${formatIPv6(address)} does not stand for an IPv4 address`);
  }
  return Number(BigInt.asUintN(32, address));
}

function toTime(from: DataType, to: DataType, context: QueryContext): Conversion | undefined {
  if (isTemporal(from)) return betweenTimes(from, to, context);
  if (isTimeOfDay(from)) return timeOfDayToInstant(from, to);
  if (to.kind === 'DateTime64')
    return isOneOf(from, 'Int', 'Float', 'Decimal') ? numberToDateTime64(from, to) : undefined;
  if (!isCount(from) && from.kind !== 'Float') return undefined;
  return to.kind === 'DateTime' ? numberToDateTime(from, to) : numberToDay(to, context);
}

function fromValue(from: DataType, to: DataType, context: QueryContext): Conversion | undefined {
  const isNumeric = isCount(from) || isScaled(from) || from.kind === 'Float';
  const isBool = from.kind === 'Int' && from.bool;
  switch (to.kind) {
    case 'Int':
      if (!to.bool) return toInteger(from, to);
      return isNumeric || isAddress(from) ? toBool(to) : undefined;
    case 'Interval':
      return from.kind === 'Interval' ? betweenIntervals(from, to) : toInteger(from, to);
    case 'Float':
      return isNumeric ? toFloat(from, to) : undefined;
    case 'Decimal':
      if (from.kind === 'Float') return floatToDecimal(from, to);
      return from.kind === 'Int' || isScaled(from) ? rescaling(from, to) : undefined;
    case 'Date':
    case 'Date32':
    case 'DateTime':
    case 'DateTime64':
      return toTime(from, to, context);
    case 'Time':
    case 'Time64':
      return toTimeOfDay(from, to, context);
    case 'Enum':
      return toEnum(from, to);
    case 'IPv4':
      if (from.kind === 'IPv6') return plainConversion(unmapIPv4, true);
      return isUnsigned(from, 8, 64) ? wrapping(from, to) : undefined;
    case 'IPv6':
      if (from.kind === 'IPv4') return plainConversion((address: number) => IPV4_MAPPED | BigInt(address));
      return isUnsigned(from, 128, 128) ? relabelling(to) : undefined;
    case 'FixedString':
      if (from.kind !== 'Enum' && !isBool) return undefined;
      return composed(toText(from, STRING, context), scalarConversion(STRING, to, context));
    default:
      return undefined;
  }
}

export function scalarConversion(from: DataType, to: DataType, context: QueryContext): Conversion {
  if (to.kind === 'String') return toText(from, to, context);
  if (to.kind === 'AggregateFunction') return toState(from, to);
  if (!isText(from)) return fromValue(from, to, context) ?? cannotConvert(from, to);
  const attempt = textAttempt(from, to, context, 'wrap');
  if (isOneOf(to, 'IPv4', 'IPv6') && context.settings.cast_ipv4_ipv6_default_on_conversion_error)
    return plainConversion((text: string) => attempt(text) ?? defaultValue(to));
  return parsing(to, attempt);
}
