import { fail } from '../errors.ts';
import {
  arrayType,
  BFLOAT16,
  canBeNullable,
  DATE32,
  type DataType,
  DECIMAL_DIGITS,
  dateTime64Type,
  decimalType,
  FLOAT32,
  FLOAT64,
  INTERVAL_UNITS,
  type IntegerBits,
  type IntType,
  IPV6,
  intervalType,
  intType,
  isNumber,
  isTemporal,
  isText,
  isTimeOfDay,
  lowCardinality,
  mapType,
  NOTHING,
  nullable,
  STRING,
  sameType,
  time64Type,
  tupleType,
  UINT32,
  withoutLowCardinality,
  withoutNull,
} from './data-type.ts';

/** The least type that holds every value of all the types. */
export function supertype(types: readonly DataType[]): DataType {
  const names = [...new Set(types.map(({ name }) => name))].join(', ');
  return findSupertype(types) ?? fail('NO_COMMON_TYPE', `There is no supertype for types ${names}`);
}

export function findSupertype(all: readonly DataType[]): DataType | undefined {
  const types = all.filter(({ kind }) => kind !== 'Nothing');
  if (types.length === 0) return NOTHING;
  if (types.every((type) => sameType(type, types[0]))) return types[0];
  if (types.some((type) => type.lowCardinality || type.simpleAggregate)) {
    const common = findSupertype(types.map(withoutLowCardinality));
    return common && types.every((type) => type.lowCardinality) ? lowCardinality(common) : common;
  }
  if (types.some(({ kind }) => kind === 'Nullable')) {
    const common = findSupertype(types.map(withoutNull));
    return common && canBeNullable(common) ? nullable(common) : undefined;
  }
  if (types.every(isNumber)) return commonNumber(types);
  if (types.every(isTemporal)) return commonTemporal(types);
  if (types.every((type) => isTimeOfDay(type) || type.kind.startsWith('DateTime'))) return commonTime(types);
  if (types.every((type) => isText(type) || type.kind === 'Enum') && types.some(isText)) return STRING;
  if (types.every(({ kind }) => kind === 'IPv4' || kind === 'IPv6')) return IPV6;
  if (types.every((type) => type.kind === 'IPv4' || (type.kind === 'Int' && !type.signed))) {
    return commonNumber(types.map((type) => (type.kind === 'IPv4' ? UINT32 : type)));
  }
  if (types.every(({ kind }) => kind === 'Enum' || kind === 'Int' || kind === 'Float')) {
    return commonNumber(types.map((type) => (type.kind === 'Enum' ? intType(type.bits, true) : type)));
  }
  if (types.every(({ kind }) => kind === 'Interval')) return commonInterval(types);
  return commonContainer(types);
}

function commonContainer(types: readonly DataType[]): DataType | undefined {
  if (types.every((type) => type.kind === 'Array')) {
    const element = findSupertype(types.map((type) => type.element));
    return element && arrayType(element);
  }
  if (types.every((type) => type.kind === 'Map')) {
    const key = findSupertype(types.map((type) => type.key));
    const value = findSupertype(types.map((type) => type.value));
    return key && value && mapType(key, value);
  }
  if (!types.every((type) => type.kind === 'Tuple')) return undefined;
  const [{ elements, names }] = types;
  if (types.some((type) => type.elements.length !== elements.length)) return undefined;
  const common = elements.map((_, i) => findSupertype(types.map((type) => type.elements[i])));
  const namedAlike = types.every((type) => type.names?.join('\0') === names?.join('\0'));
  return common.every((type) => type !== undefined) ? tupleType(common, namedAlike ? names : undefined) : undefined;
}

const greatest = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

function commonNumber(types: readonly DataType[]): DataType | undefined {
  const integers = types.filter((type) => type.kind === 'Int');
  const floats = types.filter((type) => type.kind === 'Float');
  if (types.some(({ kind }) => kind === 'Decimal')) return floats.length ? undefined : commonDecimal(types, integers);
  const signedBits = greatest(integers.map((type) => (type.signed ? type.bits : 0)));
  const unsignedBits = greatest(integers.map((type) => (type.signed ? 0 : type.bits)));
  if (floats.length > 0) {
    const bits = Math.max(signedBits, unsignedBits);
    if (bits > 32) return undefined;
    if (bits <= 8 && floats.every((type) => type.brain)) return BFLOAT16;
    return bits <= 16 && floats.every((type) => type.bits === 32) ? FLOAT32 : FLOAT64;
  }
  if (signedBits === 0) {
    // Between Bool and UInt8, the first decides.
    return unsignedBits === 8 ? integers[0] : intType(unsignedBits as IntegerBits, false);
  }
  if (signedBits > unsignedBits) return intType(signedBits as IntegerBits, true);
  return unsignedBits >= 64 ? undefined : intType((unsignedBits * 2) as IntegerBits, true);
}

function commonDecimal(types: readonly DataType[], integers: readonly IntType[]): DataType | undefined {
  if (integers.some(({ bits }) => bits > 64)) return undefined;
  const decimals = types.filter((type) => type.kind === 'Decimal');
  const scale = greatest(decimals.map((type) => type.scale));
  // Without a fraction, a Decimal holds the signed integer of its own width.
  const digitsOf = ({ bits, signed }: IntType) =>
    String(2n ** BigInt(signed ? bits - 1 : bits)).length - Number(signed && scale === 0);
  const needed = Math.max(
    scale + greatest(integers.map(digitsOf)),
    ...decimals.map(({ bits }) => DECIMAL_DIGITS[bits]),
  );
  const precision = Object.values(DECIMAL_DIGITS).find((digits) => digits >= needed);
  return precision === undefined ? undefined : decimalType(precision, scale);
}

/** The smallest unit, unless some units are counted in months and others are not. */
function commonInterval(types: readonly DataType[]): DataType | undefined {
  const ranks = types.flatMap((type) => (type.kind === 'Interval' ? [INTERVAL_UNITS.indexOf(type.unit)] : []));
  const [least, month] = [ranks.reduce((a, b) => Math.min(a, b)), INTERVAL_UNITS.indexOf('Month')];
  return least < month && greatest(ranks) >= month ? undefined : intervalType(INTERVAL_UNITS[least]);
}

/** Beside a DateTime, a Time counts from the start of 1970. */
function commonTime(types: readonly DataType[]): DataType {
  const scale = greatest(types.map((type) => ('scale' in type ? type.scale : 0)));
  const instant = types.find((type) => type.kind === 'DateTime' || type.kind === 'DateTime64');
  return instant ? dateTime64Type(scale, instant.timeZone) : time64Type(scale);
}

function commonTemporal(types: readonly DataType[]): DataType {
  const precise = types.filter((type) => type.kind === 'DateTime64');
  if (precise.length > 0) return precise.reduce((a, b) => (b.scale > a.scale ? b : a));
  const dateTime = types.find((type) => type.kind === 'DateTime');
  if (!dateTime) return DATE32;
  return types.some(({ kind }) => kind === 'Date32') ? dateTime64Type(0) : dateTime;
}
