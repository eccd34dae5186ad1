import { writeByteString } from '../bytes.ts';

/** Room for one string that a row computes, valid until the same place in the code runs again. */
export class Scratch {
  bytes = new Uint8Array(256);

  /** An array of at least `size` bytes, with arbitrary contents. */
  reserve(size: number): Uint8Array {
    if (size > this.bytes.length) this.bytes = new Uint8Array(Math.max(size, this.bytes.length * 2));
    return this.bytes;
  }

  /** An array that starts with the byte string. */
  hold(text: string): Uint8Array {
    const bytes = this.reserve(text.length);
    writeByteString(text, bytes, 0);
    return bytes;
  }
}
