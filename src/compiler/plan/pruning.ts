import { isTrue } from '../../functions/logic/connectives.ts';
import type { RowsTest } from '../../runtime/table.ts';
import { evaluators } from './evaluate.ts';
import { columnsIn } from './expression.ts';
import type { Pruning } from './step.ts';

/** A scan's pruning as the test that its table applies. */
export function rowsTestOf({ condition, bounded, partition }: Pruning): RowsTest {
  const columns = bounded.flatMap(({ unknown, least, greatest }) => [unknown, least, greatest].flatMap(columnsIn));
  const [holds] = evaluators([...partition, ...columns], [condition]);
  return {
    fields: bounded.map(({ field }) => field),
    mayHold(bounds, values) {
      const row = [...values];
      for (const known of bounds) row.push(known ? 0 : 1, known?.[0] ?? null, known?.[1] ?? null);
      return isTrue(holds(row));
    },
  };
}
