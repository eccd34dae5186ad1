import { ARRAY_CLASSES, type ArrayClass, kindOfArray, type Memory, type NumberArray } from '../memory.ts';
import { type Block, type Column, type StringsColumn, sliceColumn } from './column.ts';
import { expanded } from './conform.ts';

function copyArray<T extends NumberArray>(array: T, from: number, to: number, memory: Memory): T {
  const copy = memory.allocate(ARRAY_CLASSES[kindOfArray(array)] as ArrayClass, to - from) as T;
  copy.set(array.subarray(from, to));
  return copy;
}

function offsetsFromZero(offsets: Int32Array, rows: number, memory: Memory): Int32Array {
  const copy = copyArray(offsets, 0, rows + 1, memory);
  if (offsets[0] !== 0) for (let i = 0; i <= rows; i++) copy[i] -= offsets[0];
  return copy;
}

function copyStrings({ offsets, bytes }: StringsColumn, rows: number, memory: Memory): StringsColumn {
  return {
    kind: 'strings',
    offsets: offsetsFromZero(offsets, rows, memory),
    bytes: copyArray(bytes, offsets[0], offsets[rows], memory),
  };
}

/** How long a copy is needed: while the plan that gave the block runs, or for longer. */
export type Span = 'plan' | 'longer';

/** The column in other memory. A table's own dictionary is shared, if it lasts long enough. */
export function copyColumn(column: Column, rows: number, memory: Memory, span: Span): Column {
  switch (column.kind) {
    case 'numbers':
      return { ...column, values: copyArray(column.values, 0, rows, memory) };
    case 'words':
      return { ...column, words: copyArray(column.words, 0, rows * column.width, memory) };
    case 'strings':
      return copyStrings(column, rows, memory);
    case 'dictionary': {
      const { entries, size, sorted, borrowed } = column.dictionary;
      // A dictionary of more entries than there are rows is not worth copying.
      if (sorted ? borrowed && span === 'longer' : span === 'longer' && size > rows * 4)
        return expanded(column, rows, memory);
      const dictionary = sorted ? column.dictionary : { entries: copyStrings(entries, size, memory), size };
      return { ...column, codes: copyArray(column.codes, 0, rows, memory), dictionary };
    }
    case 'nullable':
      return {
        ...column,
        nulls: copyArray(column.nulls, 0, rows, memory),
        inner: copyColumn(column.inner, rows, memory, span),
      };
    case 'list': {
      const [first, end] = [column.offsets[0], column.offsets[rows]];
      const elements = copyColumn(sliceColumn(column.elements, first, end), end - first, memory, span);
      return { ...column, offsets: offsetsFromZero(column.offsets, rows, memory), elements };
    }
    case 'tuple':
      return { ...column, fields: column.fields.map((field) => copyColumn(field, rows, memory, span)) };
  }
}

export function copyBlock({ rows, columns }: Block, memory: Memory, span: Span = 'longer'): Block {
  return { rows, columns: columns.map((column) => copyColumn(column, rows, memory, span)) };
}
