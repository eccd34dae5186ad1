/** Gives several pieces of a string column one sorted dictionary. It runs in the pool. */

import { Arena } from '../../runtime/arena.ts';
import { StringsBuilder } from '../../runtime/columns/builder.ts';
import type { Column, Dictionary, DictionaryColumn } from '../../runtime/columns/column.ts';
import { convertInto } from '../../runtime/columns/convert-array.ts';
import { arrayForRange } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { compareBytes, equalBytes } from '../../runtime/kernels/compare.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory } from '../../runtime/memory.ts';
import { type Piece, totalRows } from './encode-column.ts';
import { encodeStrings, translate } from './encode-strings.ts';

/** A place in one of the sorted dictionaries. */
interface Cursor {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  /** For each of its entries, the code in the united dictionary. */
  readonly codes: Int32Array;
  at: number;
}

const order = (a: Cursor, b: Cursor): number =>
  compareBytes(a.bytes, a.offsets[a.at], a.offsets[a.at + 1], b.bytes, b.offsets[b.at], b.offsets[b.at + 1]);

function siftDown(heap: Cursor[]): void {
  const moved = heap[0];
  let hole = 0;
  for (let child = 1; child < heap.length; child = hole * 2 + 1) {
    if (child + 1 < heap.length && order(heap[child + 1], heap[child]) < 0) child++;
    if (order(moved, heap[child]) <= 0) break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = moved;
}

/** Fills in the cursors' codes, and gives the number of distinct entries and their bytes. */
function numberEntries(cursors: readonly Cursor[]): readonly [size: number, bytes: number] {
  const heap = cursors.filter(({ codes }) => codes.length > 0).sort(order);
  let [size, total, last, lastAt] = [0, 0, heap[0], 0];
  while (heap.length > 0) {
    const least = heap[0];
    const { bytes, offsets, at } = least;
    const repeats =
      size > 0 &&
      last !== least &&
      equalBytes(bytes, offsets[at], offsets[at + 1], last.bytes, last.offsets[lastAt], last.offsets[lastAt + 1]);
    if (!repeats) {
      size++;
      total += offsets[at + 1] - offsets[at];
    }
    least.codes[at] = size - 1;
    last = least;
    lastAt = at;
    if (++least.at === least.codes.length) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    if (heap.length > 1) siftDown(heap);
  }
  return [size, total];
}

function gatherEntries(cursors: readonly Cursor[], scratch: Memory, memory: Memory): Dictionary {
  const [size, total] = numberEntries(cursors);
  const [sources, positions] = [scratch.allocate(Int32Array, size), scratch.allocate(Int32Array, size)];
  for (const [source, { codes }] of cursors.entries()) {
    for (let at = 0; at < codes.length; at++) {
      sources[codes[at]] = source;
      positions[codes[at]] = at;
    }
  }
  const builder = new StringsBuilder(memory, size, total);
  for (let code = 0; code < size; code++) {
    const { bytes, offsets } = cursors[sources[code]];
    builder.pushBytes(bytes, offsets[positions[code]], offsets[positions[code] + 1]);
  }
  return { entries: builder.finish(), size, sorted: true, borrowed: memory instanceof Arena || undefined };
}

function asDictionary(piece: Piece, scratch: Memory): DictionaryColumn {
  const { column } = piece.column.kind === 'dictionary' ? piece : encodeStrings([piece], scratch, Infinity);
  return column.kind === 'dictionary' ? column : fail('LOGICAL_ERROR', 'Expected strings');
}

/** The pieces as one column. Any dictionary among them must be sorted. */
export function unite(pieces: readonly Piece[], scratch: Memory, memory: Memory): Column {
  const rows = totalRows(pieces);
  let at = 0;
  if (pieces[0].column.kind === 'nullable') {
    const nulls = memory.allocate(Uint8Array, rows);
    const inner = pieces.map(({ column, rows: count }) => {
      if (column.kind !== 'nullable') return fail('LOGICAL_ERROR', 'Expected nullable columns');
      nulls.set(column.nulls.subarray(0, count), at);
      at += count;
      return { column: column.inner, rows: count };
    });
    return { kind: 'nullable', nulls, inner: unite(inner, scratch, memory) };
  }
  const columns = pieces.map((piece) => asDictionary(piece, scratch));
  const cursors = columns.map(({ dictionary: { entries, size } }) => ({
    bytes: entries.bytes,
    offsets: entries.offsets,
    codes: scratch.allocate(Int32Array, size),
    at: 0,
  }));
  const dictionary = gatherEntries(cursors, scratch, memory);
  const codes = memory.allocate(ARRAY_CLASSES[arrayForRange({ min: 0, max: dictionary.size })] as ArrayClass, rows);
  const wide = scratch.allocate(
    Int32Array,
    pieces.reduce((most, piece) => Math.max(most, piece.rows), 0),
  );
  for (const [i, { rows: count }] of pieces.entries()) {
    const own = wide.subarray(0, count);
    convertInto(own, columns[i].codes.subarray(0, count));
    translate(own, cursors[i].codes);
    convertInto(codes, own, at);
    at += count;
  }
  return { kind: 'dictionary', codes, dictionary };
}
