/** A decoder's output, of which the latest bytes stay for matches to copy from. */
export class History {
  bytes: Uint8Array;
  length = 0;
  readonly #reach: number;

  /** `reach` is how far back a match may lie. Memory is taken only as output arrives. */
  constructor(reach: number, bytes = new Uint8Array(0) as Uint8Array) {
    this.#reach = reach;
    this.bytes = bytes;
  }

  /** Makes room for `size` more bytes. */
  reserve(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    // LZMA reads the low four bits of a position, so bytes move by a multiple of 16.
    const dropped = Math.max(0, this.length - this.#reach) & ~15;
    const kept = this.length - dropped;
    const needed = kept + Math.max(size * 2, Math.min(kept, this.#reach >>> 1));
    if (needed <= this.bytes.length) this.bytes.copyWithin(0, dropped, this.length);
    else {
      const larger = new Uint8Array(needed + 16);
      larger.set(this.bytes.subarray(dropped, this.length));
      this.bytes = larger;
    }
    this.length = kept;
  }

  /** Accepts the bytes that a decoder wrote up to `end`, and shows them until the next call of `reserve`. */
  extendTo(end: number): Uint8Array {
    const start = this.length;
    this.length = end;
    return this.bytes.subarray(start, end);
  }

  append(bytes: Uint8Array): Uint8Array {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    return this.extendTo(this.length + bytes.length);
  }
}
