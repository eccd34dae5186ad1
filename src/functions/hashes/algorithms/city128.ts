/** CityHash128 as of version 1.0.2, the checksum of ClickHouse's compressed blocks. */
import type { Word } from '../../../runtime/wasm/word-program.ts';
import { city64, hashPair, hashQuad, K0, K1, K3, mixBlock, shiftMix } from './city.ts';

/** The first bytes of an input are its seed, and the rest is hashed from here. */
const SEED_SIZE = 16;

function finish([a, b, c, d]: readonly Word[]): Word[] {
  const [first, second] = [hashPair(a, c), hashPair(d, b)];
  return [first.xor(second), hashPair(second, first)];
}

/** Of at most 16 bytes at the start of the input. */
function short(length: Word, [low, high]: readonly Word[]): Word[] {
  const p = length.program;
  const a = shiftMix(low.mul(K1)).mul(K1);
  const c = high.mul(K1).add(city64(length)[0]);
  const [addend] = p.upTo(length, [[7, () => [c]]], () => [p.start.load()]);
  return finish([a, high, c, shiftMix(a.add(addend))]);
}

function medium(end: Word, [low, high]: readonly Word[]): Word[] {
  const p = end.program;
  const third = hashPair(end.load(-8).add(K1), low);
  const fourth = hashPair(high.add(end.sub(SEED_SIZE)), third.add(end.load(-16)));
  const state = [low.add(fourth), high, third, fourth].map((word) => p.variable(word));
  const [a, b, c, d] = state;
  const at = p.variable(SEED_SIZE);
  const absorb = (word: Word, offset: number) => word.xor(shiftMix(at.load(offset).mul(K1)).mul(K1)).mul(K1);
  p.forBlocks(at, end.sub(1), 16, () => {
    const [nextA, nextC] = [absorb(a, 0), absorb(c, 8)];
    p.assign(state, [nextA, b.xor(nextA), nextC, d.xor(nextC)]);
  });
  return finish(state);
}

function long(end: Word, [low, high]: readonly Word[]): Word[] {
  const p = end.program;
  const at = p.variable(SEED_SIZE);
  const scaled = end.sub(SEED_SIZE).mul(K1);
  const first = high.xor(K1).rotr(49).mul(K1).add(at.load());
  const second = first.rotr(42).mul(K1).add(at.load(8));
  const others = [high.add(scaled).rotr(35).mul(K1).add(low), low.add(at.load(88)).rotr(53).mul(K1)];
  const state = [low, high, scaled, first, second, ...others].map((word) => p.variable(word));
  const [x, y, z, v0, v1, w0, w1] = state;
  p.forBlocks(at, end, 128, () => p.assign(state, mixBlock(mixBlock(state, at, 0), at, 64)));
  y.set(y.add(w0.rotr(37).mul(K0), z));
  x.set(x.add(v0.add(z).rotr(49).mul(K0)));
  // What is left is read from the end backwards, and may overlap what the blocks took.
  const back = p.variable(end);
  p.while(
    () => at.below(back),
    () => {
      back.set(back.sub(32));
      y.set(y.sub(x).rotr(42).mul(K0).add(v1));
      const sum = w0.add(back.load(16));
      x.set(x.rotr(49).mul(K0).add(sum));
      p.assign([w0, v0, v1], [sum.add(v0), ...hashQuad(back, 0, v0, v1)]);
    },
  );
  const [left, right] = [hashPair(x, v0), hashPair(y, w0)];
  return [hashPair(left.add(v1), w1).add(right), hashPair(left.add(w1), right.add(v1))];
}

/** It may overwrite the input. */
export function city128(length: Word): Word[] {
  const p = length.program;
  const { start } = p;
  const seed = [start.load().xor(K3), start.load(8)];
  const shortAfterSeed = () => {
    start.store(0, start.load(SEED_SIZE), start.load(SEED_SIZE + 8));
    return short(length.sub(SEED_SIZE), seed);
  };
  return p.upTo(
    length,
    [
      [7, () => short(length, [p.word(K0), p.word(K1)])],
      [15, () => short(p.word(0), [start.load().xor(length.mul(K0)), length.load(-8).xor(K1)])],
      [SEED_SIZE + 16, shortAfterSeed],
      [SEED_SIZE + 127, () => medium(length, seed)],
    ],
    () => long(length, seed),
  );
}
