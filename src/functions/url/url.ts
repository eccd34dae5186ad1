/** A URL as it lies in a column, and the ASCII that divides it. */
const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;

export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const COLON = 0x3a;
export const EQUALS = 0x3d;
export const QUESTION_MARK = 0x3f;
export const AT_SIGN = 0x40;

export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
export const isLetter = (byte: number): boolean => (byte | 32) >= 0x61 && (byte | 32) <= 0x7a;

/** The URL lies from `start` to `end`, and the part that was last looked for from `from` to `to`. */
export class Url {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  from = 0;
  to = 0;
  private view: DataView = new DataView(this.bytes.buffer);

  /** Nothing is selected at first. */
  open(bytes: Uint8Array, start: number, end: number): this {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.start = start;
    this.end = end;
    this.selectNothing();
    return this;
  }

  select(from: number, to: number): void {
    this.from = from;
    this.to = to;
  }

  selectNothing(): void {
    this.select(this.end, this.end);
  }

  has(at: number, byte: number): boolean {
    return at < this.end && this.bytes[at] === byte;
  }

  /** Copies four bytes at a time, and returns the place after them. */
  copy(from: number, to: number, into: DataView, place: number): number {
    const { view, bytes } = this;
    let at = from;
    let size = place;
    for (; at + 4 <= to; at += 4, size += 4) into.setInt32(size, view.getInt32(at, true), true);
    while (at < to) into.setUint8(size++, bytes[at++]);
    return size;
  }

  /** The first place from `from` on that holds either byte, or else the end. Reads four bytes at a time. */
  find(from: number, one: number, other: number): number {
    const { view, bytes, end } = this;
    const ones = Math.imul(one, EACH_BYTE);
    const others = Math.imul(other, EACH_BYTE);
    let at = from;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      const a = word ^ ones;
      const b = word ^ others;
      // Only a zero byte turns its top bit on by losing one, and the lowest such bit owes nothing to a borrow.
      const hits = (((a - EACH_BYTE) & ~a) | ((b - EACH_BYTE) & ~b)) & TOP_BITS;
      if (hits !== 0) return at + ((31 - Math.clz32(hits ^ ((hits - 1) & hits))) >> 3);
    }
    for (; at < end; at++) if (bytes[at] === one || bytes[at] === other) return at;
    return end;
  }
}

/** Selects a part of a URL that has just been opened, if it has that part. */
export type Part = (url: Url) => void;
