import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import {
  type BytesIndex,
  type IntegerIndex,
  type KeyIndex,
  KeyWriter,
  placeOfBytes,
} from '../../functions/dictionaries/key-index.ts';
import type { HeldColumn } from '../../functions/dictionaries/lookups.ts';
import { StringsBuilder } from '../../runtime/columns/builder.ts';
import type { WordsColumn } from '../../runtime/columns/column.ts';
import { conform } from '../../runtime/columns/conform.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory, sharedMemory } from '../../runtime/memory.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { perfectHash } from './perfect-hash.ts';

export interface IndexOptions {
  /** Set for the flat layout: every key is below it, and the last row of a key counts, not the first. */
  readonly flatSize?: number;
}

/** Keys that fill one place in this many, or more, index an array. */
const DENSE = 8;

/** At most half of them are used. */
const slotsFor = (rows: number): number => 2 ** Math.ceil(Math.log2(Math.max(rows, 1) * 2));

const emptySlots = (length: number, missing: number): Int32Array =>
  sharedMemory.allocate(Int32Array, length).fill(missing);

function indexIntegers(
  { column, layout }: HeldColumn,
  firsts: Int32Array,
  name: string,
  { flatSize }: IndexOptions,
): IntegerIndex {
  const rows = firsts.length;
  const size = layout.kind === 'numbers' && layout.range ? layout.range.max + 1 : Infinity;
  if (flatSize !== undefined && size > flatSize)
    fail('ARGUMENT_OUT_OF_BOUND', `The keys of dictionary ${name} must be below its max_array_size, ${flatSize}`);
  const { words } = conform(column, rows, plainLayout(UINT64), privateMemory) as WordsColumn;
  if (size > Math.max(rows * DENSE, Math.min(flatSize ?? 0, 2 ** 24)))
    return perfectHash(words, firsts, flatSize !== undefined);
  const slots = emptySlots(size + 1, rows);
  for (let row = 0; row < rows; row++)
    if (flatSize !== undefined || slots[words[row * 2]] === rows) slots[words[row * 2]] = row;
  for (let row = 0; row < rows; row++) firsts[row] = slots[words[row * 2]];
  return { kind: 'direct', slots, missing: rows };
}

function indexBytes(parts: readonly HeldColumn[], firsts: Int32Array): BytesIndex {
  const rows = firsts.length;
  const [types, readers] = [parts.map(({ type }) => type), parts.map(({ column, type }) => valueReader(column, type))];
  const [writer, builder] = [new KeyWriter(), new StringsBuilder(sharedMemory, rows)];
  for (let row = 0; row < rows; row++) {
    writer.write(
      types,
      readers.map((read) => read(row)),
    );
    builder.pushBytes(writer.bytes, 0, writer.length);
  }
  const index = {
    kind: 'bytes',
    slots: emptySlots(slotsFor(rows), rows),
    missing: rows,
    keys: builder.finish(),
  } as const;
  const { bytes, offsets } = index.keys;
  for (let row = 0; row < rows; row++) {
    const slot = placeOfBytes(index, bytes, offsets[row], offsets[row + 1]);
    if (index.slots[slot] === rows) index.slots[slot] = row;
    firsts[row] = index.slots[slot];
  }
  return index;
}

/** `firsts` has for each row the one that the index gives for its key. */
export function indexKeys(
  { keyKind, name }: DictionaryShape,
  parts: readonly HeldColumn[],
  rows: number,
  options: IndexOptions,
): { index: KeyIndex; firsts: Int32Array } {
  const firsts = new Int32Array(rows);
  return {
    index: keyKind === 'simple' ? indexIntegers(parts[0], firsts, name, options) : indexBytes(parts, firsts),
    firsts,
  };
}
