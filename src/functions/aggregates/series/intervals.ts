/** Aggregates of intervals, each given by its start and its end. */
import { fail } from '../../../runtime/errors.ts';
import { type DataType, FLOAT64, UINT64 } from '../../../runtime/types/data-type.ts';
import { compareValues, defaultValue, type Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectKinds, NATIVE_NUMBERS_AND_TIMES } from '../argument-kinds.ts';

/** The starts and the ends. Which belongs to which does not matter to a sweep. */
type Bounds = [starts: Numeric[], ends: Numeric[]];

/** Visits the bounds in order, with how many intervals are open just after each. An end comes before an equal start. */
function sweep([starts, ends]: Bounds, visit: (position: Numeric, open: number) => void): void {
  starts.sort(compareValues);
  ends.sort(compareValues);
  for (let [i, j] = [0, 0]; i < starts.length || j < ends.length; ) {
    const position = i === starts.length || ends[j] <= starts[i] ? ends[j++] : starts[i++];
    visit(position, i - j);
  }
}

function overBounds(
  args: readonly Argument[],
  context: BindContext,
  type: DataType,
  turns: boolean,
  result: (bounds: Bounds) => Value,
): AggregateBinding {
  expectKinds(context, args, NATIVE_NUMBERS_AND_TIMES);
  if (
    args[0].type.kind !== args[1].type.kind ||
    (args[0].type.kind !== 'DateTime' && args[0].type.name !== args[1].type.name)
  )
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `Both arguments of ${context.name} must have one type`);
  return aggregate<Bounds>({
    type,
    create: () => [[], []],
    add(bounds, values) {
      const [start, end] = values as readonly Numeric[];
      if (Number.isNaN(start) || Number.isNaN(end)) return bounds;
      const isTurned = turns && end < start;
      bounds[0].push(isTurned ? end : start);
      bounds[1].push(isTurned ? start : end);
      return bounds;
    },
    merge(bounds, others) {
      for (const [side, positions] of others.entries()) for (const position of positions) bounds[side].push(position);
      return bounds;
    },
    result,
  });
}

function deepest(bounds: Bounds): { most: number; position?: Numeric } {
  let found: { most: number; position?: Numeric } = { most: 0 };
  sweep(bounds, (position, open) => {
    if (open > found.most) found = { most: open, position };
  });
  return found;
}

/** The stretches that some interval covers, with those that touch joined. */
function covered(bounds: Bounds): [start: Numeric, end: Numeric][] {
  const stretches: [Numeric, Numeric][] = [];
  let wasOpen = false;
  sweep(bounds, (position, open) => {
    const last = stretches.at(-1);
    if (last && wasOpen) last[1] = position;
    else if (open > 0 && last?.[1] !== position) stretches.push([position, position]);
    wasOpen = open > 0;
  });
  return stretches;
}

const ROWS = "values('start Int32, end Int32', (0, 4), (2, 6), (3, 5), (10, 11))";

export const INTERVAL_AGGREGATES: readonly AggregateFunction[] = [
  {
    name: 'maxIntersections',
    description: 'The most intervals that cover any one point. An interval leaves out its end.',
    example: [`SELECT maxIntersections(start, end) FROM ${ROWS}`, '3'],
    arity: [2, 2],
    bind: (args, context) => overBounds(args, context, UINT64, false, (bounds) => BigInt(deepest(bounds).most)),
  },
  {
    name: 'maxIntersectionsPosition',
    description: 'The first point that the most intervals cover.',
    example: [`SELECT maxIntersectionsPosition(start, end) FROM ${ROWS}`, '3'],
    arity: [2, 2],
    bind(args, context) {
      const [{ type }] = args;
      return overBounds(args, context, type, false, (bounds) => deepest(bounds).position ?? defaultValue(type));
    },
  },
  {
    name: 'intervalLengthSum',
    description: 'The length of all that the intervals cover, with overlaps counted once.',
    differs: "A length does not overflow the arguments' type.",
    example: [`SELECT intervalLengthSum(start, end) FROM ${ROWS}`, '7'],
    arity: [2, 2],
    nulls: 'skip',
    bind(args, context) {
      const [{ type }] = args;
      if (type.kind !== 'Float') {
        const total = (bounds: Bounds) =>
          covered(bounds).reduce((sum, [start, end]) => sum + BigInt(end) - BigInt(start), 0n);
        return overBounds(args, context, UINT64, true, total);
      }
      const round = type.bits === 32 ? Math.fround : Number;
      const total = (bounds: Bounds) =>
        covered(bounds).reduce((sum, [start, end]) => sum + round(Number(end) - Number(start)), 0);
      return overBounds(args, context, FLOAT64, true, total);
    },
  },
];
