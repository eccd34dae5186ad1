import type { StringsColumn } from '../../runtime/columns/column.ts';
import { compareBytes } from '../../runtime/kernels/compare.ts';
import type { Memory } from '../../runtime/memory.ts';

const SMALL_BUCKET = 24;

function insertionSort(
  { bytes, offsets }: StringsColumn,
  order: Int32Array,
  from: number,
  to: number,
  depth: number,
): void {
  for (let i = from + 1; i < to; i++) {
    const row = order[i];
    let at = i;
    for (; at > from; at--) {
      const other = order[at - 1];
      if (
        compareBytes(
          bytes,
          offsets[other] + depth,
          offsets[other + 1],
          bytes,
          offsets[row] + depth,
          offsets[row + 1],
        ) <= 0
      )
        break;
      order[at] = other;
    }
    order[at] = row;
  }
}

/** How many bytes after `depth` all the strings of a bucket share. */
function commonPrefix(
  { bytes, offsets }: StringsColumn,
  order: Int32Array,
  from: number,
  to: number,
  depth: number,
): number {
  const first = offsets[order[from]] + depth;
  let shared = offsets[order[from] + 1] - first;
  for (let i = from + 1; i < to && shared > 0; i++) {
    const start = offsets[order[i]] + depth;
    const most = Math.min(shared, offsets[order[i] + 1] - start);
    for (shared = 0; shared < most && bytes[start + shared] === bytes[first + shared]; ) shared++;
  }
  return shared;
}

/** The rows in ascending order of their strings, by a radix sort from the first byte. */
export function sortStrings(strings: StringsColumn, rows: number, memory: Memory): Int32Array {
  const { bytes, offsets } = strings;
  const [order, spare] = [memory.allocate(Int32Array, rows), memory.allocate(Int32Array, rows)];
  /** A string's next byte plus one, or zero if it has ended. */
  const digits = memory.allocate(Uint16Array, rows);
  const ends = new Int32Array(257);
  for (let row = 0; row < rows; row++) order[row] = row;

  const buckets = [{ from: 0, to: rows, known: 0 }];
  for (let bucket = buckets.pop(); bucket; bucket = buckets.pop()) {
    const { from, to, known } = bucket;
    if (to - from <= SMALL_BUCKET) {
      insertionSort(strings, order, from, to, known);
      continue;
    }
    const depth = known + commonPrefix(strings, order, from, to, known);
    ends.fill(0);
    for (let i = from; i < to; i++) {
      const at = offsets[order[i]] + depth;
      digits[i] = at < offsets[order[i] + 1] ? bytes[at] + 1 : 0;
      ends[digits[i]]++;
    }
    for (let digit = 0, start = from; digit < ends.length; digit++) {
      const size = ends[digit];
      if (digit > 0 && size > 1) buckets.push({ from: start, to: start + size, known: depth + 1 });
      ends[digit] = start;
      start += size;
    }
    for (let i = from; i < to; i++) spare[ends[digits[i]]++] = order[i];
    for (let i = from; i < to; i++) order[i] = spare[i];
  }
  return order;
}
