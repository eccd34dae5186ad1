import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import type { ErrorName } from '../../../runtime/error-codes.ts';
import { fail, MillraceError } from '../../../runtime/errors.ts';
import { quoteName, quoteString } from '../../../runtime/text/quote.ts';
import { countLines } from './ascii.ts';
import type { RowSyntax, TextPiece } from './splitter.ts';

/** A fault at a position in a piece. It never leaves the formats: `locating` makes it a MillraceError. */
export class DataError {
  readonly codeName: ErrorName;
  position: number;
  readonly reason: string;
  column: string | undefined;

  constructor(codeName: ErrorName, position: number, reason: string) {
    this.codeName = codeName;
    this.position = position;
    this.reason = reason;
  }
}

const EXCERPT_LENGTH = 80;

/** Some of the input in quotes, for a message. */
export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  const text = decodeUtf8(quoteString(byteString(bytes, start, Math.min(end, start + EXCERPT_LENGTH))));
  return end - start > EXCERPT_LENGTH ? `${text}...` : text;
}

/** Runs a step that reads one column, and names the column in a fault. */
export function inColumn<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof DataError) error.column = quoteName(name) + (error.column ? `.${error.column}` : '');
    throw error;
  }
}

/** Runs a step that reads a piece, and says where in the whole source a fault lies. Rows do not count a header. */
export function locating<T>(source: string, piece: TextPiece, syntax: RowSyntax, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const before = piece.bytes.subarray(0, error.position);
    const row = piece.rowsBefore + syntax.scan(before).rows + 1;
    const line = piece.linesBefore + countLines(before) + 1;
    const place = row > 0 ? `row ${row} (line ${line})` : `line ${line}`;
    const column = error.column ? `, column ${error.column}` : '';
    return fail(error.codeName, `Cannot read ${source} at ${place}${column}: ${error.reason}`);
  }
}

/** As in ClickHouse, whatever is wrong with the data during inference has one code. */
export function failInference(error: unknown): never {
  if (error instanceof MillraceError && /^(INCORRECT_DATA|CANNOT_PARSE)/.test(error.codeName)) {
    fail('CANNOT_EXTRACT_TABLE_STRUCTURE', error.message);
  }
  throw error;
}
