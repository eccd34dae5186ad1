/** Aggregates that keep both of their arguments from every row, as doubles. */
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import type { Argument } from '../definition.ts';
import { appendAll, appendPair, type DoubleList, emptyList, fieldsOf } from './double-list.ts';
import { fed, scaled } from './feeding.ts';

const take = (points: DoubleList, row: Float64Array): DoubleList =>
  Number.isNaN(row[0]) || Number.isNaN(row[1]) ? points : appendPair(points, row[0], row[1]);

/** Rows with a NaN are left out. `finish` may change its arrays. */
export function overPoints(
  args: readonly Argument[],
  type: DataType,
  finish: (xs: Float64Array, ys: Float64Array) => Value,
): AggregateBinding {
  return aggregate<DoubleList>({
    type,
    rounds: true,
    create: emptyList,
    ...fed([scaled(0, args[0].type), scaled(1, args[1].type)], take),
    merge: appendAll,
    result(points) {
      const [xs, ys] = fieldsOf(points, 2);
      return finish(xs, ys);
    },
  });
}
