import { byteString } from '../../../runtime/bytes.ts';
import { unescapeString } from '../../../runtime/text/unquote.ts';
import { BACKSLASH, DOUBLE_QUOTE, SINGLE_QUOTE } from './ascii.ts';
import type { Spelling } from './cells.ts';
import { DataError } from './data-error.ts';

export const CSV_SPELLING: Spelling = {
  json: false,
  family: 'csv',
  escapesComposites: true,
  unescape(bytes, start, end, into, from) {
    let at = from;
    for (let i = start; i < end; i += bytes[i] === DOUBLE_QUOTE ? 2 : 1) into[at++] = bytes[i];
    return at;
  },
};

const LETTER_X = 0x78;
const LETTER_U = 0x75;

/** What a backslash and each byte stand for. */
const SQL_ESCAPES: string[] = [];

function hexAt(bytes: Uint8Array, start: number, count: number, end: number): number {
  let value = start + count <= end ? 0 : Number.NaN;
  for (let i = start; i < start + count; i++) {
    const letter = (bytes[i] | 0x20) - 0x61;
    const digit = bytes[i] - 0x30;
    value = value * 16 + (digit >= 0 && digit <= 9 ? digit : letter >= 0 && letter < 6 ? letter + 10 : Number.NaN);
  }
  return value;
}

/** `doubled` is a byte that stands for itself when it comes twice, or -1. */
const backslashSpelling = (doubled: number): Spelling => ({
  json: false,
  escapesComposites: false,
  unescape(bytes, start, end, into, from) {
    let at = from;
    for (let i = start; i < end; ) {
      const byte = bytes[i++];
      if (byte === doubled) i++;
      if (byte !== BACKSLASH || i === end) into[at++] = byte;
      else if (bytes[i] === LETTER_X && hexAt(bytes, i + 1, 2, end) >= 0) {
        into[at++] = hexAt(bytes, i + 1, 2, end);
        i += 3;
      } else {
        const next = bytes[i++];
        SQL_ESCAPES[next] ??= unescapeString(String.fromCharCode(BACKSLASH, next));
        const text = SQL_ESCAPES[next];
        for (let j = 0; j < text.length; j++) into[at++] = text.charCodeAt(j);
      }
    }
    return at;
  },
});

export const TSV_SPELLING: Spelling = { ...backslashSpelling(-1), family: 'tsv' };
/** The Values format, and the strings inside an array in any format but JSON. */
export const LITERAL_SPELLING = backslashSpelling(SINGLE_QUOTE);

const JSON_ESCAPES = new Map(
  [...'b\bf\fn\nr\rt\t'.matchAll(/../gs)].map(([pair]) => [pair.charCodeAt(0), pair.charCodeAt(1)]),
);

export const JSON_SPELLING: Spelling = {
  json: true,
  escapesComposites: false,
  unescape(bytes, start, end, into, from) {
    let at = from;
    for (let i = start; i < end; ) {
      if (bytes[i] !== BACKSLASH) into[at++] = bytes[i++];
      else if (bytes[i + 1] !== LETTER_U) {
        into[at++] = JSON_ESCAPES.get(bytes[i + 1]) ?? bytes[i + 1];
        i += 2;
      } else {
        const point = codePointAt(bytes, i, end);
        at = writeUtf8(point, into, at);
        i += point > 0xffff ? 12 : 6;
      }
    }
    return at;
  },
};

/** Every value is a JSON string, which holds its text as the other formats spell it. */
export const JSON_STRINGS_SPELLING: Spelling = { ...JSON_SPELLING, json: false, escapesComposites: true };

/** Reads `\uXXXX`, or two of them that are a surrogate pair. */
function codePointAt(bytes: Uint8Array, at: number, end: number): number {
  const unit = hexAt(bytes, at + 2, 4, end);
  if (unit < 0xd800 || unit >= 0xdc00) return unit;
  const low = bytes[at + 6] === BACKSLASH && bytes[at + 7] === LETTER_U ? hexAt(bytes, at + 8, 4, end) : 0;
  if (unit >= 0xd800 && low >= 0xdc00 && low < 0xe000) return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
  const text = byteString(bytes, at, Math.min(end, at + 6));
  throw new DataError('CANNOT_PARSE_ESCAPE_SEQUENCE', at, `the escape ${text} is not a whole character`);
}

function writeUtf8(point: number, into: Uint8Array, at: number): number {
  const following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  into[at] = following === 0 ? point : (0xff80 >> following) | (point >> (6 * following));
  for (let i = 1; i <= following; i++) into[at + i] = 0x80 | ((point >> (6 * (following - i))) & 0x3f);
  return at + following + 1;
}
