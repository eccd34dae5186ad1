/**
 * What LZMA's encoder and decoder both keep: for each kind of bit, the probability that it is 0, out of 2048, and a
 * state that sums up the last few symbols. These are the places of the probabilities in one array.
 */
export const IS_MATCH = 0;
export const IS_REPEAT = IS_MATCH + 12 * 16;
export const IS_NOT_FIRST = IS_REPEAT + 12;
export const IS_NOT_SECOND = IS_NOT_FIRST + 12;
export const IS_NOT_THIRD = IS_NOT_SECOND + 12;
export const IS_LONG = IS_NOT_THIRD + 12;
const SLOT = IS_LONG + 12 * 16;
export const NEAR_BITS = SLOT + 4 * 64;
export const ALIGNMENT = NEAR_BITS + 128;
export const MATCH_LENGTH = ALIGNMENT + 16;
/** Within a length's probabilities, after two bits that choose among these trees. */
export const SHORT_LENGTHS = 2;
export const MIDDLE_LENGTHS = SHORT_LENGTHS + 16 * 8;
export const LONG_LENGTHS = MIDDLE_LENGTHS + 16 * 8;
export const REPEAT_LENGTH = MATCH_LENGTH + LONG_LENGTHS + 256;
export const LITERAL = REPEAT_LENGTH + LONG_LENGTHS + 256;
export const LITERAL_SIZE = 0x300;

export const MIN_LENGTH = 2;
export const MAX_LENGTH = 273;
/** From this slot on, only the lowest four bits of a distance have probabilities. */
export const FIRST_FAR_SLOT = 14;

export function createProbabilities(literalContextBits: number): Uint16Array {
  return new Uint16Array(LITERAL + (LITERAL_SIZE << literalContextBits)).fill(1024);
}

export const followsMatch = (state: number) => state >= 7;
export const afterLiteral = (state: number) => (state < 4 ? 0 : state < 10 ? state - 3 : state - 6);
export const afterMatch = (state: number) => (followsMatch(state) ? 10 : 7);
export const afterRepeat = (state: number) => (followsMatch(state) ? 11 : 8);
export const afterShortRepeat = (state: number) => (followsMatch(state) ? 11 : 9);

/** A slot from 4 on gives the top two bits of a distance less one, and how many follow them. */
export const bitsOfSlot = (slot: number) => (slot >> 1) - 1;
export const baseOfSlot = (slot: number) => (2 | (slot & 1)) << bitsOfSlot(slot);
export const slotTreeOf = (length: number) => SLOT + Math.min(length - MIN_LENGTH, 3) * 64;
