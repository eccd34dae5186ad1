import type { Dictionary } from '../columns/column.ts';
import { clear, type Memory } from '../memory.ts';
import { BATCH_ROWS } from '../pipeline.ts';
import { type RecordRun, Records } from './records.ts';

/** A record for each possible key, found by position and all zero until it is used. */
export class DirectTable extends Records {
  /** The position of the first record, when the table holds only a share of the keys. */
  first = 0;
  dictionary: Dictionary | undefined = undefined;

  constructor(memory: Memory, stride: number, size: number) {
    super(memory, stride);
    this.restart(size);
  }

  restart(size: number): void {
    this.reset();
    this.reserve(size);
    clear(this.words, size * this.stride);
    this.count = size;
  }

  /** Makes this a table of the dictionary's entries, and of NULL after them. It is kept if it already is. */
  attach(dictionary: Dictionary): void {
    if (dictionary === this.dictionary) return;
    this.dictionary = dictionary;
    this.restart(dictionary.size + 1);
  }
}

type Merge<Lane> = (lane: Lane, run: RecordRun, from: number, to: number) => void;

/** Fills the table with one of `count` shares of `size` positions, and returns how many that is. */
export function mergePositions<Lane>(
  lane: Lane,
  table: DirectTable,
  size: number,
  runs: readonly RecordRun[],
  index: number,
  count: number,
  merge: Merge<Lane>,
): number {
  const [first, end] = [index, index + 1].map((share) => Math.floor((share * size) / count));
  table.restart(end - first);
  table.first = first;
  for (const run of runs) {
    for (let from = first; from < end; from += BATCH_ROWS) merge(lane, run, from, Math.min(from + BATCH_ROWS, end));
  }
  return table.count;
}
