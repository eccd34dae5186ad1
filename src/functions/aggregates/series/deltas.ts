/** The total of the rises from each value to the next. */

import { intType } from '../../../runtime/types/data-type.ts';
import { narrowerTo } from '../../../runtime/types/floats.ts';
import { integerWrapper } from '../../../runtime/types/integers.ts';
import { defaultValue } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKind } from '../../arguments.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectKinds, INTEGERS_AND_FLOATS, NATIVE_NUMBERS_AND_TIMES } from '../argument-kinds.ts';

/** Consecutive rows: their rises, and the values and times at their two ends. */
type Run = readonly [rises: Numeric, first: Numeric, last: Numeric, from: Numeric, to: Numeric];

function bindDeltas(args: readonly Argument[], context: BindContext): AggregateBinding {
  const given = expectKind(context, args, 0, 'Int', 'Float');
  const type = given.kind === 'Int' ? intType(given.bits, given.signed) : given;
  const zero = defaultValue(type) as Numeric;
  const inType = type.kind === 'Int' ? integerWrapper(type) : (x: Numeric) => narrowerTo(type)(x as number);

  function join([rises, first, last, from]: Run, [later, next, end, , to]: Run): Run {
    // All are numbers or all are bigints, on which the operators are the same.
    const step = next > last ? (inType((next as number) - (last as number)) as number) : (zero as number);
    return [inType((rises as number) + (inType(step + (later as number)) as number)), first, end, from, to];
  }
  const isBefore = (a: Run, b: Run) => a[3] < b[3] || (a[3] === b[3] && a[4] < b[4]);

  return aggregate<Run | null>({
    type,
    orderSensitive: true,
    create: () => null,
    add(run, values) {
      const [value, time = 0] = values as readonly Numeric[];
      const row: Run = [zero, value, value, time, time];
      return run ? join(run, row) : row;
    },
    merge(run, other) {
      if (!run || !other) return run ?? other;
      return isBefore(other, run) ? join(other, run) : join(run, other);
    },
    result: (run) => (run ? run[0] : zero),
  });
}

export const DELTA_SUMS: readonly AggregateFunction[] = [
  {
    name: 'deltaSum',
    description: 'The total of the rises from each value to the next. Falls are ignored.',
    example: ['SELECT deltaSum(number % 4) FROM numbers(7)', '5'],
    arity: [1, 1],
    nulls: 'skip',
    bind: bindDeltas,
  },
  {
    name: 'deltaSumTimestamp',
    description: 'Like deltaSum, with a time by which stored states are put in order when they merge.',
    example: ['SELECT deltaSumTimestamp(number % 4, number) FROM numbers(7)', '5'],
    arity: [2, 2],
    nulls: 'skip',
    bind(args, context) {
      expectKinds(context, args, INTEGERS_AND_FLOATS, NATIVE_NUMBERS_AND_TIMES);
      return bindDeltas(args, context);
    },
  },
];
