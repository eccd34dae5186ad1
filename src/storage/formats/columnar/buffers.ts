/** A column's values laid out as binary formats want them. Each function copies only where the layouts differ. */
import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import type { Column, StringsColumn } from '../../../runtime/columns/column.ts';
import { fail } from '../../../runtime/errors.ts';
import { type ArrayClass, type NumberArray, privateMemory } from '../../../runtime/memory.ts';

const unexpected = (column: Column): never => fail('LOGICAL_ERROR', `Unexpected ${column.kind} column`);

export function numbersOf(column: Column, rows: number, array: ArrayClass): NumberArray {
  if (column.kind !== 'numbers') return unexpected(column);
  const values = column.values.subarray(0, rows);
  if (values.constructor === array) return values;
  const converted = privateMemory.allocate(array, rows);
  converted.set(values);
  return converted;
}

/** Integers as `width` words each. Only signed ones are ever widened from fewer words. */
export function wordsOf(column: Column, rows: number, width: number): Int32Array {
  if (column.kind === 'words' && column.width === width) return column.words.subarray(0, rows * width);
  const words = new Int32Array(rows * width);
  const given = column.kind === 'words' ? column.width : 2;
  if (column.kind === 'words') {
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < given; i++) words[row * width + i] = column.words[row * given + i];
    }
  } else if (column.kind === 'numbers') {
    for (let row = 0; row < rows; row++) {
      words[row * width] = column.values[row];
      words[row * width + 1] = Math.floor(column.values[row] / 2 ** 32);
    }
  } else unexpected(column);
  for (let at = 0; at < words.length; at += width) {
    for (let i = given; i < width; i++) words[at + i] = words[at + given - 1] >> 31;
  }
  return words;
}

/** Reverses each group of `size` bytes. */
export function reversedGroups(words: Int32Array, size: number): Uint8Array {
  const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const reversed = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) reversed[i] = bytes[i ^ (size - 1)];
  return reversed;
}

export function stringsOf(column: Column, rows: number): StringsColumn {
  if (column.kind === 'strings') return { ...column, offsets: column.offsets.subarray(0, rows + 1) };
  if (column.kind !== 'dictionary') return unexpected(column);
  const { codes } = column;
  const { bytes, offsets } = column.dictionary.entries;
  let size = 0;
  for (let row = 0; row < rows; row++) size += offsets[codes[row] + 1] - offsets[codes[row]];
  const strings = new StringsBuilder(privateMemory, rows, size);
  for (let row = 0; row < rows; row++) strings.pushBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1]);
  return strings.finish();
}

/** A bit a row, set where the flag's truth is `when`, and how many are clear. */
export function bitmapOf(flags: NumberArray, rows: number, when: boolean): { bits: Uint8Array; clear: number } {
  const bits = new Uint8Array(Math.ceil(rows / 64) * 8);
  let clear = rows;
  for (let row = 0; row < rows; row++) {
    const bit = +((flags[row] !== 0) === when);
    bits[row >> 3] |= bit << (row & 7);
    clear -= bit;
  }
  return { bits, clear };
}

/** Ticks of two words each, with more digits after the point. */
export function inFinerUnit(words: Int32Array, digits: number): Int32Array {
  if (digits === 0) return words;
  const factor = 10n ** BigInt(digits);
  const limit = (2n ** 63n - 1n) / factor;
  const ticks = new BigInt64Array(words.slice().buffer);
  for (let i = 0; i < ticks.length; i++) {
    if (ticks[i] > limit || ticks[i] < -limit)
      fail('DECIMAL_OVERFLOW', 'A DateTime64 is outside the range of a timestamp');
    ticks[i] *= factor;
  }
  return new Int32Array(ticks.buffer);
}
