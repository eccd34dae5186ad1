/** CityHash64 of Pike and Alakuijala as of version 1.0.2, and the pieces that FarmHash has kept. */
import type { Term, Word } from '../../../runtime/wasm/word-program.ts';

export const K0 = 0xc3a5c85c97cb3127n;
export const K1 = 0xb492b66fbe98f273n;
export const K2 = 0x9ae16a3b2f90404fn;
export const K3 = 0xc949d7c7509e6557n;
export const PAIR_FACTOR = 0x9ddfea08eb382d69n;

export const shiftMix = (word: Word): Word => word.xorShift(47);

/** What every hash of two words starts with. */
export function blendPair(u: Word, v: Word, factor: Term): Word {
  return v.xor(shiftMix(u.xor(v).mul(factor))).mul(factor);
}

export function hashPair(u: Word, v: Word, factor: Term = PAIR_FACTOR): Word {
  return shiftMix(blendPair(u, v, factor)).mul(factor);
}

/** Two words from two seeds and the 32 bytes at an offset. */
export function hashQuad(at: Word, offset: number, seedA: Term, seedB: Term): Word[] {
  const [first, second, third, last] = [0, 8, 16, 24].map((step) => at.load(offset + step));
  const head = first.add(seedA);
  const sum = head.add(second, third);
  return [sum.add(last), head.add(seedB, last).rotr(21).add(sum.rotr(44), head)];
}

export function hashOneToThree(length: Word, factor: bigint): Word {
  const front = length.program.start.load(0, 1).add(length.shr(1).load(0, 1).shl(8));
  const back = length.add(length.load(-1, 1).shl(2));
  return shiftMix(front.mul(K2).xor(back.mul(factor))).mul(K2);
}

export function hashFourToEight(length: Word, factor: Term): Word {
  return hashPair(length.add(length.program.start.load(0, 4).shl(3)), length.load(-4, 4), factor);
}

function upTo16(length: Word): Word {
  const last = length.load(-8);
  return hashPair(length.program.start.load(), last.add(length).rotr(length)).xor(last);
}

function upTo32(length: Word): Word {
  const { start } = length.program;
  const [a, b, c, d] = [start.load().mul(K1), start.load(8), length.load(-8).mul(K2), length.load(-16).mul(K0)];
  return hashPair(a.sub(b).rotr(43).add(c.rotr(30), d), a.add(b.xor(K3).rotr(20), length).sub(c));
}

function upTo64(length: Word): Word {
  const { start } = length.program;
  const chain = (seed: Word, at: Word, offset: number) => {
    const last = at.load(offset + 24);
    const second = seed.add(at.load(offset + 8));
    const third = second.add(at.load(offset + 16));
    return [third.add(last), seed.add(last).rotr(52).add(seed.rotr(37), second.rotr(7), third.rotr(31))];
  };
  const front = chain(start.load().add(length.add(length.load(-16)).mul(K0)), start, 0);
  const back = chain(start.load(16).add(length.load(-32)), length, -32);
  const mixed = shiftMix(front[0].add(back[1]).mul(K2).add(back[0].add(front[1]).mul(K0)));
  return shiftMix(mixed.mul(K0).add(front[1])).mul(K2);
}

/** The seven words of state after the 64 bytes at an offset. */
export function mixBlock([x, y, z, v0, v1, w0, w1]: readonly Word[], at: Word, offset: number): Word[] {
  const nextZ = x
    .add(y, v0, at.load(offset + 16))
    .rotr(37)
    .mul(K1)
    .xor(w1);
  const nextY = y
    .add(v1, at.load(offset + 48))
    .rotr(42)
    .mul(K1)
    .xor(v0);
  const nextX = z.xor(w0).rotr(33);
  const quads = [
    ...hashQuad(at, offset, v1.mul(K1), nextZ.add(w0)),
    ...hashQuad(at, offset + 32, nextX.add(w1), nextY),
  ];
  return [nextX, nextY, nextZ, ...quads];
}

function long(length: Word): Word {
  const p = length.program;
  const seed = length.load(-16).xor(K1);
  const tail = [...hashQuad(length, -64, length, seed), ...hashQuad(length, -32, length.mul(K1), K0)];
  const third = length.load(-56).xor(K0).add(shiftMix(tail[1]).mul(K1));
  const state = [third.add(p.start.load()).rotr(39).mul(K1), seed.rotr(33).mul(K1), third, ...tail];
  const variables = state.map((word) => p.variable(word));
  const [x, y, z, v0, v1, w0, w1] = variables;
  const at = p.variable(0);
  p.forBlocks(at, length.sub(1), 64, () => p.assign(variables, mixBlock(variables, at, 0)));
  return hashPair(hashPair(v0, w0).add(shiftMix(y).mul(K1), z), hashPair(v1, w1).add(x));
}

export function city64(length: Word): Word[] {
  return length.program.upTo(
    length,
    [
      [0, () => [length.program.word(K2)]],
      [3, () => [hashOneToThree(length, K3)]],
      [8, () => [hashFourToEight(length, PAIR_FACTOR)]],
      [16, () => [upTo16(length)]],
      [32, () => [upTo32(length)]],
      [64, () => [upTo64(length)]],
    ],
    () => [long(length)],
  );
}
