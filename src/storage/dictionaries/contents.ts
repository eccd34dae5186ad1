/** A dictionary's rows, laid out in shared memory for looking up. It runs in the pool. */
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import type { KeyIndex } from '../../functions/dictionaries/key-index.ts';
import type { HeldColumn } from '../../functions/dictionaries/lookups.ts';
import type { Networks, Ranges } from '../../functions/dictionaries/ranges.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { privateMemory, sharedMemory } from '../../runtime/memory.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { compareValues, defaultValue } from '../../runtime/types/value.ts';
import { encodeColumn } from '../parts/encode-column.ts';
import { permute } from '../parts/permute.ts';
import { type IndexOptions, indexKeys } from './indexing.ts';
import { networksOf } from './networks.ts';

export interface Contents {
  readonly rows: number;
  /** One for each of `fieldsOf` its shape. Each has a row more, with the defaults. */
  readonly columns: readonly HeldColumn[];
  /** With ranges, it gives a key's first row. */
  readonly index: KeyIndex;
  readonly ranges?: Ranges;
  readonly networks?: Networks;
}

export interface BuildRequest extends IndexOptions {
  readonly shape: DictionaryShape;
  readonly blocks: readonly Block[];
  readonly prefers: Ranges['prefers'];
}

export const fieldsOf = ({ keys, range, attributes }: DictionaryShape): Field[] =>
  [...keys, ...(range ?? []), ...attributes].map(({ name, type }) => ({ name, type }));

function encoded(shape: DictionaryShape, blocks: readonly Block[]): HeldColumn[] {
  const types = fieldsOf(shape).map(({ type }) => type);
  const own = shape.attributes.map(({ fallback }) => fallback);
  const defaults = [...types.slice(0, types.length - own.length).map(defaultValue), ...own];
  const all = [...blocks, rowsToBlock([defaults], types, privateMemory)];
  return types.map((type, i) => {
    const { column, layout } = encodeColumn(
      type,
      all.map(({ rows, columns }) => ({ rows, column: columns[i] })),
      sharedMemory,
    );
    return { type, column, layout };
  });
}

/** The rows that count, in the order in which they are kept. `firsts` has for each row the one that stands for its key. */
function keptRows(firsts: Int32Array, range: readonly HeldColumn[] | undefined): Int32Array {
  const rows = firsts.map((_, row) => row);
  if (!range) return rows.filter((row) => firsts[row] === row);
  const [startAt, endAt] = range.map(({ column, type }) => valueReader(column, type));
  const order = (a: number, b: number) =>
    firsts[a] - firsts[b] || compareValues(startAt(a), startAt(b)) || compareValues(endAt(a), endAt(b));
  return rows.sort((a, b) => order(a, b) || a - b).filter((row, i) => i === 0 || order(rows[i - 1], row) !== 0);
}

function rangesOf(firsts: Int32Array, [starts, ends]: readonly HeldColumn[], prefers: Ranges['prefers']): Ranges {
  const [limits, reach] = [
    sharedMemory.zeroed(Int32Array, firsts.length),
    sharedMemory.zeroed(Int32Array, firsts.length),
  ];
  const endAt = valueReader(ends.column, ends.type);
  for (const [row, first] of firsts.entries()) {
    limits[first] = row + 1;
    reach[row] = row === first || compareValues(endAt(row), endAt(reach[row - 1])) > 0 ? row : reach[row - 1];
  }
  return { type: starts.type, starts: starts.column, ends: ends.column, limits, reach, prefers };
}

export function buildContents(request: BuildRequest): Contents {
  const { shape, blocks, prefers } = request;
  const width = shape.keys.length;
  let columns = encoded(shape, blocks);
  let rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const rangeOf = () => shape.range && columns.slice(width, width + 2);
  let { index, firsts } = indexKeys(shape, columns.slice(0, width), rows, request);
  const kept = keptRows(firsts, rangeOf());
  if (kept.length < rows || shape.range) {
    const order = new Int32Array(kept.length + 1).fill(rows);
    order.set(kept);
    columns = columns.map((held) => ({ ...held, column: permute(held.column, order, sharedMemory) }));
    rows = kept.length;
    ({ index, firsts } = indexKeys(shape, columns.slice(0, width), rows, request));
  }
  const range = rangeOf();
  const networks = shape.keyKind === 'network' ? networksOf(columns[0], rows) : undefined;
  return { rows, columns, index, ranges: range && rangesOf(firsts, range, prefers), networks };
}
