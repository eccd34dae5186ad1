/** Mixers of one word. */
import type { Word } from '../../../runtime/wasm/word-program.ts';

/** The last step of the 64-bit MurmurHash3. */
export function avalanche64(word: Word): Word {
  return word.xorShift(33).mul(0xff51afd7ed558ccdn).xorShift(33).mul(0xc4ceb9fe1a85ec53n).xorShift(33);
}

export const intHash64 = (word: Word): Word => avalanche64(word.xor(0x4cf2d2baae6da887n));

export const INT_HASH_32_SALT = 0x75d9543de018bf45n;

/** Thomas Wang's mixer of 64 bits to 32, salted, and with rotations where he shifts right. */
export function intHash32(word: Word): Word {
  const stir = (value: Word, count: number) => value.xor(value.rotr(count));
  const salted = word.resize(64).xor(INT_HASH_32_SALT);
  const first = stir(salted.shl(18).add(salted.not()), 31);
  return stir(stir(first.mul(21), 11).mul(65), 22).resize(32);
}

/** The low and high halves of a product of 64-bit words. */
export function wideProduct(a: Word, b: Word): [low: Word, high: Word] {
  const half = (word: Word) => word.and(0xffffffff);
  const [aLow, aHigh, bLow, bHigh] = [half(a), a.shr(32), half(b), b.shr(32)];
  const middle = aHigh.mul(bLow).add(aLow.mul(bLow).shr(32));
  const other = aLow.mul(bHigh).add(half(middle));
  return [a.mul(b), aHigh.mul(bHigh).add(middle.shr(32), other.shr(32))];
}

export function foldedProduct(a: Word, b: Word): Word {
  const [low, high] = wideProduct(a, b);
  return low.xor(high);
}
