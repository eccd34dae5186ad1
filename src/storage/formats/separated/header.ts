/** The first rows of CSV or TabSeparated, which may hold names and types. */
import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import { fail, MillraceError } from '../../../runtime/errors.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { ReadRequest } from '../format.ts';
import type { HeaderRows } from '../index.ts';
import { matchNames } from '../match-names.ts';
import { countLines } from '../text/ascii.ts';
import { CELL_SIZE, cellText } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { HEAD_SIZE, startOfText } from '../text/encoding.ts';
import { samplePieces } from '../text/sample.ts';
import type { TextPiece, TextPosition } from '../text/splitter.ts';
import { cellFields, type Dialect } from './dialect.ts';
import { isBlank } from './rows.ts';

export interface LeadingRow {
  readonly piece: TextPiece;
  readonly cells: Int32Array;
  readonly texts: readonly string[];
  /** The whole row, as a byte string. */
  readonly line: string;
  readonly after: TextPosition;
}

export interface Opening {
  readonly start: TextPosition;
  /** The first rows. */
  readonly rows: readonly LeadingRow[];
}

export async function readOpening(source: ByteSource, dialect: Dialect, count = 2): Promise<Opening> {
  const start = await startOfText(source, dialect.skippedLines);
  const unquoted = byteString(await source.peek(HEAD_SIZE)).replace(/"[^"]*("|$)/g, '"');
  if (!unquoted.includes('\n') && /\r[^\r]/.test(unquoted)) {
    fail('INCORRECT_DATA', `Cannot read ${source.name}: its lines end in a carriage return alone. Convert them to LF`);
  }
  const rows: LeadingRow[] = [];
  const blanks: LeadingRow[] = [];
  // Until it is known which rows are a header, a message can name only the line.
  for await (const piece of samplePieces(source, dialect, { ...start, rowsBefore: Number.NaN })) {
    for (let at = 0; at < piece.bytes.length && rows.length < count; ) {
      const row = locating(source.name, piece, dialect, () => leadingRow(dialect, piece, at));
      const next = row.after.offset - piece.offset;
      if (rows.length > 0 || !isBlank(piece.bytes, at, next)) rows.push(row);
      else if (blanks.length < count) blanks.push(row);
      at = next;
    }
    if (rows.length === count) break;
  }
  // In a file of one column, a blank line is a row.
  return { start, rows: rows[0]?.texts.length > 1 ? rows : [...blanks, ...rows].slice(0, count) };
}

function leadingRow(dialect: Dialect, piece: TextPiece, at: number): LeadingRow {
  const { bytes, offset, linesBefore } = piece;
  const count = dialect.readRow({ bytes, at }, new Int32Array(0), 0, 0);
  const cells = new Int32Array(count * CELL_SIZE);
  const cursor = { bytes, at };
  dialect.readRow(cursor, cells, 0, cells.length);
  const texts = Array.from({ length: count }, (_, i) => {
    const [start, end, kind] = cells.subarray(i * CELL_SIZE);
    return decodeUtf8(cellText(bytes, start, end, kind, dialect.spelling));
  });
  const end = Math.min(cursor.at, bytes.length);
  const after = { offset: offset + end, linesBefore: linesBefore + countLines(bytes.subarray(0, end)), rowsBefore: 0 };
  return { piece, cells, texts, line: byteString(bytes, at, end), after };
}

/** The types that a row names, if each of its cells names one. */
export function typesIn(row: LeadingRow | undefined): DataType[] | undefined {
  if (!row?.texts.every((text) => /^[A-Z]/.test(text))) return undefined;
  try {
    return row.texts.map((text) => parseDataType(text));
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** How to read the rows of a source into the fields of a request. */
export interface Arrangement {
  readonly start: TextPosition;
  /** The number of cells in a row. */
  readonly width: number;
  /** For each of the `cellFields`, the position of its cell, or -1. */
  readonly positions: readonly number[];
}

export function arrange(
  { start, rows }: Opening,
  declared: HeaderRows,
  dialect: Dialect,
  request: ReadRequest,
): Arrangement {
  const fields = cellFields(request.fields, dialect);
  const { settings, source } = request;
  const texts = rows[0]?.texts ?? [];
  const names = columnNames(texts);
  const detected = declared === 0 && dialect.detectsHeader && namesAgree(texts, fields);
  const types = declared === 2 || detected ? typesIn(rows[1]) : undefined;
  const count = detected ? (types?.length === names.length ? 2 : 1) : Math.min(declared, rows.length);
  const inOrder = { start: rows[count - 1]?.after ?? start, width: fields.length, positions: [...fields.keys()] };
  if (count === 0 || !settings.input_format_with_names_use_header) return inOrder;

  const targets = matchNames(names, fields);
  for (const [i, target] of targets.entries()) {
    const problem = (text: string) => fail('INCORRECT_DATA', `The column ${quoteName(names[i])} of ${source} ${text}`);
    if (target < 0) {
      if (!settings.input_format_skip_unknown_fields) problem('is not in the structure');
    } else if (targets.indexOf(target) < i) problem('comes twice in its header');
    else if (
      count === 2 &&
      settings.input_format_with_types_use_header &&
      types?.[i]?.name !== fields[target].type.name
    ) {
      problem(`has the type ${rows[1].texts[i]} in its header, not ${fields[target].type.name}`);
    }
  }
  return { ...inOrder, width: names.length, positions: fields.map((_, i) => targets.indexOf(i)) };
}

/** A column that has no name is called after its position. */
export function columnNames(texts: readonly string[]): string[] {
  return texts.map((text, i) => text || `c${i + 1}`);
}

/** A first row is a header if it has all the fields' names, or only such names and blanks. */
function namesAgree(texts: readonly string[], fields: readonly Field[]): boolean {
  const known = new Set(fields.map(({ name }) => name));
  const given = new Set(texts);
  if (fields.every(({ name }) => given.has(name))) return true;
  return texts.some((text) => known.has(text)) && texts.every((text) => text === '' || known.has(text));
}
