/** Writes bits in less room the more probable they are. */
export class RangeEncoder {
  length = 0;
  readonly #probabilities: Uint16Array;
  readonly #bytes: Uint8Array;
  /** Both are below 2 ** 32, and are kept as doubles so that a carry shows. */
  #low = 0;
  #range = 0xffffffff;

  constructor(probabilities: Uint16Array, capacity: number) {
    this.#probabilities = probabilities;
    this.#bytes = new Uint8Array(capacity);
    // The first byte is always 0.
    this.length = 1;
  }

  bit(place: number, bit: number): void {
    const probability = this.#probabilities[place];
    const bound = (this.#range >>> 11) * probability;
    this.#probabilities[place] = probability + (bit ? -(probability >> 5) : (2048 - probability) >> 5);
    if (bit) this.#narrow(bound, this.#range - bound);
    else this.#narrow(0, bound);
  }

  evenBits(value: number, count: number): void {
    for (let i = count - 1; i >= 0; i--) {
      const half = this.#range >>> 1;
      this.#narrow((value >> i) & 1 ? half : 0, half);
    }
  }

  tree(root: number, bits: number, value: number): void {
    for (let i = bits - 1; i >= 0; i--) this.bit(root + (((1 << bits) | value) >> (i + 1)), (value >> i) & 1);
  }

  /** The lowest bit comes first. */
  reversedTree(root: number, bits: number, value: number): void {
    for (let i = 0, node = 1; i < bits; i++) {
      const bit = (value >> i) & 1;
      this.bit(root + node, bit);
      node = (node << 1) | bit;
    }
  }

  finish(): Uint8Array {
    for (let i = 0; i < 4; i++) this.#shift();
    return this.#bytes.subarray(0, this.length);
  }

  #narrow(skipped: number, range: number): void {
    this.#low += skipped;
    if (this.#low > 0xffffffff) {
      this.#low >>>= 0;
      for (let at = this.length - 1; this.#bytes[at]++ === 255; ) at--;
    }
    this.#range = range;
    if (range >= 1 << 24) return;
    this.#range = range * 256;
    this.#shift();
  }

  #shift(): void {
    this.#bytes[this.length++] = this.#low >>> 24;
    this.#low = (this.#low << 8) >>> 0;
  }
}
