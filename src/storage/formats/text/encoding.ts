/** Makes UTF-8 text with line feeds of a source, going by its first bytes. */
import { byteString } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { FormatSettings } from '../settings.ts';
import { CR, LF } from './ascii.ts';
import { type Recoder, recodedSource } from './recoded-source.ts';
import type { TextPosition } from './splitter.ts';
import { fromWindows1252 } from './windows-1252.ts';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
export const HEAD_SIZE = 1 << 16;

const compressed = (method: string) => `it is compressed with ${method}. Decompress it first`;
const encoded = (encoding: string) => `it is ${encoding} text. Convert it to UTF-8 first`;

const SIGNATURES: readonly (readonly [string, string])[] = [
  ['\xff\xfe\0\0', encoded('UTF-32')],
  ['\0\0\xfe\xff', encoded('UTF-32')],
  ['\x1f\x8b\x08', compressed('gzip')],
  ['\x28\xb5\x2f\xfd', compressed('Zstandard')],
  ['\xfd7zXZ\0', compressed('xz')],
  ['\x04\x22\x4d\x18', compressed('LZ4')],
  ['BZh91AY&SY', compressed('bzip2')],
  ['PK\x03\x04', 'it is a ZIP archive or a spreadsheet. Unpack it, or export it as CSV'],
  ['\xd0\xcf\x11\xe0', 'it is a spreadsheet or another office document. Export it as CSV'],
  ['PAR1\x15', 'it is a Parquet file. Give the format Parquet'],
];

/** Why a source that starts with this byte string is not text that can be read, if its start shows that. */
export function whyNotText(head: string): string | undefined {
  return SIGNATURES.find(([signature]) => head.startsWith(signature))?.[1];
}

/** UTF-16 has a zero byte beside each ASCII character, line breaks among them, whether or not it has a mark. */
function utf16Of(head: string): string | undefined {
  if (head.startsWith('\xff\xfe') && head.includes('\0')) return 'utf-16le';
  if (head.startsWith('\xfe\xff') && head.includes('\0')) return 'utf-16be';
  if (/[^\0]\n([^\0]|$)/.test(head)) return undefined;
  return /^(?:[^\0]\0){4}/.test(head) ? 'utf-16le' : /^(?:\0[^\0]){4}/.test(head) ? 'utf-16be' : undefined;
}

function strictDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    return fail('BAD_ARGUMENTS', `Setting input_format_text_encoding names no known encoding: '${encoding}'`);
  }
}

function decoding(encoding: string, source: string): Recoder {
  const decoder = strictDecoder(encoding);
  return (chunk, isLast) => {
    try {
      return new TextEncoder().encode(decoder.decode(chunk, { stream: true }) + (isLast ? decoder.decode() : ''));
    } catch {
      return fail('INCORRECT_DATA', `Cannot read ${source}: it is not valid ${decoder.encoding}. Is it truncated?`);
    }
  };
}

/** A pair of CR and LF, as an edit on another system leaves, is one line break too. */
function carriageReturnsToLineFeeds(): Recoder {
  let previous = 0;
  return (chunk) => {
    const bytes = new Uint8Array(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (byte !== LF || previous !== CR) bytes[length++] = byte === CR ? LF : byte;
      previous = byte;
    }
    return bytes.subarray(0, length);
  };
}

/** The source in UTF-8, if it is marked or declared to be in another encoding. */
async function utf8Source(source: ByteSource, settings: FormatSettings): Promise<ByteSource> {
  const declared = settings.input_format_text_encoding;
  const encoding = declared === 'auto' ? utf16Of(byteString(await source.peek(HEAD_SIZE))) : declared;
  if (encoding === undefined || strictDecoder(encoding).encoding === 'utf-8') return source;
  return recodedSource(source, () => decoding(encoding, source.name));
}

/** The source in UTF-8, and with line feeds if its lines end in carriage returns alone. */
export async function textSource(raw: ByteSource, settings: FormatSettings): Promise<ByteSource> {
  const problem = whyNotText(byteString(await raw.peek(HEAD_SIZE)));
  if (problem) fail('INCORRECT_DATA', `Cannot read ${raw.name}: ${problem}`);
  const source = await utf8Source(raw, settings);
  const unquoted = byteString(await source.peek(HEAD_SIZE)).replace(/"[^"]*("|$)/g, '"');
  const isOldMac = !unquoted.includes('\n') && /\r[^\r]/.test(unquoted);
  return isOldMac ? recodedSource(source, carriageReturnsToLineFeeds) : source;
}

/** Whole rows as UTF-8, unless the user has named their encoding. */
export function withGuessedEncoding<Piece extends { readonly bytes: Uint8Array }>(
  piece: Piece,
  settings: FormatSettings,
): Piece {
  return settings.input_format_text_encoding === 'auto' ? { ...piece, bytes: fromWindows1252(piece.bytes) } : piece;
}

export function withoutByteOrderMark(head: string): string {
  return head.startsWith(BYTE_ORDER_MARK) ? head.slice(BYTE_ORDER_MARK.length) : head;
}

/** Where the text starts: after a byte-order mark, and then after `lines` lines. */
export async function startOfText(source: ByteSource, lines = 0): Promise<TextPosition> {
  let bytes = await source.peek(HEAD_SIZE);
  const head = byteString(bytes);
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
