/** Reads CSV from a list of where its delimiters, line feeds and quotes lie, which vector instructions make quickly. */
import { type ByteFinder, createByteFinder } from '../../../runtime/wasm/byte-finder.ts';
import { CR, DOUBLE_QUOTE, LF, SPACE, spells } from '../text/ascii.ts';
import { BARE, CELL_SIZE, ESCAPED, NULL, QUOTED } from '../text/cells.ts';
import type { RowCursor } from './dialect.ts';

export interface CsvSyntax {
  readonly delimiter: number;
  readonly nullText: Uint8Array;
  /** The kind of a bare cell that is empty. */
  readonly emptyKind: number;
}

/** As `Dialect.readRow`, but negative for a row that has padding, a stray quote or no line feed, or is very long. */
type MarkedReader = (syntax: CsvSyntax, cursor: RowCursor, cells: Int32Array, from: number, to: number) => number;

const [PAST_WINDOW, UNUSUAL] = [-1, -2];

function createReader({ text, positions: marks, find }: ByteFinder): MarkedReader {
  /** `resumeAt` is where the last row that was read ended, and `next` the first mark after it. */
  const window = { cursor: -1, delimiter: LF, first: 0, count: 0, resumeAt: 0, next: 0 };

  function move({ delimiter }: CsvSyntax, { bytes, at: first, number }: RowCursor): void {
    const count = find(bytes, first, delimiter, LF, DOUBLE_QUOTE);
    Object.assign(window, { cursor: number, delimiter, first, count, resumeAt: first, next: 0 });
  }

  const read: MarkedReader = ({ nullText, emptyKind }, cursor, cells, from, to) => {
    const { first, count } = window;
    let start = cursor.at - first;
    let mark = window.next;
    while (mark < count && marks[mark] < start) mark++;
    let slot = from;
    for (let byte = 0; byte !== LF; slot += CELL_SIZE) {
      if (mark >= count) return PAST_WINDOW;
      let stop = marks[mark++];
      let end = stop;
      let kind = BARE;
      byte = text[stop];
      if (byte === DOUBLE_QUOTE) {
        if (stop !== start++) return UNUSUAL;
        for (kind = QUOTED; ; kind = ESCAPED) {
          while (mark < count && text[marks[mark]] !== DOUBLE_QUOTE) mark++;
          if (mark + 1 >= count) return PAST_WINDOW;
          end = marks[mark++];
          stop = marks[mark++];
          byte = text[stop];
          if (byte !== DOUBLE_QUOTE || stop !== end + 1) break;
        }
        if (stop !== end + 1 && !(byte === LF && stop === end + 2 && text[end + 1] === CR)) return UNUSUAL;
      } else {
        if (byte === LF && end > start && text[end - 1] === CR) end--;
        if (end > start && (text[start] <= SPACE || text[end - 1] <= SPACE)) return UNUSUAL;
        if (end - start === nullText.length && spells(text, start, end, nullText)) kind = NULL;
        else if (end === start) kind = emptyKind;
      }
      if (slot < to) {
        cells[slot] = first + start;
        cells[slot + 1] = first + end;
        cells[slot + 2] = kind;
      }
      start = stop + 1;
    }
    window.next = mark;
    window.resumeAt = first + start;
    cursor.at = first + start;
    return ((slot - from) / CELL_SIZE) | 0;
  };

  return (syntax, cursor, cells, from, to) => {
    const isCurrent =
      window.cursor === cursor.number && window.delimiter === syntax.delimiter && cursor.at >= window.resumeAt;
    const count = isCurrent ? read(syntax, cursor, cells, from, to) : PAST_WINDOW;
    if (count !== PAST_WINDOW) return count;
    move(syntax, cursor);
    return read(syntax, cursor, cells, from, to);
  };
}

export const readMarkedRow = createReader(createByteFinder());
