/** Aggregates that make a series small enough to draw. */
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import { arrayType, type DataType, FLOAT64, isTemporal, STRING, tupleType } from '../../../runtime/types/data-type.ts';
import { usesBigInt } from '../../../runtime/types/integers.ts';
import { compareValues, type Value } from '../../../runtime/types/value.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { doubleReader, type Numeric, scaleOf } from '../../arithmetic/numeric.ts';
import { expectKinds, INTEGERS_AND_FLOATS, NUMBERS_AND_TIMES, TIMESTAMPS } from '../argument-kinds.ts';
import { orderOf } from '../double-list.ts';
import { integerParameter } from '../parameter-values.ts';
import { overPoints } from '../points.ts';
import { count, mergeTallies, type Tally } from '../tally.ts';

/** Steinarsson's method: of each bucket, the point that makes the largest triangle with the last pick and the next bucket's mean. */
function downsample(xs: readonly number[], ys: readonly number[], size: number): number[] {
  const last = xs.length - 1;
  if (xs.length <= size) return [...xs.keys()];
  if (size <= 2) return [0, last].slice(0, size);
  const width = (xs.length - 2) / (size - 2);
  const startOf = (bucket: number) => Math.min(1 + Math.floor(bucket * width), xs.length);
  const picks = [0];
  for (let bucket = 0; bucket < size - 2; bucket++) {
    const [start, end, nextEnd] = [startOf(bucket), startOf(bucket + 1), startOf(bucket + 2)];
    const [meanX, meanY] = [xs, ys].map(
      (all) => all.slice(end, nextEnd).reduce((sum, one) => sum + one, 0) / (nextEnd - end),
    );
    const [lastX, lastY] = [xs[picks[bucket]], ys[picks[bucket]]];
    let [best, largest] = [start, 0];
    for (let i = start; i < end; i++) {
      const area = Math.abs((lastX - meanX) * (ys[i] - lastY) - (lastX - xs[i]) * (meanY - lastY));
      if (area > largest) [best, largest] = [i, area];
    }
    picks.push(best);
  }
  return [...picks, last];
}

/** Dates and times keep their type, and numbers become Float64s. */
function coordinate(given: DataType): { type: DataType; restore: (value: number) => Value } {
  if (!isTemporal(given)) return { type: FLOAT64, restore: (value) => value };
  const unit = 10 ** scaleOf(given);
  return { type: given, restore: usesBigInt(given) ? (value) => BigInt(Math.round(value * unit)) : (value) => value };
}

const bindDownsampling: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, NUMBERS_AND_TIMES);
  const size = integerParameter(context, parameters, 0, { least: 0 });
  const [x, y] = args.map(({ type }) => coordinate(type));
  return overPoints(args, arrayType(tupleType([x.type, y.type])), (givenXs, givenYs) => {
    const order = orderOf(givenXs);
    const [xs, ys] = [givenXs, givenYs].map((all) => order.map((i) => all[i]));
    return downsample(xs, ys, size).map((i) => [x.restore(xs[i]), y.restore(ys[i])]);
  });
};

const BARS = ' ▁▂▃▄▅▆▇█';
const STEPS = BARS.length - 2;

/** The mean of each bar's totals. For integers that drops the fraction. */
function barHeights(totals: Tally<Numeric>, from: Numeric, to: Numeric, width: number, isWhole: boolean): number[] {
  const span = Number(BigInt(to) - BigInt(from)) + 1;
  const bars = Array.from({ length: width }, () => ({ sum: 0, count: 0 }));
  for (const [x, total] of [...totals].sort(([a], [b]) => compareValues(a, b))) {
    if (total === 0) continue;
    const bar = bars[Math.min(Math.floor((width / span) * Number(BigInt(x) - BigInt(from))), width - 1)];
    bar.sum += total;
    bar.count++;
  }
  return bars.map(({ sum, count }) => (count === 0 ? 0 : isWhole ? Math.floor(sum / count) : sum / count));
}

const bindSparkbar: AggregateFunction['bind'] = (args, context, parameters) => {
  expectKinds(context, args, TIMESTAMPS, INTEGERS_AND_FLOATS);
  const width = integerParameter(context, parameters, 0, { least: 2, most: 1024 });
  if (parameters.length === 2) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes one parameter or three`);
  const [least, greatest] = parameters.slice(1).map(({ constant }) => {
    const isWhole = typeof constant === 'bigint' || Number.isInteger(constant);
    return isWhole
      ? (constant as Numeric)
      : fail('BAD_ARGUMENTS', `The bounds of ${context.name} must be integers, dates or times`);
  });
  if (least >= greatest) fail('BAD_ARGUMENTS', `The first bound of ${context.name} must be less than the second`);
  const isWhole = args[1].type.kind === 'Int';
  const read = doubleReader(args[1].type);
  return aggregate<Tally<Numeric>>({
    type: STRING,
    rounds: !isWhole,
    create: () => new Map(),
    add(totals, values) {
      const [x, y] = values as readonly Numeric[];
      return x < least || x > greatest ? totals : count(totals, x, y > 0 ? read(y) : 0);
    },
    merge: mergeTallies,
    result(totals) {
      if (totals.size === 0) return '';
      const xs = [...totals.keys()].sort(compareValues);
      const [from, to] = [least ?? xs[0], greatest ?? xs[xs.length - 1]];
      const heights = barHeights(totals, from, to, from < to ? width : 1, isWhole);
      const tallest = Math.max(...heights);
      if (tallest === 0) return '';
      const stepOf = (height: number) => (isWhole ? (height * STEPS) / tallest : height / (tallest / STEPS));
      return encodeUtf8(heights.map((height) => BARS[height > 0 ? 1 + (Math.floor(stepOf(height)) || 0) : 0]).join(''));
    },
  });
};

export const CHARTS: readonly AggregateFunction[] = [
  {
    name: 'largestTriangleThreeBuckets',
    aliases: ['lttb'],
    description: 'As many of the points as the parameter says, chosen to keep the shape of their line.',
    example: [
      'SELECT largestTriangleThreeBuckets(3)(number, if(number = 4, 9, 1)) FROM numbers(7)',
      '[(0,1),(4,9),(6,1)]',
    ],
    arity: [2, 2],
    parameters: 1,
    nulls: 'skip',
    bind: bindDownsampling,
  },
  {
    name: 'sparkbar',
    aliases: ['sparkBar'],
    description:
      'A bar chart of y by x in one line of text; the parameters are its width, and the least and greatest x.',
    differs: 'Totals do not overflow the type of y.',
    example: ['SELECT sparkbar(4)(number, number * 2 + 1) FROM numbers(4)', '▂▄▆█'],
    arity: [2, 2],
    parameters: 3,
    bind: bindSparkbar,
  },
];
