import type { Dictionary } from '../../runtime/columns/column.ts';
import { convertInto } from '../../runtime/columns/convert-array.ts';
import { arrayForRange } from '../../runtime/columns/layout.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory } from '../../runtime/memory.ts';
import type { EncodedColumn, Piece } from './encode-column.ts';
import { Interner } from './interner.ts';
import { permuteStrings, sizeOfRows } from './permute.ts';
import { sortStrings } from './sort-strings.ts';

/** With more distinct values than this share of the rows, a dictionary saves neither space nor work. */
const MOST_DISTINCT = 0.9;

function internPiece(interner: Interner, { column, rows }: Piece, numbers: Int32Array, scratch: Memory): void {
  if (column.kind === 'strings') {
    interner.readFrom(column);
    for (let row = 0; row < rows; row++) numbers[row] = interner.intern(row);
  } else if (column.kind === 'dictionary') {
    interner.readFrom(column.dictionary.entries);
    convertInto(numbers, column.codes.subarray(0, rows));
    internCodes(interner, numbers, scratch.zeroed(Int32Array, column.dictionary.size));
  }
}

function internCodes(interner: Interner, codes: Int32Array, known: Int32Array): void {
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (known[code] === 0) known[code] = interner.intern(code) + 1;
    codes[row] = known[code] - 1;
  }
}

export function translate(codes: Int32Array, table: Int32Array): void {
  for (let row = 0; row < codes.length; row++) codes[row] = table[codes[row]];
}

function inverse(order: Int32Array, scratch: Memory): Int32Array {
  const places = scratch.allocate(Int32Array, order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

/** Strings as codes of a sorted dictionary, unless nearly all are different. */
export function encodeStrings(pieces: readonly Piece[], scratch: Memory, mostDistinct = MOST_DISTINCT): EncodedColumn {
  const rows = pieces.reduce((sum, piece) => sum + piece.rows, 0);
  const interner = new Interner(scratch);
  const numbers = scratch.allocate(Int32Array, rows);
  let at = 0;
  for (const piece of pieces) {
    internPiece(interner, piece, numbers.subarray(at, at + piece.rows), scratch);
    at += piece.rows;
  }
  const size = interner.strings.length;
  const distinct = interner.strings.finish();
  if (size >= rows * mostDistinct)
    return { column: permuteStrings(distinct, numbers, scratch), layout: { kind: 'strings' }, dictionaryBytes: 0 };

  const order = sortStrings(distinct, size, scratch);
  const dictionary: Dictionary = { entries: permuteStrings(distinct, order, scratch), size, sorted: true };
  const dictionaryBytes = sizeOfRows(distinct.offsets, numbers);
  translate(numbers, inverse(order, scratch));
  const array = arrayForRange({ min: 0, max: size });
  const codes = scratch.allocate(ARRAY_CLASSES[array] as ArrayClass, rows);
  convertInto(codes, numbers);
  return {
    column: { kind: 'dictionary', codes, dictionary },
    layout: { kind: 'dictionary', array, shared: dictionary },
    dictionaryBytes,
  };
}
