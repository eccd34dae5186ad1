/** What comes before the rows of JSON text. */
import { byteString } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import { CLOSE_BRACKET, COMMA, countLines, OPEN_BRACKET } from '../text/ascii.ts';
import { cellText } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { startOfText } from '../text/encoding.ts';
import type { Opening } from '../text/record-input.ts';
import { END, Scanner } from '../text/scanner.ts';
import { JSON_SPELLING } from '../text/spellings.ts';
import { LINES_ONLY, type TextPosition } from '../text/splitter.ts';
import { decodeName } from '../text/windows-1252.ts';
import type { HeaderRows, JsonVariant } from '../text-formats.ts';
import { documentHeader } from './document.ts';
import type { Frame } from './rows.ts';

/** Room for the names and types of thousands of columns. */
export const OPENING_SIZE = 1 << 18;

interface Head {
  readonly bytes: Uint8Array;
  readonly text: string;
  after(length: number): TextPosition;
}

async function readHead(source: ByteSource): Promise<Head> {
  const { offset } = await startOfText(source);
  const bytes = (await source.peek(OPENING_SIZE)).subarray(offset);
  return {
    bytes,
    text: byteString(bytes),
    after: (length) => ({ offset: offset + length, linesBefore: countLines(bytes.subarray(0, length)), rowsBefore: 0 }),
  };
}

export async function openBare(source: ByteSource): Promise<Opening<Frame>> {
  return { frame: 'none', start: await startOfText(source) };
}

export async function openKeyed(source: ByteSource): Promise<Opening<Frame>> {
  const { text, after } = await readHead(source);
  const brace = /^[ \t\r\n]*\{/.exec(text);
  if (brace) return { frame: 'object', start: after(brace[0].length) };
  if (text.trim() === '') return openBare(source);
  return fail('CANNOT_PARSE_INPUT_ASSERTION_FAILED', `Cannot read ${source.name}: it does not start with '{'`);
}

export function lacksMetadata(source: string): never {
  return fail('INCORRECT_DATA', `Cannot read ${source}: it does not start with the "meta" and "data" of its format`);
}

export async function openJson(source: ByteSource, variant: JsonVariant, header: HeaderRows): Promise<Opening<Frame>> {
  const head = await readHead(source);
  const { text, after } = head;
  const document = variant.metadata ? documentHeader(text) : undefined;
  if (document && text[document.length] === '[') {
    const { fields, length } = document;
    const names = variant.compact ? fields.map(({ name }) => name) : undefined;
    return { frame: 'document', start: after(length + 1), fields, names, isUtf8: true };
  }
  if (variant.compact) {
    if (variant.metadata && text.trim() !== '') lacksMetadata(source.name);
    const piece = { ...after(0), rowsBefore: Number.NaN, bytes: head.bytes, rows: 0, last: false };
    return locating(source.name, piece, LINES_ONLY, () => readHeaderRows(source, head, header));
  }
  const bracket = /^[ \t\r\n]*\[/.exec(text);
  return bracket ? { frame: 'array', start: after(bracket[0].length) } : { frame: 'none', start: after(0) };
}

function readHeaderRows(source: ByteSource, { bytes, after }: Head, header: HeaderRows): Opening<Frame> {
  const scanner = new Scanner(true).open(bytes, 0, bytes.length);
  if (header === 0 || scanner.peek() === END) return { frame: 'none', start: after(0) };
  const [names, types] = Array.from({ length: header }, () => readStrings(scanner));
  if (types && types.length !== names.length) {
    fail('INCORRECT_DATA', `Cannot read ${source.name}: its second row does not give a type for each name`);
  }
  const fields = types?.map((type, i) => ({ name: names[i], type: parseDataType(type) }));
  return { frame: 'none', start: after(scanner.at), names, fields };
}

function readStrings(scanner: Scanner): string[] {
  const texts: string[] = [];
  scanner.accept(COMMA);
  for (let more = scanner.firstItem(OPEN_BRACKET, CLOSE_BRACKET); more; more = scanner.nextItem(CLOSE_BRACKET)) {
    scanner.value();
    texts.push(decodeName(cellText(scanner.bytes, scanner.start, scanner.end, scanner.kind, JSON_SPELLING)));
  }
  return texts;
}
