/** Searches of text four bytes at a time, where the matches lie too close together for a native search to pay. */

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** The byte in each place of a word. */
export const repeated = (byte: number): number => Math.imul(byte, ONES);

/** The lowest high bit is in the first byte that is zero. Bits above it may be false. */
const zeroBytes = (word: number): number => ((word - ONES) | 0) & ~word & HIGH_BITS;

const firstMarked = (marks: number): number => (31 - Math.clz32(marks & (-marks | 0))) >> 3;

/** Where either of two `repeated` bytes next is, or else `end`. */
export function findEither(view: DataView, from: number, end: number, first: number, second: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const marks = zeroBytes(word ^ first) | zeroBytes(word ^ second);
    if (marks !== 0) return at + firstMarked(marks);
  }
  for (; at < end; at++) {
    const word = repeated(view.getUint8(at));
    if (word === first || word === second) return at;
  }
  return end;
}
