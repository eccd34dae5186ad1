/** Quantiles from the total weight of each different value, or of each bucket of values. */

import { fail } from '../../../runtime/errors.ts';
import { type DataType, FLOAT64 } from '../../../runtime/types/data-type.ts';
import { toBFloat16 } from '../../../runtime/types/floats.ts';
import { compareValues, type Value } from '../../../runtime/types/value.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import type { Argument } from '../../definition.ts';
import { NATIVE_NUMBERS, NATIVE_NUMBERS_AND_TIMES, NUMBERS_AND_TIMES, UNSIGNED } from '../argument-kinds.ts';
import { numberParameter } from '../parameter-values.ts';
import { count, mergeTallies, type Tally } from '../tally.ts';
import { estimateType, fromDouble, type Method, type Summary, summary } from './method.ts';

/** At least one key, in ascending order, each with its weight and with the weight of all up to and with it. */
interface Distribution {
  readonly keys: readonly Numeric[];
  readonly weights: readonly number[];
  readonly reached: readonly number[];
  readonly total: number;
}

/** A second argument is the weight. */
function tallied(
  type: DataType,
  quantileOf: (distribution: Distribution, level: number) => Value,
  keyOf: (value: Numeric) => Numeric = (value) => value,
  empty = fromDouble(type)(Number.NaN),
): Summary {
  return summary<Tally<Numeric>>({
    type,
    create: () => new Map(),
    add: (tally, [value, weight = 1]) =>
      Number.isNaN(value) ? tally : count(tally, keyOf(value as Numeric), Number(weight)),
    merge: mergeTallies,
    reader(tally) {
      if (tally.size === 0) return () => empty;
      const keys = [...tally.keys()].sort(compareValues);
      const weights = keys.map((key) => tally.get(key) as number);
      const reached = [...weights];
      for (let i = 1; i < reached.length; i++) reached[i] += reached[i - 1];
      return (level) => quantileOf({ keys, weights, reached, total: reached[reached.length - 1] }, level);
    },
  });
}

/** The first key by which so much weight is reached, or else the last. */
function keyReaching({ keys, reached }: Distribution, weight: number): Numeric {
  return keys.at(reached.findIndex((sum) => sum >= weight)) as Numeric;
}

const keyAtLevel = (distribution: Distribution, level: number): Numeric =>
  keyReaching(distribution, Math.ceil(distribution.total * level));

/** As if each value were repeated by its weight. */
function betweenRanks(distribution: Distribution, level: number): number {
  if (distribution.total === 0) return Number.NaN;
  const position = level * (distribution.total - 1);
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [lower, upper] = [below, above].map((rank) => Number(keyReaching(distribution, rank + 1)));
  return lower === upper ? lower : (above - position) * lower + (position - below) * upper;
}

/** Each value stands at the middle of its weight. */
function betweenMiddles({ keys, weights, reached, total }: Distribution, level: number): number {
  const middle = (i: number) => (reached[i] - weights[i] / 2) / total;
  let below = 0;
  while (below < keys.length - 2 && level > middle(below + 1)) below++;
  if (keys.length > 1 && level >= middle(keys.length - 2)) below = keys.length - 2;
  const above = Math.min(below + 1, keys.length - 1);
  const lower = Number(keys[level > middle(above) ? above : below]);
  const upper = Number(keys[level < middle(below) ? below : above]);
  const width = middle(above) - middle(below);
  return lower + ((upper - lower) / (width === 0 ? 1 : width)) * (level - middle(below));
}

/** Here the keys are the upper bounds of buckets, and a weight already includes the buckets before. */
function inCumulativeBuckets({ keys, weights }: Distribution, level: number): number {
  const bounds = keys as readonly number[];
  const last = bounds.length - 1;
  if (last === 0 || bounds[last] !== Infinity || weights[last] === 0) return Number.NaN;
  const wanted = level * weights[last];
  const at = weights.findIndex((weight) => weight >= wanted);
  if (at === 0) return bounds[0] > 0 ? (bounds[0] * wanted) / weights[0] : bounds[0];
  if (at === last || at < 0) return bounds[last - 1];
  return (
    bounds[at - 1] + ((bounds[at] - bounds[at - 1]) * (wanted - weights[at - 1])) / (weights[at] - weights[at - 1])
  );
}

function computed(type: DataType, find: (distribution: Distribution, level: number) => number): Summary {
  const convert = fromDouble(type);
  return tallied(type, (distribution, level) => convert(find(distribution, level)));
}

function bindBFloat16([given]: readonly Argument[]): Summary {
  const type = estimateType(given.type, FLOAT64);
  const convert = fromDouble(type);
  return tallied(
    type,
    (distribution, level) => convert(keyAtLevel(distribution, level) as number),
    (value) => toBFloat16(Number(value)),
  );
}

const LEAST_NORMAL = 2 ** -1022;

/** DDSketch: each bucket is wider than the last by one factor, and is known by the value that stands for it. */
const bindLogarithmic: Method['bind'] = ([given], context, parameters) => {
  const accuracy = numberParameter(context, parameters, 0);
  if (!(accuracy >= 1e-6 && accuracy < 1))
    fail('BAD_ARGUMENTS', `The relative accuracy of ${context.name} must be from 0.000001 up to 1`);
  const factor = (1 + accuracy) / (1 - accuracy);
  const bucketsPerLog = 1 / Math.log(factor);
  function bucketOf(value: Numeric): number {
    const size = Math.abs(Number(value));
    if (size > Number.MAX_VALUE / factor)
      fail('BAD_ARGUMENTS', `${context.name} cannot take ${value}, which is too large`);
    if (size <= LEAST_NORMAL * factor) return 0;
    const bucket = Math.trunc(Math.log(size) * bucketsPerLog);
    return Math.sign(Number(value)) * Math.exp(bucket / bucketsPerLog) * (1 + accuracy);
  }
  const type = estimateType(given.type, FLOAT64);
  const convert = fromDouble(type);
  const quantileOf = (distribution: Distribution, level: number) =>
    convert(keyReaching(distribution, Math.floor(level * (distribution.total - 1)) + 1) as number);
  return tallied(type, quantileOf, bucketOf);
};

export const TALLIED_METHODS: readonly Method[] = [
  {
    suffix: 'ExactWeighted',
    how: 'that is one of the values, where the second argument says how many times each counts',
    takes: [NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['9', '36'],
    bind: ([{ type }]) => tallied(type, keyAtLevel),
  },
  {
    suffix: 'ExactWeightedInterpolated',
    how: 'interpolated as if each value were repeated as many times as the second argument says',
    takes: [NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['9', '36'],
    bind: ([{ type }]) => computed(estimateType(type, FLOAT64), betweenRanks),
  },
  {
    suffix: 'InterpolatedWeighted',
    how: "in the values' type, interpolated between the middles of their weights",
    takes: [NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['10', '31'],
    bind: ([{ type }]) => computed(type, betweenMiddles),
  },
  {
    suffix: 'BFloat16',
    how: 'of the values cut to eight significant bits',
    takes: [NATIVE_NUMBERS_AND_TIMES],
    answers: ['4', '25'],
    bind: bindBFloat16,
  },
  {
    suffix: 'BFloat16Weighted',
    how: 'of the values cut to eight significant bits, where the second argument says how many times each counts',
    takes: [NATIVE_NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['9', '36'],
    bind: bindBFloat16,
  },
  {
    suffix: 'DD',
    how: 'estimated by a DDSketch, whose relative accuracy is the first parameter',
    takes: [NATIVE_NUMBERS_AND_TIMES],
    accuracy: '0.01',
    answers: ['4.0148353330285875', '15.959309654786896'],
    bind: bindLogarithmic,
  },
  {
    suffix: 'PrometheusHistogram',
    how: 'interpolated in a histogram, given as upper bounds that end with inf and their cumulative counts',
    takes: [{ phrase: 'a float', has: ({ kind }) => kind === 'Float' }, NATIVE_NUMBERS],
    hasNoMedian: true,
    sample: "(bound, seen) FROM values('bound Float64, seen UInt32', (2, 4), (10, 8), (inf, 8))",
    answers: ['1', '6'],
    bind([{ type }]) {
      const convert = fromDouble(type);
      return tallied(type, (buckets, level) => convert(inCumulativeBuckets(buckets, level)), undefined, 0);
    },
  },
];
