/** A window holds all of its input, so it is given a few whole partitions at a time. */
import type { Row } from '../../compiler/plan/evaluate.ts';
import { partitionKeys, type Window } from '../../compiler/plan/window.ts';
import type { Execution } from '../execution.ts';
import { BATCH, type Batches, inBatches } from './batches.ts';
import { sortedSizeOf, withSorted } from './external-sort.ts';
import { type Keyed, keyOrder } from './sort.ts';
import { window } from './window.ts';

/** Each has at least a batch of rows, but for the last. */
async function* inWholePartitions(step: Window, sorted: Iterable<Keyed>, execution: Execution): Batches {
  const order = keyOrder(partitionKeys(step));
  let rows: Row[] = [];
  let last: Row = [];
  for (const { keys, row } of sorted) {
    if (rows.length >= BATCH && order(last, keys) !== 0) {
      yield rows;
      rows = [];
    }
    last = keys;
    if (rows.push(row) % BATCH !== 0) continue;
    execution.workspace.holdOnHeap(step, sortedSizeOf(rows, step.orderBy.length + keys.length));
    await execution.breathe();
  }
  yield rows;
}

async function* batchesOf(rows: readonly Row[]): Batches {
  yield* inBatches(rows, (row) => row);
}

export function windowByPartitions(step: Window, input: Batches, execution: Execution): Batches {
  const keys = partitionKeys(step);
  // The window computes its keys again, and would find other partitions.
  if (keys.some(({ expr }) => expr.traits.nondeterministic)) return window(step, input, execution);
  return withSorted({ input: step.input, keys }, input, execution, async function* (sorted) {
    try {
      for await (const rows of inWholePartitions(step, sorted, execution))
        yield* window(step, batchesOf(rows), execution);
    } finally {
      execution.workspace.holdOnHeap(step, 0);
    }
  });
}
