/** The characters of a byte string, which need not be valid UTF-8. */
import { bytesOf, decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { isContinuation, sequenceLength } from '../../runtime/kernels/utf8.ts';
import { wellFormedEnd } from './code-points.ts';

const NOT_ASCII = /[\x80-\xff]/;

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

/** Changes the text of each well-formed run, and keeps the bytes between the runs. */
export function mapText(text: string, change: (decoded: string) => string): string {
  const decoded = decodeUtf8(text);
  if (!decoded.includes('\ufffd')) return encodeUtf8(change(decoded));
  const bytes = bytesOf(text);
  let changed = '';
  for (let start = 0; start < text.length; ) {
    const end = wellFormedEnd(bytes, start, text.length);
    changed += encodeUtf8(change(decodeUtf8(text.slice(start, end)))) + text.charAt(end);
    start = end + 1;
  }
  return changed;
}

/** What a function counts in: bytes, or characters. */
export interface Unit {
  /** What ends the function's name. */
  readonly suffix: '' | 'UTF8';
  readonly plural: string;
  count(text: string): number;
  /** How many bytes the first `count` units take; the whole length if there are fewer. */
  span(text: string, count: number): number;
}

export const BYTES: Unit = {
  suffix: '',
  plural: 'bytes',
  count: (text) => text.length,
  span: (text, count) => Math.min(count, text.length),
};

/** A character is any byte that does not continue another, with those that follow it. */
export const CHARACTERS: Unit = {
  suffix: 'UTF8',
  plural: 'characters',
  count(text) {
    let count = 0;
    for (let i = 0; i < text.length; i++) if (!isContinuation(text.charCodeAt(i))) count++;
    return count;
  },
  span(text, count) {
    if (count === 0) return 0;
    let seen = 0;
    for (let i = 0; i < text.length; i++) if (!isContinuation(text.charCodeAt(i)) && seen++ === count) return i;
    return text.length;
  },
};

export const UNITS = [BYTES, CHARACTERS];

/** Steps forward by the length that each first byte announces. On malformed text this differs from `span`. */
export function stepForward(text: string, from: number, count: number): number {
  let at = from;
  for (let i = 0; i < count && at < text.length; i++) at += sequenceLength(text.charCodeAt(at));
  return Math.min(at, text.length);
}

/** The characters that `stepForward` steps over. */
export function sequencesOf(text: string): string[] {
  const sequences: string[] = [];
  for (let at = 0; at < text.length; ) {
    const start = at;
    at = stepForward(text, at, 1);
    sequences.push(text.slice(start, at));
  }
  return sequences;
}
