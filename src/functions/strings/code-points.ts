/** Well-formed UTF-8 in stretches of bytes: no overlong form, no surrogate, nothing past U+10FFFF. */
import { byteString } from '../../runtime/bytes.ts';
import { isContinuation, sequenceLength } from '../../runtime/kernels/utf8.ts';

export const MAX_CODE_POINT = 0x10ffff;

export const isSurrogate = (point: number): boolean => point >>> 11 === 0x1b;

export function encodedLength(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** The code point that begins at `at`, or -1 if the bytes there are malformed. */
export function codePointAt(bytes: Uint8Array, at: number, end: number): number {
  const first = bytes[at];
  if (first < 0x80) return first;
  // The commonest case, where no first byte in this range can be overlong or a surrogate.
  if (first >= 0xc2 && first < 0xe0 && at + 1 < end && isContinuation(bytes[at + 1])) {
    return ((first & 0x1f) << 6) | (bytes[at + 1] & 0x3f);
  }
  const length = sequenceLength(first);
  if (length === 1 || at + length > end) return -1;
  let point = first & (0x7f >> length);
  for (let i = at + 1; i < at + length; i++) {
    if (!isContinuation(bytes[i])) return -1;
    point = (point << 6) | (bytes[i] & 0x3f);
  }
  return encodedLength(point) !== length || point > MAX_CODE_POINT || isSurrogate(point) ? -1 : point;
}

/** Gives the position after what it wrote. */
export function writeCodePoint(point: number, into: Uint8Array, at: number): number {
  const length = encodedLength(point);
  let rest = point;
  for (let i = at + length - 1; i > at; i--, rest >>= 6) into[i] = 0x80 | (rest & 0x3f);
  into[at] = length === 1 ? rest : (0xf00 >> length) | rest;
  return at + length;
}

/** As a byte string. */
export function encodeCodePoint(point: number): string {
  const bytes = new Uint8Array(4);
  return byteString(bytes, 0, writeCodePoint(point, bytes, 0));
}

/** Where the first malformed sequence begins; `end` if there is none. */
export function wellFormedEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const point = codePointAt(bytes, at, end);
    if (point < 0) break;
    at += encodedLength(point);
  }
  return at;
}
