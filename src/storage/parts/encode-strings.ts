import { StringsBuilder } from '../../runtime/columns/builder.ts';
import type { Dictionary } from '../../runtime/columns/column.ts';
import { arrayForRange } from '../../runtime/columns/layout.ts';
import { equalBytes } from '../../runtime/kernels/compare.ts';
import { finishHash, mixBytes } from '../../runtime/kernels/hash.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory } from '../../runtime/memory.ts';
import type { EncodedColumn, Piece } from './encode-column.ts';
import { permuteStrings, sizeOfRows } from './permute.ts';
import { sortStrings } from './sort-strings.ts';

/** With more distinct values than this share of the rows, a dictionary saves neither space nor work. */
const MOST_DISTINCT = 0.9;

/** Numbers each distinct string in the order in which it is first met. */
class Interner {
  readonly strings: StringsBuilder;
  readonly #memory: Memory;
  /** Pairs of a hash and a number plus one. */
  #slots: Int32Array;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.strings = new StringsBuilder(memory, 64);
    this.#slots = memory.zeroed(Int32Array, 256);
  }

  intern(bytes: Uint8Array, start: number, end: number): number {
    const { strings } = this;
    const slots = this.#slots;
    const hash = finishHash(mixBytes(0, bytes, start, end));
    let at = (hash << 1) & (slots.length - 1);
    for (; slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      const next = slots[at + 1];
      if (
        slots[at] === hash &&
        equalBytes(bytes, start, end, strings.bytes, strings.offsets[next - 1], strings.offsets[next])
      )
        return next - 1;
    }
    strings.pushBytes(bytes, start, end);
    slots[at] = hash;
    slots[at + 1] = strings.length;
    if (strings.length * 4 > slots.length) this.#grow();
    return strings.length - 1;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#memory.zeroed(Int32Array, old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & (slots.length - 1);
      while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}

function internPiece(interner: Interner, { column, rows }: Piece, numbers: Int32Array, scratch: Memory): void {
  if (column.kind === 'strings') {
    const { bytes, offsets } = column;
    for (let row = 0; row < rows; row++) numbers[row] = interner.intern(bytes, offsets[row], offsets[row + 1]);
  } else if (column.kind === 'dictionary') {
    const { bytes, offsets } = column.dictionary.entries;
    const known = scratch.zeroed(Int32Array, column.dictionary.size);
    numbers.set(column.codes.subarray(0, rows));
    for (let row = 0; row < rows; row++) {
      const code = numbers[row];
      known[code] ||= interner.intern(bytes, offsets[code], offsets[code + 1]) + 1;
      numbers[row] = known[code] - 1;
    }
  }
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
  const codeOf = scratch.allocate(Int32Array, size);
  for (let code = 0; code < size; code++) codeOf[order[code]] = code;
  for (let row = 0; row < rows; row++) numbers[row] = codeOf[numbers[row]];
  const array = arrayForRange({ min: 0, max: size });
  const codes = scratch.allocate(ARRAY_CLASSES[array] as ArrayClass, rows);
  codes.set(numbers);
  return {
    column: { kind: 'dictionary', codes, dictionary },
    layout: { kind: 'dictionary', array, shared: dictionary },
    dictionaryBytes,
  };
}
