/** Joins pieces of a column into one, in the smallest encoding that generated loops can read as it lies. */

import { type Column, sliceColumn } from '../../runtime/columns/column.ts';
import { conform } from '../../runtime/columns/conform.ts';
import { convertInto } from '../../runtime/columns/convert-array.ts';
import { type Layout, layoutForRange, plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory, privateMemory } from '../../runtime/memory.ts';
import { MORSEL_ROWS } from '../../runtime/pipeline.ts';
import { type DataType, isBytes } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { extremesOf } from './bounds.ts';
import { encodeStrings } from './encode-strings.ts';

export interface Piece<Kind extends Column = Column> {
  readonly column: Kind;
  readonly rows: number;
}

export interface EncodedColumn {
  readonly column: Column;
  readonly layout: Layout;
  readonly dictionaryBytes: number;
}

export const totalRows = (pieces: readonly Piece[]): number => pieces.reduce((sum, { rows }) => sum + rows, 0);

function allOfKind<Kind extends Column['kind']>(
  pieces: readonly Piece[],
  kind: Kind,
): readonly Piece<Extract<Column, { kind: Kind }>>[] {
  if (pieces.some(({ column }) => column.kind !== kind)) fail('LOGICAL_ERROR', `Expected ${kind} columns`);
  return pieces as readonly Piece<Extract<Column, { kind: Kind }>>[];
}

export function encodeColumn(type: DataType, pieces: readonly Piece[], scratch: Memory): EncodedColumn {
  if (type.kind === 'Nullable') {
    const nullable = allOfKind(pieces, 'nullable');
    const nulls = scratch.allocate(Uint8Array, totalRows(pieces));
    let at = 0;
    for (const { column, rows } of nullable) {
      nulls.set(column.nulls.subarray(0, rows), at);
      at += rows;
    }
    const inner = encodeColumn(
      type.inner,
      nullable.map(({ column, rows }) => ({ column: column.inner, rows })),
      scratch,
    );
    return {
      ...inner,
      column: { kind: 'nullable', nulls, inner: inner.column },
      layout: { kind: 'nullable', inner: inner.layout },
    };
  }
  if (type.kind === 'Tuple') {
    const tuples = allOfKind(pieces, 'tuple');
    const fields = type.elements.map((element, i) =>
      encodeColumn(
        element,
        tuples.map(({ column, rows }) => ({ column: column.fields[i], rows })),
        scratch,
      ),
    );
    return {
      column: { kind: 'tuple', fields: fields.map(({ column }) => column) },
      layout: { kind: 'tuple', fields: fields.map(({ layout }) => layout) },
      dictionaryBytes: fields.reduce((sum, field) => sum + field.dictionaryBytes, 0),
    };
  }
  if (type.kind === 'Array' || type.kind === 'Map') return encodeList(type.element, pieces, scratch);
  return isBytes(type) ? encodeStrings(pieces, scratch) : encodeNumbers(type, pieces, scratch);
}

function encodeList(element: DataType, pieces: readonly Piece[], scratch: Memory): EncodedColumn {
  const offsets = scratch.allocate(Int32Array, totalRows(pieces) + 1);
  offsets[0] = 0;
  let at = 0;
  const elementPieces = allOfKind(pieces, 'list').map(({ column, rows }) => {
    const [first, end] = [column.offsets[0], column.offsets[rows]];
    const shift = offsets[at] - first;
    for (let row = 1; row <= rows; row++) offsets[++at] = column.offsets[row] + shift;
    return { column: sliceColumn(column.elements, first, end), rows: end - first };
  });
  const elements = encodeColumn(element, elementPieces, scratch);
  return {
    ...elements,
    column: { kind: 'list', offsets, elements: elements.column },
    layout: { kind: 'list', elements: elements.layout },
  };
}

let doubles: Float64Array | undefined;

/** A morsel's integers as doubles, in an array that the next call reuses; undefined if one would not be exact. */
function asDoubles({ column, rows }: Piece, signed: boolean): Float64Array | undefined {
  doubles ??= new Float64Array(MORSEL_ROWS);
  const values = doubles.subarray(0, rows);
  if (column.kind === 'numbers') convertInto(values, column.values.subarray(0, rows));
  if (column.kind !== 'words') return values;
  const { words, width } = column;
  for (let row = 0, at = 0; row < rows; row++, at += width) {
    const high = words[at + 1];
    if (high >= 2 ** 21 || high <= (signed ? -(2 ** 21) : -1)) return undefined;
    for (let i = 2; i < width; i++) if (words[at + i] !== high >> 31) return undefined;
    values[row] = high * 4294967296 + (words[at] >>> 0);
  }
  return values;
}

function narrowLayout(morsels: readonly Piece[], signed: boolean): Layout | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const morsel of morsels) {
    const values = asDoubles(morsel, signed);
    if (!values) return undefined;
    const [least, greatest] = extremesOf(values);
    [min, max] = [Math.min(min, least), Math.max(max, greatest)];
  }
  return layoutForRange(min > max ? { min: 0, max: 0 } : { min, max });
}

function encodeNumbers(type: DataType, pieces: readonly Piece[], scratch: Memory): EncodedColumn {
  const morsels = pieces.flatMap(({ column, rows }) =>
    Array.from({ length: Math.ceil(rows / MORSEL_ROWS) }, (_, i): Piece => {
      const [from, to] = [i * MORSEL_ROWS, Math.min((i + 1) * MORSEL_ROWS, rows)];
      return { column: sliceColumn(column, from, to), rows: to - from };
    }),
  );
  const shape = integerShape(type);
  const layout = (shape && narrowLayout(morsels, shape.signed)) ?? plainLayout(type);
  const rows = totalRows(pieces);
  let at = 0;
  if (layout.kind === 'words') {
    const words = scratch.allocate(Int32Array, rows * layout.width);
    for (const morsel of morsels) {
      const wide = conform(morsel.column, morsel.rows, layout, privateMemory);
      if (wide.kind === 'words') words.set(wide.words, at * layout.width);
      at += morsel.rows;
    }
    return { column: { kind: 'words', width: layout.width, words }, layout, dictionaryBytes: 0 };
  }
  if (layout.kind !== 'numbers') return fail('LOGICAL_ERROR', `${type.name} is not a number`);
  const values = scratch.allocate(ARRAY_CLASSES[layout.array] as ArrayClass, rows);
  for (const morsel of morsels) {
    const { column } = morsel;
    const source = column.kind === 'numbers' ? column.values : asDoubles(morsel, shape?.signed ?? true);
    if (source) convertInto(values, source, at);
    at += morsel.rows;
  }
  return { column: { kind: 'numbers', values }, layout, dictionaryBytes: 0 };
}
