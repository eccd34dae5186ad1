/** What CSV and TabSeparated each supply to the reader that they share. */
import type { Field } from '../../../runtime/types/data-type.ts';
import { viewOf } from '../../compression/lz77.ts';
import { spreadTuples } from '../spread-tuples.ts';
import type { Spelling } from '../text/cells.ts';
import type { Evidence } from '../text/evidence.ts';
import type { RowSyntax } from '../text/splitter.ts';

export interface Dialect extends RowSyntax {
  /** As it is in the names of settings. */
  readonly name: 'csv' | 'tsv';
  readonly delimiter: string;
  readonly spelling: Spelling;
  /** Whether each element of a tuple has a cell of its own. */
  readonly spreadsTuples: boolean;
  readonly detectsHeader: boolean;
  readonly skippedLines: number;
  readonly allowsRaggedRows: boolean;
  /** Unless the user has said which empty lines to skip, all are. */
  readonly skipsBlankLines: boolean;
  /**
   * Finds the cells of the row at the cursor, and moves the cursor to the next row. It stores as many as fit between
   * `from` and `to`, and returns how many the row has.
   */
  readRow(cursor: RowCursor, cells: Int32Array, from: number, to: number): number;
  /** Adds a cell that has a value to the evidence for its column. */
  observe(bytes: Uint8Array, start: number, end: number, kind: number, evidence: Evidence): void;
}

/** The fields that each take one cell. */
export function cellFields(fields: readonly Field[], dialect: Dialect): readonly Field[] {
  return dialect.spreadsTuples ? spreadTuples(fields) : fields;
}

let cursors = 0;

export class RowCursor {
  /** Tells it from others without keeping its bytes alive. */
  readonly number = cursors++;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  at: number;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.at = at;
  }
}
