/** An Arrow array as a column in plain layout. Every length and offset is checked before it is used. */
import { createBuilder, StringsBuilder } from '../../../runtime/columns/builder.ts';
import { type Column, sliceColumn } from '../../../runtime/columns/column.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import { MAX_LENGTH, type Memory } from '../../../runtime/memory.ts';
import { defaultValue } from '../../../runtime/types/value.ts';
import { DECOMPRESSORS } from '../../compression/codecs.ts';
import { viewOf } from '../../compression/lz77.ts';
import { permute } from '../../parts/permute.ts';
import { defaultColumn, withDefaults } from '../columnar/convert.ts';
import { damaged } from '../columnar/damage.ts';
import { checkedOffsets } from '../columnar/fixed.ts';
import type { StoredArray } from './batch.ts';
import { scalarColumn, unpackedBits } from './scalars.ts';
import { type ArrowField, sqlTypeOf } from './schema.ts';

/** Zstandard turns four bytes into at most 128 kB. */
const MAX_RATIO = 1 << 15;

/** A compressed buffer follows its size in eight bytes, which is -1 if it is stored after all. */
function bufferOf({ buffers, codec }: StoredArray, index: number, needed: number, memory: Memory): Uint8Array {
  let bytes = buffers[index];
  if (codec && bytes.length > 0) {
    const size = Number(viewOf(bytes).getBigInt64(0, true));
    const body = bytes.subarray(8);
    if (size < -1 || size > Math.min(MAX_LENGTH, body.length * MAX_RATIO)) damaged('a buffer has a wrong size');
    bytes = size < 0 ? body : memory.allocate(Uint8Array, size);
    if (size > 0) DECOMPRESSORS[codec](body, bytes);
  }
  return bytes.length >= needed ? bytes : damaged('a buffer is too short');
}

/** The column of the field's SQL type. A NULL list or struct is whatever lies under it, as in ClickHouse. */
export function decodeArray(field: ArrowField, array: StoredArray, memory: Memory): Column {
  const type = sqlTypeOf(field);
  const rows = array.length;
  if (rows === 0 || field.storage === 'null') return defaultColumn(type, rows, memory);
  const validity = array.hasNulls ? bufferOf(array, 0, rows / 8, memory) : undefined;
  const nulls = validity && unpackedBits(validity, rows, 1, memory);
  if (field.dictionary) return decodeIndexes(field, field.dictionary.size, array, nulls, memory);
  const inner = decodeValues(field, array, nulls, memory);
  if (type.kind !== 'Nullable') return inner;
  return { kind: 'nullable', nulls: nulls ?? memory.zeroed(Uint8Array, rows), inner };
}

function decodeValues(field: ArrowField, array: StoredArray, nulls: Uint8Array | undefined, memory: Memory): Column {
  const rows = array.length;
  const buffer = (index: number, needed: number) => bufferOf(array, index, needed, memory);
  function child(index: number, needed: number): Column {
    if (array.children[index].length < needed) damaged('a nested array is too short');
    return sliceColumn(decodeArray(field.children[index], array.children[index], memory), 0, needed);
  }
  function offsetsOf(size: number): Int32Array {
    const stored = viewOf(buffer(1, (rows + 1) * size));
    const offsets = memory.allocate(Int32Array, rows + 1);
    checkedOffsets(stored, size / 4, offsets);
    return offsets;
  }
  switch (field.storage) {
    case 'bits':
      return { kind: 'numbers', values: unpackedBits(buffer(1, rows / 8), rows, 0, memory) };
    case 'fixed':
    case 'milliseconds':
      return scalarColumn(field, buffer(1, rows * field.size).subarray(0, rows * field.size), nulls, memory);
    case 'strings': {
      const offsets = offsetsOf(field.size);
      return { kind: 'strings', offsets, bytes: buffer(2, offsets[rows]) };
    }
    case 'views': {
      const heaps = array.buffers.slice(2).map((_, i) => buffer(2 + i, 0));
      return viewedStrings(buffer(1, rows * field.size), heaps, rows, nulls, memory);
    }
    case 'list': {
      const offsets = offsetsOf(field.size);
      return { kind: 'list', offsets, elements: child(0, offsets[rows]) };
    }
    case 'fixedList': {
      const elements = child(0, rows * field.size);
      const offsets = memory.allocate(Int32Array, rows + 1);
      for (let row = 0; row <= rows; row++) offsets[row] = row * field.size;
      return { kind: 'list', offsets, elements };
    }
    case 'struct':
      return { kind: 'tuple', fields: field.children.map((_, i) => child(i, rows)) };
    default:
      return fail('LOGICAL_ERROR', `An Arrow array that is ${field.storage} has no values`);
  }
}

const MAX_INLINE = 12;

/** A view is a length, and then the bytes, or if they are too many a prefix, a buffer's number and a position. */
function viewedStrings(
  views: Uint8Array,
  heaps: readonly Uint8Array[],
  rows: number,
  nulls: Uint8Array | undefined,
  memory: Memory,
): Column {
  const view = viewOf(views);
  const strings = new StringsBuilder(memory, rows);
  for (let row = 0, at = 0; row < rows; row++, at += 16) {
    const size = nulls?.[row] ? 0 : view.getUint32(at, true);
    const bytes = size <= MAX_INLINE ? views : heaps[view.getUint32(at + 8, true)];
    const start = size <= MAX_INLINE ? at + 4 : view.getUint32(at + 12, true);
    if (!bytes || start + size > bytes.length) damaged('a string lies outside its buffer');
    strings.pushBytes(bytes, start, start + size);
  }
  return strings.finish();
}

/** A dictionary that came in several parts is joined. One without entries gets a default for its NULLs to refer to. */
function entriesOf(field: ArrowField, parts: readonly StoredArray[], memory: Memory): Column {
  const columns = parts.map((part) => decodeArray({ ...field, dictionary: undefined }, part, memory));
  if (parts.length === 1 && parts[0].length > 0) return columns[0];
  const type = sqlTypeOf(field);
  const builder = createBuilder(type, memory, 0);
  for (const [i, column] of columns.entries()) {
    const read = valueReader(column, type);
    for (let row = 0; row < parts[i].length; row++) builder.push(read(row));
  }
  builder.push(defaultValue(type));
  return builder.finish();
}

function decodeIndexes(
  field: ArrowField,
  size: number,
  array: StoredArray,
  nulls: Uint8Array | undefined,
  memory: Memory,
): Column {
  const { length: rows, dictionary: parts = [] } = array;
  const count = parts.reduce((sum, { length }) => sum + length, 0);
  const stored = bufferOf(array, 1, rows * size, memory);
  const codes = memory.allocate(Int32Array, rows);
  for (let row = 0; row < rows; row++) {
    let code = 0;
    for (let i = size - 1; i >= 0; i--) code = code * 256 + stored[row * size + i];
    codes[row] = nulls?.[row] ? 0 : code < count ? code : damaged('an index lies outside its dictionary');
  }
  const column = permute(entriesOf(field, parts, memory), codes, memory);
  if (!nulls) return column;
  if (column.kind !== 'nullable') return withDefaults(column, nulls, sqlTypeOf(field), memory);
  for (let row = 0; row < rows; row++) column.nulls[row] |= nulls[row];
  return column;
}
