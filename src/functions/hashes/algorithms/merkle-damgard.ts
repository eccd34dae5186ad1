/** The frame that MD4, MD5, RIPEMD and SHA-1 and -2 share: pad the input, and compress it sixteen words at a time. */
import type { Bits, Word } from '../../../runtime/wasm/word-program.ts';

export interface Compression {
  readonly bits: Bits;
  readonly bigEndian: boolean;
  readonly initial: readonly (number | bigint)[];
  /** The next state. */
  compress(state: readonly Word[], block: readonly Word[]): readonly Word[];
}

export function merkleDamgard(length: Word, { bits, bigEndian, initial, compress }: Compression): Word[] {
  const p = length.program;
  const size = bits / 8;
  const ordered = (word: Word) => (bigEndian ? word.swapBytes() : word);

  // After the input come a set bit, zeros, and two words that count its bits.
  const end = length.add(18 * size).and(-16 * size);
  const zeros = p.variable(length.add(8));
  length.store(0, p.word(0x80));
  p.forBlocks(zeros, end, 8, () => zeros.store(0, p.word(0)));
  end.store(-8, ordered(length.shl(3)));

  const state = initial.map((word) => p.variable(word, bits));
  const at = p.variable(0);
  p.forBlocks(at, end, 16 * size, () => {
    const block = Array.from({ length: 16 }, (_, i) => ordered(bits === 32 ? at.load32(4 * i) : at.load(8 * i)));
    p.assign(state, compress(state, block));
  });
  return state.map(ordered);
}

export const addStates = (before: readonly Word[], after: readonly Word[]): Word[] =>
  before.map((word, i) => word.add(after[i]));

/** Bit by bit: `y` where `x` is set, and `z` elsewhere. */
export const choice = (x: Word, y: Word, z: Word): Word => z.xor(x.and(y.xor(z)));
export const majority = (x: Word, y: Word, z: Word): Word => x.and(y).or(z.and(x.or(y)));
export const parity = (x: Word, y: Word, z: Word): Word => x.xor(y.xor(z));

/** The start of MD4 and MD5, with the fifth word of SHA-1 and RIPEMD-160. */
export const COUNTING_STATE = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];
