import { bytesOf } from '../../runtime/bytes.ts';
import { isContinuation } from '../../runtime/kernels/utf8.ts';

const SLOTS = 8192;
const MAX_STRIDE = 16;

const slotOf = (first: number, second: number): number => ((first << 5) ^ second) & (SLOTS - 1);

/** A needle in lower and in upper case, as byte strings of one length. Each character may be taken from either. */
export type Spellings = readonly [lower: string, upper: string];

/** A needle that may have some pair of bytes at `offset`, and the next that may. */
interface Candidate {
  readonly index: number;
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  readonly offset: number;
  readonly next: Candidate | undefined;
}

function isAt({ lower, upper }: Candidate, text: Uint8Array, at: number): boolean {
  /** A bit for each spelling that the present character still fits. */
  let fitting = 3;
  for (let i = 0; i < lower.length; i++) {
    if (!isContinuation(lower[i])) fitting = 3;
    const byte = text[at + i];
    fitting &= +(byte === lower[i]) | (+(byte === upper[i]) << 1);
    if (fitting === 0) return false;
  }
  return true;
}

/**
 * Strings to look for all at once. As with a Needle, only pairs of the text a fixed stride apart are looked up: here
 * the stride is that of the shortest. An empty needle is never found.
 */
export class NeedleSet {
  private readonly stride: number;
  private readonly candidates = new Array<Candidate | undefined>(SLOTS).fill(undefined);
  /** Whether a slot has candidates, in little enough memory to stay in the cache. */
  private readonly isUsed = new Uint8Array(SLOTS);

  constructor(needles: readonly Spellings[]) {
    const shortest = needles.reduce((least, [{ length }]) => Math.min(least, length || least), MAX_STRIDE + 1);
    this.stride = Math.max(shortest - 1, 1);
    for (const [index, spellings] of needles.entries()) {
      const [lower, upper] = spellings.map(bytesOf);
      for (let offset = 0; offset < Math.min(this.stride, lower.length); offset++) {
        // A needle of one byte may be followed by any other.
        const seconds = lower.length > 1 ? [lower[offset + 1], upper[offset + 1]] : [...Array(256).keys()];
        const slots = [lower[offset], upper[offset]].flatMap((first) => seconds.map((second) => slotOf(first, second)));
        for (const slot of new Set(slots)) {
          this.candidates[slot] = { index, lower, upper, offset, next: this.candidates[slot] };
          this.isUsed[slot] = 1;
        }
      }
    }
  }

  /** The index in `text` of the first occurrence of any needle within the stretch, or -1. */
  find(text: Uint8Array, start: number, end: number): number {
    const { stride } = this;
    for (let pair = this.skip(text, start + stride - 1, end); pair < end; pair = this.skip(text, pair + stride, end)) {
      let first = end;
      for (let one = this.candidatesAt(text, pair, end); one; one = one.next) {
        const at = pair - one.offset;
        if (at < first && at + one.lower.length <= end && isAt(one, text, at)) first = at;
      }
      if (first < end) return first;
    }
    return -1;
  }

  /** The least index of a needle that occurs in the stretch, or -1. */
  leastIndex(text: Uint8Array, start: number, end: number): number {
    const { stride } = this;
    let least = -1;
    for (let pair = this.skip(text, start + stride - 1, end); pair < end; pair = this.skip(text, pair + stride, end)) {
      for (let one = this.candidatesAt(text, pair, end); one; one = one.next) {
        if (least >= 0 && one.index >= least) continue;
        const at = pair - one.offset;
        if (at + one.lower.length <= end && isAt(one, text, at)) least = one.index;
      }
      if (least === 0) break;
    }
    return least;
  }

  /** Strides on to a pair that has candidates, or to the last byte or beyond. */
  private skip(text: Uint8Array, from: number, end: number): number {
    const { isUsed, stride } = this;
    let pair = from;
    while (pair < end - 1 && isUsed[slotOf(text[pair], text[pair + 1])] === 0) pair += stride;
    return pair;
  }

  private candidatesAt(text: Uint8Array, pair: number, end: number): Candidate | undefined {
    return this.candidates[slotOf(text[pair], pair + 1 < end ? text[pair + 1] : 0)];
  }
}
