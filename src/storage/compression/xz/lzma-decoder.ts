import { damaged } from '../stream-codec.ts';
import * as model from './model.ts';

export const malformed = (): never => damaged('the LZMA data is damaged');

/** Flipping it makes a signed comparison of two words an unsigned one. */
const SIGN = 1 << 31;

/** Decodes chunks of LZMA, each of which restarts the range coder and carries the model on. */
export class LzmaDecoder {
  readonly #contextBits: number;
  readonly #literalMask: number;
  readonly #positionMask: number;
  readonly #probabilities: Uint16Array;
  /** The last four distances, each less one. */
  readonly #recent = new Int32Array(4);
  #state = 0;
  #input: Uint8Array = new Uint8Array(0);
  #read = 0;
  #range = 0;
  #code = 0;

  constructor(properties: number) {
    const literalBits = Math.floor(properties / 9) % 5;
    this.#contextBits = properties % 9;
    if (properties >= 225 || this.#contextBits + literalBits > 4) malformed();
    this.#literalMask = (1 << literalBits) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#probabilities = model.createProbabilities(this.#contextBits + literalBits);
  }

  /** Fills the output from `start` to `end`, with the bytes before as history. */
  decode(input: Uint8Array, output: Uint8Array, start: number, end: number): void {
    if (input.length < 5 || input[0] !== 0) malformed();
    this.#input = input;
    this.#read = 5;
    this.#range = -1;
    this.#code = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    for (let at = start; at < end; ) {
      const phase = at & this.#positionMask;
      if (this.#bit(model.IS_MATCH + this.#state * 16 + phase) === 0) {
        output[at] = this.#literal(output, at);
        at++;
        continue;
      }
      const length = this.#bit(model.IS_REPEAT + this.#state) ? this.#repeat(phase) : this.#match(phase);
      const back = this.#recent[0];
      if (back < 0 || back >= at || length > end - at) malformed();
      for (const stop = at + length; at < stop; at++) output[at] = output[at - back - 1];
    }
    if (this.#read !== input.length || this.#code !== 0) malformed();
  }

  #normalise(): void {
    if (this.#range >>> 24 !== 0) return;
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.#input[this.#read++];
  }

  #bit(place: number): number {
    const probability = this.#probabilities[place];
    const bound = Math.imul(this.#range >>> 11, probability);
    const bit = +((this.#code ^ SIGN) >= (bound ^ SIGN));
    if (bit === 0) {
      this.#range = bound;
      this.#probabilities[place] = probability + ((2048 - probability) >> 5);
    } else {
      this.#range = (this.#range - bound) | 0;
      this.#code = (this.#code - bound) | 0;
      this.#probabilities[place] = probability - (probability >> 5);
    }
    this.#normalise();
    return bit;
  }

  #evenBits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.#range >>>= 1;
      const bit = +((this.#code ^ SIGN) >= (this.#range ^ SIGN));
      this.#code = (this.#code - (this.#range & -bit)) | 0;
      value = (value << 1) | bit;
      this.#normalise();
    }
    return value;
  }

  #tree(root: number, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = (node << 1) | this.#bit(root + node);
    return node - (1 << bits);
  }

  /** The lowest bit comes first. */
  #reversedTree(root: number, bits: number): number {
    const path = this.#tree(root, bits);
    let value = 0;
    for (let i = 0; i < bits; i++) value = (value << 1) | ((path >> i) & 1);
    return value;
  }

  /** After a match, the byte that would have continued it is context, for as long as the bits agree. */
  #literal(output: Uint8Array, at: number): number {
    const before = at > 0 ? output[at - 1] : 0;
    const context = ((at & this.#literalMask) << this.#contextBits) | (before >> (8 - this.#contextBits));
    const root = model.LITERAL + context * model.LITERAL_SIZE;
    let agrees = model.followsMatch(this.#state);
    const expected = agrees ? output[at - this.#recent[0] - 1] : 0;
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const expectedBit = (expected >> shift) & 1;
      const bit = this.#bit(root + node + (agrees ? (1 + expectedBit) << 8 : 0));
      agrees &&= bit === expectedBit;
      node = (node << 1) | bit;
    }
    this.#state = model.afterLiteral(this.#state);
    return node & 255;
  }

  #length(root: number, phase: number): number {
    if (!this.#bit(root)) return model.MIN_LENGTH + this.#tree(root + model.SHORT_LENGTHS + phase * 8, 3);
    if (!this.#bit(root + 1)) return model.MIN_LENGTH + 8 + this.#tree(root + model.MIDDLE_LENGTHS + phase * 8, 3);
    return model.MIN_LENGTH + 16 + this.#tree(root + model.LONG_LENGTHS, 8);
  }

  /** This and `repeat` put the distance first among the recent ones, and return the length. */
  #match(phase: number): number {
    const length = this.#length(model.MATCH_LENGTH, phase);
    const slot = this.#tree(model.slotTreeOf(length), 6);
    let back = slot < 4 ? slot : model.baseOfSlot(slot);
    if (slot >= model.FIRST_FAR_SLOT) {
      back |= this.#evenBits(model.bitsOfSlot(slot) - 4) << 4;
      back |= this.#reversedTree(model.ALIGNMENT, 4);
    } else if (slot >= 4) back |= this.#reversedTree(model.NEAR_BITS + back - slot, model.bitsOfSlot(slot));
    this.#promote(3, back);
    this.#state = model.afterMatch(this.#state);
    return length;
  }

  #repeat(phase: number): number {
    const state = this.#state;
    if (this.#bit(model.IS_NOT_FIRST + state)) {
      const rank = this.#bit(model.IS_NOT_SECOND + state) ? 2 + this.#bit(model.IS_NOT_THIRD + state) : 1;
      this.#promote(rank, this.#recent[rank]);
    } else if (!this.#bit(model.IS_LONG + state * 16 + phase)) {
      this.#state = model.afterShortRepeat(state);
      return 1;
    }
    this.#state = model.afterRepeat(state);
    return this.#length(model.REPEAT_LENGTH, phase);
  }

  #promote(rank: number, back: number): void {
    for (let i = rank; i > 0; i--) this.#recent[i] = this.#recent[i - 1];
    this.#recent[0] = back;
  }
}
