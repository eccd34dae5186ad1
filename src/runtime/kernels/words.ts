/** Conversions between a 64-bit value and its two 32-bit words, through one little-endian cell. */
const cell = new ArrayBuffer(8);
const cellWords = new Int32Array(cell);
const cellSigned = new BigInt64Array(cell);
const cellUnsigned = new BigUint64Array(cell);
const cellDouble = new Float64Array(cell);

export function lowWordOf(value: bigint): number {
  cellSigned[0] = value;
  return cellWords[0];
}

export function highWordOf(value: bigint): number {
  cellSigned[0] = value;
  return cellWords[1];
}

export function signedFromWords(low: number, high: number): bigint {
  cellWords[0] = low;
  cellWords[1] = high;
  return cellSigned[0];
}

export function unsignedFromWords(low: number, high: number): bigint {
  cellWords[0] = low;
  cellWords[1] = high;
  return cellUnsigned[0];
}

/** Mixes a float's bits into one word. Every NaN gives the same. */
export function floatDigest(value: number): number {
  if (Number.isNaN(value)) return -1;
  cellDouble[0] = value;
  return cellWords[0] ^ Math.imul(cellWords[1], 0x01000193);
}

/** The high word of the product of two words taken as unsigned. */
export function multiplyHigh(a: number, b: number): number {
  // The double product is within 2^11 of the true one, so removing the exact low word and rounding is exact.
  return (((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / 4294967296 + 0.5) | 0;
}

/** A whole number as a bigint. */
export function toBigInt(value: number): bigint {
  return signedFromWords(value | 0, Math.floor(value / 4294967296) | 0);
}

/** The integer that lies in `width` words from `at`. */
export function wideFromWords(words: Int32Array, at: number, width: number, signed: boolean): bigint {
  let value = (signed ? signedFromWords : unsignedFromWords)(words[at + width - 2], words[at + width - 1]);
  for (let i = width - 4; i >= 0; i -= 2) value = (value << 64n) | unsignedFromWords(words[at + i], words[at + i + 1]);
  return value;
}
