/** bzip2 is a stream of bits, the highest of each byte first. Both classes move up to 24 at a time. */
import { damaged } from '../stream-codec.ts';

export class BitReader {
  position: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, position: number) {
    this.#bytes = bytes;
    this.position = position;
  }

  /** Bits past the end are 0. */
  peek(count: number): number {
    const bytes = this.#bytes;
    const at = this.position >> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return (word << (this.position & 7)) >>> (32 - count);
  }

  skip(count: number): void {
    this.position += count;
    if (this.position > this.#bytes.length * 8) damaged('unexpected end of file');
  }

  read(count: number): number {
    const value = this.peek(count);
    this.skip(count);
    return value;
  }

  readWord(): number {
    return (this.read(16) << 16) | this.read(16);
  }
}

export class BitWriter {
  readonly #bytes: Uint8Array;
  #length = 0;
  #pending = 0;
  #pendingCount = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  write(count: number, value: number): void {
    this.#pending = (this.#pending << count) | value;
    this.#pendingCount += count;
    while (this.#pendingCount >= 8) {
      this.#pendingCount -= 8;
      this.#bytes[this.#length++] = this.#pending >> this.#pendingCount;
    }
  }

  writeWord(word: number): void {
    this.write(16, word >>> 16);
    this.write(16, word & 0xffff);
  }

  /** The whole bytes written since the last call. */
  take(): Uint8Array {
    const taken = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return taken;
  }
}
