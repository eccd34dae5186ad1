/** An Arrow schema as the SQL type of each field, and how its values are stored. */
import { fail } from '../../../runtime/errors.ts';
import { timeZone } from '../../../runtime/time/zone.ts';
import * as types from '../../../runtime/types/data-type.ts';
import { canBeLowCardinality } from '../../../runtime/types/parse-type.ts';
import { damaged } from '../columnar/damage.ts';
import type { FlatTable } from './flatbuffer.ts';

/** The members of the union Type. */
const TYPE_NAMES = [
  ...['None', 'Null', 'Int', 'FloatingPoint', 'Binary', 'Utf8', 'Bool', 'Decimal', 'Date', 'Time', 'Timestamp'],
  ...['Interval', 'List', 'Struct', 'Union', 'FixedSizeBinary', 'FixedSizeList', 'Map', 'Duration', 'LargeBinary'],
  ...['LargeUtf8', 'LargeList', 'RunEndEncoded', 'BinaryView', 'Utf8View', 'ListView', 'LargeListView'],
];

/** `size` is the bytes of a value or of an offset, or the length of a fixed list. */
interface Stored {
  readonly storage: 'null' | 'bits' | 'fixed' | 'milliseconds' | 'strings' | 'views' | 'list' | 'fixedList' | 'struct';
  readonly size: number;
  /** Without Nullable. */
  readonly valueType: types.DataType;
}

/** A field of a type that SQL has nothing for. Only the number of its buffers matters. */
interface Foreign {
  readonly storage: 'foreign';
  readonly buffers: number;
  readonly typeName: string;
}

/** Plain data. */
export type ArrowField = (Stored | Foreign) & {
  readonly name: string;
  readonly isNullable: boolean;
  readonly children: readonly ArrowField[];
  /** Set if the values are in a dictionary, and the field has indexes of this many bytes. */
  readonly dictionary?: { readonly id: number; readonly size: number };
};

const MAX_DEPTH = 100;
/** Tables may share children, so a small schema could otherwise stand for a vast one. */
const MAX_FIELDS = 1_000_000;

export function readSchema(schema: FlatTable | undefined): ArrowField[] {
  if (!schema) damaged('it has no schema');
  if (schema.integer(0, 2) !== 0) fail('NOT_IMPLEMENTED', 'it is big-endian');
  let count = 0;
  function readField(field: FlatTable, depth: number): ArrowField {
    if (depth > MAX_DEPTH || ++count > MAX_FIELDS) damaged('the schema is too large');
    const children = field.tables(5).map((child) => readField(child, depth + 1));
    const encoding = field.table(4);
    const dictionary = encoding && { id: encoding.integer(0, 8), size: bitsOf(encoding.table(1)) / 8 };
    const isNullable = field.integer(1, 1) !== 0;
    return { ...storageOf(field, children), name: field.text(0), isNullable, children, dictionary };
  }
  return schema.tables(1).map((field) => readField(field, 0));
}

/** As in ClickHouse, only scalars are Nullable. */
export function sqlTypeOf(field: ArrowField): types.DataType {
  if (field.storage === 'foreign') {
    return fail('UNKNOWN_TYPE', `${field.name} has the Arrow type ${field.typeName}. Give a structure without it`);
  }
  const { valueType, storage } = field;
  const isScalar = storage !== 'list' && storage !== 'fixedList' && storage !== 'struct';
  const type = storage === 'null' || (isScalar && field.isNullable) ? types.nullable(valueType) : valueType;
  return field.dictionary && canBeLowCardinality(type) ? types.lowCardinality(type) : type;
}

function bitsOf(integer: FlatTable | undefined): types.IntegerBits {
  const bits = integer?.integer(0, 4) ?? 32;
  return bits === 8 || bits === 16 || bits === 32 || bits === 64 ? bits : damaged('an integer has a wrong width');
}

const fixed = (valueType: types.DataType, size: number): Stored => ({ storage: 'fixed', size, valueType });

function storageOf(field: FlatTable, children: readonly ArrowField[]): Stored | Foreign {
  const typeName = TYPE_NAMES[field.integer(2, 1)] ?? fail('UNKNOWN_TYPE', `${field.text(0)} has an unknown type`);
  const details = field.table(3) ?? damaged('a field has no type');
  const stored = scalarStorage(typeName, details, field) ?? nestedStorage(typeName, details, children);
  if (stored) return stored;
  const unionBuffers = typeName === 'Union' ? 1 + details.integer(0, 2) : 2;
  const buffers = typeName.endsWith('ListView') ? 3 : typeName === 'RunEndEncoded' ? 0 : unionBuffers;
  const hasOneBuffer = typeName === 'Struct' || typeName === 'FixedSizeList';
  const within = children.find((child) => child.storage === 'foreign');
  const name = within ? `${typeName} of ${within.typeName}` : typeName;
  return { storage: 'foreign', buffers: hasOneBuffer ? 1 : buffers, typeName: name };
}

const DURATIONS = ['Second', 'Millisecond', 'Microsecond', 'Nanosecond'] as const;

function scalarStorage(typeName: string, details: FlatTable, field: FlatTable): Stored | undefined {
  const unit = (standard: number) => details.integer(0, 2, standard) & 3;
  switch (typeName) {
    case 'Null':
      return { storage: 'null', size: 0, valueType: types.NOTHING };
    case 'Bool':
      return { storage: 'bits', size: 0, valueType: types.BOOL };
    case 'Int':
      return fixed(types.intType(bitsOf(details), details.integer(1, 1) !== 0), bitsOf(details) / 8);
    case 'FloatingPoint':
      return unit(0) < 2 ? fixed(types.FLOAT32, 2 << unit(0)) : fixed(types.FLOAT64, 8);
    case 'Decimal':
      return decimalStorage(details);
    case 'Date':
      return unit(1) === 0 ? fixed(types.DATE32, 4) : { storage: 'milliseconds', size: 8, valueType: types.DATETIME };
    case 'Time':
      return fixed(types.dateTime64Type(unit(1) * 3, 'UTC'), unit(1) < 2 ? 4 : 8);
    case 'Timestamp':
      return fixed(types.dateTime64Type(unit(0) * 3, zoneName(details.text(1))), 8);
    case 'Duration':
      return fixed(types.intervalType(DURATIONS[unit(1)]), 8);
    case 'FixedSizeBinary': {
      const size = details.integer(0, 4);
      const isUuid = size === 16 && field.tables(6).some((entry) => entry.text(1) === 'arrow.uuid');
      return size > 0 ? fixed(isUuid ? types.UUID : types.fixedStringType(size), size) : undefined;
    }
    case 'BinaryView':
    case 'Utf8View':
      return { storage: 'views', size: 16, valueType: types.STRING };
    default:
      if (!/(Binary|Utf8)$/.test(typeName)) return undefined;
      return { storage: 'strings', size: typeName.startsWith('Large') ? 8 : 4, valueType: types.STRING };
  }
}

function decimalStorage(details: FlatTable): Stored | undefined {
  const [precision, scale, bits] = [details.integer(0, 4), details.integer(1, 4), details.integer(2, 4, 128)];
  if (![32, 64, 128, 256].includes(bits)) damaged('a decimal has a wrong width');
  const isValid = precision >= 1 && precision <= types.DECIMAL_DIGITS[256] && scale >= 0 && scale <= precision;
  return isValid ? fixed(types.decimalType(precision, scale), bits / 8) : undefined;
}

function zoneName(stored: string): string | undefined {
  if (stored === '') return undefined;
  return timeZone(/^[+-]\d\d:\d\d$/.test(stored) ? `Fixed/UTC${stored}:00` : stored).name;
}

function nestedStorage(typeName: string, details: FlatTable, children: readonly ArrowField[]): Stored | undefined {
  if (children.some(({ storage }) => storage === 'foreign')) return undefined;
  const inside = children.map(sqlTypeOf);
  if (typeName === 'Struct') {
    const names = children.length > 0 ? children.map(({ name }) => name) : undefined;
    return { storage: 'struct', size: 0, valueType: types.tupleType(inside, names) };
  }
  if (typeName !== 'Map' && !typeName.endsWith('List')) return undefined;
  const [element] = inside;
  if (inside.length !== 1) damaged('a list has no single type');
  if (typeName === 'Map') {
    if (element.kind !== 'Tuple' || element.elements.length !== 2) damaged('a map has no keys and values');
    return { storage: 'list', size: 4, valueType: types.mapType(element.elements[0], element.elements[1]) };
  }
  const valueType = types.arrayType(element);
  if (typeName === 'FixedSizeList')
    return { storage: 'fixedList', size: Math.max(0, details.integer(0, 4)), valueType };
  return { storage: 'list', size: typeName === 'List' ? 4 : 8, valueType };
}
