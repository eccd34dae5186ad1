/** Finds repeats for the encoders of Snappy, LZ4 and LZMA. */
import { viewOf } from './lz77.ts';

export const MIN_MATCH = 4;

export interface Search {
  readonly maxDistance: number;
  /** How many earlier places with the same hash to try. */
  readonly tries: number;
  /** No match starts in this many last bytes, which is at least MIN_MATCH. */
  readonly startMargin: number;
  /** No match covers this many last bytes. */
  readonly endMargin: number;
}

/** The bytes from `literals` to `start` have no match, and `length` bytes from there repeat those `distance` back. */
export type MatchTaker = (literals: number, start: number, distance: number, length: number) => void;

const hashOf = (word: number, shift: number) => Math.imul(word, 0x9e3779b1 | 0) >>> shift;

function commonLength(view: DataView, earlier: number, at: number, end: number): number {
  let length = 0;
  while (at + length + 4 <= end && view.getInt32(earlier + length, true) === view.getInt32(at + length, true))
    length += 4;
  while (at + length < end && view.getUint8(earlier + length) === view.getUint8(at + length)) length++;
  return length;
}

/** Takes the longest match that it sees at each place, and returns where the last literals start. */
export function findMatches(input: Uint8Array, search: Search, take: MatchTaker): number {
  const { maxDistance, tries } = search;
  const view = viewOf(input);
  const lastStart = input.length - search.startMargin;
  const end = input.length - search.endMargin;
  const shift = Math.max(tries > 1 ? 14 : 18, Math.min(24, Math.clz32(input.length)));
  // Both hold positions plus one, so that 0 means none.
  const latest = new Int32Array(1 << (32 - shift));
  const previous = tries > 1 ? new Int32Array(input.length) : undefined;
  let literals = 0;
  for (let at = 0; at <= lastStart; ) {
    const word = view.getInt32(at, true);
    let candidate = latest[hashOf(word, shift)] - 1;
    latest[hashOf(word, shift)] = at + 1;
    if (previous) previous[at] = candidate + 1;
    let length = 0;
    let distance = 0;
    for (let left = tries; left > 0 && candidate >= 0 && at - candidate <= maxDistance; left--) {
      const common = view.getInt32(candidate, true) === word ? commonLength(view, candidate, at, end) : 0;
      if (common > length) {
        length = common;
        distance = at - candidate;
      }
      candidate = previous ? previous[candidate] - 1 : -1;
    }
    if (length < MIN_MATCH) {
      // The longer nothing matches, the less it is worth looking.
      at += 1 + ((at - literals) >> 6);
      continue;
    }
    take(literals, at, distance, length);
    literals = at + length;
    for (at++; previous && at < literals && at <= lastStart; at++) {
      const hash = hashOf(view.getInt32(at, true), shift);
      previous[at] = latest[hash];
      latest[hash] = at + 1;
    }
    at = literals;
  }
  return literals;
}
