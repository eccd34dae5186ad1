/** SHA-1 and SHA-2, from FIPS 180-4. A shortened digest is the first bytes of the words given here. */
import type { Bits, Word } from '../../../runtime/wasm/word-program.ts';
import { addStates, COUNTING_STATE, choice, majority, merkleDamgard, parity } from './merkle-damgard.ts';

const SHA1_ROUNDS = [
  [choice, 0x5a827999],
  [parity, 0x6ed9eba1],
  [majority, 0x8f1bbcdc],
  [parity, 0xca62c1d6],
] as const;

function compressSha1(state: readonly Word[], block: readonly Word[]): Word[] {
  const words = [...block];
  let [a, b, c, d, e] = state;
  for (let t = 0; t < 80; t++) {
    words[t] ??= words[t - 3].xor(words[t - 8], words[t - 14], words[t - 16]).rotl(1);
    const [mix, constant] = SHA1_ROUNDS[Math.floor(t / 20)];
    [a, b, c, d, e] = [e.add(words[t], constant, mix(b, c, d), a.rotl(5)), a, b.rotl(30), c, d];
  }
  return addStates(state, [a, b, c, d, e]);
}

export const sha1 = (length: Word): Word[] =>
  merkleDamgard(length, { bits: 32, bigEndian: true, initial: COUNTING_STATE, compress: compressSha1 });

/** The first 64 bits after the point of the square or cube roots of the first primes. */
function rootsOfPrimes(count: number, degree: bigint): bigint[] {
  const primes: number[] = [];
  for (let n = 2; primes.length < count; n++) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  return primes.map((prime) => {
    const scaled = BigInt(prime) << (64n * degree);
    // Newton's method on integers falls to the root from above.
    const improve = (root: bigint) => ((degree - 1n) * root + scaled / root ** (degree - 1n)) / degree;
    let root = 8n << 64n;
    while (improve(root) < root) root = improve(root);
    return BigInt.asUintN(64, root);
  });
}

/** The rotations of the four functions that the standard calls sigma. In `early` and `late` the last is a shift. */
const SHA2_SHAPES = {
  32: { steps: 64, onA: [2, 13, 22], onE: [6, 11, 25], early: [7, 18, 3], late: [17, 19, 10] },
  64: { steps: 80, onA: [28, 34, 39], onE: [14, 18, 41], early: [1, 8, 7], late: [19, 61, 6] },
};

function sha2(bits: Bits, initial: () => readonly bigint[]): (length: Word) => Word[] {
  const { steps, onA, onE, early, late } = SHA2_SHAPES[bits];
  const stir = (word: Word, [x, y, z]: number[]) => word.rotr(x).xor(word.rotr(y), word.rotr(z));
  const spread = (word: Word, [x, y, z]: number[]) => word.rotr(x).xor(word.rotr(y), word.shr(z));
  function compress(state: readonly Word[], block: readonly Word[]): Word[] {
    const words = [...block];
    let [a, b, c, d, e, f, g, h] = state;
    for (const [t, root] of rootsOfPrimes(steps, 3n).entries()) {
      words[t] ??= words[t - 16].add(spread(words[t - 15], early), words[t - 7], spread(words[t - 2], late));
      const sum = h.add(words[t], root >> BigInt(64 - bits), choice(e, f, g), stir(e, onE));
      [a, b, c, d, e, f, g, h] = [sum.add(majority(a, b, c), stir(a, onA)), a, b, c, d.add(sum), e, f, g];
    }
    return addStates(state, [a, b, c, d, e, f, g, h]);
  }
  return (length) => merkleDamgard(length, { bits, bigEndian: true, initial: initial(), compress });
}

const firstRoots = () => rootsOfPrimes(8, 2n);
const nextRoots = () => rootsOfPrimes(16, 2n).slice(8);

export const sha224 = sha2(32, nextRoots);
export const sha256 = sha2(32, () => firstRoots().map((root) => root >> 32n));
export const sha384 = sha2(64, nextRoots);
export const sha512 = sha2(64, firstRoots);
export const sha512To224 = sha2(64, () => [
  0x8c3d37c819544da2n,
  0x73e1996689dcd4d6n,
  0x1dfab7ae32ff9c82n,
  0x679dd514582f9fcfn,
  0x0f6d2b697bd44da8n,
  0x77e36f7304c48942n,
  0x3f9d85a86a1d36c8n,
  0x1112e6ad91d692a1n,
]);
export const sha512To256 = sha2(64, () => [
  0x22312194fc2bf72cn,
  0x9f555fa3c84c64c2n,
  0x2393b86b6f53b151n,
  0x963877195940eabdn,
  0x96283ee2a88effe3n,
  0xbe5e1e2553863992n,
  0x2b0199fc2c85b8aan,
  0x0eb72ddc81c52ca2n,
]);
