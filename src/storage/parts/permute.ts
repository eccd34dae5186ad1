import { StringsBuilder } from '../../runtime/columns/builder.ts';
import type { Column, StringsColumn } from '../../runtime/columns/column.ts';
import { ARRAY_CLASSES, type ArrayClass, kindOfArray, type Memory, type NumberArray } from '../../runtime/memory.ts';

// One loop for each width, so that each sees one kind of array.
function pickBytes(source: Uint8Array, order: Int32Array, target: Uint8Array): void {
  for (let i = 0; i < order.length; i++) target[i] = source[order[i]];
}

function pickHalves(source: Uint16Array, order: Int32Array, target: Uint16Array): void {
  for (let i = 0; i < order.length; i++) target[i] = source[order[i]];
}

function pickWords(source: Int32Array, order: Int32Array, target: Int32Array, width: number): void {
  for (let i = 0, at = 0; i < order.length; i++) {
    for (let word = order[i] * width, end = word + width; word < end; word++) target[at++] = source[word];
  }
}

function picked<T extends NumberArray>(source: T, order: Int32Array, memory: Memory, elementsPerRow = 1): T {
  const target = memory.allocate(ARRAY_CLASSES[kindOfArray(source)] as ArrayClass, order.length * elementsPerRow) as T;
  const as = <View extends NumberArray>(type: ArrayClass<View>, array: T) =>
    new type(array.buffer, array.byteOffset, array.byteLength / type.BYTES_PER_ELEMENT);
  const size = source.BYTES_PER_ELEMENT * elementsPerRow;
  if (size === 1) pickBytes(as(Uint8Array, source), order, as(Uint8Array, target));
  else if (size === 2) pickHalves(as(Uint16Array, source), order, as(Uint16Array, target));
  else pickWords(as(Int32Array, source), order, as(Int32Array, target), size / 4);
  return target;
}

/** The bytes or elements that some rows have between their offsets. */
export function sizeOfRows(offsets: Int32Array, order: Int32Array): number {
  let size = 0;
  for (let i = 0; i < order.length; i++) size += offsets[order[i] + 1] - offsets[order[i]];
  return size;
}

export function permuteStrings({ bytes, offsets }: StringsColumn, order: Int32Array, memory: Memory): StringsColumn {
  const builder = new StringsBuilder(memory, order.length, sizeOfRows(offsets, order));
  for (let i = 0; i < order.length; i++) builder.pushBytes(bytes, offsets[order[i]], offsets[order[i] + 1]);
  return builder.finish();
}

/** The listed rows of a column, in the same encoding. */
export function permute(column: Column, order: Int32Array, memory: Memory): Column {
  switch (column.kind) {
    case 'numbers':
      return { ...column, values: picked(column.values, order, memory) };
    case 'words':
      return { ...column, words: picked(column.words, order, memory, column.width) };
    case 'strings':
      return permuteStrings(column, order, memory);
    case 'dictionary':
      return { ...column, codes: picked(column.codes, order, memory) };
    case 'nullable':
      return { ...column, nulls: picked(column.nulls, order, memory), inner: permute(column.inner, order, memory) };
    case 'tuple':
      return { ...column, fields: column.fields.map((field) => permute(field, order, memory)) };
    case 'list': {
      const offsets = memory.allocate(Int32Array, order.length + 1);
      const elements = memory.allocate(Int32Array, sizeOfRows(column.offsets, order));
      offsets[0] = 0;
      for (let i = 0, at = 0; i < order.length; i++) {
        for (let element = column.offsets[order[i]]; element < column.offsets[order[i] + 1]; element++)
          elements[at++] = element;
        offsets[i + 1] = at;
      }
      return { kind: 'list', offsets, elements: permute(column.elements, elements, memory) };
    }
  }
}
