/** Types from their names. Text here is ordinary text, not byte strings. */
import { decodeUtf8 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { suggestion } from '../suggest.ts';
import { timeZone } from '../time/zone.ts';
import {
  arrayType,
  BFLOAT16,
  BOOL,
  canBeNullable,
  DATE,
  DATE32,
  type DataType,
  DECIMAL_DIGITS,
  dateTime64Type,
  dateTimeType,
  decimalType,
  enumType,
  type Field,
  FLOAT32,
  FLOAT64,
  fixedStringType,
  INTERVAL_UNITS,
  IPV4,
  IPV6,
  intervalType,
  intType,
  lowCardinality,
  mapType,
  NOTHING,
  nullable,
  STRING,
  simpleStateType,
  stateType,
  TIME,
  time64Type,
  tupleType,
  UUID,
  withoutNull,
} from './data-type.ts';
import { rebuiltType } from './rebuild.ts';
import { familyOfAlias } from './type-aliases.ts';
import { parseColumnsSyntax, parseTypeSyntax, type TypeNode } from './type-syntax.ts';

function expectCount({ name, args }: TypeNode, min: number, max = min): void {
  if (args.length >= min && args.length <= max) return;
  if (max === 0) fail('DATA_TYPE_CANNOT_HAVE_ARGUMENTS', `The type ${name} takes no arguments`);
  const count = min === max ? min : `${min} to ${max}`;
  fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `The type ${name} takes ${count} argument${max === 1 ? '' : 's'}`);
}

function numberAt({ name, args }: TypeNode, index: number, fallback = 0): number {
  if (index >= args.length) return fallback;
  const arg = args[index];
  if (arg.kind !== 'number') fail('ILLEGAL_TYPE_OF_ARGUMENT', `Argument ${index + 1} of ${name} must be a number`);
  return arg.value;
}

function zoneAt({ name, args }: TypeNode, index: number): string | undefined {
  if (index >= args.length) return undefined;
  const arg = args[index];
  if (arg.kind !== 'string') fail('ILLEGAL_TYPE_OF_ARGUMENT', `Argument ${index + 1} of ${name} must be a time zone`);
  return arg.value === '' ? undefined : timeZone(decodeUtf8(arg.value)).name;
}

function innerTypes(node: TypeNode, min: number, max = min): DataType[] {
  expectCount(node, min, max);
  return node.args.map((arg) =>
    arg.kind === 'type'
      ? resolve(arg)
      : fail('UNEXPECTED_AST_STRUCTURE', `The arguments of ${node.name} must be types`),
  );
}

function expectWithin(value: number, min: number, max: number, what: string): number {
  return value >= min && value <= max
    ? value
    : fail('ARGUMENT_OUT_OF_BOUND', `${what} must be from ${min} to ${max}, not ${value}`);
}

function decimal(precision: number, scale: number): DataType {
  expectWithin(precision, 1, DECIMAL_DIGITS[256], 'The precision of a Decimal');
  return decimalType(precision, expectWithin(scale, 0, precision, 'The scale of this Decimal'));
}

function dateTime64(node: TypeNode): DataType {
  expectCount(node, 0, 2);
  return dateTime64Type(expectWithin(numberAt(node, 0, 3), 0, 9, 'The scale of a DateTime64'), zoneAt(node, 1));
}

function dateTime(node: TypeNode): DataType {
  const hasScale = node.args[0]?.kind === 'number';
  if (hasScale && numberAt(node, 0) !== 0) return dateTime64(node);
  expectCount(node, 0, hasScale ? 2 : 1);
  return dateTimeType(zoneAt(node, hasScale ? 1 : 0));
}

function time64(node: TypeNode): DataType {
  return time64Type(expectWithin(numberAt(node, 0, 3), 0, 9, 'The scale of a Time64'));
}

function fixedString(node: TypeNode): DataType {
  expectCount(node, 1);
  const [length] = node.args;
  if (length.kind !== 'number' || length.value < 1) {
    fail('UNEXPECTED_AST_STRUCTURE', 'The length of a FixedString must be a positive number');
  }
  return fixedStringType(expectWithin(length.value, 1, 0xffffff, 'The length of a FixedString'));
}

/** Members without a number count on from the first, which is 1 unless it has one. */
function enumeration({ args }: TypeNode, width?: 8 | 16): DataType {
  if (args.length === 0) fail('EMPTY_DATA_PASSED', 'An Enum needs at least one member');
  const written = args.map((arg) =>
    arg.kind === 'string' ? arg : fail('UNEXPECTED_AST_STRUCTURE', "A member of an Enum is written 'name' = number"),
  );
  if (new Set(written.slice(1).map(({ number }) => number === undefined)).size > 1) {
    fail('UNEXPECTED_AST_STRUCTURE', 'After the first, all members of an Enum must have numbers, or none');
  }
  const members = written.map(({ value, number }, i) => [value, number ?? (written[0].number ?? 1) + i] as const);
  const bits = width ?? (members.every(([, number]) => number >= -128 && number <= 127) ? 8 : 16);
  for (const [, number] of members) {
    expectWithin(number, -(2 ** (bits - 1)), 2 ** (bits - 1) - 1, `The number of a member of Enum${bits}`);
  }
  if (new Set(members.flat()).size < 2 * members.length) fail('SYNTAX_ERROR', 'An Enum repeats a name or a number');
  return enumType(bits, members);
}

function expectDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) fail('DUPLICATE_COLUMN', `The name ${name} is used twice`);
    seen.add(name);
  }
}

function tuple(node: TypeNode): DataType {
  const elements = innerTypes(node, 0, Infinity);
  const names = node.args.flatMap((arg) => (arg.kind === 'type' ? (arg.label ?? []) : []));
  if (names.length === 0 && node.name === 'Tuple') return tupleType(elements);
  if (names.length === 0 || names.length < elements.length || names.includes('')) {
    fail('BAD_ARGUMENTS', `Every element of this ${node.name} needs a name`);
  }
  expectDistinct(names);
  return tupleType(elements, names);
}

function nullableOf(node: TypeNode): DataType {
  const [inner] = innerTypes(node, 1);
  if (!canBeNullable(inner) || inner.kind === 'Nullable' || inner.lowCardinality) {
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `${inner.name} cannot be inside Nullable`);
  }
  return nullable(inner);
}

/** Whether LowCardinality can wrap the type. */
export function canBeLowCardinality(type: DataType): boolean {
  return !['Nothing', 'Decimal', 'DateTime64', 'Time64', 'Enum', 'Array', 'Tuple', 'Map', 'AggregateFunction'].includes(
    withoutNull(type).kind,
  );
}

function lowCardinalityOf(node: TypeNode): DataType {
  const [inner] = innerTypes(node, 1);
  if (!canBeLowCardinality(inner) || inner.lowCardinality) {
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `${inner.name} cannot be inside LowCardinality`);
  }
  return lowCardinality(inner);
}

function map(node: TypeNode): DataType {
  const [key, value] = innerTypes(node, 2);
  if (key.kind === 'Nullable') fail('BAD_ARGUMENTS', `The key of a Map cannot be ${key.name}`);
  return mapType(key, value);
}

/** What the aggregate's name means is checked where functions are known. */
function aggregateState(node: TypeNode): DataType {
  const [first, ...rest] = node.args;
  if (first?.kind !== 'aggregate') fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `The type ${node.name} needs a function`);
  const call = { name: first.name, parameters: first.parameters };
  const others = { ...node, args: rest };
  if (node.name === 'AggregateFunction') return stateType(call, innerTypes(others, 0, Infinity));
  return simpleStateType(call, innerTypes(others, 1)[0]);
}

type Family = (node: TypeNode) => DataType;

function counted(min: number, max: number, make: Family): Family {
  return (node) => {
    expectCount(node, min, max);
    return make(node);
  };
}

/** A type without parameters, which may be written with some that other databases need: VARCHAR(10), INT(11). */
function plain(type: DataType, ignoredArguments = 0): [string, Family] {
  return [type.name, counted(0, ignoredArguments, () => type)];
}

const FAMILIES = new Map<string, Family>([
  ...([8, 16, 32, 64, 128, 256] as const).flatMap((bits) => [
    plain(intType(bits, true), 1),
    plain(intType(bits, false), 1),
  ]),
  ...[BOOL, BFLOAT16, DATE, DATE32, UUID, IPV4, IPV6, NOTHING, ...INTERVAL_UNITS.map(intervalType)].map((type) =>
    plain(type),
  ),
  plain(FLOAT32, 2),
  plain(FLOAT64, 2),
  plain(STRING, 1),
  ['Decimal', counted(0, 2, (node) => decimal(numberAt(node, 0, 10), numberAt(node, 1)))],
  ...Object.entries(DECIMAL_DIGITS).map(([bits, digits]): [string, Family] => [
    `Decimal${bits}`,
    counted(1, 1, (node) => decimal(digits, numberAt(node, 0))),
  ]),
  ['DateTime', dateTime],
  ['DateTime64', dateTime64],
  ['Time', counted(0, 1, (node) => (numberAt(node, 0) === 0 ? TIME : time64(node)))],
  ['Time64', counted(0, 1, time64)],
  ['FixedString', fixedString],
  ['Enum', (node) => enumeration(node)],
  ['Enum8', (node) => enumeration(node, 8)],
  ['Enum16', (node) => enumeration(node, 16)],
  ['Nullable', nullableOf],
  ['LowCardinality', lowCardinalityOf],
  ['Array', (node) => arrayType(innerTypes(node, 1)[0])],
  ['Tuple', tuple],
  ['Nested', (node) => arrayType(tuple(node))],
  ['Map', map],
  ['AggregateFunction', aggregateState],
  ['SimpleAggregateFunction', aggregateState],
]);

const UNSUPPORTED = /^(Variant|QBit|Geometry|Point|Ring|(Multi)?(Polygon|LineString))$/i;

function resolve(node: TypeNode): DataType {
  const { name } = node;
  const family = FAMILIES.get(name) ?? FAMILIES.get(familyOfAlias(name) ?? name);
  if (family) return family(node);
  if (UNSUPPORTED.test(name)) fail('NOT_IMPLEMENTED', `The type ${name} is not supported`);
  return fail('UNKNOWN_TYPE', `Unknown type ${name}${suggestion(name, FAMILIES.keys())}`);
}

const MAX_CACHED_TYPES = 1024;
const MAX_CACHED_LENGTH = 4096;
const cache = new Map<string, DataType>();

export function parseDataType(text: string): DataType {
  const known = cache.get(text);
  if (known) return known;
  const type = resolve(parseTypeSyntax(text));
  if (cache.size >= MAX_CACHED_TYPES) cache.clear();
  if (text.length <= MAX_CACHED_LENGTH) cache.set(text, type);
  return type;
}

/** Functions may give a Nullable(Tuple), but users cannot declare one. */
export function declarable(declared: DataType): DataType {
  if (!declared.name.includes('Nullable(Tuple(')) return declared;
  return rebuiltType(declared, (type) =>
    type.kind === 'Nullable' && type.inner.kind === 'Tuple'
      ? fail('ILLEGAL_COLUMN', `The type ${type.name} cannot be declared`)
      : type,
  );
}

/** Columns from a list such as `a Int32, b String`. */
export function parseStructure(text: string): Field[] {
  const fields = parseColumnsSyntax(text).map((node) => ({ name: node.label ?? '', type: declarable(resolve(node)) }));
  expectDistinct(fields.map(({ name }) => name));
  return fields;
}
