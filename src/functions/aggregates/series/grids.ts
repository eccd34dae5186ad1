/** Aggregates of a time series' samples, which come one a row or in two arrays. Of samples at one time the greatest counts. */
import { fail } from '../../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  dateTime64Type,
  decimalType,
  nullable,
  tupleType,
  withoutNull,
} from '../../../runtime/types/data-type.ts';
import { narrowerTo } from '../../../runtime/types/floats.ts';
import type { Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { illegalArguments } from '../../arguments.ts';
import { type Numeric, scaleOf } from '../../arithmetic/numeric.ts';
import { type List, mapAligned } from '../../containers/aligned.ts';
import { checkArrayLength } from '../../containers/construct.ts';
import { conversion } from '../../conversion/convert.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectParameters, numberParameter } from '../parameter-values.ts';
import { READINGS, type Sample } from './grid-readings.ts';

type Samples = readonly (readonly [time: Numeric, value: number])[];

function sampleTypes(args: readonly Argument[], context: BindContext) {
  const inArrays = args.every(({ type }) => type.kind === 'Array');
  const [time, value] = args.map(({ type }) => (inArrays && type.kind === 'Array' ? type.element : type));
  if (!/^(DateTime|UInt32)/.test(time.name) || value.kind !== 'Float') return illegalArguments(context, args);
  return { inArrays, time, value };
}

/** `finish` is given the samples in the order of time. */
function overSamples(
  inArrays: boolean,
  name: string,
  type: DataType,
  finish: (samples: Samples) => Value,
): AggregateBinding {
  const put = (samples: Map<Numeric, number>, time: Numeric, value: number) =>
    samples.set(time, Math.max(samples.get(time) ?? -Infinity, value));
  return aggregate<Map<Numeric, number>>({
    type,
    create: () => new Map(),
    add(samples, values) {
      const lists = inArrays ? (values as readonly List[]) : values.map((value) => [value]);
      mapAligned(name, lists, (time, value) => put(samples, time as Numeric, value as number));
      return samples;
    },
    merge(samples, others) {
      for (const [time, value] of others) put(samples, time, value);
      return samples;
    },
    result: (samples) => finish([...samples].sort(([a], [b]) => (a < b ? -1 : 1))),
  });
}

const SAMPLES = '(toDateTime(number), number * 2.) FROM numbers(3)';

function toGrid([word, what, ofSample, read]: (typeof READINGS)[number]): AggregateFunction {
  const name = `timeSeries${word}ToGrid`;
  const count = word === 'PredictLinear' ? 5 : 4;
  return {
    name,
    aliases: word === 'Last' ? ['timeSeriesResampleToGridWithStaleness'] : [],
    description: `From times and values, ${what} in the window that ends at each point of a grid. The parameters are its start, end and step, and the window's width.`,
    example: [`SELECT ${name}(2, 2, 1, 3${count > 4 ? ', 10' : ''})${SAMPLES}`, `[${ofSample}]`],
    arity: [2, 2],
    parameters: count,
    bind(args, context, parameters) {
      const { inArrays, time, value } = sampleTypes(args, context);
      expectParameters(context, parameters, count);
      const scale = scaleOf(time);
      const [start, end, step, width] = parameters.slice(0, 4).map(({ type, constant }, i) => {
        const ticks = i < 2 ? dateTime64Type(scale) : decimalType(18, scale);
        return conversion(withoutNull(type), ticks, context).run(constant ?? 0) as bigint;
      });
      if (end < start || width < 0n || (end > start && step <= 0n))
        fail('BAD_ARGUMENTS', `The grid of ${name} must go forward, and its window cannot be negative`);
      const points = end === start ? 1 : Number((end - start) / step) + 1;
      checkArrayLength(points);
      const [ahead, narrow] = [count > 4 ? numberParameter(context, parameters, 4) : 0, narrowerTo(value)];
      const seconds = (ticks: bigint) => Number(ticks) / 10 ** scale;
      return overSamples(inArrays, name, arrayType(nullable(value)), (samples) => {
        let [first, last] = [0, 0];
        return Array.from({ length: points }, (_, i) => {
          const point = start + BigInt(i) * step;
          while (last < samples.length && samples[last][0] <= point) last++;
          while (first < last && samples[first][0] <= point - width) first++;
          const window = samples.slice(first, last).map(([at, x]): Sample => [seconds(BigInt(at) - point), x]);
          const reading = read(window, seconds(width), ahead);
          return reading === null ? null : narrow(reading);
        });
      });
    },
  };
}

function listing(
  name: string,
  description: string,
  answer: string,
  choose: (samples: Samples) => Samples,
): AggregateFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}${SAMPLES.replace('toDateTime', 'toUInt32')}`, answer],
    arity: [2, 2],
    bind(args, context) {
      const { inArrays, time, value } = sampleTypes(args, context);
      return overSamples(inArrays, name, arrayType(tupleType([time, value])), choose);
    },
  };
}

export const GRID_AGGREGATES: readonly AggregateFunction[] = [
  ...READINGS.map(toGrid),
  listing(
    'timeSeriesGroupArray',
    'Pairs of a time and its greatest value, in the order of time.',
    '[(0,0),(1,2),(2,4)]',
    (all) => all,
  ),
  listing(
    'timeSeriesLastTwoSamples',
    'The two latest times, the later first, each with its greatest value.',
    '[(2,4),(1,2)]',
    (all) => all.slice(-2).reverse(),
  ),
];
