import { findMatches, MIN_MATCH } from '../matches.ts';
import * as model from './model.ts';
import { RangeEncoder } from './range-encoder.ts';

/** Three bits of the byte before are a literal's context, and two bits of the position a match's. */
const CONTEXT_BITS = 3;
const POSITION_BITS = 2;
export const PROPERTIES = POSITION_BITS * 45 + CONTEXT_BITS;
const POSITION_MASK = (1 << POSITION_BITS) - 1;

const MAX_PACKED = 1 << 16;
/** More than any one symbol and the end of a chunk take. */
const SYMBOL_ROOM = 64;

export interface LzmaChunk {
  readonly size: number;
  readonly packed: Uint8Array;
}

/** The input as chunks of at most 64 kB, of which the first starts a new model and history. */
export function encodeLzma(input: Uint8Array, level: number): LzmaChunk[] {
  const encoder = new LzmaEncoder(input);
  const search = { maxDistance: input.length, tries: 4 * level, startMargin: MIN_MATCH, endMargin: 0 };
  findMatches(input, search, (_, start, distance, length) => {
    encoder.literalsTo(start);
    // A last single byte goes with the next literals.
    for (let left = length; left >= model.MIN_LENGTH; left -= model.MAX_LENGTH) {
      encoder.match(distance - 1, Math.min(left, model.MAX_LENGTH));
    }
  });
  encoder.literalsTo(input.length);
  encoder.endChunk();
  return encoder.chunks;
}

class LzmaEncoder {
  readonly chunks: LzmaChunk[] = [];
  readonly #input: Uint8Array;
  readonly #probabilities = model.createProbabilities(CONTEXT_BITS);
  #coder = new RangeEncoder(this.#probabilities, MAX_PACKED);
  #chunkStart = 0;
  #at = 0;
  #state = 0;
  /** The last distance less one. The three before it, which the format also keeps, are not used. */
  #back = 0;

  constructor(input: Uint8Array) {
    this.#input = input;
  }

  literalsTo(end: number): void {
    const input = this.#input;
    for (; this.#at < end; this.#at++) {
      const coder = this.#startSymbol(0);
      const at = this.#at;
      const root = model.LITERAL + (at > 0 ? input[at - 1] >> (8 - CONTEXT_BITS) : 0) * model.LITERAL_SIZE;
      let agrees = model.followsMatch(this.#state);
      const expected = agrees ? input[at - this.#back - 1] : 0;
      for (let shift = 7; shift >= 0; shift--) {
        const expectedBit = (expected >> shift) & 1;
        const bit = (input[at] >> shift) & 1;
        coder.bit(root + ((256 | input[at]) >> (shift + 1)) + (agrees ? (1 + expectedBit) << 8 : 0), bit);
        agrees &&= bit === expectedBit;
      }
      this.#state = model.afterLiteral(this.#state);
    }
  }

  match(back: number, length: number): void {
    const coder = this.#startSymbol(1);
    const state = this.#state;
    const repeats = back === this.#back;
    coder.bit(model.IS_REPEAT + state, +repeats);
    if (repeats) {
      coder.bit(model.IS_NOT_FIRST + state, 0);
      coder.bit(model.IS_LONG + state * 16 + (this.#at & POSITION_MASK), 1);
      this.#length(model.REPEAT_LENGTH, length - model.MIN_LENGTH);
    } else {
      this.#length(model.MATCH_LENGTH, length - model.MIN_LENGTH);
      this.#distance(back, length);
    }
    this.#state = repeats ? model.afterRepeat(state) : model.afterMatch(state);
    this.#back = back;
    this.#at += length;
  }

  endChunk(): void {
    this.chunks.push({ size: this.#at - this.#chunkStart, packed: this.#coder.finish() });
    this.#chunkStart = this.#at;
    this.#coder = new RangeEncoder(this.#probabilities, MAX_PACKED);
  }

  #startSymbol(isMatch: number): RangeEncoder {
    if (this.#coder.length > MAX_PACKED - SYMBOL_ROOM) this.endChunk();
    this.#coder.bit(model.IS_MATCH + this.#state * 16 + (this.#at & POSITION_MASK), isMatch);
    return this.#coder;
  }

  #length(root: number, excess: number): void {
    const coder = this.#coder;
    coder.bit(root, +(excess >= 8));
    if (excess >= 8) coder.bit(root + 1, +(excess >= 16));
    const trees = excess < 8 ? model.SHORT_LENGTHS : model.MIDDLE_LENGTHS;
    if (excess >= 16) coder.tree(root + model.LONG_LENGTHS, 8, excess - 16);
    else coder.tree(root + trees + (this.#at & POSITION_MASK) * 8, 3, excess & 7);
  }

  #distance(back: number, length: number): void {
    const coder = this.#coder;
    const top = 31 - Math.clz32(back);
    const slot = back < 4 ? back : top * 2 + ((back >> (top - 1)) & 1);
    coder.tree(model.slotTreeOf(length), 6, slot);
    if (slot >= model.FIRST_FAR_SLOT) {
      coder.evenBits(back >> 4, model.bitsOfSlot(slot) - 4);
      coder.reversedTree(model.ALIGNMENT, 4, back);
    } else if (slot >= 4) {
      coder.reversedTree(model.NEAR_BITS + model.baseOfSlot(slot) - slot, model.bitsOfSlot(slot), back);
    }
  }
}
