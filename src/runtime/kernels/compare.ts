import type { Dictionary } from '../columns/column.ts';

export { compareValues } from '../types/value.ts';

export function equalBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): boolean {
  if (aEnd - aStart !== bEnd - bStart) return false;
  for (let i = aStart, j = bStart; i < aEnd; i++, j++) if (a[i] !== b[j]) return false;
  return true;
}

/** Negative, zero or positive. */
export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  for (let i = aStart, j = bStart; i < aEnd && j < bEnd; i++, j++) if (a[i] !== b[j]) return a[i] - b[j];
  return aEnd - aStart - (bEnd - bStart);
}

/**
 * Where a string stands among a sorted dictionary's codes, doubled: twice its code if it is an entry,
 * otherwise the odd number between its neighbours. Twice any code then compares as that code's entry does.
 */
export function rankInDictionary({ entries, size }: Dictionary, text: Uint8Array): number {
  let [low, high] = [0, size];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compareBytes(
      entries.bytes,
      entries.offsets[middle],
      entries.offsets[middle + 1],
      text,
      0,
      text.length,
    );
    if (order === 0) return middle * 2;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return low * 2 - 1;
}

/** Orders floats, with NaN last if `special` is 1 and first if -1. */
export function compareFloats(a: number, b: number, special: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : ((Number.isNaN(a) ? 1 : 0) - (Number.isNaN(b) ? 1 : 0)) * special;
}

/** Six of a string's bytes, from the start of the given six, as a number that orders as they do. An end is below any byte. */
export function rankOfBytes(bytes: Uint8Array, start: number, end: number, six: number): number {
  let rank = 0;
  for (let at = start + six * 6, stop = at + 6; at < stop; at++) rank = rank * 257 + (at < end ? bytes[at] + 1 : 0);
  return rank;
}
