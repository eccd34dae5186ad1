import type { ByteSource } from '../../byte-source.ts';
import type { FormatSettings } from '../settings.ts';
import { ABSENT, CELL_SIZE, NULL } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { checkCodePage } from '../text/encoding.ts';
import { Evidence, Seen } from '../text/evidence.ts';
import { samplePieces } from '../text/sample.ts';
import type { TextPosition } from '../text/splitter.ts';
import type { Dialect } from './dialect.ts';
import type { LeadingRow } from './header.ts';
import { readRow } from './rows.ts';

const UNTYPED = Seen.string | Seen.null;

/** The evidence that some rows give for each column. */
export class Sample {
  readonly columns: Evidence[];
  readonly #dialect: Dialect;
  /** Set once there is a typed value to confirm a header: a column with a string then has nothing more to show. */
  #skipsStrings = false;

  constructor(dialect: Dialect, width: number) {
    this.#dialect = dialect;
    this.columns = Array.from({ length: width }, () => new Evidence());
  }

  async read(source: ByteSource, start: TextPosition, settings: FormatSettings): Promise<void> {
    const dialect = this.#dialect;
    const width = this.columns.length;
    const cells = new Int32Array((width + 1) * CELL_SIZE);
    let left = Math.max(1, settings.input_format_max_rows_to_read_for_schema_inference);
    const maxBytes = settings.input_format_max_bytes_to_read_for_schema_inference;
    for await (const piece of samplePieces(source, dialect, start, maxBytes)) {
      const cursor = { bytes: piece.bytes, at: 0 };
      locating(source.name, piece, dialect, () => {
        checkCodePage(piece.bytes);
        for (; cursor.at < piece.bytes.length && left > 0; left--) {
          if (readRow(dialect, cursor, cells, 0, width)) this.observeRow(piece.bytes, cells);
        }
      });
      if (left === 0) break;
      this.#skipsStrings ||= this.columns.some(isTyped);
    }
  }

  observeRow(bytes: Uint8Array, cells: Int32Array): void {
    for (let i = 0, at = 0; i < this.columns.length; i++, at += CELL_SIZE) {
      const column = this.columns[i];
      const kind = cells[at + 2];
      if (kind === NULL) column.seen |= Seen.null;
      else if (kind !== ABSENT && !(this.#skipsStrings && column.seen & Seen.string)) {
        this.#dialect.observe(bytes, cells[at], cells[at + 1], kind, column);
      }
    }
  }
}

export function sampleOf({ piece, cells, texts }: LeadingRow, dialect: Dialect): Sample {
  const sample = new Sample(dialect, texts.length);
  sample.observeRow(piece.bytes, cells);
  return sample;
}

export const isTyped = ({ seen }: Evidence): boolean => (seen & ~UNTYPED) !== 0;

export function isAllStrings(row: LeadingRow, dialect: Dialect): boolean {
  return sampleOf(row, dialect).columns.every(({ seen }) => seen === Seen.string);
}
