/** xxHash with a seed of 0: LZ4 checks its frames with the 32-bit one, and Zstandard with half of the 64-bit one. */
import { viewOf } from './lz77.ts';

/** Hashes whole stripes as they come, and keeps the bytes after the last one. */
abstract class StripedHash {
  protected total = 0;
  readonly #stripe: Uint8Array;

  constructor(stripeSize: number) {
    this.#stripe = new Uint8Array(stripeSize);
  }

  protected abstract mix(stripes: DataView): void;
  /** The low 32 bits. */
  abstract digest(): number;

  update(bytes: Uint8Array): this {
    const size = this.#stripe.length;
    const kept = this.total % size;
    const head = Math.min((size - kept) % size, bytes.length);
    this.#stripe.set(bytes.subarray(0, head), kept);
    if (kept + head === size) this.mix(viewOf(this.#stripe));
    const end = bytes.length - ((bytes.length - head) % size);
    this.mix(viewOf(bytes.subarray(head, end)));
    this.#stripe.set(bytes.subarray(end));
    this.total += bytes.length;
    return this;
  }

  protected get tail(): DataView {
    return viewOf(this.#stripe.subarray(0, this.total % this.#stripe.length));
  }
}

const [A1, A2, A3, A4, A5] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1].map((prime) => prime | 0);
const rotate32 = (value: number, bits: number) => (value << bits) | (value >>> (32 - bits));

export class XxHash32 extends StripedHash {
  readonly #lanes = Int32Array.of(A1 + A2, A2, 0, -A1);

  constructor() {
    super(16);
  }

  protected mix(stripes: DataView): void {
    const lanes = this.#lanes;
    for (let at = 0, end = stripes.byteLength; at < end; at += 4) {
      const lane = (at >> 2) & 3;
      lanes[lane] = Math.imul(rotate32((lanes[lane] + Math.imul(stripes.getInt32(at, true), A2)) | 0, 13), A1);
    }
  }

  digest(): number {
    const { tail, total } = this;
    const merged = [1, 7, 12, 18].reduce((sum, bits, lane) => sum + rotate32(this.#lanes[lane], bits), 0);
    let hash = ((total >= 16 ? merged : A5) + total) | 0;
    let at = 0;
    for (; at + 4 <= tail.byteLength; at += 4) {
      hash = Math.imul(rotate32((hash + Math.imul(tail.getInt32(at, true), A3)) | 0, 17), A4);
    }
    for (; at < tail.byteLength; at++)
      hash = Math.imul(rotate32((hash + Math.imul(tail.getUint8(at), A5)) | 0, 11), A1);
    hash = Math.imul(hash ^ (hash >>> 15), A2);
    hash = Math.imul(hash ^ (hash >>> 13), A3);
    return (hash ^ (hash >>> 16)) >>> 0;
  }
}

const B1 = 0x9e3779b185ebca87n;
const B2 = 0xc2b2ae3d27d4eb4fn;
const B3 = 0x165667b19e3779f9n;
const B4 = 0x85ebca77c2b2ae63n;
const B5 = 0x27d4eb2f165667c5n;
const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate64 = (value: bigint, bits: bigint) => wrap(value << bits) | (value >> (64n - bits));
const scramble = (value: bigint) => wrap(rotate64(wrap(value * B2), 31n) * B1);

/** The top half of the product of two 32-bit words, each taken as unsigned. */
function highProduct(a: number, b: number): number {
  const middle = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const other = (Math.imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (middle >>> 16) + (other >>> 16)) | 0;
}

const [B1_LOW, B1_HIGH, B2_LOW, B2_HIGH] = new Int32Array(BigUint64Array.of(B1, B2).buffer);

export class XxHash64 extends StripedHash {
  readonly #lanes = BigUint64Array.of(B1 + B2, B2, 0n, -B1);

  constructor() {
    super(32);
  }

  /** lane = rotate(lane + value * B2, 31) * B1, on pairs of words: shifting a bigint allocates. */
  protected mix(stripes: DataView): void {
    const words = new Int32Array(this.#lanes.buffer);
    for (let at = 0, end = stripes.byteLength; at < end; at += 8) {
      const lane = (at >> 2) & 6;
      const value = stripes.getInt32(at, true);
      const cross = Math.imul(value, B2_HIGH) + Math.imul(stripes.getInt32(at + 4, true), B2_LOW);
      const sumLow = (words[lane] + Math.imul(value, B2_LOW)) | 0;
      const carry = +(sumLow >>> 0 < words[lane] >>> 0);
      const sumHigh = (words[lane + 1] + highProduct(value, B2_LOW) + cross + carry) | 0;
      const low = (sumLow << 31) | (sumHigh >>> 1);
      const high = (sumHigh << 31) | (sumLow >>> 1);
      words[lane] = Math.imul(low, B1_LOW);
      words[lane + 1] = highProduct(low, B1_LOW) + Math.imul(low, B1_HIGH) + Math.imul(high, B1_LOW);
    }
  }

  digest(): number {
    const { tail, total } = this;
    let hash = B5;
    if (total >= 32) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, lane) => sum + rotate64(this.#lanes[lane], bits), 0n);
      for (const lane of this.#lanes) hash = (hash ^ scramble(lane)) * B1 + B4;
    }
    hash = wrap(hash + BigInt(total));
    let at = 0;
    for (; at + 8 <= tail.byteLength; at += 8) {
      hash = wrap(rotate64(hash ^ scramble(tail.getBigUint64(at, true)), 27n) * B1 + B4);
    }
    for (; at + 4 <= tail.byteLength; at += 4) {
      hash = wrap(rotate64(hash ^ wrap(BigInt(tail.getUint32(at, true)) * B1), 23n) * B2 + B3);
    }
    for (; at < tail.byteLength; at++) hash = wrap(rotate64(hash ^ wrap(BigInt(tail.getUint8(at)) * B5), 11n) * B1);
    hash = wrap((hash ^ (hash >> 33n)) * B2);
    hash = wrap((hash ^ (hash >> 29n)) * B3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
