/** The character sets that hold all of Unicode. */
import { byteString, bytesOf, decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { isSurrogate, MAX_CODE_POINT } from './code-points.ts';

/** Between byte strings and ordinary text. What is malformed is decoded as U+FFFD. */
export interface Charset {
  decode(bytes: string): string;
  /** Unset for one that can only be read. */
  encode?(text: string): string;
}

const BYTE_ORDER_MARK = '\ufeff';

export function platformDecoder(label: string): Charset['decode'] {
  const decoder = new TextDecoder(label, { ignoreBOM: true });
  // Unless it is streaming, Node.js 20 reads Windows-1252 as Latin-1.
  return (bytes) => decoder.decode(bytesOf(bytes), { stream: true }) + decoder.decode();
}

function utf16(littleEndian: boolean): Required<Charset> {
  return {
    decode: platformDecoder(littleEndian ? 'utf-16le' : 'utf-16be'),
    encode(text) {
      const view = new DataView(new ArrayBuffer(2 * text.length));
      for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
      return byteString(new Uint8Array(view.buffer));
    },
  };
}

function utf32(littleEndian: boolean): Required<Charset> {
  return {
    decode(bytes) {
      const view = new DataView(bytesOf(bytes).buffer);
      let text = '';
      for (let at = 0; at < bytes.length; at += 4) {
        const point = at + 4 <= bytes.length ? view.getUint32(at, littleEndian) : Infinity;
        text += point > MAX_CODE_POINT || isSurrogate(point) ? '\ufffd' : String.fromCodePoint(point);
      }
      return text;
    },
    encode(text) {
      const points = Array.from(text, (character) => character.codePointAt(0) as number);
      const view = new DataView(new ArrayBuffer(4 * points.length));
      for (const [i, point] of points.entries()) view.setUint32(4 * i, point, littleEndian);
      return byteString(new Uint8Array(view.buffer));
    },
  };
}

/** Written little-endian after a byte order mark; read big-endian unless a mark says otherwise. */
function withMark(inOrder: (littleEndian: boolean) => Required<Charset>): Charset {
  const [big, little] = [inOrder(false), inOrder(true)];
  return {
    decode(bytes) {
      const text = (bytes.startsWith(little.encode(BYTE_ORDER_MARK)) ? little : big).decode(bytes);
      return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
    },
    encode: (text) => (text === '' ? '' : little.encode(BYTE_ORDER_MARK + text)),
  };
}

/** RFC 2152: most of ASCII stands for itself, and the rest is UTF-16 in Base64 after a `+`. */
function utf7(): Charset {
  const units = utf16(false);
  function decodeRun(run: string, digits?: string): string {
    if (digits === undefined || digits.length % 4 === 1) return '\ufffd';
    if (digits === '') return run === '+-' ? '+' : '';
    return units.decode(atob(digits));
  }
  function encodeRun(run: string, at: number, text: string): string {
    if (run === '+') return '+-';
    const needsEnd = /^[A-Za-z\d/-]?$/.test(text.charAt(at + run.length));
    return `+${btoa(units.encode(run)).replaceAll('=', '')}${needsEnd ? '-' : ''}`;
  }
  return {
    decode: (bytes) => bytes.replace(/\+([A-Za-z\d+/]*)-?|[\x80-\xff]/g, decodeRun),
    encode: (text) => text.replace(/\+|[^\t\n\r -*,-[\]-}]+/g, encodeRun),
  };
}

/** By their names in lower case, without punctuation. */
export const UNICODE_CHARSETS = new Map<string, () => Charset>([
  ['utf8', () => ({ decode: decodeUtf8, encode: encodeUtf8 })],
  ['utf7', utf7],
  ['utf16', () => withMark(utf16)],
  ['ucs2', () => withMark(utf16)],
  ['unicode', () => withMark(utf16)],
  ['utf16le', () => utf16(true)],
  ['utf16be', () => utf16(false)],
  ['utf32', () => withMark(utf32)],
  ['ucs4', () => withMark(utf32)],
  ['utf32le', () => utf32(true)],
  ['utf32be', () => utf32(false)],
]);
