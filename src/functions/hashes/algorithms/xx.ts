/** Yann Collet's xxHash32 and xxHash64, in the steps that let a caller feed them a piece at a time. */
import type { Bits, Program, Word } from '../../../runtime/wasm/word-program.ts';

export const PRIMES32 = [0x9e3779b1n, 0x85ebca77n, 0xc2b2ae3dn, 0x27d4eb2fn, 0x165667b1n];
export const PRIMES64 = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

const primesOf = (bits: Bits) => (bits === 32 ? PRIMES32 : PRIMES64);

function round(lane: Word, word: Word): Word {
  const [first, second] = primesOf(lane.bits);
  const sum = lane.add(word.mul(second));
  return sum.rotl(lane.bits === 32 ? 13 : 31).mul(first);
}

export function initialLanes(p: Program, bits: Bits, seed = 0n): Word[] {
  const [first, second] = primesOf(bits);
  return [first + second, second, 0n, -first].map((offset) => p.variable(seed + offset, bits));
}

/** Mixes the input's whole stripes, of a word for each lane, into the variables. Gives the position after them. */
export function mixStripes(lanes: readonly Word[], length: Word): Word {
  const at = length.program.variable(0);
  const size = lanes[0].bits / 8;
  length.program.forBlocks(at, length, 4 * size, () => {
    for (const [i, lane] of lanes.entries()) lane.set(round(lane, size === 4 ? at.load32(4 * i) : at.load(8 * i)));
  });
  return at;
}

export const xxAvalanche = (word: Word): Word =>
  word.xorShift(33).mul(PRIMES64[1]).xorShift(29).mul(PRIMES64[2]).xorShift(32);

function finish32(hash: Word, at: Word, end: Word): Word {
  const [p1, p2, p3, p4, p5] = PRIMES32;
  at.program.forBlocks(at, end, 4, () => hash.set(hash.add(at.load32().mul(p3)).rotl(17).mul(p4)));
  at.program.forBlocks(at, end, 1, () => hash.set(hash.add(at.load(0, 1).resize(32).mul(p5)).rotl(11).mul(p1)));
  return hash.xorShift(15).mul(p2).xorShift(13).mul(p3).xorShift(16);
}

function finish64(hash: Word, at: Word, end: Word): Word {
  const [p1, p2, p3, p4, p5] = PRIMES64;
  const p = at.program;
  const stir = (word: Word, turn: number, factor: bigint) => hash.xor(word).rotl(turn).mul(factor);
  p.forBlocks(at, end, 8, () => hash.set(stir(round(p.word(0), at.load()), 27, p1).add(p4)));
  p.forBlocks(at, end, 4, () => hash.set(stir(at.load(0, 4).mul(p1), 23, p2).add(p3)));
  p.forBlocks(at, end, 1, () => hash.set(stir(at.load(0, 1).mul(p5), 11, p1)));
  return xxAvalanche(hash);
}

/** The hash of `total` bytes, of which the input holds the last `length` and the lanes the rest. */
export function xxFinish(lanes: readonly Word[], length: Word, total: Word, seed = 0n): Word {
  const p = length.program;
  const { bits } = lanes[0];
  const primes = primesOf(bits);
  const at = mixStripes(lanes, length);
  const hash = p.variable(seed + primes[4], bits);
  p.if(p.word(bits / 2).atMost(total), () => {
    hash.set(lanes[0].rotl(1).add(lanes[1].rotl(7), lanes[2].rotl(12), lanes[3].rotl(18)));
    if (bits === 32) return;
    for (const lane of lanes) {
      const joined = hash.xor(round(p.word(0), lane));
      hash.set(joined.mul(primes[0]).add(primes[3]));
    }
  });
  hash.set(hash.add(total.resize(bits)));
  return (bits === 32 ? finish32 : finish64)(hash, at, length);
}

export function xxHash(length: Word, bits: Bits, seed = 0n): Word {
  return xxFinish(initialLanes(length.program, bits, seed), length, length, seed);
}
