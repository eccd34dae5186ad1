/** The numbers and strings of ClickHouse's binary formats. A varint has seven bits a byte, the lowest first. */
import { byteString, copyBytes, decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';
import type { ByteQueue } from '../../byte-queue.ts';
import type { ByteSource } from '../../byte-source.ts';
import { damaged, truncated } from '../columnar/damage.ts';
import type { ByteWriter } from '../output/byte-writer.ts';

const MAX_VARINT_SIZE = 10;
/** For names and types. */
const MAX_TEXT_SIZE = 1 << 24;

/**
 * Reads data that may not all have arrived. It yields how many bytes it needs from the start of its cursor, and goes on
 * once the cursor has that many. It never asks for more than it will use, so it suits a connection too.
 */
export type Scan<Result> = Generator<number, Result, void>;

export class WireCursor {
  bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** If the bytes end first, `at` is left beyond them and the result means nothing. */
  varint(): number {
    const first = this.bytes[this.at++] | 0;
    if (first < 0x80) return first;
    let value = first & 0x7f;
    for (let i = 1, scale = 0x80; i < MAX_VARINT_SIZE; i++, scale *= 0x80) {
      const byte = this.bytes[this.at++] | 0;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    return damaged('a number is too long');
  }

  take(size: number): Uint8Array {
    this.at += size;
    return this.at <= this.bytes.length ? this.bytes.subarray(this.at - size, this.at) : truncated();
  }

  /** Eight bytes; exact below 2 ** 53. */
  long(): number {
    return this.take(8).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  *expect(size: number): Scan<void> {
    if (this.at + size > this.bytes.length) yield this.at + size;
  }

  *scanVarint(): Scan<number> {
    for (const start = this.at; ; this.at = start) {
      const value = this.varint();
      if (this.at <= this.bytes.length) return value;
      yield this.bytes.length + 1;
    }
  }

  *scanText(): Scan<string> {
    const size = yield* this.scanVarint();
    if (size > MAX_TEXT_SIZE) damaged('a name is too long');
    yield* this.expect(size);
    return decodeUtf8(byteString(this.take(size)));
  }
}

const FIRST_PEEK = 1 << 16;

/** Scans the start of a source or queue, of which nothing is taken. It reads ahead, so that few bytes are copied twice. */
export async function scanStart<Result>(
  input: ByteSource | ByteQueue,
  scan: (cursor: WireCursor) => Scan<Result>,
): Promise<{ result: Result; size: number }> {
  const cursor = new WireCursor(new Uint8Array(0));
  const steps = scan(cursor);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return { result: step.value, size: cursor.at };
    const ahead = cursor.bytes.length === 0 ? 0 : Math.max(FIRST_PEEK, cursor.bytes.length * 2);
    cursor.bytes = await input.peek(Math.max(step.value, ahead));
    if (cursor.bytes.length < step.value) truncated();
  }
}

export function writeVarint(out: ByteWriter, value: number): void {
  const bytes = out.reserve(MAX_VARINT_SIZE);
  let rest = value;
  for (; rest > 0x7f; rest = Math.floor(rest / 0x80)) bytes[out.length++] = rest | 0x80;
  bytes[out.length++] = rest;
}

export function writeBytes(out: ByteWriter, bytes: Uint8Array, start = 0, end = bytes.length): void {
  copyBytes(bytes, start, end, out.reserve(end - start), out.length);
  out.length += end - start;
}

export function writeString(out: ByteWriter, bytes: Uint8Array, start: number, end: number): void {
  writeVarint(out, end - start);
  writeBytes(out, bytes, start, end);
}

export function writeText(out: ByteWriter, text: string): void {
  const encoded = encodeUtf8(text);
  writeVarint(out, encoded.length);
  out.text(encoded);
}
