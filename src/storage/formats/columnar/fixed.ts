/** Values of a fixed size as ClickHouse lays them out: little-endian, one after another. */

import type { Column } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory, type NumberArray } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { floatBits, isBFloat16 } from '../../../runtime/types/floats.ts';
import { integerShape } from '../../../runtime/types/integers.ts';
import { numbersOf, reversedGroups, stringsOf, wordsOf } from './buffers.ts';
import { withDefaults } from './convert.ts';

/** The bytes of one value, if all have the same. */
export function fixedSize(type: DataType): number | undefined {
  if (type.kind === 'FixedString') return type.length;
  const bits = type.kind === 'Float' ? floatBits(type) : integerShape(type)?.bits;
  return bits && bits / 8;
}

export const bytesIn = (array: NumberArray) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function copiedTo(memory: Memory, bytes: Uint8Array): Uint8Array {
  const copy = memory.allocate(Uint8Array, bytes.length);
  copy.set(bytes);
  return copy;
}

/** Takes a column in any encoding, and may share its memory. */
export function fixedBytes(column: Column, rows: number, type: DataType): Uint8Array {
  if (isBFloat16(type)) {
    const { buffer, byteOffset } = numbersOf(column, rows, Float32Array);
    return bytesIn(Uint16Array.from(new Uint32Array(buffer, byteOffset, rows), (bits) => bits >>> 16));
  }
  const layout = plainLayout(type);
  if (layout.kind === 'numbers') return bytesIn(numbersOf(column, rows, ARRAY_CLASSES[layout.array]));
  if (layout.kind === 'words') {
    const words = wordsOf(column, rows, layout.width);
    return type.kind === 'IPv6' ? reversedGroups(words, 16) : bytesIn(words);
  }
  const { bytes, offsets } = stringsOf(column, rows);
  return bytes.subarray(offsets[0], offsets[rows]);
}

/** A column in plain layout. It keeps the bytes, which must start where an array of `memory` does, and may change them. */
export function fixedColumn(bytes: Uint8Array, type: DataType, memory: Memory, nulls?: Uint8Array): Column {
  const size = fixedSize(type) as number;
  const rows = bytes.length / size;
  if (isBFloat16(type)) {
    const values = memory.allocate(Float32Array, rows);
    const bits = new Uint32Array(values.buffer, values.byteOffset, rows);
    for (let row = 0; row < rows; row++) bits[row] = (bytes[2 * row] << 16) | (bytes[2 * row + 1] << 24);
    return { kind: 'numbers', values };
  }
  const layout = plainLayout(type);
  if (layout.kind === 'words') {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, rows * layout.width);
    if (type.kind === 'IPv6') bytes.set(reversedGroups(words, 16));
    return { kind: 'words', width: layout.width, words };
  }
  if (layout.kind !== 'numbers') {
    const offsets = memory.allocate(Int32Array, rows + 1);
    for (let row = 0; row <= rows; row++) offsets[row] = row * size;
    return { kind: 'strings', offsets, bytes };
  }
  if (type.kind === 'Nothing') bytes.fill(0);
  if (type.kind === 'Int' && type.bool) asFlags(bytes);
  const values = new (ARRAY_CLASSES[layout.array] as ArrayClass)(bytes.buffer, bytes.byteOffset, rows);
  if (type.kind !== 'Enum') return { kind: 'numbers', values };
  const members = new Set(type.members.map(([, number]) => number));
  const stranger = values.find((value, row) => !members.has(value) && !nulls?.[row]);
  if (stranger !== undefined) fail('UNKNOWN_ELEMENT_OF_ENUM', `${stranger} is not a value of ${type.name}`);
  const column: Column = { kind: 'numbers', values };
  return nulls ? withDefaults(column, nulls, type, memory) : column;
}

/** Makes each byte 0 or 1, in place. */
export function asFlags(bytes: Uint8Array): Uint8Array {
  for (let i = 0; i < bytes.length; i++) bytes[i] = +(bytes[i] !== 0);
  return bytes;
}

/** Checks offsets that came from a file, each `stride` words wide: they ascend, and fit 31 bits. */
export function checkedOffsets(stored: DataView, stride: number, into: Int32Array): void {
  for (let i = 0, before = 0; i < into.length; i++) {
    const offset = stored.getInt32(i * stride * 4, true);
    if (offset < before || (stride === 2 && stored.getInt32(i * 8 + 4, true) !== 0)) {
      fail('INCORRECT_DATA', 'the data is damaged: offsets are out of order');
    }
    into[i] = before = offset;
  }
}
