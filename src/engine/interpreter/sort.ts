import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Sort, SortKey } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { compareValues } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { BATCH, type Batches, inBatches } from './batches.ts';

interface Keyed {
  readonly keys: Row;
  readonly row: Row;
}

export function compareKeys(order: readonly SortKey[], a: Row, b: Row): number {
  for (const [i, { descending, nullsFirst }] of order.entries()) {
    const result = descending
      ? compareValues(b[i], a[i], nullsFirst ? 1 : -1)
      : compareValues(a[i], b[i], nullsFirst ? -1 : 1);
    if (result !== 0) return result;
  }
  return 0;
}

/** A merge sort of the batches, since one call of Array.prototype.sort could not give other events a turn. */
export async function* sort(step: Sort, input: Batches, execution: Execution): Batches {
  const keysOf = evaluators(
    columnsOf(step.input),
    step.keys.map(({ expr }) => expr),
  );
  const compare = (a: Keyed, b: Keyed) => compareKeys(step.keys, a.keys, b.keys);
  const limit = step.limit ?? Infinity;
  const runs: Keyed[][] = [];

  async function mergeLastTwo(): Promise<void> {
    const [earlier, later] = runs.splice(-2);
    const merged: Keyed[] = [];
    for (let i = 0, j = 0; merged.length < Math.min(earlier.length + later.length, limit); ) {
      const takeEarlier = j === later.length || (i < earlier.length && compare(earlier[i], later[j]) <= 0);
      if (merged.push(takeEarlier ? earlier[i++] : later[j++]) % BATCH === 0) await execution.breathe();
    }
    runs.push(merged);
  }

  for await (const rows of input) {
    runs.push(
      rows
        .map((row) => ({ keys: keysOf.map((key) => key(row)), row }))
        .sort(compare)
        .slice(0, limit),
    );
    while (runs.length > 1 && runs[runs.length - 2].length <= runs[runs.length - 1].length * 2) await mergeLastTwo();
  }
  while (runs.length > 1) await mergeLastTwo();
  yield* inBatches(runs[0] ?? [], ({ row }) => row);
}
