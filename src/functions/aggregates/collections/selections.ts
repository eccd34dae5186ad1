/** Aggregates that gather some of the values into an array. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, type DataType } from '../../../runtime/types/data-type.ts';
import { compareValues, defaultValue, identityKey, type Value } from '../../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectComparable, expectKind, illegalArgument } from '../../arguments.ts';
import type { List } from '../../containers/aligned.ts';
import { conversion } from '../../conversion/convert.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { UNSIGNED } from '../argument-kinds.ts';
import { integerParameter } from '../parameter-values.ts';
import { goesToOther, placeFor } from '../reservoir.ts';

const MOST_PLACES = 0xffffff;

function sizeOf(context: BindContext, parameters: readonly Argument[]): number {
  if (parameters.length === 0) fail('BAD_ARGUMENTS', `${context.name} needs a parameter: how many values to keep`);
  return integerParameter(context, parameters, 0);
}

/** Lets the list grow to twice the size before it is cut, so that a row costs little on average. */
function keepingLeast(type: DataType, size: number): AggregateBinding {
  const cut = (list: List) => list.toSorted(compareValues).slice(0, size);
  function append(list: Value[], values: List): Value[] {
    for (const value of values) list.push(value);
    return list.length >= 2 * size + 16 ? cut(list) : list;
  }
  return aggregate<Value[]>({
    type: arrayType(type),
    create: () => [],
    add: append,
    merge: append,
    result: cut,
    compacted: cut,
  });
}

/** The values that are kept, and how many have come. */
type Sample = { readonly items: Value[]; seen: number };

const bindLast: AggregateFunction['bind'] = ([{ type }], context, parameters) => {
  const size = sizeOf(context, parameters);
  return aggregate<Sample>({
    type: arrayType(type),
    orderSensitive: true,
    create: () => ({ items: [], seen: 0 }),
    add(ring, [value]) {
      ring.items[ring.seen++ % size] = value;
      return ring;
    },
    merge(ring, { items, seen }) {
      for (let row = seen - items.length; row < seen; row++) ring.items[(ring.seen + row) % size] = items[row % size];
      ring.seen += seen;
      return ring;
    },
    result: ({ items }) => [...items],
  });
};

const bindSample: AggregateFunction['bind'] = ([{ type }], context, parameters) => {
  const size = sizeOf(context, parameters);
  const seed =
    parameters.length > 1 ? Math.imul(integerParameter(context, parameters, 1, { least: 0 }), 0x9e3779b1) : 0;
  function offer(sample: Sample, value: Value): Sample {
    const place = ++sample.seen <= size ? sample.seen - 1 : placeFor(sample.seen, seed);
    if (place < size) sample.items[place] = value;
    return sample;
  }
  function merge(sample: Sample, other: Sample): Sample {
    if (other.seen <= size) return other.items.reduce(offer, sample);
    if (sample.seen <= size) return sample.items.reduce(offer, other);
    const items = sample.items.map((item, i) => (goesToOther(i, sample.seen, other.seen) ? other.items[i] : item));
    return { items, seen: sample.seen + other.seen };
  }
  return aggregate<Sample>({
    type: arrayType(type),
    orderSensitive: true,
    create: () => ({ items: [], seen: 0 }),
    add: (sample, [value]) => offer(sample, value),
    merge,
    result: ({ items }) => [...items],
  });
};

const bindInsertAt: AggregateFunction['bind'] = (args, context, parameters) => {
  if (!UNSIGNED.has(args[1].type)) illegalArgument(context, args, 1, UNSIGNED.phrase);
  const [{ type }] = args;
  const [{ type: fillerType = type, constant = null } = {}] = parameters;
  const filler = constant === null ? defaultValue(type) : conversion(fillerType, type, context).run(constant);
  const bounds = { least: 0, most: MOST_PLACES, error: 'TOO_LARGE_ARRAY_SIZE' } as const;
  const length = parameters.length > 1 ? integerParameter(context, parameters, 1, bounds) : 0;
  function put(places: Map<number, Value>, [at, value]: readonly [number, Value]): Map<number, Value> {
    if (length > 0 && at >= length) return places;
    if (at >= MOST_PLACES) fail('TOO_LARGE_ARRAY_SIZE', `A position in ${context.name} must be below ${MOST_PLACES}`);
    return places.has(at) ? places : places.set(at, value);
  }
  return aggregate<Map<number, Value>>({
    type: arrayType(type),
    orderSensitive: true,
    create: () => new Map(),
    add: (places, [value, at]) => put(places, [Number(at), value]),
    merge: (places, other) => [...other].reduce(put, places),
    result(places) {
      const end = length || [...places.keys()].reduce((most, at) => Math.max(most, at + 1), 0);
      return Array.from({ length: end }, (_, at) => places.get(at) ?? filler);
    },
  });
};

/** Null stands for no rows, which rule nothing out. */
function intersect(common: List | null, other: List | null): List | null {
  if (!other || common?.length === 0) return common;
  const wanted = new Set(other.map(identityKey));
  return (common ?? other).filter((value) => wanted.delete(identityKey(value)));
}

export const SELECTIONS: readonly AggregateFunction[] = [
  {
    name: 'groupArrayLast',
    description: 'The last values, as many as the parameter says, in a ring where each replaces the oldest.',
    example: ['SELECT groupArrayLast(3)(number) FROM numbers(8)', '[6,7,5]'],
    arity: [1, 1],
    parameters: 1,
    nulls: 'skip',
    bind: bindLast,
  },
  {
    name: 'groupArraySorted',
    description: 'The least values in ascending order, as many as the parameter says.',
    differs: 'NaN comes after every number.',
    example: ['SELECT groupArraySorted(3)(number * 5 % 8) FROM numbers(1, 7)', '[1,2,3]'],
    arity: [1, 1],
    parameters: 1,
    nulls: 'skip',
    bind(args, context, parameters) {
      expectComparable(context, args, 0);
      return keepingLeast(args[0].type, sizeOf(context, parameters));
    },
  },
  {
    name: 'groupArraySample',
    description: 'An even sample of the values, of the size that the first parameter gives; the second is a seed.',
    differs: 'The sample is another one, and even without a seed is the same each time for rows in the same order.',
    example: ['SELECT length(groupArraySample(4)(number)) FROM numbers(30)', '4'],
    arity: [1, 1],
    parameters: 2,
    nulls: 'skip',
    bind: bindSample,
  },
  {
    name: 'groupArrayInsertAt',
    description:
      "An array with each value at the position, from 0, that the second argument gives; the parameters are what fills the gaps, and the array's length.",
    example: ['SELECT groupArrayInsertAt(9)(number, number * number) FROM numbers(3)', '[0,1,9,9,2]'],
    arity: [2, 2],
    parameters: 2,
    nulls: 'skip',
    bind: bindInsertAt,
  },
  {
    name: 'groupArrayIntersect',
    description: 'The elements that all the arrays have, in no set order.',
    example: ['SELECT groupArrayIntersect([number, number + 1, 7]) FROM numbers(3)', '[7]'],
    arity: [1, 1],
    bind: (args, context) =>
      aggregate<List | null>({
        type: expectKind(context, args, 0, 'Array'),
        rounds: true,
        create: () => null,
        add: (common, [list]) => intersect(common, list as List),
        merge: intersect,
        result: (common) => common ?? [],
      }),
  },
];
