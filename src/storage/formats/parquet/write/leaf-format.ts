/** How each scalar type is stored. The Parquet types are those that ClickHouse writes, or plainer ones. */

import { ConvertedTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { bytesOf } from '../../../../runtime/bytes.ts';
import { StringsBuilder } from '../../../../runtime/columns/builder.ts';
import type { Column, StringsColumn } from '../../../../runtime/columns/column.ts';
import { fail } from '../../../../runtime/errors.ts';
import { privateMemory } from '../../../../runtime/memory.ts';
import { type DataType, type EnumType, FLOAT32 } from '../../../../runtime/types/data-type.ts';
import { inFinerUnit, numbersOf, reversedGroups, stringsOf, wordsOf } from '../../columnar/buffers.ts';
import { cellsAsStrings } from '../../columnar/distinct.ts';
import { bytesIn, fixedBytes, fixedSize } from '../../columnar/fixed.ts';
import type { Order } from './statistics.ts';
import { Byte, type Struct } from './thrift.ts';

type Physical = (typeof ParquetTypes)[number];

export interface LeafFormat {
  readonly physical: Physical;
  /** The fields of a SchemaElement beside its name and repetition. */
  readonly element: Struct;
  readonly order: Order;
  /** Each value as its stored bytes; a boolean takes one. */
  stored(column: Column, rows: number): StringsColumn;
}

/** A logical type is a union, whose members have these numbers. */
const LOGICAL = {
  STRING: 1,
  MAP: 2,
  LIST: 3,
  ENUM: 4,
  DECIMAL: 5,
  DATE: 6,
  TIMESTAMP: 8,
  INTEGER: 10,
  UNKNOWN: 11,
  UUID: 14,
};

/** The fields that give a logical type, and the converted type for older readers. */
export function annotation(logical: keyof typeof LOGICAL, converted?: string, details: Struct = {}): Struct {
  const number = (ConvertedTypes as readonly string[]).indexOf(converted ?? '');
  return { 6: number < 0 ? undefined : number, 10: { [LOGICAL[logical]]: details } };
}

type Encode = (column: Column, rows: number) => Uint8Array;

function fixed(physical: Physical, size: number, order: Order, encode: Encode, more: Struct = {}): LeafFormat {
  const element = { ...more, 1: ParquetTypes.indexOf(physical), 2: physical.startsWith('FIXED') ? size : undefined };
  return { physical, element, order, stored: (column, rows) => cellsAsStrings(encode(column, rows), size) };
}

function variable(stored: LeafFormat['stored'], more: Struct = {}): LeafFormat {
  return {
    physical: 'BYTE_ARRAY',
    element: { ...more, 1: ParquetTypes.indexOf('BYTE_ARRAY') },
    order: 'bytes',
    stored,
  };
}

function integer(bits: number, signed: boolean, more: Struct): LeafFormat {
  const order = signed ? 'signed' : 'unsigned';
  if (bits <= 32) return fixed('INT32', 4, order, (column, rows) => bytesIn(numbersOf(column, rows, Int32Array)), more);
  return fixed('INT64', 8, order, (column, rows) => bytesIn(wordsOf(column, rows, 2)), more);
}

function plainInteger(bits: number, signed: boolean): LeafFormat {
  const converted = `${signed ? '' : 'U'}INT_${bits}`;
  return integer(bits, signed, annotation('INTEGER', converted, { 1: new Byte(bits), 2: signed }));
}

function timestamp(scale: number): LeafFormat {
  const unit = Math.max(1, Math.ceil(scale / 3));
  const converted = `TIMESTAMP_${['MILLIS', 'MICROS', 'NANOS'][unit - 1]}`;
  const encode: Encode = (column, rows) => bytesIn(inFinerUnit(wordsOf(column, rows, 2), unit * 3 - scale));
  return fixed('INT64', 8, 'signed', encode, annotation('TIMESTAMP', converted, { 1: true, 2: { [unit]: {} } }));
}

function memberNames({ members }: EnumType): LeafFormat['stored'] {
  const names = new Map(members.map(([name, number]) => [number, bytesOf(name)]));
  return (column, rows) => {
    const strings = new StringsBuilder(privateMemory, rows);
    for (const number of numbersOf(column, rows, Int32Array)) {
      const name = names.get(number) as Uint8Array;
      strings.pushBytes(name, 0, name.length);
    }
    return strings.finish();
  };
}

export function leafFormat(type: DataType, stringAsString: boolean): LeafFormat {
  const size = fixedSize(type) ?? 0;
  const asItLies: Encode = (column, rows) => fixedBytes(column, rows, type);
  const reversed =
    (group: number): Encode =>
    (column, rows) =>
      reversedGroups(wordsOf(column, rows, size / 4), group);
  if (type.kind === 'Int' && type.bool) return fixed('BOOLEAN', 1, 'bytes', asItLies);
  if (type.kind === 'Int' && type.bits <= 64) return plainInteger(type.bits, type.signed);
  switch (type.kind) {
    case 'Nothing':
      return integer(32, true, annotation('UNKNOWN'));
    case 'IPv4':
      return plainInteger(32, false);
    case 'Interval':
      return plainInteger(64, true);
    case 'Float':
      if (type.brain) return leafFormat(FLOAT32, stringAsString);
      return fixed(size === 4 ? 'FLOAT' : 'DOUBLE', size, 'float', asItLies);
    case 'Decimal': {
      const { scale, precision } = type;
      const more = { ...annotation('DECIMAL', 'DECIMAL', { 1: scale, 2: precision }), 7: scale, 8: precision };
      return size <= 8
        ? integer(type.bits, true, more)
        : fixed('FIXED_LEN_BYTE_ARRAY', size, 'decimal', reversed(size), more);
    }
    case 'Date':
    case 'Date32':
      return integer(32, true, annotation('DATE', 'DATE'));
    case 'DateTime':
      return timestamp(0);
    case 'DateTime64':
      return timestamp(type.scale);
    case 'Time':
    case 'Time64':
      return fail('UNKNOWN_TYPE', `Parquet cannot hold the type ${type.name}`);
    case 'UUID':
      return fixed('FIXED_LEN_BYTE_ARRAY', size, 'bytes', reversed(8), annotation('UUID'));
    case 'Enum':
      return variable(memberNames(type), annotation('ENUM', 'ENUM'));
    case 'String':
      return variable(stringsOf, stringAsString ? annotation('STRING', 'UTF8') : {});
    default:
      if (size === 0) return variable(stringsOf);
      // ClickHouse takes the bounds of a wide integer as numbers, and the format as bytes, so it gets none.
      return fixed('FIXED_LEN_BYTE_ARRAY', size, type.kind === 'Int' ? 'none' : 'bytes', asItLies);
  }
}
