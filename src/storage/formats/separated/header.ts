/** The first rows of CSV or TabSeparated, which may hold names and types. */
import { MillraceError } from '../../../runtime/errors.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import { arrangeColumns } from '../arrange-columns.ts';
import { isExplicit } from '../explicit.ts';
import type { ReadRequest } from '../format.ts';
import type { FormatSettings } from '../settings.ts';
import { CR, countLines, LF } from '../text/ascii.ts';
import { CELL_SIZE, cellText } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { textSource } from '../text/encoding.ts';
import { areInferred } from '../text/notation.ts';
import { samplePieces } from '../text/sample.ts';
import type { TextPiece, TextPosition } from '../text/splitter.ts';
import { decodeName } from '../text/windows-1252.ts';
import type { HeaderRows } from '../text-formats.ts';
import { chooseDialect, createDialect, type DialectChoice, type Family } from './choose-dialect.ts';
import { cellFields, type Dialect, RowCursor } from './dialect.ts';
import { isBlank } from './rows.ts';
import { countTitleRows } from './title.ts';

export interface LeadingRow {
  readonly piece: TextPiece;
  readonly cells: Int32Array;
  readonly texts: readonly string[];
  readonly followsBlankLine: boolean;
  readonly before: TextPosition;
  readonly after: TextPosition;
}

export interface Opening {
  /** As UTF-8 with line feeds. */
  readonly source: ByteSource;
  readonly choice: DialectChoice;
  readonly dialect: Dialect;
  /** Where the table starts, below any title. */
  readonly start: TextPosition;
  /** The table's first rows. */
  readonly rows: readonly LeadingRow[];
}

/** How far down a header is looked for below a title. */
const LEADING_ROWS = 40;

/** `structure` is the user's. */
export async function readOpening(
  raw: ByteSource,
  family: Family,
  settings: FormatSettings,
  structure?: readonly Field[],
): Promise<Opening> {
  const source = await textSource(raw, settings);
  const { choice, start } = await chooseDialect(source, family, settings, structure);
  const dialect = createDialect(choice, settings);
  const rows = await readLeadingRows(source, dialect, start);
  const isLaidOut = dialect.allowsRaggedRows || !dialect.detectsHeader;
  const looksForTitle = !isLaidOut && !isExplicit(settings, `input_format_${dialect.name}_skip_first_lines`);
  const top = looksForTitle ? countTitleRows(rows, dialect) : 0;
  const hasTitle = top > 0 && (!structure || namesAgree(rows[top].texts, cellFields(structure, dialect)));
  return {
    source,
    choice,
    dialect,
    start: hasTitle ? rows[top].before : start,
    rows: hasTitle ? rows.slice(top) : rows,
  };
}

async function readLeadingRows(source: ByteSource, dialect: Dialect, start: TextPosition): Promise<LeadingRow[]> {
  const rows: LeadingRow[] = [];
  const filled: LeadingRow[] = [];
  try {
    // Until it is known which rows are a header, a message can name only the line.
    for await (const piece of samplePieces(source, dialect, { ...start, rowsBefore: Number.NaN })) {
      let before: TextPosition = { offset: piece.offset, linesBefore: piece.linesBefore, rowsBefore: 0 };
      while (before.offset < piece.offset + piece.bytes.length && filled.length < LEADING_ROWS) {
        if (rows.length === LEADING_ROWS) before = afterEmptyLines(piece, before);
        const found = locating(source.name, piece, dialect, () => leadingRow(dialect, piece, before));
        const row = { ...found, followsBlankLine: (filled.at(-1)?.after ?? start).offset < before.offset };
        if (!isBlank(piece.bytes, before.offset - piece.offset, row.after.offset - piece.offset)) filled.push(row);
        if (rows.length < LEADING_ROWS) rows.push(row);
        before = row.after;
      }
      if (filled.length === LEADING_ROWS) break;
    }
  } catch (error) {
    // A fault below the header is met again when the rows are read, and can then be placed in its row.
    if (!(error instanceof MillraceError) || filled.length < 2) throw error;
  }
  // In a file of one column, a blank line is a row.
  return filled.some(({ texts }) => texts.length > 1) ? filled : rows;
}

/** Stops at the last byte of the piece, so that a row follows. */
function afterEmptyLines({ bytes, offset }: TextPiece, from: TextPosition): TextPosition {
  const start = from.offset - offset;
  let at = start;
  while (at + 1 < bytes.length && (bytes[at] === LF || bytes[at] === CR)) at++;
  return { ...from, offset: offset + at, linesBefore: from.linesBefore + countLines(bytes.subarray(start, at)) };
}

function leadingRow(dialect: Dialect, piece: TextPiece, before: TextPosition) {
  const { bytes, offset } = piece;
  const at = before.offset - offset;
  const count = dialect.readRow(new RowCursor(bytes, at), new Int32Array(0), 0, 0);
  const cells = new Int32Array(count * CELL_SIZE);
  const cursor = new RowCursor(bytes, at);
  dialect.readRow(cursor, cells, 0, cells.length);
  const texts = Array.from({ length: count }, (_, i) => {
    const [start, end, kind] = cells.subarray(i * CELL_SIZE, (i + 1) * CELL_SIZE);
    return decodeName(cellText(bytes, start, end, kind, dialect.spelling));
  });
  const end = Math.min(cursor.at, bytes.length);
  const linesBefore = before.linesBefore + countLines(bytes.subarray(at, end));
  return { piece, cells, texts, before, after: { offset: offset + end, linesBefore, rowsBefore: 0 } };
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
  readonly hasHeader: boolean;
  /** The cells of the nameless columns that inference left out because they were empty. */
  readonly leftOut: readonly number[];
}

export function arrange({ start, rows, dialect }: Opening, declared: HeaderRows, request: ReadRequest): Arrangement {
  const fields = cellFields(request.fields, dialect);
  const texts = rows[0]?.texts ?? [];
  const known = new Set(fields.map(({ name }) => name));
  const names = columnNames(texts, request.settings).map((name, i) => (known.has(texts[i]) ? texts[i] : name));
  const detected = declared === 0 && dialect.detectsHeader && namesAgree(texts, fields);
  const types = declared === 2 || detected ? typesIn(rows[1]) : undefined;
  const count = detected ? (types?.length === names.length ? 2 : 1) : Math.min(declared, rows.length);
  const typeNames = count === 2 ? names.map((_, i) => types?.[i]?.name ?? rows[1].texts[i] ?? '') : undefined;
  const targets = count > 0 ? arrangeColumns(names, typeNames, fields, request) : undefined;
  const isLeftOut = (i: number) => targets?.[i] === -1 && texts[i] === '' && areInferred(request.fields);
  return {
    start: rows[count - 1]?.after ?? start,
    width: (targets ?? fields).length,
    positions: fields.map((_, i) => targets?.indexOf(i) ?? i),
    hasHeader: count > 0,
    leftOut: [...texts.keys()].filter(isLeftOut),
  };
}

/** Without the spaces around them. A column that has no name is called after its position. */
export function columnNames(texts: readonly string[], settings: FormatSettings): string[] {
  return texts.map((text, i) => (settings.input_format_csv_trim_whitespaces ? text.trim() : text) || `c${i + 1}`);
}

/** A first row is a header if it has all the fields' names, or only such names and blanks. */
function namesAgree(texts: readonly string[], fields: readonly Field[]): boolean {
  const known = new Set(fields.map(({ name }) => name.trim()));
  const given = new Set(texts.map((text) => text.trim()));
  if ([...known].every((name) => given.has(name))) return true;
  return [...given].some((text) => known.has(text)) && [...given].every((text) => text === '' || known.has(text));
}
