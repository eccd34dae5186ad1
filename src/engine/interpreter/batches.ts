import type { Row } from '../../compiler/plan/evaluate.ts';

export type Batches = AsyncGenerator<readonly Row[]>;

/** Few enough rows that a step gets through them well within a turn of the event loop. */
export const BATCH = 1024;

export function* inBatches<Item>(items: Iterable<Item>, toRow: (item: Item) => Row): Generator<Row[]> {
  let rows: Row[] = [];
  for (const item of items) {
    if (rows.push(toRow(item)) < BATCH) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}
