import { byteString } from '../bytes.ts';
import { fail } from '../errors.ts';
import type { DataType } from '../types/data-type.ts';
import { integerShape, usesBigInt } from '../types/integers.ts';
import type { Value } from '../types/value.ts';
import type { Block, Column, StringsColumn, WordsColumn } from './column.ts';

export type ValueReader = (row: number) => Value;

/** Reads plain values from a column of the given type, whatever its encoding. */
export function valueReader(column: Column, type: DataType): ValueReader {
  if (column.kind === 'numbers') {
    const { values } = column;
    return usesBigInt(type) ? (row) => BigInt(values[row]) : (row) => values[row];
  }
  if (column.kind === 'words') return wordsReader(column, integerShape(type)?.signed ?? true);
  if (column.kind === 'strings') return (row) => stringAt(column, row);
  if (column.kind === 'dictionary') return (row) => stringAt(column.dictionary.entries, column.codes[row]);
  if (column.kind === 'nullable' && type.kind === 'Nullable') {
    const inner = valueReader(column.inner, type.inner);
    return (row) => (column.nulls[row] ? null : inner(row));
  }
  if (column.kind === 'list' && (type.kind === 'Array' || type.kind === 'Map')) {
    const element = valueReader(column.elements, type.element);
    return (row) => {
      const values: Value[] = [];
      for (let i = column.offsets[row]; i < column.offsets[row + 1]; i++) values.push(element(i));
      return values;
    };
  }
  if (column.kind === 'tuple' && type.kind === 'Tuple') {
    const fields = column.fields.map((field, i) => valueReader(field, type.elements[i]));
    return (row) => fields.map((field) => field(row));
  }
  return fail('LOGICAL_ERROR', `A ${column.kind} column cannot hold ${type.name}`);
}

export function stringAt({ bytes, offsets }: StringsColumn, row: number): string {
  return byteString(bytes, offsets[row], offsets[row + 1]);
}

function wordsReader({ words, width }: WordsColumn, signed: boolean): ValueReader {
  const view = [words.buffer, words.byteOffset, words.length >> 1] as const;
  const limbs = signed ? new BigInt64Array(...view) : new BigUint64Array(...view);
  const count = width >> 1;
  if (count === 1) return (row) => limbs[row];
  return (row) => {
    let value = limbs[row * count + count - 1];
    for (let i = count - 2; i >= 0; i--) value = (value << 64n) | BigInt.asUintN(64, limbs[row * count + i]);
    return value;
  };
}

/** A block as rows of plain values. */
export function blockToRows(block: Block, types: readonly DataType[]): Value[][] {
  const readers = block.columns.map((column, i) => valueReader(column, types[i]));
  return Array.from({ length: block.rows }, (_, row) => readers.map((read) => read(row)));
}
