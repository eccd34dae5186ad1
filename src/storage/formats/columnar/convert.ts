/** Gives a decoded column the type that was asked for, which a user's own structure may make another. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import { createBuilder } from '../../../runtime/columns/builder.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import { copyBlock } from '../../../runtime/columns/copy.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { plainWriter } from '../../../runtime/text/write.ts';
import {
  type DataType,
  type TupleType,
  tupleType,
  withoutLowCardinality,
  withoutNull,
} from '../../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../../runtime/types/value.ts';
import type { FormatOptions } from '../format.ts';
import { matchNames } from '../match-names.ts';
import { valueConverter } from './convert-value.ts';

export interface Conversion extends FormatOptions {
  readonly memory: Memory;
}

const bare = (type: DataType) => withoutLowCardinality(withoutNull(type));

/** The result is in any encoding. */
export function convert(column: Column, rows: number, from: DataType, to: DataType, how: Conversion): Column {
  if (from.name === to.name) return column;
  if (column.kind === 'list' && 'element' in from && 'element' in to) {
    // The two sides of a map pair up by position, whatever the file calls them.
    const source = from.kind === 'Map' || to.kind === 'Map' ? unnamed(from.element) : from.element;
    return { ...column, elements: convert(column.elements, column.offsets[rows], source, to.element, how) };
  }
  if (column.kind === 'tuple' && from.kind === 'Tuple' && to.kind === 'Tuple') {
    return { kind: 'tuple', fields: convertFields(column.fields, rows, from, to, how) };
  }
  const nulls = column.kind === 'nullable' ? column.nulls : undefined;
  const values = column.kind === 'nullable' ? column.inner : column;
  const inner = convertValues(values, rows, nulls, bare(from), bare(to), how);
  if (to.kind === 'Nullable') return { kind: 'nullable', nulls: nulls ?? how.memory.zeroed(Uint8Array, rows), inner };
  if (!how.settings.input_format_null_as_default && nulls?.includes(1)) {
    fail('CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN', `it has a NULL, and the type ${to.name} is not Nullable`);
  }
  return nulls ? withDefaults(inner, nulls, to, how.memory) : inner;
}

function unnamed(type: DataType): DataType {
  return type.kind === 'Tuple' ? tupleType(type.elements) : type;
}

function convertFields(fields: readonly Column[], rows: number, from: TupleType, to: TupleType, how: Conversion) {
  const targets =
    from.names &&
    to.names &&
    matchNames(
      from.names,
      to.names.map((name) => ({ name })),
    );
  if (!targets && from.elements.length !== to.elements.length) {
    fail('TYPE_MISMATCH', `it is a ${from.name}, not a ${to.name}`);
  }
  return to.elements.map((type, i) => {
    const source = targets ? targets.indexOf(i) : i;
    if (source < 0) return defaultColumn(type, rows, how.memory);
    return convert(fields[source], rows, from.elements[source], type, how);
  });
}

function convertValues(
  column: Column,
  rows: number,
  nulls: Uint8Array | undefined,
  from: DataType,
  to: DataType,
  { memory, timeZone }: Conversion,
): Column {
  if (from.name === to.name) return column;
  if (from.kind === 'Nothing' || to.kind === 'Nothing') {
    if (nulls ? nulls.includes(0) : rows > 0) fail('TYPE_MISMATCH', `it is a ${from.name}, not a ${to.name}`);
    return defaultColumn(to, rows, memory);
  }
  const read = valueReader(column, from);
  const converted = valueConverter(from, to, timeZone);
  const misfit = (row: number) => {
    const text = decodeUtf8(plainWriter(from, timeZone)(read(row))).slice(0, 100);
    return fail('CANNOT_CONVERT_TYPE', `the ${from.name} ${text} does not fit the type ${to.name}`);
  };
  const filler = defaultValue(to);
  return buildColumn(to, rows, memory, (row) => (nulls?.[row] ? filler : (converted(read(row)) ?? misfit(row))));
}

export function defaultColumn(type: DataType, rows: number, memory: Memory): Column {
  const value = defaultValue(type);
  return buildColumn(type, rows, memory, () => value);
}

function buildColumn(type: DataType, rows: number, memory: Memory, valueAt: (row: number) => Value): Column {
  const builder = createBuilder(type, memory, rows);
  for (let row = 0; row < rows; row++) builder.push(valueAt(row));
  return builder.finish();
}

/** What lies under a NULL may be anything, except in a dictionary, where readers make it the empty string. */
export function withDefaults(column: Column, nulls: Uint8Array, type: DataType, memory: Memory): Column {
  const rows = nulls.length;
  if (column.kind === 'dictionary' || !nulls.includes(1)) return column;
  if (column.kind === 'numbers' || column.kind === 'words') {
    const copy = copyBlock({ rows, columns: [column] }, memory).columns[0] as typeof column;
    const [cells, width] = copy.kind === 'numbers' ? [copy.values, 1] : [copy.words, copy.width];
    const filler = Number(defaultValue(type));
    for (let row = 0; row < rows; row++) for (let i = 0; nulls[row] && i < width; i++) cells[row * width + i] = filler;
    return copy;
  }
  const read = valueReader(column, type);
  return buildColumn(type, rows, memory, (row) => (nulls[row] ? defaultValue(type) : read(row)));
}
