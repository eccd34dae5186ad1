export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const DOUBLE_QUOTE = 0x22;
export const SINGLE_QUOTE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

/** Whether the bytes from `start` to `end` are exactly those of the word. */
export function spells(bytes: Uint8Array, start: number, end: number, word: Uint8Array): boolean {
  if (end - start !== word.length) return false;
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word[i]) return false;
  return true;
}

/** The same bytes with the native searches of a Buffer. */
export function searchable(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function countLines(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let count = 0;
  let at = 0;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    // Four bytes at once: `found` has a 1 in each byte that is a line feed, and the product adds those up.
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const found = (~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | 0 | word) >>> 7) & 0x01010101;
    count += Math.imul(found, 0x01010101) >>> 24;
  }
  for (; at < bytes.length; at++) count += +(bytes[at] === LF);
  return count;
}
