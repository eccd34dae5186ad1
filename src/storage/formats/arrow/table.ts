/** Blocks as Arrow data. The result shares memory with the blocks where their layouts agree. */
import * as arrow from 'apache-arrow';
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { type Block, type Column, sliceColumn } from '../../../runtime/columns/column.ts';
import { type ArrayClass, privateMemory } from '../../../runtime/memory.ts';
import { type DataType, type Field, isBytes } from '../../../runtime/types/data-type.ts';
import { bitmapOf, inFinerUnit, numbersOf, reversedGroups, stringsOf, wordsOf } from '../columnar/buffers.ts';
import type { FormatOptions } from '../format.ts';
import { arrowField, type Mapping } from './types.ts';

export function toArrowTable(
  fields: readonly Field[],
  blocks: readonly Block[],
  { timeZone }: FormatOptions,
): arrow.Table {
  const schema = arrowSchema(fields, { timeZone, dateTimeAsInteger: false });
  const filled = blocks.filter(({ rows }) => rows > 0);
  // Without a batch, a table's columns would have no data to show their types.
  const types = fields.map(({ type }) => type);
  const parts = filled.length > 0 ? filled : [rowsToBlock([], types, privateMemory)];
  return new arrow.Table(
    schema,
    parts.map((block) => toRecordBatch(block, fields, schema)),
  );
}

export function arrowSchema(fields: readonly Field[], mapping: Mapping): arrow.Schema {
  return new arrow.Schema(fields.map((field) => arrowField(field, mapping)));
}

export function toRecordBatch(
  { rows, columns }: Block,
  fields: readonly Field[],
  schema: arrow.Schema,
): arrow.RecordBatch {
  const children = columns.map((column, i) => toData(column, rows, fields[i].type, schema.fields[i].type));
  return new arrow.RecordBatch(
    schema,
    arrow.makeData({ type: new arrow.Struct(schema.fields), length: rows, children }),
  );
}

type Values = arrow.Data['values'];

interface Parts {
  readonly offsets?: Int32Array;
  readonly values?: Values;
  readonly children?: arrow.Data[];
}

function toData(column: Column, rows: number, type: DataType, target: arrow.DataType): arrow.Data {
  if (arrow.DataType.isNull(target)) return arrow.makeData({ type: target, length: rows });
  const isNullable = column.kind === 'nullable' && type.kind === 'Nullable';
  const validity = isNullable ? bitmapOf(column.nulls, rows, false) : undefined;
  const { offsets, values, children } = isNullable
    ? partsOf(column.inner, rows, type.inner, target)
    : partsOf(column, rows, type, target);
  const buffers = [offsets, values, validity?.bits ?? new Uint8Array(0)] as Partial<arrow.Data['buffers']>;
  return new arrow.Data(target, 0, rows, validity?.clear ?? 0, buffers, children);
}

function partsOf(column: Column, rows: number, type: DataType, target: arrow.DataType): Parts {
  if (column.kind === 'tuple' && type.kind === 'Tuple') {
    return {
      children: column.fields.map((field, i) => toData(field, rows, type.elements[i], target.children[i].type)),
    };
  }
  if (column.kind === 'list' && (type.kind === 'Array' || type.kind === 'Map')) {
    const offsets = column.offsets.subarray(0, rows + 1);
    const [first, end] = [offsets[0], offsets[rows]];
    const elements = toData(
      sliceColumn(column.elements, first, end),
      end - first,
      type.element,
      target.children[0].type,
    );
    return { offsets: first === 0 ? offsets : offsets.map((offset) => offset - first), children: [elements] };
  }
  if (isBytes(type)) {
    const { offsets, bytes } = stringsOf(column, rows);
    return type.kind !== 'FixedString'
      ? { offsets, values: bytes }
      : { values: bytes.subarray(offsets[0], offsets[rows]) };
  }
  return { values: scalarValues(column, rows, type, target) };
}

function scalarValues(column: Column, rows: number, type: DataType, target: arrow.DataType): Values {
  if (arrow.DataType.isBool(target)) return bitmapOf(numbersOf(column, rows, Uint8Array), rows, true).bits;
  // Arrow has both in the order of their hex digits, and a UUID's value has its halves swapped.
  if (type.kind === 'UUID' || type.kind === 'IPv6')
    return reversedGroups(wordsOf(column, rows, 4), type.kind === 'UUID' ? 8 : 16);
  const array = target.ArrayType;
  const size = array.BYTES_PER_ELEMENT * new arrow.Data(target, 0, 0).stride;
  if (size <= 4 || type.kind === 'Float') return numbersOf(column, rows, array as ArrayClass);
  // Arrow's units of time go by thousands.
  const digits =
    'unit' in target && type.kind.endsWith('Time64') && 'scale' in type ? Number(target.unit) * 3 - type.scale : 0;
  const words = inFinerUnit(wordsOf(column, rows, size / 4), digits);
  return new array(words.buffer, words.byteOffset, words.byteLength / array.BYTES_PER_ELEMENT);
}
