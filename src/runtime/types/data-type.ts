import { decodeUtf8 } from '../bytes.ts';
import { quoteName, quoteString } from '../text/quote.ts';
import { type AggregateCallName, formatAggregateCall } from './aggregate-call.ts';

/**
 * SQL types. They are plain data, so they cross to workers, and two are the same when their names are.
 * LowCardinality and SimpleAggregateFunction are marks on a type rather than kinds: they change the name and never
 * the values.
 */
interface Named {
  readonly name: string;
  readonly lowCardinality?: true;
  readonly simpleAggregate?: { readonly call: AggregateCallName; readonly stored: DataType };
}

export type IntegerBits = 8 | 16 | 32 | 64 | 128 | 256;

export const INTERVAL_UNITS = [
  'Nanosecond',
  'Microsecond',
  'Millisecond',
  'Second',
  'Minute',
  'Hour',
  'Day',
  'Week',
  'Month',
  'Quarter',
  'Year',
] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];

/** Bool is a UInt8 with the `bool` mark, which changes its text form. */
export type IntType = Named & {
  readonly kind: 'Int';
  readonly bits: IntegerBits;
  readonly signed: boolean;
  readonly bool?: true;
};
/** BFloat16 is held as a Float32 whose low half is zero, and has the `brain` mark. */
export type FloatType = Named & { readonly kind: 'Float'; readonly bits: 32 | 64; readonly brain?: true };
export type DecimalType = Named & {
  readonly kind: 'Decimal';
  readonly bits: 32 | 64 | 128 | 256;
  readonly precision: number;
  readonly scale: number;
};
export type FixedStringType = Named & { readonly kind: 'FixedString'; readonly length: number };
/** Without a `timeZone`, the session's applies. */
export type DateTimeType = Named & { readonly kind: 'DateTime'; readonly timeZone?: string };
export type DateTime64Type = Named & {
  readonly kind: 'DateTime64';
  readonly scale: number;
  readonly timeZone?: string;
};
export type Time64Type = Named & { readonly kind: 'Time64'; readonly scale: number };
export type IntervalType = Named & { readonly kind: 'Interval'; readonly unit: IntervalUnit };
/** Members are [byte string, number], in the order of their numbers. */
export type EnumType = Named & {
  readonly kind: 'Enum';
  readonly bits: 8 | 16;
  readonly members: readonly (readonly [string, number])[];
};
export type NullableType = Named & { readonly kind: 'Nullable'; readonly inner: DataType };
export type ArrayType = Named & { readonly kind: 'Array'; readonly element: DataType };
export type TupleType = Named & {
  readonly kind: 'Tuple';
  readonly elements: readonly DataType[];
  readonly names?: readonly string[];
};
/** Stored and computed as an array of `element`, the tuple of key and value. */
export type MapType = Named & {
  readonly kind: 'Map';
  readonly key: DataType;
  readonly value: DataType;
  readonly element: TupleType;
};
/** The state of an aggregate of `args`, as a byte string. */
export type StateType = Named & {
  readonly kind: 'AggregateFunction';
  readonly call: AggregateCallName;
  readonly args: readonly DataType[];
  /** Equal for types whose states can stand for one another. Unset until the aggregate has been looked up. */
  readonly identity?: string;
};
type Simple<Kind> = Kind extends string ? Named & { readonly kind: Kind } : never;

export type DataType =
  | Simple<'Nothing' | 'String' | 'Date' | 'Date32' | 'Time' | 'UUID' | 'IPv4' | 'IPv6'>
  | IntType
  | FloatType
  | DecimalType
  | FixedStringType
  | DateTimeType
  | DateTime64Type
  | Time64Type
  | IntervalType
  | EnumType
  | NullableType
  | ArrayType
  | TupleType
  | MapType
  | StateType;

/** A named, typed column of a table, file or result. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  /** Left out of `*`, as a virtual column is. */
  readonly hidden?: boolean;
}

export function intType(bits: IntegerBits, signed: boolean): IntType {
  return { kind: 'Int', name: `${signed ? '' : 'U'}Int${bits}`, bits, signed };
}

export const UINT8 = intType(8, false);
export const UINT16 = intType(16, false);
export const UINT32 = intType(32, false);
export const UINT64 = intType(64, false);
export const INT8 = intType(8, true);
export const INT16 = intType(16, true);
export const INT32 = intType(32, true);
export const INT64 = intType(64, true);
export const BOOL: IntType = { kind: 'Int', name: 'Bool', bits: 8, signed: false, bool: true };
export const FLOAT32: FloatType = { kind: 'Float', name: 'Float32', bits: 32 };
export const FLOAT64: FloatType = { kind: 'Float', name: 'Float64', bits: 64 };
export const BFLOAT16: FloatType = { kind: 'Float', name: 'BFloat16', bits: 32, brain: true };
export const NOTHING: DataType = { kind: 'Nothing', name: 'Nothing' };
export const STRING: DataType = { kind: 'String', name: 'String' };
export const DATE: DataType = { kind: 'Date', name: 'Date' };
export const DATE32: DataType = { kind: 'Date32', name: 'Date32' };
export const TIME: DataType = { kind: 'Time', name: 'Time' };
export const UUID: DataType = { kind: 'UUID', name: 'UUID' };
export const IPV4: DataType = { kind: 'IPv4', name: 'IPv4' };
export const IPV6: DataType = { kind: 'IPv6', name: 'IPv6' };
export const DATETIME = dateTimeType();
/** The type of the literal NULL. */
export const NULL_TYPE = nullable(NOTHING);

export function decimalType(precision: number, scale: number): DecimalType {
  const bits = precision <= 9 ? 32 : precision <= 18 ? 64 : precision <= 38 ? 128 : 256;
  return { kind: 'Decimal', name: `Decimal(${precision}, ${scale})`, bits, precision, scale };
}

/** The most digits that a Decimal of each width holds. */
export const DECIMAL_DIGITS = { 32: 9, 64: 18, 128: 38, 256: 76 } as const;

export function fixedStringType(length: number): FixedStringType {
  return { kind: 'FixedString', name: `FixedString(${length})`, length };
}

export function dateTimeType(timeZone?: string): DateTimeType {
  return { kind: 'DateTime', name: timeZone ? `DateTime('${timeZone}')` : 'DateTime', timeZone };
}

export function dateTime64Type(scale: number, timeZone?: string): DateTime64Type {
  return { kind: 'DateTime64', name: `DateTime64(${scale}${timeZone ? `, '${timeZone}'` : ''})`, scale, timeZone };
}

export function time64Type(scale: number): Time64Type {
  return { kind: 'Time64', name: `Time64(${scale})`, scale };
}

export function intervalType(unit: IntervalUnit): IntervalType {
  return { kind: 'Interval', name: `Interval${unit}`, unit };
}

export function enumType(bits: 8 | 16, members: EnumType['members']): EnumType {
  const sorted = members.toSorted((a, b) => a[1] - b[1]);
  const list = sorted.map(([name, value]) => `${decodeUtf8(quoteString(name))} = ${value}`);
  return { kind: 'Enum', name: `Enum${bits}(${list.join(', ')})`, bits, members: sorted };
}

/** Whether Nullable can wrap the type. */
export function canBeNullable(type: DataType): boolean {
  return type.kind !== 'Array' && type.kind !== 'Map' && type.kind !== 'AggregateFunction';
}

/** The type with NULL added; itself if it already has it. */
export function nullable(type: DataType): DataType {
  if (type.kind === 'Nullable') return type;
  if (type.lowCardinality) return lowCardinality(nullable(withoutLowCardinality(type)));
  return { kind: 'Nullable', name: `Nullable(${type.name})`, inner: type };
}

export function withoutNull(type: DataType): DataType {
  return type.kind === 'Nullable' ? type.inner : type;
}

export function lowCardinality(type: DataType): DataType {
  return type.lowCardinality ? type : { ...type, name: `LowCardinality(${type.name})`, lowCardinality: true };
}

/** The type without either of its marks. */
export function withoutLowCardinality(type: DataType): DataType {
  if (type.simpleAggregate) return withoutLowCardinality(type.simpleAggregate.stored);
  if (!type.lowCardinality) return type;
  return { ...type, name: type.name.slice('LowCardinality('.length, -1), lowCardinality: undefined };
}

export function arrayType(element: DataType): ArrayType {
  return { kind: 'Array', name: `Array(${element.name})`, element };
}

export function tupleType(elements: readonly DataType[], names?: readonly string[]): TupleType {
  const list = elements.map(({ name }, i) => (names ? `${quoteName(names[i])} ${name}` : name));
  return { kind: 'Tuple', name: `Tuple(${list.join(', ')})`, elements, names };
}

export function mapType(key: DataType, value: DataType): MapType {
  const element = tupleType([key, value], ['keys', 'values']);
  return { kind: 'Map', name: `Map(${key.name}, ${value.name})`, key, value, element };
}

export function stateType(call: AggregateCallName, args: readonly DataType[], identity?: string): StateType {
  const list = [formatAggregateCall(call), ...args.map(({ name }) => name)];
  return { kind: 'AggregateFunction', name: `AggregateFunction(${list.join(', ')})`, call, args, identity };
}

export function simpleStateType(call: AggregateCallName, stored: DataType): DataType {
  const name = `SimpleAggregateFunction(${formatAggregateCall(call)}, ${stored.name})`;
  return { ...stored, name, simpleAggregate: { call, stored } };
}

export function sameType(a: DataType, b: DataType): boolean {
  return a.name === b.name;
}

export function isNumber(type: DataType): type is IntType | FloatType | DecimalType {
  return type.kind === 'Int' || type.kind === 'Float' || type.kind === 'Decimal';
}

export function isText(type: DataType): boolean {
  return type.kind === 'String' || type.kind === 'FixedString';
}

/** Whether the values are byte strings. */
export function isBytes(type: DataType): boolean {
  return isText(type) || type.kind === 'AggregateFunction';
}

/** Date, Date32, DateTime or DateTime64. */
export function isTemporal(type: DataType): boolean {
  return type.kind === 'Date' || type.kind === 'Date32' || type.kind === 'DateTime' || type.kind === 'DateTime64';
}

/** Time or Time64: so long after a midnight, or before it. */
export function isTimeOfDay(type: DataType): boolean {
  return type.kind === 'Time' || type.kind === 'Time64';
}

/** Whether stored rows keep their least and greatest value: the plain values are ordered as SQL compares them. */
export function hasBounds(type: DataType): boolean {
  const inner = withoutNull(type);
  return isNumber(inner) || isTemporal(inner) || inner.kind === 'String' || inner.kind === 'IPv4';
}
