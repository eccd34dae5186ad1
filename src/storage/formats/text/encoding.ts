/** What the first bytes say about a source that should be UTF-8 text. */
import { isUtf8 } from 'node:buffer';
import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import type { ByteSource } from '../../byte-source.ts';
import { LF } from './ascii.ts';
import { DataError, excerpt } from './data-error.ts';
import type { TextPosition } from './splitter.ts';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
export const HEAD_SIZE = 1 << 12;

const compressed = (method: string) => `it is compressed with ${method}. Decompress it first`;
const encoded = (encoding: string) => `it is ${encoding} text. Convert it to UTF-8 first`;

const SIGNATURES: readonly (readonly [string, string])[] = [
  ['\xff\xfe\0\0', encoded('UTF-32')],
  ['\0\0\xfe\xff', encoded('UTF-32')],
  ['\xff\xfe', encoded('UTF-16')],
  ['\xfe\xff', encoded('UTF-16')],
  ['\x1f\x8b\x08', compressed('gzip')],
  ['\x28\xb5\x2f\xfd', compressed('Zstandard')],
  ['\xfd7zXZ\0', compressed('xz')],
  ['\x04\x22\x4d\x18', compressed('LZ4')],
  ['BZh91AY&SY', compressed('bzip2')],
  ['PK\x03\x04', 'it is a ZIP archive or a spreadsheet. Unpack it, or export it as CSV'],
  ['\xd0\xcf\x11\xe0', 'it is a spreadsheet or another office document. Export it as CSV'],
  ['PAR1\x15', 'it is a Parquet file. Give the format Parquet'],
];

/** Why a source that starts with this byte string is not UTF-8 text, if its start shows that. */
export function foreignEncoding(head: string): string | undefined {
  const signed = SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (signed) return signed[1];
  // Without a mark, UTF-16 shows by the zero byte beside each ASCII character, line breaks among them.
  const paired = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/.test(head) && !/[^\0]\n[^\0]/.test(head);
  return paired ? encoded('UTF-16') : undefined;
}

export function withoutByteOrderMark(head: string): string {
  return head.startsWith(BYTE_ORDER_MARK) ? head.slice(BYTE_ORDER_MARK.length) : head;
}

/** Where the text starts: after a byte-order mark, and then after `lines` lines. */
export async function startOfText(source: ByteSource, lines = 0): Promise<TextPosition> {
  let bytes = await source.peek(HEAD_SIZE);
  const head = byteString(bytes);
  const problem = foreignEncoding(head);
  if (problem) fail('INCORRECT_DATA', `Cannot read ${source.name}: ${problem}`);
  let offset = head.length - withoutByteOrderMark(head).length;
  let linesBefore = 0;
  for (let size = HEAD_SIZE; linesBefore < lines; ) {
    const end = bytes.indexOf(LF, offset);
    if (end >= 0) [offset, linesBefore] = [end + 1, linesBefore + 1];
    else if (bytes.length < size) return { offset: bytes.length, linesBefore, rowsBefore: 0 };
    else {
      size *= 4;
      bytes = await source.peek(size);
    }
  }
  return { offset, linesBefore, rowsBefore: 0 };
}

/**
 * Refuses text in a legacy code page, where most bytes above ASCII are not UTF-8. Binary strings, which have control
 * bytes too, and UTF-8 with a few broken characters pass: a String is any bytes.
 */
export function checkCodePage(bytes: Uint8Array): void {
  if (isUtf8(bytes)) return;
  const raw = byteString(bytes);
  const text = decodeUtf8(raw);
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const isBinary = bytes.some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a));
  if (isBinary || count(/\ufffd/g) <= count(/[\u0080-\ufffc]/g)) return;
  const position = Buffer.byteLength(text.slice(0, text.indexOf('\ufffd')));
  const start = bytes.lastIndexOf(LF, position) + 1;
  const reason = `${excerpt(bytes, Math.max(start, position - 20), position + 1)} is not UTF-8`;
  const advice = 'Convert the file from its code page to UTF-8, or give a structure to read the bytes as they are';
  throw new DataError('CANNOT_EXTRACT_TABLE_STRUCTURE', position, `${reason}. ${advice}`);
}
