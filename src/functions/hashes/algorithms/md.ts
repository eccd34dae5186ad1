/** MD4 (RFC 1320), MD5 (RFC 1321), and RIPEMD-160 of Dobbertin, Bosselaers and Preneel. */
import type { Word } from '../../../runtime/wasm/word-program.ts';
import {
  addStates,
  COUNTING_STATE,
  type Compression,
  choice,
  majority,
  merkleDamgard,
  parity,
} from './merkle-damgard.ts';

function littleEndianDigest(words: number, compress: Compression['compress']): (length: Word) => Word[] {
  return (length) =>
    merkleDamgard(length, { bits: 32, bigEndian: false, initial: COUNTING_STATE.slice(0, words), compress });
}

const choiceByLast = (x: Word, y: Word, z: Word) => choice(z, x, y);
const reverseFourBits = (i: number) => ((i & 1) << 3) | ((i & 2) << 1) | ((i & 4) >> 1) | (i >> 3);

const MD4_ROUNDS = [
  { mix: choice, constant: 0, turns: [3, 7, 11, 19], pick: (i: number) => i },
  { mix: majority, constant: 0x5a827999, turns: [3, 5, 9, 13], pick: (i: number) => 4 * (i % 4) + (i >> 2) },
  { mix: parity, constant: 0x6ed9eba1, turns: [3, 9, 11, 15], pick: reverseFourBits },
];

export const md4 = littleEndianDigest(4, (state, block) => {
  let [a, b, c, d] = state;
  for (const { mix, constant, turns, pick } of MD4_ROUNDS) {
    for (let i = 0; i < 16; i++) {
      [a, b, c, d] = [d, a.add(block[pick(i)], constant, mix(b, c, d)).rotl(turns[i % 4]), b, c];
    }
  }
  return addStates(state, [a, b, c, d]);
});

const MD5_ROUNDS = [
  { mix: choice, turns: [7, 12, 17, 22], first: 0, stride: 1 },
  { mix: choiceByLast, turns: [5, 9, 14, 20], first: 1, stride: 5 },
  { mix: parity, turns: [4, 11, 16, 23], first: 5, stride: 3 },
  { mix: (x: Word, y: Word, z: Word) => y.xor(x.or(z.not())), turns: [6, 10, 15, 21], first: 0, stride: 7 },
];

export const md5 = littleEndianDigest(4, (state, block) => {
  let [a, b, c, d] = state;
  for (let step = 0; step < 64; step++) {
    const { mix, turns, first, stride } = MD5_ROUNDS[step >> 4];
    const constant = Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32);
    const sum = a.add(block[(first + stride * step) % 16].add(constant), mix(b, c, d));
    [a, b, c, d] = [d, sum.rotl(turns[step % 4]).add(b), b, c];
  }
  return addStates(state, [a, b, c, d]);
});

const RIPEMD_MIXES = [
  parity,
  choice,
  (x: Word, y: Word, z: Word) => x.or(y.not()).xor(z),
  choiceByLast,
  (x: Word, y: Word, z: Word) => x.xor(y.or(z.not())),
];
/** Takes one round's order of the block's words to the next round's. */
const RIPEMD_PERMUTATION = [7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8];
/** By round, and by the word's place in the block. */
const RIPEMD_TURNS = [
  [11, 14, 15, 12, 5, 8, 7, 9, 11, 13, 14, 15, 6, 7, 9, 8],
  [12, 13, 11, 15, 6, 9, 9, 7, 12, 15, 11, 13, 7, 8, 7, 7],
  [13, 15, 14, 11, 7, 7, 6, 8, 13, 14, 13, 12, 5, 5, 6, 9],
  [14, 11, 12, 14, 8, 6, 5, 5, 15, 12, 15, 14, 9, 9, 8, 6],
  [15, 12, 13, 13, 9, 5, 8, 6, 14, 11, 12, 11, 8, 6, 5, 5],
];

export const ripemd160 = littleEndianDigest(5, (state, block) => {
  const line = (pick: (i: number) => number, mixes: typeof RIPEMD_MIXES, constants: readonly number[]) => {
    let [a, b, c, d, e] = state;
    let order = block.map((_, i) => pick(i));
    for (const [round, mix] of mixes.entries()) {
      for (const at of order) {
        const sum = a.add(block[at], constants[round], mix(b, c, d));
        [a, b, c, d, e] = [e, sum.rotl(RIPEMD_TURNS[round][at]).add(e), b, c.rotl(10), d];
      }
      order = order.map((at) => RIPEMD_PERMUTATION[at]);
    }
    return [a, b, c, d, e];
  };
  const left = line((i) => i, RIPEMD_MIXES, [0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e]);
  const right = line(
    (i) => (9 * i + 5) % 16,
    RIPEMD_MIXES.toReversed(),
    [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0],
  );
  return state.map((_, i) => state[(i + 1) % 5].add(left[(i + 2) % 5], right[(i + 3) % 5]));
});
