/** Yann Collet's XXH3, of 64 and 128 bits, with the default secret and no seed. */
import { TABLE, type Word } from '../../../runtime/wasm/word-program.ts';
import { foldedProduct, wideProduct } from './integer.ts';
import { PRIMES32, PRIMES64, xxAvalanche } from './xx.ts';

const SECRET =
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
  'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
  'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
  '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e';
const SECRET_BYTES = 192;
const MIXER = 0x9fb21c651e98df25n;

/** The little-endian number at an offset of the secret. */
function secret(offset: number, size = 8): bigint {
  const pairs = SECRET.slice(2 * offset, 2 * (offset + size)).match(/../g) ?? [];
  return BigInt(`0x${pairs.reverse().join('')}`);
}

/** Two neighbouring words of the secret, joined. */
const mask = (offset: number, size = 8): bigint => secret(offset, size) ^ secret(offset + size, size);
const avalanche = (word: Word): Word => word.xorShift(37).mul(0x165667919e3779f9n).xorShift(32);

function keyedProduct(a: Word, b: Word, key: number): Word {
  return foldedProduct(a.xor(secret(key)), b.xor(secret(key + 8)));
}

const mix16 = (at: Word, key: number): Word => keyedProduct(at.load(), at.load(8), key);

function packThree(length: Word): Word {
  const [first, middle, last] = [length.program.start.load(0, 1), length.shr(1).load(0, 1), length.load(-1, 1)];
  return last.or(length.shl(8), first.shl(16), middle.shl(24));
}

/** The eight accumulators after an input of over 240 bytes. */
function accumulate(length: Word): Word[] {
  const p = length.program;
  p.start.store(TABLE, ...Array.from({ length: SECRET_BYTES / 8 }, (_, i) => p.word(secret(8 * i))));
  const initial = [PRIMES32[2], ...PRIMES64.slice(0, 4), PRIMES32[1], PRIMES64[4], PRIMES32[0]];
  const sums = initial.map((prime) => p.variable(prime));
  const addStripe = (at: Word, key: Word) => {
    for (const [i, sum] of sums.entries()) {
      const keyed = at.load(8 * i).xor(key.load(TABLE + 8 * i));
      sum.set(sum.add(at.load(8 * (i ^ 1)), keyed.and(0xffffffff).mul(keyed.shr(32))));
    }
  };
  const scramble = (sum: Word, i: number) => sum.xorShift(47).xor(secret(128 + 8 * i));
  const at = p.variable(0);
  p.forBlocks(at, length.sub(1), 64, () => {
    const key = at.shr(3).and(127);
    addStripe(at, key);
    p.if(key.equals(120), () => {
      for (const [i, sum] of sums.entries()) sum.set(scramble(sum, i).mul(PRIMES32[0]));
    });
  });
  addStripe(length.sub(64), p.word(121));
  return sums;
}

function mergeSums(sums: readonly Word[], initial: Word, key: number): Word {
  return avalanche(initial.add(...[0, 2, 4, 6].map((i) => keyedProduct(sums[i], sums[i + 1], key + 8 * i))));
}

function narrowUpTo8(length: Word): Word {
  const keyed = length.program.start.load(0, 4).shl(32).or(length.load(-4, 4)).xor(mask(8));
  const spread = keyed.xor(keyed.rotl(49), keyed.rotl(24)).mul(MIXER);
  return spread.xor(spread.shr(35).add(length)).mul(MIXER).xorShift(28);
}

function narrowUpTo16(length: Word): Word {
  const [low, high] = [length.program.start.load().xor(mask(24)), length.load(-8).xor(mask(40))];
  return avalanche(length.add(low.swapBytes(), high, foldedProduct(low, high)));
}

/** Visits pairs of 16 bytes from the two ends of up to 128, the innermost first. */
function forOuterPairs(length: Word, visit: (front: Word, back: Word, key: number) => void): void {
  const p = length.program;
  for (const key of [96, 64, 32, 0]) {
    p.if(p.word(key).below(length), () => visit(p.word(key / 2), length.sub(key / 2 + 16), key));
  }
}

/** Visits the whole blocks of 129 to 240 bytes. The variables avalanche after the first 128. */
function forMiddleBlocks(length: Word, size: number, sums: Word[], visit: (at: Word, key: number) => void): void {
  const p = length.program;
  for (let at = 0; at < 128; at += size) visit(p.word(at), at);
  p.assign(sums, sums.map(avalanche));
  for (let at = 128; at + size <= 240; at += size) {
    p.if(p.word(at + size).atMost(length), () => visit(p.word(at), at - 125));
  }
}

export function xxh3With64(length: Word): Word[] {
  const p = length.program;
  const sum = p.variable(length.mul(PRIMES64[0]));
  const upTo128 = () => {
    forOuterPairs(length, (front, back, key) => sum.set(sum.add(mix16(front, key), mix16(back, key + 16))));
    return [avalanche(sum)];
  };
  const upTo240 = () => {
    forMiddleBlocks(length, 16, [sum], (at, key) => sum.set(sum.add(mix16(at, key))));
    return [avalanche(sum.add(mix16(length.sub(16), 119)))];
  };
  return p.upTo(
    length,
    [
      [0, () => [xxAvalanche(p.word(mask(56)))]],
      [3, () => [xxAvalanche(packThree(length).xor(mask(0, 4)))]],
      [8, () => [narrowUpTo8(length)]],
      [16, () => [narrowUpTo16(length)]],
      [128, upTo128],
      [240, upTo240],
    ],
    () => [mergeSums(accumulate(length), sum, 11)],
  );
}

function wideUpTo3(length: Word): Word[] {
  const packed = packThree(length);
  const turned = packed.resize(32).swapBytes().rotl(13).resize(64);
  return [packed.xor(mask(0, 4)), turned.xor(mask(8, 4))].map(xxAvalanche);
}

function wideUpTo8(length: Word): Word[] {
  const keyed = length.load(-4, 4).shl(32).or(length.program.start.load(0, 4)).xor(mask(16));
  const [low, high] = wideProduct(keyed, length.shl(2).add(PRIMES64[0]));
  const top = high.add(low.shl(1));
  return [low.xor(top.shr(3)).xorShift(35).mul(MIXER).xorShift(28), avalanche(top)];
}

function wideUpTo16(length: Word): Word[] {
  const p = length.program;
  const last = length.load(-8);
  const [low, high] = wideProduct(p.start.load().xor(last, mask(32)), p.word(PRIMES64[0]));
  const keyed = last.xor(mask(48));
  const top = high.add(keyed, keyed.and(0xffffffff).mul(PRIMES32[1] - 1n));
  const product = wideProduct(low.add(length.sub(1).shl(54)).xor(top.swapBytes()), p.word(PRIMES64[1]));
  return [product[0], product[1].add(top.mul(PRIMES64[1]))].map(avalanche);
}

export function xxh3With128(length: Word): Word[] {
  const p = length.program;
  const [low, high] = [p.variable(length.mul(PRIMES64[0])), p.variable(0)];
  const mix32 = (first: Word, second: Word, key: number) => {
    low.set(low.add(mix16(first, key)).xor(second.load().add(second.load(8))));
    high.set(high.add(mix16(second, key + 16)).xor(first.load().add(first.load(8))));
  };
  const finish = () => {
    const weighted = low.mul(PRIMES64[0]).add(high.mul(PRIMES64[3]), length.mul(PRIMES64[1]));
    return [avalanche(low.add(high)), p.word(0).sub(avalanche(weighted))];
  };
  const upTo128 = () => {
    forOuterPairs(length, mix32);
    return finish();
  };
  const upTo240 = () => {
    forMiddleBlocks(length, 32, [low, high], (at, key) => mix32(at, at.add(16), key));
    mix32(length.sub(16), length.sub(32), 103);
    return finish();
  };
  const long = () => {
    const sums = accumulate(length);
    return [mergeSums(sums, low, 11), mergeSums(sums, length.mul(PRIMES64[1]).not(), 117)];
  };
  return p.upTo(
    length,
    [
      [0, () => [xxAvalanche(p.word(mask(64))), xxAvalanche(p.word(mask(80)))]],
      [3, () => wideUpTo3(length)],
      [8, () => wideUpTo8(length)],
      [16, () => wideUpTo16(length)],
      [128, upTo128],
      [240, upTo240],
    ],
    long,
  );
}
