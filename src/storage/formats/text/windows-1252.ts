/** Text in the Western code page of Windows, which nothing marks as such. */
import { isUtf8 } from 'node:buffer';
import { byteString, bytesOf, decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';
import { LF } from './ascii.ts';
import { DataError, excerpt } from './data-error.ts';

/** The characters of the bytes 0x80 to 0x9F. Every other byte is its own code point. */
const ADDED = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Among Latin letters in UTF-8, a lone byte that could not be the start of one cut short is a letter pasted in. */
const CHARACTER_OR_STRAY = new RegExp(`${CHARACTER.source}|[\xc6-\xe1\xe3-\xff]`, 'g');
const OTHER_SCRIPT = /[\xc6-\xe1\xe3-\xf4][\x80-\xbf]/;
const HIGH_BYTE = /[\x80-\xff]/g;
/** Words of other scripts are runs of bytes above ASCII; and five bytes are unassigned. */
const NOT_WESTERN = /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/;
const LINE_WITH_HIGH_BYTE = /^[^\n\r\x80-\xff]*[\x80-\xff].*/gm;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const isBinary = (bytes: Uint8Array): boolean => bytes.some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a));

/** A line of UTF-8 that has a few broken characters does not count. */
function isInCodePage(line: string): boolean {
  return count(line.replace(CHARACTER, ''), HIGH_BYTE) > count(line, CHARACTER);
}

const toUtf8 = (text: string): string =>
  encodeUtf8(text.replace(/[\x80-\x9f]/g, (byte) => ADDED[byte.charCodeAt(0) - 0x80]));

function foreignLine(text: string): RegExpMatchArray | undefined {
  for (const match of text.matchAll(LINE_WITH_HIGH_BYTE)) {
    if (NOT_WESTERN.test(match[0]) && isInCodePage(match[0])) return match;
  }
  return undefined;
}

/**
 * The bytes with each line of Windows-1252 as UTF-8. Line by line, because the first such letter may come anywhere
 * in a file. Binary strings and other code pages stay as they are: a String is any bytes.
 */
export function fromWindows1252(bytes: Uint8Array): Uint8Array {
  if (isUtf8(bytes) || isBinary(bytes)) return bytes;
  const text = byteString(bytes);
  if (foreignLine(text)) return bytes;
  const converted = text.replace(LINE_WITH_HIGH_BYTE, (line) => {
    if (isInCodePage(line)) return toUtf8(line);
    return OTHER_SCRIPT.test(line)
      ? line
      : line.replace(CHARACTER_OR_STRAY, (found) => (found[1] ? found : toUtf8(found)));
  });
  const result = new Uint8Array(converted.length);
  Buffer.from(result.buffer).write(converted, 'latin1');
  return result;
}

/** A name in a header as ordinary text, from its byte string. */
export const decodeName = (name: string): string => decodeUtf8(byteString(fromWindows1252(bytesOf(name))));

/** Refuses text in another code page, since nothing in it tells which. */
export function checkCodePage(bytes: Uint8Array): void {
  if (isUtf8(bytes) || isBinary(bytes)) return;
  const text = byteString(bytes);
  const start = isInCodePage(text) ? foreignLine(text)?.index : undefined;
  if (start === undefined) return;
  const end = bytes.indexOf(LF, start);
  const reason =
    `${excerpt(bytes, start, end < 0 ? bytes.length : end)} is neither UTF-8 nor Windows-1252. Name its code page in ` +
    "input_format_text_encoding, such as 'windows-1251' or 'gbk', or give a structure to read the bytes as they are";
  throw new DataError('CANNOT_EXTRACT_TABLE_STRUCTURE', start, reason);
}
