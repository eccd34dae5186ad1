/** Reading columns that are encoded differently with one piece of generated code. */

import { fail } from '../errors.ts';
import {
  ARRAY_CLASSES,
  type ArrayClass,
  type ArrayKind,
  kindOfArray,
  type Memory,
  type NumberArray,
} from '../memory.ts';
import { unionOfRanges } from '../types/integers.ts';
import { StringsBuilder } from './builder.ts';
import { type Column, type DictionaryColumn, sliceColumn } from './column.ts';
import { convertInto } from './convert-array.ts';
import { type Layout, layoutForRange } from './layout.ts';

/** A layout to which columns of both layouts conform. */
export function commonLayout(a: Layout, b: Layout): Layout {
  if (a.kind === 'numbers' && b.kind === 'numbers')
    return a.range && b.range ? layoutForRange(unionOfRanges(a.range, b.range)) : a;
  if (a.kind === 'nullable' && b.kind === 'nullable') return { ...a, inner: commonLayout(a.inner, b.inner) };
  if (a.kind === 'list' && b.kind === 'list') return { ...a, elements: commonLayout(a.elements, b.elements) };
  if (a.kind === 'tuple' && b.kind === 'tuple')
    return { ...a, fields: a.fields.map((field, i) => commonLayout(field, b.fields[i])) };
  if (a.kind === 'dictionary' && b.kind === 'dictionary' && a.array === b.array) {
    return a.shared === b.shared ? a : { kind: 'dictionary', array: a.array };
  }
  if (a.kind === 'dictionary' || b.kind === 'dictionary') return { kind: 'dictionary', array: 'Int32Array' };
  return a.kind === 'numbers' ? b : a;
}

function asKind(array: NumberArray, kind: ArrayKind, rows: number, memory: Memory): NumberArray {
  if (kindOfArray(array) === kind) return array;
  const converted = memory.allocate(ARRAY_CLASSES[kind] as ArrayClass, rows);
  convertInto(converted, array.subarray(0, rows));
  return converted;
}

function widened(values: NumberArray, width: number, rows: number, memory: Memory): Column {
  const exact = asKind(values, 'Float64Array', rows, memory);
  const words = memory.allocate(Int32Array, rows * width);
  for (let row = 0, at = 0; row < rows; row++) {
    words[at++] = exact[row];
    words[at++] = Math.floor(exact[row] / 4294967296);
    for (let i = 2; i < width; i++) words[at++] = exact[row] < 0 ? -1 : 0;
  }
  return { kind: 'words', width, words };
}

export function expanded({ codes, dictionary: { entries } }: DictionaryColumn, rows: number, memory: Memory): Column {
  const builder = new StringsBuilder(memory, rows);
  for (let row = 0; row < rows; row++)
    builder.pushBytes(entries.bytes, entries.offsets[codes[row]], entries.offsets[codes[row] + 1]);
  return builder.finish();
}

/** The column in the layout, which must be able to hold it; itself if it already is. */
export function conform(column: Column, rows: number, layout: Layout, memory: Memory): Column {
  if (column.kind === 'numbers' && layout.kind === 'numbers') {
    return { kind: 'numbers', values: asKind(column.values, layout.array, rows, memory) };
  }
  if (column.kind === 'numbers' && layout.kind === 'words') return widened(column.values, layout.width, rows, memory);
  if (column.kind === 'dictionary' && layout.kind === 'dictionary') {
    return { ...column, codes: asKind(column.codes, layout.array, rows, memory) };
  }
  if (column.kind === 'dictionary' && layout.kind === 'strings') return expanded(column, rows, memory);
  if (column.kind === 'strings' && layout.kind === 'dictionary') {
    const codes = memory.allocate(Int32Array, rows);
    for (let row = 0; row < rows; row++) codes[row] = row;
    return { kind: 'dictionary', codes, dictionary: { entries: column, size: rows } };
  }
  if (column.kind === 'nullable' && layout.kind === 'nullable') {
    return { ...column, inner: conform(column.inner, rows, layout.inner, memory) };
  }
  if (column.kind === 'tuple' && layout.kind === 'tuple') {
    return { ...column, fields: column.fields.map((field, i) => conform(field, rows, layout.fields[i], memory)) };
  }
  if (column.kind === 'list' && layout.kind === 'list') {
    const [first, end] = [column.offsets[0], column.offsets[rows]];
    const elements = conform(sliceColumn(column.elements, first, end), end - first, layout.elements, memory);
    if (first === 0) return { ...column, elements };
    const offsets = memory.allocate(Int32Array, rows + 1);
    for (let row = 0; row <= rows; row++) offsets[row] = column.offsets[row] - first;
    return { kind: 'list', offsets, elements };
  }
  return column.kind === layout.kind
    ? column
    : fail('LOGICAL_ERROR', `A ${column.kind} column cannot become ${layout.kind}`);
}
