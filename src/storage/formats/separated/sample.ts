import type { ByteSource } from '../../byte-source.ts';
import type { FormatSettings } from '../settings.ts';
import { ABSENT, CELL_SIZE, NULL } from '../text/cells.ts';
import { ANSWERS, Evidence, Seen } from '../text/evidence.ts';
import { readSample } from '../text/sample.ts';
import type { TextPosition } from '../text/splitter.ts';
import { type Dialect, RowCursor } from './dialect.ts';
import type { LeadingRow } from './header.ts';
import { readRow } from './rows.ts';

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

  /** Leaves out all but these columns. */
  only(positions: readonly number[]): this {
    for (const [i, column] of this.columns.entries()) if (!positions.includes(i)) column.seen = Seen.string;
    this.#skipsStrings = true;
    return this;
  }

  read(source: ByteSource, start: TextPosition, settings: FormatSettings): Promise<void> {
    const dialect = this.#dialect;
    const width = this.columns.length;
    const cells = new Int32Array((width + 1) * CELL_SIZE);
    return readSample(source, dialect, start, settings, ({ bytes }, limit) => {
      const cursor = new RowCursor(bytes);
      let rows = 0;
      while (cursor.at < bytes.length && rows < limit) {
        if (!readRow(dialect, cursor, cells, 0, width)) continue;
        this.observeRow(bytes, cells);
        rows++;
        this.#skipsStrings ||= this.columns.some(isTyped);
      }
      return rows;
    });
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

function columnsOf({ piece, cells, texts }: LeadingRow, dialect: Dialect): Evidence[] {
  const sample = new Sample(dialect, texts.length);
  sample.observeRow(piece.bytes, cells);
  return sample.columns;
}

/** "No" alone is a word like any other. */
export function isTyped({ kinds }: Evidence): boolean {
  return (kinds & ~(Seen.string | Seen.null | ANSWERS)) !== 0 || (kinds & ~Seen.null) === ANSWERS;
}

export const hasTypedValue = (row: LeadingRow, dialect: Dialect): boolean => columnsOf(row, dialect).some(isTyped);

export function isAllStrings(row: LeadingRow, dialect: Dialect): boolean {
  return columnsOf(row, dialect).every(({ kinds }) => kinds === Seen.string);
}

/** Whether each cell is a string or is empty. */
export function isRowOfNames(row: LeadingRow, dialect: Dialect): boolean {
  return columnsOf(row, dialect).every((column) => !isTyped(column) && !(column.kinds & Seen.null));
}
