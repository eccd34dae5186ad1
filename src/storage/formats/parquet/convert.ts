/** Gives a decoded column the type that was asked for, which a user's own structure may make another. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import { createBuilder } from '../../../runtime/columns/builder.ts';
import type { Column } from '../../../runtime/columns/column.ts';
import { type Layout, plainLayout } from '../../../runtime/columns/layout.ts';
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

export function layoutOf(type: DataType): Layout {
  if (type.kind === 'String') return { kind: 'dictionary', array: 'Int32Array' };
  if (type.kind === 'Nullable') return { kind: 'nullable', inner: layoutOf(type.inner) };
  if (type.kind === 'Array' || type.kind === 'Map') return { kind: 'list', elements: layoutOf(type.element) };
  return type.kind === 'Tuple' ? { kind: 'tuple', fields: type.elements.map(layoutOf) } : plainLayout(type);
}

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
  const inner = convertValues(values, rows, nulls, withoutNull(from), withoutLowCardinality(withoutNull(to)), how);
  if (to.kind === 'Nullable') return { kind: 'nullable', nulls: nulls ?? how.memory.zeroed(Uint8Array, rows), inner };
  if (!how.settings.input_format_null_as_default && nulls?.includes(1)) {
    fail('CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN', `it has a NULL, and the type ${to.name} is not Nullable`);
  }
  return inner;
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
  return inLayout(builder.finish(), layoutOf(type), memory);
}

/** Makes each plain string of a newly built column an entry of its own, where the layout has a dictionary. */
function inLayout(column: Column, layout: Layout, memory: Memory): Column {
  if (column.kind === 'strings' && layout.kind === 'dictionary') {
    const codes = memory.allocate(Int32Array, column.offsets.length - 1);
    for (let i = 0; i < codes.length; i++) codes[i] = i;
    return { kind: 'dictionary', codes, dictionary: { entries: column, size: codes.length } };
  }
  if (column.kind === 'nullable' && layout.kind === 'nullable') {
    return { ...column, inner: inLayout(column.inner, layout.inner, memory) };
  }
  if (column.kind === 'list' && layout.kind === 'list') {
    return { ...column, elements: inLayout(column.elements, layout.elements, memory) };
  }
  if (column.kind === 'tuple' && layout.kind === 'tuple') {
    return { ...column, fields: column.fields.map((field, i) => inLayout(field, layout.fields[i], memory)) };
  }
  return column;
}
