import { bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatSettings } from '../settings.ts';
import { CR, countLines, DOUBLE_QUOTE, LF, OPEN_PAREN, SPACE, searchable, spells, TAB } from '../text/ascii.ts';
import { ABSENT, BARE, CELL_SIZE, ESCAPED, NULL, QUOTED, unescaped } from '../text/cells.ts';
import { DataError, excerpt } from '../text/data-error.ts';
import { type Evidence, Seen } from '../text/evidence.ts';
import { observeCell, observeDate } from '../text/observe-text.ts';
import { CSV_SPELLING } from '../text/spellings.ts';
import type { Scan } from '../text/splitter.ts';
import type { Dialect, RowCursor } from './dialect.ts';
import { observeLiteral, opensLiteral } from './literal.ts';

/** A quote opens a cell only at the cell's start; anywhere else it is text. */
export class Csv implements Dialect {
  readonly name = 'csv';
  readonly spelling = CSV_SPELLING;
  readonly spreadsTuples = true;
  readonly delimiter: string;
  readonly detectsHeader: boolean;
  readonly skippedLines: number;
  readonly allowsRaggedRows: boolean;
  readonly dropsTrailingBlankLines: boolean;
  readonly #settings: FormatSettings;
  readonly #delimiter: number;
  readonly #nullText: Uint8Array;
  readonly #trims: boolean;
  readonly #quotesAll: boolean;
  readonly #emptyKind: number;

  /** `quotesAll`: numbers are in quotes too, so quotes do not mark a string. */
  constructor(settings: FormatSettings, delimiter: string, quotesAll: boolean) {
    this.delimiter = delimiter;
    this.#quotesAll = quotesAll || settings.input_format_csv_try_infer_numbers_from_strings;
    this.detectsHeader = settings.input_format_csv_detect_header;
    this.skippedLines = settings.input_format_csv_skip_first_lines;
    this.allowsRaggedRows = settings.input_format_csv_allow_variable_number_of_columns;
    this.dropsTrailingBlankLines = settings.input_format_csv_skip_trailing_empty_lines;
    this.#settings = settings;
    this.#delimiter = this.delimiter.charCodeAt(0);
    this.#nullText = bytesOf(encodeUtf8(settings.format_csv_null_representation));
    this.#trims = settings.input_format_csv_trim_whitespaces;
    this.#emptyKind = settings.input_format_csv_empty_as_default ? ABSENT : BARE;
  }

  #isPadding(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.#delimiter;
  }

  scan(bytes: Uint8Array): Scan {
    const text = searchable(bytes);
    if (!text.includes(DOUBLE_QUOTE)) return { end: text.lastIndexOf(LF) + 1, rows: countLines(bytes) };
    const { length } = bytes;
    let rows = 0;
    let end = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      if (byte > DOUBLE_QUOTE) continue;
      if (byte === LF) {
        rows++;
        end = at + 1;
      } else if (byte === DOUBLE_QUOTE && this.#startsCell(bytes, at, end)) at = closingQuote(bytes, at);
    }
    return { end, rows };
  }

  #startsCell(bytes: Uint8Array, quote: number, rowStart: number): boolean {
    let at = quote;
    while (at > rowStart && this.#trims && this.#isPadding(bytes[at - 1])) at--;
    return at === rowStart || bytes[at - 1] === this.#delimiter;
  }

  readRow(cursor: RowCursor, cells: Int32Array, from: number, to: number): number {
    const { bytes } = cursor;
    const { length } = bytes;
    const delimiter = this.#delimiter;
    const trims = this.#trims;
    let { at } = cursor;
    let slot = from;
    for (let byte = delimiter; byte === delimiter; at++, slot += CELL_SIZE) {
      while (at < length && bytes[at] <= SPACE && trims && this.#isPadding(bytes[at])) at++;
      let start = at;
      let end: number;
      let kind = BARE;
      if (at < length && bytes[at] === DOUBLE_QUOTE) {
        start++;
        end = nextQuote(bytes, start);
        kind = QUOTED;
        if (end + 1 < length && bytes[end + 1] === DOUBLE_QUOTE) {
          end = closingQuote(bytes, at);
          kind = ESCAPED;
        }
        at = this.#afterQuoted(bytes, at, end);
        byte = at < length ? bytes[at] : LF;
      } else {
        byte = LF;
        for (; at < length; at++) {
          const next = bytes[at];
          if (next === delimiter || next === LF) {
            byte = next;
            break;
          }
        }
        end = at;
        if (end > start && bytes[end - 1] <= SPACE) end = this.#trimmedEnd(bytes, start, end, byte === LF);
        if (spells(bytes, start, end, this.#nullText)) kind = NULL;
        else if (end === start) kind = this.#emptyKind;
      }
      if (slot < to) {
        cells[slot] = start;
        cells[slot + 1] = end;
        cells[slot + 2] = kind;
      }
    }
    cursor.at = at;
    return (slot - from) / CELL_SIZE;
  }

  #trimmedEnd(bytes: Uint8Array, start: number, from: number, endsRow: boolean): number {
    let end = from;
    while (endsRow && end > start && bytes[end - 1] === CR) end--;
    while (this.#trims && end > start && this.#isPadding(bytes[end - 1])) end--;
    return end;
  }

  /** Where the delimiter or line break after a quoted cell is. */
  #afterQuoted(bytes: Uint8Array, open: number, close: number): number {
    const { length } = bytes;
    if (close >= length) {
      const reason = `the quote that opens ${excerpt(bytes, open, length)} is never closed. Is the file truncated?`;
      throw new DataError('CANNOT_PARSE_QUOTED_STRING', open, reason);
    }
    let at = close + 1;
    while (at < length && (bytes[at] === CR || this.#isPadding(bytes[at]))) at++;
    if (at === length || bytes[at] === this.#delimiter || bytes[at] === LF) return at;
    const advice = ';|\t'.includes(String.fromCharCode(bytes[at]))
      ? 'If that is the delimiter, set format_csv_delimiter'
      : 'A quote inside a quoted cell must be doubled';
    const reason = `the quoted cell ${excerpt(bytes, open, close + 1)} is followed by ${excerpt(bytes, at, at + 1)}`;
    throw new DataError('CANNOT_PARSE_INPUT_ASSERTION_FAILED', open, `${reason}. ${advice}`);
  }

  observe(bytes: Uint8Array, start: number, end: number, kind: number, evidence: Evidence): void {
    const settings = this.#settings;
    if (start === end && this.#quotesAll) return;
    if (!settings.input_format_csv_use_best_effort_in_schema_inference || start === end) evidence.seen |= Seen.string;
    else if (kind !== BARE && opensLiteral(bytes[start]) && bytes[start] !== OPEN_PAREN) {
      const text = kind === ESCAPED ? unescaped(bytes, start, end, CSV_SPELLING) : bytes.subarray(start, end);
      observeLiteral(text, 0, text.length, evidence, settings);
    } else if (kind === BARE || this.#quotesAll || this.#needsQuotes(bytes, start, end)) {
      observeCell(bytes, start, end, evidence, settings);
    } else if (!observeDate(bytes, start, end, evidence, settings)) evidence.seen |= Seen.string;
  }

  /** Quotes around a delimiter, as in "1,234.5", say nothing of the value's type. */
  #needsQuotes(bytes: Uint8Array, start: number, end: number): boolean {
    if (isExplicit(this.#settings, 'input_format_csv_try_infer_numbers_from_strings')) return false;
    return bytes.subarray(start, end).includes(this.#delimiter);
  }
}

/** The length, if there is none. */
function nextQuote(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== DOUBLE_QUOTE) at++;
  return at;
}

/** Steps over doubled quotes. */
function closingQuote(bytes: Uint8Array, open: number): number {
  let at = nextQuote(bytes, open + 1);
  while (at + 1 < bytes.length && bytes[at + 1] === DOUBLE_QUOTE) at = nextQuote(bytes, at + 2);
  return at;
}
