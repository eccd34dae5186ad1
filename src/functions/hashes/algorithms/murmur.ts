/** Austin Appleby's MurmurHash2 and MurmurHash3. */
import type { Word } from '../../../runtime/wasm/word-program.ts';
import { avalanche64 } from './integer.ts';

export function murmur2With32(length: Word, seed: number): Word {
  const factor = 0x5bd1e995;
  const p = length.program;
  const [hash, at] = [p.variable(length.resize(32).xor(seed)), p.variable(0)];
  p.forBlocks(at, length, 4, () => hash.set(hash.mul(factor).xor(at.load32().mul(factor).xorShift(24).mul(factor))));
  p.if(at.below(length), () => hash.set(hash.xor(at.loadPart(length.and(3)).resize(32)).mul(factor)));
  return hash.xorShift(13).mul(factor).xorShift(15);
}

/** The variant 64A. */
export function murmur2With64(length: Word, seed: number): Word {
  const factor = 0xc6a4a7935bd1e995n;
  const p = length.program;
  const [hash, at] = [p.variable(length.mul(factor).xor(seed)), p.variable(0)];
  p.forBlocks(at, length, 8, () => hash.set(hash.xor(at.load().mul(factor).xorShift(47).mul(factor)).mul(factor)));
  p.if(at.below(length), () => hash.set(hash.xor(at.loadPart(length.and(7))).mul(factor)));
  return hash.xorShift(47).mul(factor).xorShift(47);
}

// In MurmurHash3 a word of zeros scrambles to zero, so an empty tail needs no case of its own.

export function murmur3With32(length: Word): Word {
  const p = length.program;
  const scramble = (word: Word) => word.mul(0xcc9e2d51).rotl(15).mul(0x1b873593);
  const [hash, at] = [p.variable(0, 32), p.variable(0)];
  p.forBlocks(at, length, 4, () => hash.set(hash.xor(scramble(at.load32())).rotl(13).mul(5).add(0xe6546b64)));
  const ended = hash.xor(scramble(at.loadPart(length.and(3)).resize(32)), length.resize(32));
  return ended.xorShift(16).mul(0x85ebca6b).xorShift(13).mul(0xc2b2ae35).xorShift(16);
}

/** The variant for x64. */
export function murmur3With128(length: Word): Word[] {
  const [c1, c2] = [0x87c37b91114253d5n, 0x4cf5ad432745937fn];
  const p = length.program;
  const [low, high, at] = [p.variable(0), p.variable(0), p.variable(0)];
  const intoLow = (word: Word) => low.xor(word.mul(c1).rotl(31).mul(c2));
  const intoHigh = (word: Word) => high.xor(word.mul(c2).rotl(33).mul(c1));
  p.forBlocks(at, length, 16, () => {
    low.set(intoLow(at.load()).rotl(27).add(high).mul(5).add(0x52dce729));
    high.set(intoHigh(at.load(8)).rotl(31).add(low).mul(5).add(0x38495ab5));
  });
  const part = length.and(-8).loadPart(length.and(7));
  const tail = p.upTo(length.and(15), [[7, () => [part, p.word(0)]]], () => [at.load(), part]);
  const cross = ([a, b]: Word[]) => [a.add(b), a.add(b, b)];
  return cross(cross([intoLow(tail[0]).xor(length), intoHigh(tail[1]).xor(length)]).map(avalanche64));
}
