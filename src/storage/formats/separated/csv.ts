import { byteString, bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import { createByteFinder, WINDOW } from '../../../runtime/wasm/byte-finder.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatSettings } from '../settings.ts';
import { CR, DOUBLE_QUOTE, LF, OPEN_PAREN, SPACE, spells, TAB } from '../text/ascii.ts';
import { ABSENT, BARE, CELL_SIZE, ESCAPED, NULL, QUOTED, unescaped } from '../text/cells.ts';
import { classifyNumber } from '../text/classify.ts';
import { DataError, excerpt } from '../text/data-error.ts';
import { type Evidence, Seen } from '../text/evidence.ts';
import { observeCell, observeDate } from '../text/observe-text.ts';
import { CSV_SPELLING } from '../text/spellings.ts';
import type { Scan } from '../text/splitter.ts';
import { findEither, repeated } from '../text/word-search.ts';
import type { Dialect, RowCursor } from './dialect.ts';
import { observeLiteral, opensLiteral } from './literal.ts';
import { type CsvSyntax, readMarkedRow } from './marks.ts';

const feedsAndQuotes = createByteFinder();
const QUOTES = repeated(DOUBLE_QUOTE);
const LINE_FEEDS = repeated(LF);

/** A quote opens a cell only at the cell's start; anywhere else it is text. */
export class Csv implements Dialect {
  readonly name = 'csv';
  readonly spelling = CSV_SPELLING;
  readonly spreadsTuples = true;
  readonly delimiter: string;
  readonly detectsHeader: boolean;
  readonly skippedLines: number;
  readonly allowsRaggedRows: boolean;
  readonly skipsBlankLines: boolean;
  readonly dropsTrailingBlankLines: boolean;
  readonly #settings: FormatSettings;
  readonly #delimiter: number;
  readonly #nullText: Uint8Array;
  readonly #trims: boolean;
  readonly #quotesAll: boolean;
  readonly #emptyKind: number;
  readonly #syntax: CsvSyntax;

  /** `quotesAll`: numbers are in quotes too, so quotes do not mark a string. */
  constructor(settings: FormatSettings, delimiter: string, quotesAll: boolean) {
    this.delimiter = delimiter;
    this.#quotesAll = quotesAll || settings.input_format_csv_try_infer_numbers_from_strings;
    this.detectsHeader = settings.input_format_csv_detect_header;
    this.skippedLines = settings.input_format_csv_skip_first_lines;
    this.allowsRaggedRows = settings.input_format_csv_allow_variable_number_of_columns;
    this.skipsBlankLines = !isExplicit(settings, 'input_format_csv_skip_trailing_empty_lines');
    this.dropsTrailingBlankLines = settings.input_format_csv_skip_trailing_empty_lines;
    this.#settings = settings;
    this.#delimiter = this.delimiter.charCodeAt(0);
    this.#nullText = bytesOf(encodeUtf8(settings.format_csv_null_representation));
    this.#trims = settings.input_format_csv_trim_whitespaces;
    this.#emptyKind = settings.input_format_csv_empty_as_default ? ABSENT : BARE;
    this.#syntax = { delimiter: this.#delimiter, nullText: this.#nullText, emptyKind: this.#emptyKind };
  }

  #isPadding(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.#delimiter;
  }

  scan(bytes: Uint8Array): Scan {
    const { length } = bytes;
    let rows = 0;
    let lines = 0;
    let quotedLines = 0;
    let end = 0;
    let isInQuotes = false;
    let escaped = -1;
    for (let first = 0; first < length; first += WINDOW) {
      const count = feedsAndQuotes.find(bytes, first, LF, LF, DOUBLE_QUOTE);
      for (let i = 0; i < count; i++) {
        const at = first + feedsAndQuotes.positions[i];
        const byte = bytes[at];
        if (byte === LF && isInQuotes) quotedLines++;
        else if (byte === LF) {
          lines = ++rows + quotedLines;
          end = at + 1;
        } else if (at === escaped) continue;
        else if (!isInQuotes) isInQuotes = this.#startsCell(bytes, at, end);
        else if (at + 1 < length && bytes[at + 1] === DOUBLE_QUOTE) escaped = at + 1;
        else isInQuotes = false;
      }
    }
    return { end, rows, lines };
  }

  #startsCell(bytes: Uint8Array, quote: number, rowStart: number): boolean {
    let at = quote;
    while (at > rowStart && this.#trims && this.#isPadding(bytes[at - 1])) at--;
    return at === rowStart || bytes[at - 1] === this.#delimiter;
  }

  readRow(cursor: RowCursor, cells: Int32Array, from: number, to: number): number {
    const count = readMarkedRow(this.#syntax, cursor, cells, from, to);
    return count >= 0 ? count : this.#readAnyRow(cursor, cells, from, to);
  }

  #readAnyRow(cursor: RowCursor, cells: Int32Array, from: number, to: number): number {
    const { bytes, view } = cursor;
    const length = bytes.length | 0;
    const delimiter = this.#delimiter;
    const delimiters = repeated(delimiter);
    const nullLength = this.#nullText.length | 0;
    let at = cursor.at | 0;
    let slot = from;
    for (let byte = delimiter; byte === delimiter; at++, slot += CELL_SIZE) {
      let first = at < length ? bytes[at] : LF;
      if (first <= SPACE && this.#trims) {
        while (this.#isPadding(first)) first = ++at < length ? bytes[at] : LF;
      }
      let start = at;
      let end: number;
      let kind = BARE;
      if (first === DOUBLE_QUOTE) {
        end = findEither(view, ++start, length, QUOTES, QUOTES);
        kind = QUOTED;
        while (end + 1 < length && bytes[end + 1] === DOUBLE_QUOTE) {
          end = findEither(view, end + 2, length, QUOTES, QUOTES);
          kind = ESCAPED;
        }
        at = end + 1 < length && bytes[end + 1] === delimiter ? end + 1 : this.#afterQuoted(bytes, at, end);
        byte = at < length ? bytes[at] : LF;
      } else {
        at = findEither(view, at, length, delimiters, LINE_FEEDS);
        byte = at < length ? bytes[at] : LF;
        end = at;
        if (end > start && bytes[end - 1] <= SPACE) end = this.#trimmedEnd(bytes, start, end, byte === LF);
        if (end - start === nullLength && spells(bytes, start, end, this.#nullText)) kind = NULL;
        else if (end === start) kind = this.#emptyKind;
      }
      if (slot < to) {
        cells[slot] = start;
        cells[slot + 1] = end;
        cells[slot + 2] = kind;
      }
    }
    cursor.at = at;
    return ((slot - from) / CELL_SIZE) | 0;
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
    else if (
      kind !== BARE &&
      opensLiteral(bytes[start]) &&
      !(bytes[start] === OPEN_PAREN && settings.input_format_csv_try_infer_strings_from_quoted_tuples)
    ) {
      const text = kind === ESCAPED ? unescaped(bytes, start, end, CSV_SPELLING) : bytes.subarray(start, end);
      observeLiteral(text, 0, text.length, evidence, settings);
    } else if (
      kind !== BARE &&
      settings.input_format_csv_try_infer_numbers_from_strings &&
      /^(true|false)$/i.test(byteString(bytes, start, Math.min(end, start + 6)))
    )
      evidence.seen |= Seen.string;
    else if (kind === BARE || this.#quotesAll) observeCell(bytes, start, end, evidence, settings);
    else if (!observeDate(bytes, start, end, evidence, settings)) this.#observeQuoted(bytes, start, end, evidence);
  }

  /** Quotes around a delimiter, as in "1,234.5", say nothing of the value's type, nor then do the others in its column. */
  #observeQuoted(bytes: Uint8Array, start: number, end: number, evidence: Evidence): void {
    const settings = this.#settings;
    const mayBeNumber = classifyNumber(bytes, start, end, settings, false) !== 0;
    const needsQuotes = !mayBeNumber && bytes.subarray(start, end).includes(this.#delimiter);
    if (!(mayBeNumber || needsQuotes) || isExplicit(settings, 'input_format_csv_try_infer_numbers_from_strings')) {
      evidence.seen |= Seen.string;
      return;
    }
    evidence.seen |= needsQuotes ? Seen.needsQuotes : Seen.quoted;
    observeCell(bytes, start, end, evidence, settings);
  }
}
