/**
 * Text is read in two steps: a format finds where the values of some rows lie, and then each column converts its own.
 * A cell is three numbers in an Int32Array: where its text starts and ends, and its kind.
 */
import { byteString, encodeUtf8 } from '../../../runtime/bytes.ts';

export const CELL_SIZE = 3;

export const BARE = 0;
/** Between quotes, which are not part of the cell. */
export const QUOTED = 1;
/** An array, object or tuple, with its brackets. */
export const COMPOSITE = 2;
/** Unlike the kinds above, its bytes are not yet its text. */
export const ESCAPED = 3;
export const NULL = 4;
/** No value was given, so the type's default applies. */
export const ABSENT = 5;

/** NULL in the formats for people, and in the JSON formats that have only strings. */
export const NULL_SYMBOL = encodeUtf8('ᴺᵁᴸᴸ');

/** Writes the text of an escaped cell, which is never longer than the cell, and returns where it ends. */
export type Unescape = (bytes: Uint8Array, start: number, end: number, into: Uint8Array, at: number) => number;

/** How a format spells values. */
export interface Spelling {
  readonly unescape: Unescape;
  /** Whether arrays and the like are JSON, rather than SQL literals. */
  readonly json: boolean;
  /** Whether the text of an array or the like is itself escaped once more. */
  readonly escapesComposites: boolean;
  /** As it is in the names of settings, for a format in which a value without quotes may be text. */
  readonly family?: 'csv' | 'tsv';
}

export function unescaped(bytes: Uint8Array, start: number, end: number, spelling: Spelling): Uint8Array {
  const into = new Uint8Array(end - start);
  return into.subarray(0, spelling.unescape(bytes, start, end, into, 0));
}

/** A byte string. */
export function cellText(bytes: Uint8Array, start: number, end: number, kind: number, spelling: Spelling): string {
  return kind === ESCAPED ? byteString(unescaped(bytes, start, end, spelling)) : byteString(bytes, start, end);
}

/** Enough cells to be worth a pass for each column, and few enough to stay in the cache. */
const BATCH_CELLS = 1 << 13;

export function batchRows(columns: number, rows: number): number {
  return Math.max(1, Math.min(rows, Math.floor(BATCH_CELLS / Math.max(1, columns))));
}
