/**
 * Finds the columns of a Native block without decoding them. A block is its counts of columns and rows, and then each
 * column's name, type and data. Nullable data is a byte a row and then the values; an array's is the end of each row
 * in eight bytes and then the elements; a tuple's is one field after another; a string follows its length.
 */
import { fail } from '../../../runtime/errors.ts';
import { MAX_LENGTH } from '../../../runtime/memory.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { damaged } from '../columnar/damage.ts';
import { fixedSize } from '../columnar/fixed.ts';
import { countDictionaries, HAS_KEYS, KEYS_VERSION, keyTypeOf, SHARED_DICTIONARY } from './low-cardinality.ts';
import type { Scan, WireCursor } from './wire.ts';

/** `start` and `end` are where in the cursor's bytes the data lies. */
export interface ScannedColumn extends Field {
  readonly start: number;
  readonly end: number;
}

export interface ScannedBlock {
  readonly rows: number;
  readonly columns: readonly ScannedColumn[];
}

const MAX_COLUMNS = 1_000_000;

const checkedCount = (count: number) => (count < MAX_LENGTH ? count : damaged('a block is too large'));

export function* scanBlock(cursor: WireCursor): Scan<ScannedBlock> {
  const count = yield* cursor.scanVarint();
  const rows = checkedCount(yield* cursor.scanVarint());
  if (count > MAX_COLUMNS || (count === 0 && rows > 0)) damaged('a block has a wrong count of columns');
  const columns: ScannedColumn[] = [];
  while (columns.length < count) {
    const name = yield* cursor.scanText();
    const type = parseDataType(yield* cursor.scanText());
    columns.push({ name, type, ...(yield* scanColumn(cursor, type, rows)) });
  }
  return { rows, columns };
}

/** Steps over a column's data, and returns the part of it that `readColumn` takes. */
export function* scanColumn(cursor: WireCursor, type: DataType, rows: number): Scan<{ start: number; end: number }> {
  for (let left = rows > 0 ? countDictionaries(type) : 0; left > 0; left--) {
    if ((yield* scanLong(cursor)) !== KEYS_VERSION) damaged('a LowCardinality column has an unknown version');
  }
  const start = cursor.at;
  yield* skipValues(cursor, type, rows);
  return { start, end: cursor.at };
}

function* scanLong(cursor: WireCursor): Scan<number> {
  yield* cursor.expect(8);
  return cursor.long();
}

function* skip(cursor: WireCursor, size: number): Scan<void> {
  checkedCount(cursor.at + size);
  yield* cursor.expect(size);
  cursor.at += size;
}

function* skipValues(cursor: WireCursor, type: DataType, rows: number): Scan<void> {
  if (rows === 0) return;
  const size = fixedSize(type);
  if (type.lowCardinality) yield* skipDictionary(cursor, type, rows);
  else if (size) yield* skip(cursor, rows * size);
  else if (type.kind === 'Nullable') {
    yield* skip(cursor, rows);
    yield* skipValues(cursor, type.inner, rows);
  } else if (type.kind === 'Array' || type.kind === 'Map') {
    yield* skip(cursor, (rows - 1) * 8);
    yield* skipValues(cursor, type.element, checkedCount(yield* scanLong(cursor)));
  } else if (type.kind === 'Tuple') {
    // The empty tuple takes a byte.
    if (type.elements.length === 0) yield* skip(cursor, rows);
    for (const element of type.elements) yield* skipValues(cursor, element, rows);
  } else {
    for (let left = skipStrings(cursor, rows); left > 0; left = skipStrings(cursor, left - 1)) {
      yield* skip(cursor, yield* cursor.scanVarint());
    }
  }
}

/** Steps over the strings that have arrived whole, and returns how many are left. */
function skipStrings(cursor: WireCursor, count: number): number {
  for (let left = count; left > 0; left--) {
    const start = cursor.at;
    const size = cursor.varint();
    if (cursor.at + size > cursor.bytes.length) {
      cursor.at = start;
      return left;
    }
    cursor.at += size;
  }
  return 0;
}

function* skipDictionary(cursor: WireCursor, type: DataType, rows: number): Scan<void> {
  const flags = yield* scanLong(cursor);
  if (flags & SHARED_DICTIONARY) fail('INCORRECT_DATA', 'a LowCardinality column refers to a dictionary outside it');
  if (!(flags & HAS_KEYS) || (flags & 255) > 3) damaged('a LowCardinality column has wrong flags');
  yield* skipValues(cursor, keyTypeOf(type), checkedCount(yield* scanLong(cursor)));
  if ((yield* scanLong(cursor)) !== rows) damaged('a LowCardinality column has a wrong count of rows');
  yield* skip(cursor, rows * 2 ** (flags & 255));
}
