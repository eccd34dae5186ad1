import type { Dictionary } from '../columns/column.ts';
import { clear } from '../memory.ts';
import type { Workspace } from '../workspace.ts';
import type { RecordRun } from './records.ts';
import { type GroupShape, type Merge, StateTable } from './state-table.ts';

/** A record for each possible key, found by position and all zero until it is used. */
export class DirectTable<Lane> extends StateTable<Lane> {
  /** The position of the first record, when the table holds only a share of the keys. */
  first = 0;
  dictionary: Dictionary | undefined = undefined;
  readonly #spilled: RecordRun[] = [];

  constructor(workspace: Workspace, shape: GroupShape<Lane> | number, size: number) {
    super(workspace, typeof shape === 'number' ? { stride: shape, strings: [] } : shape, workspace);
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

  /** Called between rows if states are objects, which grow. The table may be emptied, but its arrays stay. */
  prepare(lane: Lane): void {
    // A single group would have to fit in memory for the merge anyway.
    if (this.objectsShouldSpill(false) && this.count > 1) this.#spill(lane);
  }

  /** Everything that the table has been given. */
  finish(lane: Lane): RecordRun[] {
    if (this.#spilled.length > 0 || (this.objectsShouldSpill(true) && this.count > 1)) {
      this.#spill(lane);
      return this.#spilled;
    }
    this.shape.freeze?.(lane, this, 0, this.count);
    return [this.toRun()];
  }

  #spill(lane: Lane): void {
    this.write(lane, this, 0, this.count);
    this.#spilled.push(this.writer.finish());
    this.restart(this.count);
    this.weighObjects();
  }
}

/** Fills the table with one of `count` shares of `size` positions, and returns how many that is. */
export function mergePositions<Lane>(
  lane: Lane,
  table: DirectTable<Lane>,
  size: number,
  runs: readonly RecordRun[],
  index: number,
  count: number,
  merge: Merge<Lane>,
): number {
  const [first, end] = [index, index + 1].map((share) => Math.floor((share * size) / count));
  const visit = (records: RecordRun, from: number, to: number, offset: number) => {
    // The merge takes a record's index for its position.
    table.first = first - offset;
    merge(lane, records, from, to);
    table.weighObjects();
  };
  table.restart(end - first);
  for (const run of runs) table.scanner.scan(run, first, end, visit);
  table.first = first;
  return table.count;
}
