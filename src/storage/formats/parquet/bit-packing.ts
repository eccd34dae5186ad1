/** The RLE and bit-packed hybrid, in which levels and dictionary codes are stored. */
import { viewOf } from '../../compression/lz77.ts';
import { damaged } from '../columnar/damage.ts';

/** A position in a page. */
export class PageCursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Steps over some bytes, and returns where they start. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.bytes.length - this.at)) damaged('a page ends too early');
    this.at += length;
    return this.at - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** Some bytes behind their length in four. */
  takePrefixed(): PageCursor {
    return new PageCursor(this.take(this.view.getInt32(this.skip(4), true)));
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** A varint of up to 31 bits. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 32; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80 && value >= 0) return value;
    }
    return damaged('a count is too large');
  }
}

/** The widest value that one unaligned 32-bit read always covers. */
const ONE_READ = 25;

/** Up to 32 bits, the lowest first, starting `bit` bits after byte `start`. */
export function bitsAt({ bytes, view }: PageCursor, start: number, bit: number, width: number): number {
  if (width === 0) return 0;
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  let value = 0;
  if (at + 4 <= bytes.length) value = view.getInt32(at, true) >>> shift;
  else for (let i = at; i < bytes.length; i++) value |= (bytes[i] << (8 * (i - at))) >>> shift;
  if (shift + width > 32) value |= bytes[at + 4] << (32 - shift);
  return (value & (-1 >>> (32 - width))) | 0;
}

export function unpackBits(page: PageCursor, width: number, into: Int32Array, from: number, to: number): void {
  const { view } = page;
  const start = page.skip(Math.ceil(((to - from) * width) / 8));
  let bit = 0;
  let i = from;
  if (width > 0 && width <= ONE_READ) {
    const mask = (1 << width) - 1;
    const safe = Math.min(to, from + Math.floor(((view.byteLength - start - 4) * 8) / width)) | 0;
    for (; i < safe; i++, bit += width) into[i] = (view.getInt32(start + (bit >>> 3), true) >>> (bit & 7)) & mask;
  }
  for (; i < to; i++, bit += width) into[i] = bitsAt(page, start, bit, width);
}

/** Fills the array from runs: each is groups of eight packed values, or one value repeated. */
export function readHybrid(page: PageCursor, width: number, into: Int32Array): void {
  if (width > 32) damaged('values are wider than 32 bits');
  const valueSize = (width + 7) >> 3;
  for (let at = 0; at < into.length; ) {
    const header = page.varint();
    const end = Math.min(into.length, at + (header >> 1) * (header & 1 ? 8 : 1)) | 0;
    if (header & 1) unpackBits(page, width, into, at, end);
    else {
      const value = bitsAt(page, page.skip(valueSize), 0, width);
      for (let i = at; i < end; i++) into[i] = value;
    }
    at = end;
  }
}

/** Whether the next run repeats the value at least `count` times. It does not move the cursor. */
export function startsWithRun(page: PageCursor, value: number, count: number): boolean {
  const start = page.at;
  const header = page.varint();
  const found = (header & 1) === 0 && header >> 1 >= count && page.bytes[page.at] === value;
  page.at = start;
  return found;
}
