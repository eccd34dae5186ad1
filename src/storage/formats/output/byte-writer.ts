import { writeByteString } from '../../../runtime/bytes.ts';

/** What to write in place of each byte; undefined for those that stand for themselves. */
export interface Escapes {
  readonly flags: Uint8Array;
  readonly texts: readonly (string | undefined)[];
}

export function escapes(replacements: Iterable<readonly [string, string]>): Escapes {
  const flags = new Uint8Array(256);
  const texts: string[] = [];
  for (const [character, text] of replacements) {
    flags[character.charCodeAt(0)] = 1;
    texts[character.charCodeAt(0)] = text;
  }
  return { flags, texts };
}

const FIRST_SIZE = 1 << 12;
const MAX_KEPT_SIZE = 1 << 24;

export class ByteWriter {
  bytes = new Uint8Array(FIRST_SIZE);
  length = 0;

  /** Makes room for this many more bytes, and returns the array to write them to. */
  reserve(size: number): Uint8Array {
    if (this.length + size > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.length + size, this.bytes.length * 2));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    return this.bytes;
  }

  byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** Takes a byte string. */
  text(text: string): void {
    writeByteString(text, this.reserve(text.length), this.length);
    this.length += text.length;
  }

  escapedText(text: string, { flags, texts }: Escapes): void {
    for (let i = 0; i < text.length; i++) {
      const byte = text.charCodeAt(i);
      if (flags[byte]) this.text(texts[byte] as string);
      else this.byte(byte);
    }
  }

  escapedBytes(from: Uint8Array, start: number, end: number, { flags, texts }: Escapes): void {
    let bytes = this.reserve(end - start);
    let at = this.length;
    for (let i = start; i < end; i++) {
      const byte = from[i];
      if (flags[byte] === 0) {
        bytes[at++] = byte;
        continue;
      }
      this.length = at;
      this.text(texts[byte] as string);
      bytes = this.reserve(end - i);
      at = this.length;
    }
    this.length = at;
  }
}

let idle: ByteWriter | undefined;

/** The bytes that a function writes. One buffer serves every call, so its pages are touched only once. */
export function written(write: (out: ByteWriter) => void): Uint8Array {
  const out = idle ?? new ByteWriter();
  idle = undefined;
  out.length = 0;
  write(out);
  if (out.bytes.length <= MAX_KEPT_SIZE) idle = out;
  return out.bytes.slice(0, out.length);
}
