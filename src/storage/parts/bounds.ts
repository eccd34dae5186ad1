/** The least and greatest value of each granule, by which a scan skips rows. */

import { createBuilder } from '../../runtime/columns/builder.ts';
import type { Column } from '../../runtime/columns/column.ts';
import { convertInto } from '../../runtime/columns/convert-array.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { compareBytes } from '../../runtime/kernels/compare.ts';
import { type NumberArray, privateMemory } from '../../runtime/memory.ts';
import { type DataType, hasBounds, nullable, withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';

export const GRANULE_ROWS = 8192;
/** Strings longer than this would make the bounds a burden. */
const LONGEST_BOUND = 1024;

/** The rows of the least and the greatest value among some, or -1 if all are NULL or NaN. */
type Finder = (from: number, to: number) => readonly [least: number, greatest: number];

const doubles = new Float64Array(GRANULE_ROWS);

/** The least and the greatest, leaving out NaN. The first is above the second if there is no other value. */
export function extremesOf(values: Float64Array): readonly [least: number, greatest: number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function amongNumbers(values: NumberArray, nulls: Uint8Array | undefined): Finder {
  return (from, to) => {
    const granule = doubles.subarray(0, to - from);
    convertInto(granule, values.subarray(from, to));
    if (nulls) for (let row = from; row < to; row++) if (nulls[row]) granule[row - from] = Number.NaN;
    const [least, greatest] = extremesOf(granule);
    return least > greatest ? [-1, -1] : [from + granule.indexOf(least), from + granule.indexOf(greatest)];
  };
}

function byOrder(order: (a: number, b: number) => number, nulls: Uint8Array | undefined): Finder {
  return (from, to) => {
    let [least, greatest] = [-1, -1];
    for (let row = from; row < to; row++) {
      if (nulls?.[row]) continue;
      if (least < 0 || order(row, least) < 0) least = row;
      if (greatest < 0 || order(row, greatest) > 0) greatest = row;
    }
    return [least, greatest];
  };
}

function finderFor(column: Column, type: DataType, nulls?: Uint8Array): Finder {
  if (column.kind === 'nullable') return finderFor(column.inner, withoutNull(type), column.nulls);
  if (column.kind === 'numbers') return amongNumbers(column.values, nulls);
  // The dictionary is sorted.
  if (column.kind === 'dictionary') return amongNumbers(column.codes, nulls);
  if (column.kind === 'strings') {
    const { bytes, offsets } = column;
    return byOrder((a, b) => compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]), nulls);
  }
  if (column.kind === 'words' && column.width === 2) {
    const { words } = column;
    const flip = integerShape(type)?.signed ? 0 : -0x80000000;
    return byOrder(
      (a, b) => (words[a * 2 + 1] ^ flip) - (words[b * 2 + 1] ^ flip) || (words[a * 2] >>> 0) - (words[b * 2] >>> 0),
      nulls,
    );
  }
  const read = valueReader(column, type);
  return byOrder((a, b) => compareValues(read(a), read(b)), nulls);
}

/**
 * A column of the type made Nullable, in plain layout: the least and the greatest value of all the rows,
 * then of each granule. NULL and NaN do not count. Undefined if the column has no useful bounds.
 */
export function boundsOf(column: Column, type: DataType, rows: number): Column | undefined {
  if (!hasBounds(type)) return undefined;
  const [find, read] = [finderFor(column, type), valueReader(column, type)];
  const bounds: Value[] = [];
  for (let from = 0; from < rows; from += GRANULE_ROWS) {
    bounds.push(...find(from, Math.min(from + GRANULE_ROWS, rows)).map((row) => (row < 0 ? null : read(row))));
  }
  if (bounds.some((value) => typeof value === 'string' && value.length > LONGEST_BOUND)) return undefined;
  const known = bounds.filter((value) => value !== null).sort((a, b) => compareValues(a, b));
  const builder = createBuilder(nullable(type), privateMemory, bounds.length + 2);
  for (const value of [known[0] ?? null, known.at(-1) ?? null, ...bounds]) builder.push(value);
  return builder.finish();
}
