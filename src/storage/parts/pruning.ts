/** Finding the rows of a snapshot that a scan's condition could hold for. */
import { valueReader } from '../../runtime/columns/reader.ts';
import type { RowsTest } from '../../runtime/table.ts';
import { nullable } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { GRANULE_ROWS } from './bounds.ts';
import type { Pin, Segment } from './part.ts';
import type { StoredColumn } from './snapshot.ts';

export type Stretch = readonly [from: number, to: number];

/** The stretches of a segment whose granules pass the test. `columns` are those of the test's fields. */
export async function stretchesIn(
  segment: Segment,
  partition: readonly Value[],
  test: RowsTest,
  columns: readonly StoredColumn[],
  pin: Pin,
): Promise<Stretch[]> {
  const loaded = await Promise.all(columns.map(({ id }) => segment.chunks.get(id)?.bounds?.load(pin)));
  const readers = loaded.map((bounds, i) => bounds && valueReader(bounds, nullable(columns[i].type)));
  const passes = (at: number) =>
    test.mayHold(
      readers.map((read) => read && [read(at * 2), read(at * 2 + 1)]),
      partition,
    );
  if (!passes(0)) return [];
  const stretches: Stretch[] = [];
  for (let from = 0, granule = 1; from < segment.rows; from += GRANULE_ROWS, granule++) {
    if (segment.rows > GRANULE_ROWS && !passes(granule)) continue;
    const start = stretches.at(-1)?.[1] === from ? stretches.pop()?.[0] : undefined;
    stretches.push([start ?? from, Math.min(from + GRANULE_ROWS, segment.rows)]);
  }
  return stretches;
}
