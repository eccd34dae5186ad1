import { bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import { isExplicit } from '../explicit.ts';
import type { FormatSettings } from '../settings.ts';
import { BACKSLASH, CR, countLines, LF, searchable, spells, TAB } from '../text/ascii.ts';
import { ABSENT, BARE, CELL_SIZE, ESCAPED, NULL } from '../text/cells.ts';
import { type Evidence, Seen } from '../text/evidence.ts';
import { observeCell } from '../text/observe-text.ts';
import { TSV_SPELLING } from '../text/spellings.ts';
import { LINES_ONLY, type Scan } from '../text/splitter.ts';
import type { Dialect, RowCursor } from './dialect.ts';
import { observeLiteral, opensLiteral } from './literal.ts';

const NULL_WORD = bytesOf('NULL');

/** A backslash escapes any byte, even a real tab or line feed, unless the text is raw. */
export class Tsv implements Dialect {
  readonly name = 'tsv';
  readonly delimiter = '\t';
  readonly spelling = TSV_SPELLING;
  readonly spreadsTuples = false;
  readonly detectsHeader: boolean;
  readonly skippedLines: number;
  readonly allowsRaggedRows: boolean;
  readonly skipsBlankLines: boolean;
  readonly dropsTrailingBlankLines: boolean;
  readonly #settings: FormatSettings;
  readonly #nullText: Uint8Array;
  readonly #emptyKind: number;
  readonly #isRaw: boolean;

  constructor(settings: FormatSettings, isRaw: boolean) {
    this.#isRaw = isRaw;
    this.detectsHeader = settings.input_format_tsv_detect_header;
    this.skippedLines = settings.input_format_tsv_skip_first_lines;
    this.allowsRaggedRows = settings.input_format_tsv_allow_variable_number_of_columns;
    this.skipsBlankLines = !isExplicit(settings, 'input_format_tsv_skip_trailing_empty_lines');
    this.dropsTrailingBlankLines = settings.input_format_tsv_skip_trailing_empty_lines;
    this.#settings = settings;
    this.#nullText = bytesOf(encodeUtf8(settings.format_tsv_null_representation));
    this.#emptyKind = settings.input_format_tsv_empty_as_default ? ABSENT : BARE;
  }

  scan(bytes: Uint8Array): Scan {
    return this.#isRaw ? LINES_ONLY.scan(bytes) : scanEscapedLines(bytes);
  }

  readRow(cursor: RowCursor, cells: Int32Array, from: number, to: number): number {
    const { bytes } = cursor;
    const { length } = bytes;
    let { at } = cursor;
    let slot = from;
    for (let byte = TAB; byte === TAB; at++, slot += CELL_SIZE) {
      const start = at;
      let kind = BARE;
      byte = LF;
      for (; at < length; at++) {
        const next = bytes[at];
        if (next === TAB || next === LF) {
          byte = next;
          break;
        }
        if (next === BACKSLASH && at + 1 < length && !this.#isRaw) {
          kind = ESCAPED;
          at++;
        }
      }
      const end = byte === LF && at > start && bytes[at - 1] === CR ? at - 1 : at;
      if (slot >= to) continue;
      cells[slot] = start;
      cells[slot + 1] = end;
      cells[slot + 2] = spells(bytes, start, end, this.#nullText) ? NULL : end === start ? this.#emptyKind : kind;
    }
    cursor.at = at;
    return (slot - from) / CELL_SIZE;
  }

  observe(bytes: Uint8Array, start: number, end: number, _kind: number, evidence: Evidence): void {
    observeTsvCell(bytes, start, end, evidence, this.#settings);
  }
}

export function observeTsvCell(
  bytes: Uint8Array,
  start: number,
  end: number,
  evidence: Evidence,
  settings: FormatSettings,
): void {
  if (!settings.input_format_tsv_use_best_effort_in_schema_inference) evidence.seen |= Seen.string;
  else if (start === end) return;
  else if (spells(bytes, start, end, NULL_WORD)) evidence.seen |= Seen.null;
  else if (opensLiteral(bytes[start])) observeLiteral(bytes, start, end, evidence, settings);
  else observeCell(bytes, start, end, evidence, settings);
}

export function scanEscapedLines(bytes: Uint8Array): Scan {
  const text = searchable(bytes);
  let end = text.lastIndexOf(LF);
  while (end > 0 && isEscaped(bytes, end)) end = text.lastIndexOf(LF, end - 1);
  const lines = countLines(bytes);
  let rows = lines;
  for (let at = text.indexOf('\\\n'); at >= 0; at = text.indexOf('\\\n', at + 2)) rows -= +isEscaped(bytes, at + 1);
  // Unless some are escaped, every line feed lies before the end.
  return { end: end + 1, rows, lines: rows === lines ? lines : undefined };
}

function isEscaped(bytes: Uint8Array, position: number): boolean {
  let at = position;
  while (at > 0 && bytes[at - 1] === BACKSLASH) at--;
  return (position - at) % 2 === 1;
}
