import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { viewOf } from '../../compression/lz77.ts';
import { permute } from '../../parts/permute.ts';
import { defaultColumn } from '../columnar/convert.ts';
import { damaged } from '../columnar/damage.ts';
import { asFlags, checkedOffsets, copiedTo, fixedColumn, fixedSize } from '../columnar/fixed.ts';
import { keyTypeOf } from './low-cardinality.ts';
import { WireCursor } from './wire.ts';

/** Decodes data that `scanColumn` has passed. A LowCardinality String becomes a dictionary; all else is plain. */
export function readColumn(data: Uint8Array, type: DataType, rows: number, memory: Memory): Column {
  return readValues(new WireCursor(data), type, rows, memory);
}

function readValues(cursor: WireCursor, type: DataType, rows: number, memory: Memory, nulls?: Uint8Array): Column {
  if (rows === 0) return defaultColumn(type, 0, memory);
  if (type.lowCardinality) return readDictionary(cursor, type, rows, memory);
  const size = fixedSize(type);
  if (size) return fixedColumn(copiedTo(memory, cursor.take(rows * size)), type, memory, nulls);
  if (type.kind === 'Nullable') {
    const flags = asFlags(copiedTo(memory, cursor.take(rows)));
    return { kind: 'nullable', nulls: flags, inner: readValues(cursor, type.inner, rows, memory, flags) };
  }
  if (type.kind === 'Array' || type.kind === 'Map') {
    const offsets = memory.allocate(Int32Array, rows + 1);
    offsets[0] = 0;
    checkedOffsets(viewOf(cursor.take(rows * 8)), 2, offsets.subarray(1));
    return { kind: 'list', offsets, elements: readValues(cursor, type.element, offsets[rows], memory) };
  }
  if (type.kind === 'Tuple') {
    if (type.elements.length === 0) cursor.take(rows);
    return { kind: 'tuple', fields: type.elements.map((element) => readValues(cursor, element, rows, memory, nulls)) };
  }
  return readStrings(cursor, rows, memory);
}

function readStrings(cursor: WireCursor, rows: number, memory: Memory): Column {
  const start = cursor.at;
  let total = 0;
  for (let row = 0; row < rows; row++) {
    const size = cursor.varint();
    cursor.at += size;
    total += size;
  }
  cursor.at = start;
  const strings = new StringsBuilder(memory, rows, total);
  for (let row = 0; row < rows; row++) {
    const size = cursor.varint();
    strings.pushBytes(cursor.bytes, cursor.at, cursor.at + size);
    cursor.at += size;
  }
  return strings.finish();
}

function readDictionary(cursor: WireCursor, type: DataType, rows: number, memory: Memory): Column {
  const width = 1 << (cursor.long() & 255);
  const size = cursor.long();
  const keyType = keyTypeOf(type);
  const keys = readValues(cursor, keyType, size, memory);
  const stored = cursor.take(cursor.long() * width);
  const codes = memory.allocate(Int32Array, rows);
  for (let row = 0; row < rows; row++) {
    let code = 0;
    for (let i = width - 1; i >= 0; i--) code = code * 256 + stored[row * width + i];
    codes[row] = code < size ? code : damaged('a LowCardinality column refers to a key that it lacks');
  }
  const inner: Column =
    keys.kind === 'strings' && keyType.kind === 'String'
      ? { kind: 'dictionary', codes, dictionary: { entries: keys, size } }
      : permute(keys, codes, memory);
  if (type.kind !== 'Nullable') return inner;
  const nulls = memory.allocate(Uint8Array, rows);
  for (let row = 0; row < rows; row++) nulls[row] = +(codes[row] === 0);
  return { kind: 'nullable', nulls, inner };
}
