/** A growing list of doubles in one typed array, which packs quickly: their count, then the items from position 1. */
import { pooled } from '../../runtime/array-pool.ts';
import { fail } from '../../runtime/errors.ts';

export type DoubleList = Float64Array;

/** A packed state is addressed with 31 bits. */
const MOST_ITEMS = 250_000_000;
const FIRST_ROOM = 16;
/** Short lists cost more to allocate than to hold, so they grow faster. */
const SHORT = 1024;
/** Up to this many items, a loop copies faster than making a view. */
const FEW = 32;

/** It has no room, so nothing is ever written to it. */
const EMPTY = new Float64Array(1);

export const emptyList = (): DoubleList => EMPTY;

/** A copy with room for `count` items at least. */
function grown(list: DoubleList, count: number): DoubleList {
  if (count > MOST_ITEMS)
    fail('MEMORY_LIMIT_EXCEEDED', `An aggregate cannot hold over ${MOST_ITEMS} numbers, whatever max_memory_usage is`);
  // Room is for a power of two of items, which is what the bounded summaries stop at.
  const room = Math.max(FIRST_ROOM, count, (list.length - 1) * (list.length < SHORT ? 4 : 2));
  const larger = pooled(Float64Array, Math.min(room, MOST_ITEMS) + 1);
  if (list.length > 1) larger.set(list);
  return larger;
}

export function append(list: DoubleList, item: number): DoubleList {
  const at = (list[0] | 0) + 1;
  const roomy = at < list.length ? list : grown(list, at);
  roomy[at] = item;
  roomy[0] = at;
  return roomy;
}

export function appendPair(list: DoubleList, first: number, second: number): DoubleList {
  const at = (list[0] | 0) + 2;
  const roomy = at < list.length ? list : grown(list, at);
  roomy[at - 1] = first;
  roomy[at] = second;
  roomy[0] = at;
  return roomy;
}

export function appendAll(list: DoubleList, other: DoubleList): DoubleList {
  const [count, added] = [list[0], other[0]];
  if (added === 0) return list;
  const roomy = count + added < list.length ? list : grown(list, count + added);
  if (added > FEW) roomy.set(other.subarray(1, added + 1), count + 1);
  else for (let i = 1; i <= added; i++) roomy[count + i] = other[i];
  roomy[0] = count + added;
  return roomy;
}

/** The count and the first `count` items. */
export function copyOf(list: DoubleList, count = list[0]): DoubleList {
  const copy = pooled(Float64Array, count + 1);
  if (count > FEW) copy.set(list.subarray(0, count + 1));
  else for (let i = 0; i <= count; i++) copy[i] = list[i];
  return copy;
}

/** Keeps the first `count` items. The rest become zeros, which take no room when packed. */
export function truncate(list: DoubleList, count: number): void {
  list.fill(0, count + 1, list[0] + 1);
  list[0] = count;
}

/** For a list of records of `width` items: a copy of each of their fields. */
export function fieldsOf(list: DoubleList, width: number): Float64Array[] {
  return Array.from({ length: width }, (_, field) => {
    const column = pooled(Float64Array, list[0] / width);
    for (let i = 0; i < column.length; i++) column[i] = list[1 + i * width + field];
    return column;
  });
}

/** The positions of the keys in ascending order, with equal ones as they came. None may be NaN. */
export function orderOf(keys: Float64Array): number[] {
  const order: number[] = [];
  for (let i = 0; i < keys.length; i++) order.push(i);
  return order.sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
}
