/** FarmHash, by Geoff Pike. The fingerprint is its variant "na", and the hash is "xo", which uses "uo" on long inputs. */
import type { Term, Word } from '../../../runtime/wasm/word-program.ts';
import {
  blendPair,
  hashFourToEight,
  hashOneToThree,
  hashPair,
  hashQuad,
  K0,
  K1,
  K2,
  PAIR_FACTOR,
  shiftMix,
} from './city.ts';

const SEED = 81;

const factorFor = (length: Word, base = K2): Word => length.shl(1).add(base);

function upTo16(length: Word): Word {
  const [factor, first, last] = [factorFor(length), length.program.start.load().add(K2), length.load(-8)];
  return hashPair(last.rotr(37).mul(factor).add(first), first.rotr(25).add(last).mul(factor), factor);
}

function fourToTwo([a, b, c, d]: readonly Word[], salt: Term): [Word, Word] {
  return [a.add(b).rotr(43).add(c.rotr(30), d), a.add(b.add(salt).rotr(18), c)];
}

/** The first 16 bytes of a stretch and its last 16, as four words. */
function edges(from: Word, to: Word, factor: Term, firstFactor = K1): Word[] {
  return [from.load().mul(firstFactor), from.load(8), to.load(-8).mul(factor), to.load(-16).mul(K2)];
}

function upTo32(length: Word): Word {
  const factor = factorFor(length);
  return hashPair(...fourToTwo(edges(length.program.start, length, factor), K2), factor);
}

function fingerprintUpTo64(length: Word): Word {
  const { start } = length.program;
  const factor = factorFor(length);
  const outer = edges(start, length, factor, K2);
  const pair = fourToTwo(outer, K2);
  const inner = [
    start.load(16).mul(factor),
    start.load(24),
    pair[0].add(length.load(-32)).mul(factor),
    hashPair(...pair, factor)
      .add(length.load(-24))
      .mul(factor),
  ];
  return hashPair(...fourToTwo(inner, outer[0]), factor);
}

function fingerprintBlock([x, y, z, v0, v1, w0, w1]: readonly Word[], at: Word, factor: Term, weight: number): Word[] {
  const nextZ = x.add(y, v0, at.load(8)).rotr(37).mul(factor).xor(w1.mul(weight));
  const nextY = y.add(v1, at.load(48)).rotr(42).mul(factor).add(v0.mul(weight), at.load(40));
  const nextX = z.add(w0).rotr(33).mul(factor);
  const front = hashQuad(at, 0, v1.mul(factor), nextZ.add(w0));
  return [nextX, nextY, nextZ, ...front, ...hashQuad(at, 32, nextX.add(w1), nextY.add(at.load(16)))];
}

function longFingerprint(length: Word): Word {
  const p = length.program;
  const second = p.word(SEED).mul(K1).add(113);
  const seeds = [p.word(SEED).mul(K2).add(p.start.load()), second, shiftMix(second.mul(K2).add(113)).mul(K2)];
  const state = [...seeds, 0, 0, 0, 0].map((word) => p.variable(word));
  const at = p.variable(0);
  p.forBlocks(at, length.sub(1), 64, () => p.assign(state, fingerprintBlock(state, at, K1, 1)));
  const factor = factorFor(state[2].and(0xff), K1);
  const salted = state[5].add(length.sub(1).and(63));
  state[3].set(state[3].add(salted));
  state[5].set(salted.add(state[3]));
  const [x, y, z, v0, v1, w0, w1] = fingerprintBlock(state, length.sub(64), factor, 9);
  return hashPair(hashPair(v0, w0, factor).add(shiftMix(y).mul(K0), z), hashPair(v1, w1, factor).add(x), factor);
}

const shortCases = (length: Word): [number, () => Word[]][] => [
  [0, () => [length.program.word(K2)]],
  [3, () => [hashOneToThree(length, K0)]],
  [7, () => [hashFourToEight(length, factorFor(length))]],
  [16, () => [upTo16(length)]],
  [32, () => [upTo32(length)]],
];

export function farmFingerprint(length: Word): Word[] {
  return length.program.upTo(length, [...shortCases(length), [64, () => [fingerprintUpTo64(length)]]], () => [
    longFingerprint(length),
  ]);
}

export function fingerprintPair(u: Word, v: Word): Word {
  return blendPair(u, v, PAIR_FACTOR).xorShift(44).mul(PAIR_FACTOR).xorShift(41).mul(PAIR_FACTOR);
}

function hash32Bytes(from: Word, factor: Term, seedU: Term = 0, seedV: Term = 0): Word {
  const [u, v] = fourToTwo(edges(from, from.add(32), factor), K2);
  return shiftMix(blendPair(u.add(seedU), v.add(seedV), factor));
}

function hashUpTo64(length: Word): Word {
  const factor = factorFor(length, K2 - 30n);
  const front = hash32Bytes(length.program.start, K2 - 30n);
  return hash32Bytes(length.sub(32), factor).mul(factor).add(front).mul(factor);
}

function hashUpTo96(length: Word): Word {
  const { start } = length.program;
  const factor = factorFor(length, K2 - 114n);
  const [front, middle] = [hash32Bytes(start, K2 - 114n), hash32Bytes(start.add(32), factor)];
  return hash32Bytes(length.sub(32), factor, front, middle).mul(9).add(front.shr(17), middle.shr(21)).mul(factor);
}

function hashBlock([x, y, z, u, v0, v1, w0, w1]: readonly Word[], at: Word, factor: Word): Word[] {
  const data = Array.from({ length: 8 }, (_, i) => at.load(8 * i));
  const spunX = x.add(data[0], data[1]).rotr(26).mul(9);
  const spunZ = z.add(data[3]).mul(factor).rotr(32).add(w1, data[7]);
  const spunV0 = v0.add(data[4]).rotr(33).add(data[2]);
  const spunW0 = w0.add(data[6]).xor(spunX).mul(9).add(data[4]);
  const nextY = u.add(data[7], spunV0);
  const gap = spunX.add(data[1]).sub(nextY);
  const nextV1 = v1.add(data[5], data[1]).rotr(30).add(data[3], spunW0);
  const spunW1 = w1.add(data[7], spunZ, data[5], data[6], gap);
  return [
    spunX.add(data[1], spunW1),
    nextY,
    y.add(data[2]).rotr(29),
    spunZ.mul(9).add(data[0], data[6]),
    spunV0.add(gap),
    nextV1,
    spunW0.add(nextV1),
    spunW1.rotr(34),
  ];
}

function longHash(length: Word): Word {
  const p = length.program;
  const third = shiftMix(p.word(113).mul(K2)).mul(K2);
  const fourth = p.word(SEED).sub(third);
  const factor = fourth.and(0x82).add(K2);
  const state = [p.word(SEED).mul(K2), 113, third, fourth, SEED, 0, 0, 0].map((word) => p.variable(word));
  const at = p.variable(0);
  p.forBlocks(at, length.sub(1), 64, () => p.assign(state, hashBlock(state, at, factor)));

  const [x, y, z, u, v0, v1, w0, w1] = state;
  const last = length.sub(64);
  p.assign([u, v0, v1, w0], [u.mul(9).add(y), v0.rotr(20), v1.rotr(28), w0.add(length.sub(1).and(63))]);
  const sum = y.add(u);
  x.set(sum.sub(x).add(v0, last.load(8)).rotr(37).mul(factor).xor(w1.mul(9)));
  y.set(sum.xor(v1, last.load(48)).rotr(42).mul(factor).add(v0, last.load(40)));
  z.set(z.add(w0).rotr(33).mul(factor));
  const front = hashQuad(last, 0, v1.mul(factor), x.add(w0));
  const back = hashQuad(last, 32, z.add(w1), y.add(last.load(16)));
  const turned = (a: Word, b: Word, count: number) => blendPair(a, b, K2).rotr(count).mul(K2);
  const left = hashPair(front[0].add(x), back[0].xor(y), factor).add(z).sub(u);
  return turned(left, turned(front[1].add(y), back[1].add(z), 30).xor(x), 31);
}

export function scalarFarmHash(length: Word): Word[] {
  return length.program.upTo(
    length,
    [
      ...shortCases(length),
      [64, () => [hashUpTo64(length)]],
      [96, () => [hashUpTo96(length)]],
      [256, () => [longFingerprint(length)]],
    ],
    () => [longHash(length)],
  );
}
