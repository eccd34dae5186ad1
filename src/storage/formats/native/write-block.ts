/** Writes what scan-block.ts describes, from columns in any encoding. */
import { bytesOf } from '../../../runtime/bytes.ts';
import { type Block, type Column, sliceColumn } from '../../../runtime/columns/column.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { stringsOf, wordsOf } from '../columnar/buffers.ts';
import { cellsAsStrings, DistinctValues } from '../columnar/distinct.ts';
import { bytesIn, fixedBytes, fixedSize } from '../columnar/fixed.ts';
import type { ByteWriter } from '../output/byte-writer.ts';
import { countDictionaries, HAS_KEYS, KEYS_VERSION, keyTypeOf, NEW_DICTIONARY } from './low-cardinality.ts';
import { writeBytes, writeString, writeText, writeVarint } from './wire.ts';

export function writeBlock(out: ByteWriter, fields: readonly Field[], { rows, columns }: Block): void {
  writeVarint(out, fields.length);
  writeVarint(out, rows);
  for (const [i, { name, type }] of fields.entries()) {
    writeText(out, name);
    writeText(out, type.name);
    writeColumn(out, columns[i], type, rows);
  }
}

export function writeColumn(out: ByteWriter, column: Column, type: DataType, rows: number): void {
  for (let left = rows > 0 ? countDictionaries(type) : 0; left > 0; left--) writeLong(out, KEYS_VERSION);
  writeValues(out, column, type, rows);
}

function writeLong(out: ByteWriter, value: number): void {
  writeBytes(out, bytesIn(Int32Array.of(value, 0)));
}

function writeValues(out: ByteWriter, column: Column, type: DataType, rows: number): void {
  if (rows === 0) return;
  if (type.lowCardinality) writeDictionary(out, column, type, rows);
  else if (type.kind === 'Nothing' || (type.kind === 'Tuple' && type.elements.length === 0)) {
    writeBytes(out, bytesOf('0'.repeat(rows)));
  } else if (column.kind === 'nullable' && type.kind === 'Nullable') {
    writeBytes(out, column.nulls, 0, rows);
    writeValues(out, column.inner, type.inner, rows);
  } else if (column.kind === 'list' && 'element' in type) {
    const [first, end] = [column.offsets[0], column.offsets[rows]];
    const values = column.offsets.subarray(1, rows + 1).map((offset) => offset - first);
    writeBytes(out, bytesIn(wordsOf({ kind: 'numbers', values }, rows, 2)));
    writeValues(out, sliceColumn(column.elements, first, end), type.element, end - first);
  } else if (column.kind === 'tuple' && type.kind === 'Tuple') {
    for (const [i, element] of type.elements.entries()) writeValues(out, column.fields[i], element, rows);
  } else if (fixedSize(type)) writeBytes(out, fixedBytes(column, rows, type));
  else {
    const { bytes, offsets } = stringsOf(column, rows);
    for (let row = 0; row < rows; row++) writeString(out, bytes, offsets[row], offsets[row + 1]);
  }
}

/** As in ClickHouse, the keys start with one for NULL, if the type has it, and the type's default. */
function writeDictionary(out: ByteWriter, column: Column, type: DataType, rows: number): void {
  const keyType = keyTypeOf(type);
  const size = fixedSize(keyType) ?? 0;
  const [nulls, inner] = column.kind === 'nullable' ? [column.nulls, column.inner] : [undefined, column];
  const { bytes, offsets } = size ? cellsAsStrings(fixedBytes(inner, rows, keyType), size) : stringsOf(inner, rows);
  const keys = new DistinctValues();
  keys.codeOf(new Uint8Array(size), 0, size);
  const first = nulls ? 1 : 0;
  const codes = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    if (!nulls?.[row]) codes[row] = first + keys.codeOf(bytes, offsets[row], offsets[row + 1]);
  }
  const { entries } = keys;
  const count = first + entries.length;
  const stored = count <= 0xff ? new Uint8Array(codes) : count <= 0xffff ? new Uint16Array(codes) : codes;
  writeLong(out, HAS_KEYS | NEW_DICTIONARY | Math.log2(stored.BYTES_PER_ELEMENT));
  writeLong(out, count);
  // Zeros, or the length of the empty string.
  if (nulls) writeBytes(out, new Uint8Array(size || 1));
  if (size) writeBytes(out, entries.finish().bytes);
  else writeValues(out, entries.finish(), keyType, entries.length);
  writeLong(out, rows);
  writeBytes(out, bytesIn(stored));
}
