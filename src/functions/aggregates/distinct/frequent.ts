/** The values that come most often, in bounded memory. */
import { arrayType, type DataType, tupleType, UINT64 } from '../../../runtime/types/data-type.ts';
import { defaultValue, identityKey, type Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKind } from '../../arguments.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import { integerParameter, wordParameter } from '../parameter-values.ts';

/** The true count is at most `count`, and at least that less `error`. */
type Counter = [value: Value, count: number, error: number];

/** Metwally's Space-Saving, with evictions done in batches. No value without a counter has come more than `floor` times. */
type Counters = { held: Map<Value, Counter>; floor: number };

/** With fewer counters, a long tail of rare values drowns the common ones. */
const LEAST_CAPACITY = 1024;
const MOST_CAPACITY = 0xffffff;

/** Of equal counts, the surer comes first, and then the earlier. */
const byCount = (a: Counter, b: Counter): number => b[1] - a[1] || a[2] - b[2];

function bounded(counters: Counters, capacity: number): Counters {
  if (counters.held.size < 2 * capacity) return counters;
  const ranked = [...counters.held].sort(([, a], [, b]) => byCount(a, b));
  return { held: new Map(ranked.slice(0, capacity)), floor: Math.max(counters.floor, ranked[capacity][1][1]) };
}

function mergeCounters(own: Counters, other: Counters): Counters {
  for (const [key, counter] of own.held) {
    const [, count, error] = other.held.get(key) ?? [null, other.floor, other.floor];
    counter[1] += count;
    counter[2] += error;
  }
  for (const [key, [value, count, error]] of other.held) {
    if (!own.held.has(key)) own.held.set(key, [value, count + own.floor, error + own.floor]);
  }
  return { held: own.held, floor: own.floor + other.floor };
}

const LARGEST_COUNT = 2n ** 64n - 1n;
const asCount = (count: number): bigint => (count < 2 ** 64 ? BigInt(count) : LARGEST_COUNT);
const weightOf = (weight: Numeric): number => Number(weight < 0 ? BigInt.asUintN(64, BigInt(weight)) : weight);

function bindTop(type: DataType, size: number, reserved: number, showsCounts: boolean): AggregateBinding {
  const capacity = Math.min(Math.max(size, reserved, LEAST_CAPACITY), MOST_CAPACITY >> 1);
  return aggregate<Counters>({
    type: arrayType(showsCounts ? tupleType([type, UINT64, UINT64], ['item', 'count', 'error']) : type),
    rounds: true,
    create: () => ({ held: new Map(), floor: 0 }),
    add(counters, [value, weight = 1]) {
      const [key, added] = [identityKey(value), weightOf(weight as Numeric)];
      const counter = counters.held.get(key);
      if (counter) counter[1] += added;
      else counters.held.set(key, [value, counters.floor + added, counters.floor]);
      return bounded(counters, capacity);
    },
    merge: (own, other) => bounded(mergeCounters(own, other), capacity),
    result: ({ held }) =>
      [...held.values()]
        .sort(byCount)
        .slice(0, size)
        .map(([value, count, error]) => (showsCounts ? [value, asCount(count), asCount(error)] : value)),
  });
}

type About = Pick<AggregateFunction, 'name' | 'aliases' | 'anyCase' | 'description'>;

/** The second parameter is the count of counters if `isApprox`, and otherwise that for each value shown. */
function top(about: About, isWeighted: boolean, isApprox: boolean, answer: string): AggregateFunction {
  const count = isWeighted ? 2 : 1;
  const rows =
    "values('pet String, age UInt8', ('cat', 1), ('dog', 9), ('cat', 2), ('eel', 1), ('cat', 1), ('dog', 3))";
  return {
    ...about,
    differs:
      'It keeps at least 1,024 counters, so it is exact on more inputs; equal counts are in the order first met.',
    example: [`SELECT ${about.name}(2)(${isWeighted ? 'pet, age' : 'pet'}) FROM ${rows}`, answer],
    arity: [count, count],
    parameters: 3,
    nulls: 'skip',
    bind(args, context, parameters) {
      if (isWeighted) expectKind(context, args, 1, 'Int');
      const bounds = { most: MOST_CAPACITY, error: 'ARGUMENT_OUT_OF_BOUND' } as const;
      const [size = 10, second = 3] = parameters
        .slice(0, 2)
        .map((_, i) => integerParameter(context, parameters, i, bounds));
      wordParameter(context, parameters, 2, ['counts']);
      const reserved = isApprox && parameters.length > 1 ? second : size * second;
      return bindTop(args[0].type, size, reserved, isApprox || parameters.length > 2);
    },
  };
}

/** Boyer and Moore's majority vote: a candidate, and by how many rows it leads. */
type Vote = [candidate: Value, lead: number];

function mergeVotes(own: Vote | null, other: Vote | null): Vote | null {
  if (!own || !other) return own ?? other;
  if (identityKey(own[0]) === identityKey(other[0])) return [own[0], own[1] + other[1]];
  return own[1] < other[1] ? [other[0], other[1] - own[1]] : [own[0], own[1] - other[1]];
}

export const FREQUENT_VALUES: readonly AggregateFunction[] = [
  top(
    {
      name: 'topK',
      description:
        "About the most common values, by default ten; further parameters are the counters kept for each, and 'counts' to show them.",
    },
    false,
    false,
    "['cat','dog']",
  ),
  top(
    { name: 'topKWeighted', description: 'Like topK, by the total of the second argument.' },
    true,
    false,
    "['dog','cat']",
  ),
  top(
    {
      name: 'approx_top_k',
      aliases: ['approx_top_count'],
      anyCase: true,
      description: 'About the most common values, each with its count and how far that may be too high.',
    },
    false,
    true,
    "[('cat',3,0),('dog',2,0)]",
  ),
  top(
    { name: 'approx_top_sum', anyCase: true, description: 'Like approx_top_k, by the total of the second argument.' },
    true,
    true,
    "[('dog',12,0),('cat',4,0)]",
  ),
  {
    name: 'anyHeavy',
    description: 'The value that more than half the rows have, if there is one, and otherwise some value.',
    example: ['SELECT anyHeavy(least(number, 2)) FROM numbers(7)', '2'],
    arity: [1, 1],
    bind: ([{ type }]) =>
      aggregate<Vote | null>({
        type,
        rounds: true,
        create: () => null,
        add: (vote, [value]) => mergeVotes(vote, [value, 1]),
        merge: mergeVotes,
        result: (vote) => (vote ? vote[0] : defaultValue(type)),
      }),
  },
];
