import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Sort, SortKey } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { collatedOrder } from '../../runtime/kernels/collation.ts';
import { compareValues } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { BATCH, type Batches } from './batches.ts';

export interface Keyed {
  readonly keys: Row;
  readonly row: Row;
}

/** Orders rows that hold the values of the keys. */
export function keyOrder(keys: readonly SortKey[]): (a: Row, b: Row) => number {
  const compare = keys.map(({ collation }) => (collation ? collatedOrder(collation) : compareValues));
  return (a, b) => {
    for (const [i, { descending, nullsFirst }] of keys.entries()) {
      const order = descending
        ? compare[i](b[i], a[i], nullsFirst ? 1 : -1)
        : compare[i](a[i], b[i], nullsFirst ? -1 : 1);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** A merge sort of the batches, since one call of Array.prototype.sort could not give other events a turn. */
export async function sortedRows(step: Omit<Sort, 'kind'>, input: Batches, execution: Execution): Promise<Keyed[]> {
  const keysOf = evaluators(
    columnsOf(step.input),
    step.keys.map(({ expr }) => expr),
  );
  const order = keyOrder(step.keys);
  const compare = (a: Keyed, b: Keyed) => order(a.keys, b.keys);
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
  return runs[0] ?? [];
}
