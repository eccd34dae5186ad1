/** Sorts as much as fits in memory at a time, and merges what had to go to disk. */
import type { Row } from '../../compiler/plan/evaluate.ts';
import type { Sort } from '../../compiler/plan/step.ts';
import { heapSizeOf, heapSizeOfList } from '../../runtime/heap-size.ts';
import type { Workspace } from '../../runtime/workspace.ts';
import type { Execution } from '../execution.ts';
import { type Batches, inBatches } from './batches.ts';
import { type Keyed, keyOrder, sortedRows } from './sort.ts';
import { SpilledRows } from './spilled-rows.ts';

type Sorting = Omit<Sort, 'kind'>;

/** The merge holds a page of every run. */
const PAGES_IN_PORTION = 16;
/** With a limit, a sort holds up to about this many times the rows that it will give. */
const HELD_PER_KEPT = 3;

/** What the rows take while they are being sorted. */
export function sortedSizeOf(rows: readonly Row[], keyCount: number): number {
  return heapSizeOfList(rows) + rows.length * heapSizeOf({ keys: new Array(keyCount).fill(0n), row: 0 });
}

/** Of equal rows, those of earlier runs come first. */
function* merged(runs: readonly SpilledRows[], order: (a: Row, b: Row) => number): Generator<Keyed> {
  if (runs.length === 1) {
    for (const page of runs[0].pages()) for (const [keys, row] of page) yield { keys: keys as Row, row: row as Row };
    return;
  }
  const half = runs.length >> 1;
  const later = merged(runs.slice(half), order);
  let next = later.next();
  for (const earlier of merged(runs.slice(0, half), order)) {
    for (; !next.done && order(next.value.keys, earlier.keys) < 0; next = later.next()) yield next.value;
    yield earlier;
  }
  for (; !next.done; next = later.next()) yield next.value;
}

async function spill(sorted: readonly Keyed[], pageRows: number, execution: Execution): Promise<SpilledRows> {
  const run = new SpilledRows(execution.workspace.file);
  for (let from = 0; from < sorted.length; from += pageRows) {
    run.addPage(sorted.slice(from, from + pageRows).map(({ keys, row }) => [keys, row]));
    await execution.breathe();
  }
  return run;
}

/** The input, in stretches that each fit in memory. */
class Stretches {
  ended = false;
  /** The size of a row in the last stretch. */
  rowBytes = 0;
  readonly #step: Sorting;
  readonly #input: Batches;
  readonly #workspace: Workspace;

  constructor(step: Sorting, input: Batches, workspace: Workspace) {
    [this.#step, this.#input, this.#workspace] = [step, input, workspace];
  }

  async *next(): Batches {
    const { keys, limit = Infinity } = this.#step;
    for (let [count, bytes] = [0, 0]; ; ) {
      const { done, value: rows } = await this.#input.next();
      this.ended = done === true;
      if (done) return;
      count += rows.length;
      bytes += sortedSizeOf(rows, keys.length);
      this.rowBytes = bytes / Math.max(count, 1);
      const held = this.rowBytes * Math.min(count, limit * HELD_PER_KEPT);
      this.#workspace.holdOnHeap(this, held);
      yield rows;
      if (this.#workspace.shouldSpill('sorting', held)) return;
    }
  }
}

/** The rows in order, one by one, for as long as `use` runs. */
export async function* withSorted(
  step: Sorting,
  input: Batches,
  execution: Execution,
  use: (sorted: Iterable<Keyed>) => Batches | Iterable<readonly Row[]>,
): Batches {
  const { workspace } = execution;
  const pageBytes = workspace.portion / PAGES_IN_PORTION;
  const stretches = new Stretches(step, input, workspace);
  const runs: SpilledRows[] = [];
  try {
    while (!stretches.ended) {
      const sorted = await sortedRows(step, stretches.next(), execution);
      if (stretches.ended && runs.length === 0) return yield* use(sorted);
      runs.push(await spill(sorted, Math.ceil(pageBytes / stretches.rowBytes), execution));
    }
    workspace.holdOnHeap(stretches, runs.length * pageBytes);
    yield* use(merged(runs, keyOrder(step.keys)));
  } finally {
    workspace.holdOnHeap(stretches, 0);
    await input.return(undefined);
  }
}

function* firstOf(sorted: Iterable<Keyed>, limit: number): Generator<Keyed> {
  let given = 0;
  for (const keyed of sorted) {
    if (given++ >= limit) return;
    yield keyed;
  }
}

export function sort(step: Sort, input: Batches, execution: Execution): Batches {
  return withSorted(step, input, execution, (sorted) =>
    inBatches(firstOf(sorted, step.limit ?? Infinity), ({ row }) => row),
  );
}
