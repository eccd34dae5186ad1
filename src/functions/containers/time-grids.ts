/** Evenly spaced times, and outliers in a series. */
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  dateTime64Type,
  FLOAT64,
  tupleType,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { NATIVE_NUMBERS } from '../aggregates/argument-kinds.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import type { List } from './aligned.ts';
import { checkArrayLength } from './construct.ts';

/** From a start, an end and a step, in the finest of their scales. */
function gridOf(args: readonly Argument[], context: BindContext) {
  const types: DataType[] = [0, 1].map((i) => expectKind(context, args, i, 'DateTime', 'DateTime64', 'Int'));
  const scales = [...types, expectKind(context, args, 2, 'Int', 'Decimal')].map(scaleOf);
  const scale = Math.max(...scales);
  const type = scale > scales[0] ? dateTime64Type(scale) : types[0];
  const wrap = integerWrapper(type);
  function times(...given: Numeric[]): Numeric[] {
    const [start, end, step] = given.map((value, i) => BigInt(value) * 10n ** BigInt(scale - scales[i]));
    if (end < start || (end > start && step <= 0n))
      fail('BAD_ARGUMENTS', `The grid of ${context.name} must go forward`);
    const length = end === start ? 1 : Number((end - start) / step) + 1;
    checkArrayLength(length);
    return Array.from({ length }, (_, i) => wrap(start + BigInt(i) * step));
  }
  return { type, times };
}

function percentile(sorted: readonly number[], share: number): number {
  const rank = sorted.length * share;
  return Number.isInteger(rank) ? (sorted[rank - 1] + sorted[rank]) / 2 : sorted[Math.ceil(rank) - 1];
}

const outliers: ScalarFunction = {
  name: 'seriesOutliersDetectTukey',
  description:
    "How far each number is outside Tukey's fences. May take the two percentiles and the factor: 0.25, 0.75 and 1.5.",
  example: ['SELECT seriesOutliersDetectTukey([1, 2, 3, 4, 100])', '[0,0,0,0,93]'],
  arity: [1, 4],
  bind(args, context) {
    if (args.length === 2 || args.length === 3)
      fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes 1 or 4 arguments`);
    if (!NATIVE_NUMBERS.has(expectKind(context, args, 0, 'Array').element))
      illegalArgument(context, args, 0, 'an array of numbers');
    const [low, high, factor] = [0.25, 0.75, 1.5].map((usual, i) =>
      args.length === 1
        ? usual
        : expectKind(context, args, i + 1, 'Int', 'Float') && Number(expectConstant(context, args, i + 1)),
    );
    if (!(low >= 0.02 && low < high && high <= 0.98 && factor >= 0))
      fail('BAD_ARGUMENTS', 'The percentiles must rise within 0.02 to 0.98, and the factor cannot be negative');
    function run(series: readonly Numeric[]): number[] {
      if (series.length < 4) fail('BAD_ARGUMENTS', `${context.name} needs at least four numbers`);
      const numbers = series.map(Number);
      const sorted = numbers.toSorted((a, b) => a - b);
      const [lower, upper] = [percentile(sorted, low), percentile(sorted, high)];
      const margin = factor * (upper - lower);
      return numbers.map((x) => Math.min(x - (lower - margin), 0) + Math.max(x - (upper + margin), 0));
    }
    return { type: arrayType(FLOAT64), canThrow: true, run };
  },
};

export const TIME_GRID_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'timeSeriesRange',
    description: 'The times from a start to an end, a step of seconds apart.',
    example: ['SELECT timeSeriesRange(toUInt32(10), toUInt32(40), 15)', '[10,25,40]'],
    arity: [3, 3],
    bind(args, context) {
      const { type, times } = gridOf(args, context);
      return { type: arrayType(type), canThrow: true, run: times };
    },
  },
  {
    name: 'timeSeriesFromGrid',
    description: 'Pairs the times of timeSeriesRange with an array of values, leaving out NULLs.',
    example: ['SELECT timeSeriesFromGrid(toUInt32(10), toUInt32(40), 15, [1.5, NULL, 2])', '[(10,1.5),(40,2)]'],
    arity: [4, 4],
    bind(args, context) {
      const { type, times } = gridOf(args, context);
      function run(start: Numeric, end: Numeric, step: Numeric, values: List): List {
        const grid = times(start, end, step);
        if (grid.length !== values.length)
          fail('BAD_ARGUMENTS', `A grid of ${grid.length} times cannot have ${values.length} values`);
        return values.flatMap((value, i) => (value === null ? [] : [[grid[i], value]]));
      }
      const value = withoutNull(expectKind(context, args, 3, 'Array').element);
      return { type: arrayType(tupleType([type, value])), canThrow: true, run };
    },
  },
  outliers,
];
