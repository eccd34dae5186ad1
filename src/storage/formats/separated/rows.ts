import { byteString } from '../../../runtime/bytes.ts';
import { CR, LF, SPACE } from '../text/ascii.ts';
import { ABSENT, CELL_SIZE, NULL, QUOTED } from '../text/cells.ts';
import { DataError, excerpt } from '../text/data-error.ts';
import type { Dialect, RowCursor } from './dialect.ts';

const OTHER_DELIMITERS = [';', '\t', '|', ','];

/** Advice for a row that has one of the usual delimiters more often than its own; otherwise undefined. */
function delimiterAdvice(line: string, dialect: Dialect): string | undefined {
  const count = (character: string) => line.split(character).length;
  const [likeliest] = OTHER_DELIMITERS.toSorted((a, b) => count(b) - count(a));
  if (count(likeliest) <= count(dialect.delimiter)) return undefined;
  if (likeliest === '\t') return 'If tabs separate the values, give the format TSV';
  const format = dialect.name === 'csv' ? '' : 'give the format CSV and ';
  return `If '${likeliest}' separates the values, ${format}set format_csv_delimiter = '${likeliest}'`;
}

export function isBlank(bytes: Uint8Array, start: number, next: number): boolean {
  return bytes.subarray(start, next).every((byte) => byte === LF || byte === CR || byte === SPACE);
}

export function isEmptyRow(cells: Int32Array, base: number, width: number): boolean {
  for (let at = base; at < base + width * CELL_SIZE; at += CELL_SIZE) {
    if (cells[at] !== cells[at + 1] || cells[at + 2] === QUOTED || cells[at + 2] === NULL) return false;
  }
  return true;
}

/**
 * Reads a row that should have `width` cells into `cells` from `base`; there must be room for one cell more.
 * It returns false for a blank line among rows of several cells, which holds no value to lose.
 */
export function readRow(dialect: Dialect, cursor: RowCursor, cells: Int32Array, base: number, width: number): boolean {
  const start = cursor.at;
  const end = base + width * CELL_SIZE;
  const count = dialect.readRow(cursor, cells, base, end + CELL_SIZE);
  if (count === width) return true;
  if (dialect.allowsRaggedRows) {
    for (let at = base + count * CELL_SIZE; at < end; at += CELL_SIZE) cells.set([start, start, ABSENT], at);
    return true;
  }
  if (dialect.skipsBlankLines && isBlank(cursor.bytes, start, cursor.at)) return false;
  const hasTrailingDelimiter = dialect.name === 'csv' && count === width + 1 && cells[end + 2] === ABSENT;
  if (hasTrailingDelimiter) return true;
  throw raggedRow(dialect, cursor, start, count, width);
}

function raggedRow(dialect: Dialect, { bytes, at }: RowCursor, start: number, count: number, width: number): DataError {
  const row = excerpt(bytes, start, at - 1);
  const setting = `input_format_${dialect.name}`;
  const advice =
    at > bytes.length && count < width
      ? 'Is the file truncated?'
      : `Skip a title with ${setting}_skip_first_lines, or allow such rows with ${setting}_allow_variable_number_of_columns`;
  const other = delimiterAdvice(byteString(bytes, start, at - 1), dialect);
  const reason = `${row} has ${count} ${count === 1 ? 'value' : 'values'}, not ${width}`;
  return new DataError('INCORRECT_DATA', start, `${reason}. ${other ? `${other}. ` : ''}${advice}`);
}
