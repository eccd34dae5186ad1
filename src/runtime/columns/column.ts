import type { NumberArray } from '../memory.ts';

/**
 * A column's values as they lie in memory. Columns are plain data, so they cross to workers, and
 * immutable. A column does not know its type or length: its block does, and arrays may be longer.
 */
export type Column =
  NumbersColumn | WordsColumn | StringsColumn | DictionaryColumn | NullableColumn | ListColumn | TupleColumn;

/** Floats, or integers of any type in any array that holds them exactly: an Int64 may lie in an Int8Array. */
export interface NumbersColumn {
  readonly kind: 'numbers';
  readonly values: NumberArray;
}

/** Integers of 64 bits or more, each as `width` 32-bit words in two's complement, the lowest first. */
export interface WordsColumn {
  readonly kind: 'words';
  readonly width: number;
  readonly words: Int32Array;
}

/** Row i is the bytes from offsets[i] to offsets[i + 1]. FixedString lies the same way. */
export interface StringsColumn {
  readonly kind: 'strings';
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** Strings as positions in a list of entries. */
export interface DictionaryColumn {
  readonly kind: 'dictionary';
  readonly codes: NumberArray;
  readonly dictionary: Dictionary;
}

export interface Dictionary {
  readonly entries: StringsColumn;
  readonly size: number;
  /** Set on a table's own dictionary: its entries are distinct and ascending, and it outlives the scan. */
  readonly sorted?: true;
  /** Set if it lies in a cache, and so may not outlive the plan that reads it. */
  readonly borrowed?: true;
}

/** Where nulls[i] is 1 the row is NULL, and `inner` holds some valid value. */
export interface NullableColumn {
  readonly kind: 'nullable';
  readonly nulls: Uint8Array;
  readonly inner: Column;
}

/** Array or Map: row i is the elements from offsets[i] to offsets[i + 1]. */
export interface ListColumn {
  readonly kind: 'list';
  readonly offsets: Int32Array;
  readonly elements: Column;
}

export interface TupleColumn {
  readonly kind: 'tuple';
  readonly fields: readonly Column[];
}

export interface Block {
  readonly rows: number;
  readonly columns: readonly Column[];
}

/** A view of some rows; nothing is copied, so the first offset need not be 0. */
export function sliceColumn(column: Column, from: number, to: number): Column {
  switch (column.kind) {
    case 'numbers':
      return { ...column, values: column.values.subarray(from, to) };
    case 'words':
      return { ...column, words: column.words.subarray(from * column.width, to * column.width) };
    case 'strings':
    case 'list':
      return { ...column, offsets: column.offsets.subarray(from, to + 1) };
    case 'dictionary':
      return { ...column, codes: column.codes.subarray(from, to) };
    case 'nullable':
      return { ...column, nulls: column.nulls.subarray(from, to), inner: sliceColumn(column.inner, from, to) };
    case 'tuple':
      return { ...column, fields: column.fields.map((field) => sliceColumn(field, from, to)) };
  }
}

export function sliceBlock(block: Block, from: number, to: number): Block {
  if (from === 0 && to === block.rows) return block;
  return { rows: to - from, columns: block.columns.map((column) => sliceColumn(column, from, to)) };
}

/** The bytes that some rows take, not counting a dictionary's entries. */
export function columnBytes(column: Column, from: number, to: number): number {
  const rows = to - from;
  switch (column.kind) {
    case 'numbers':
      return rows * column.values.BYTES_PER_ELEMENT;
    case 'words':
      return rows * column.width * 4;
    case 'strings':
      return rows * 4 + column.offsets[to] - column.offsets[from];
    case 'dictionary':
      return rows * column.codes.BYTES_PER_ELEMENT;
    case 'nullable':
      return rows + columnBytes(column.inner, from, to);
    case 'list':
      return rows * 4 + columnBytes(column.elements, column.offsets[from], column.offsets[to]);
    case 'tuple':
      return column.fields.reduce((sum, field) => sum + columnBytes(field, from, to), 0);
  }
}

export function blockBytes({ columns, rows }: Block): number {
  return columns.reduce((sum, column) => sum + columnBytes(column, 0, rows), 0);
}
