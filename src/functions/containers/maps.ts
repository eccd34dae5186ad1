/** Combining and searching maps. Some also take a map as an array of keys and one of values. */
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  FLOAT64,
  INT64,
  intType,
  type MapType,
  mapType,
  tupleType,
} from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { compareValues, defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument, illegalArguments } from '../arguments.ts';
import { type Numeric, widest } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, DerivedFunction, ScalarFunction, StrictBinding } from '../definition.ts';
import type { Family } from '../family.ts';
import { plainImplementation, resolveFunction } from '../resolve.ts';
import { LIKE_FUNCTIONS } from '../strings/like.ts';
import { type List, mapAligned } from './aligned.ts';
import { checkArrayLength } from './construct.ts';

type Pairs = readonly List[];

/** A map, or a tuple of two arrays, seen as a map. */
function asMap(context: BindContext, args: readonly Argument[], index: number): MapType {
  const type = expectKind(context, args, index, 'Map', 'Tuple');
  if (type.kind === 'Map') return type;
  const [keys, values] = type.elements;
  if (type.elements.length === 2 && keys.kind === 'Array' && values.kind === 'Array')
    return mapType(keys.element, values.element);
  return illegalArgument(context, args, index, 'a map, or a tuple of two arrays');
}

const zipped = (name: string, lists: List): Pairs => mapAligned(name, lists as List[], (...pair) => pair);
const unzipped = (pairs: Pairs): List => [0, 1].map((side) => pairs.map((pair) => pair[side]));
const asArrays = ({ key, value }: MapType): DataType => tupleType([arrayType(key), arrayType(value)]);

function summing(name: string, sign: 1 | -1, description: string, output: string): ScalarFunction {
  return {
    name,
    description: `${description}, in the order of the keys. Takes maps, or tuples of keys and values.`,
    example: [`SELECT ${name}(map('b', -1, 'a', 5), map('b', -3))`, output],
    arity: [2, Infinity],
    bind(args, context) {
      const maps = args.map((_, i) => asMap(context, args, i));
      const [value, ...others] = maps.map(({ value: given }) => {
        if (given.kind === 'Int') return intType(widest(given, INT64), given.signed);
        return given.kind === 'Float' ? FLOAT64 : illegalArguments(context, args);
      });
      const isMap = args[0].type.kind === 'Map';
      const differs = ({ type }: Argument, i: number) =>
        type.kind !== args[0].type.kind || maps[i].key.name !== maps[0].key.name;
      if (others.some((other) => other.name !== value.name) || args.some(differs)) illegalArguments(context, args);
      const wrap = integerWrapper(value);
      const add = (a: Numeric, b: Numeric, by: number) =>
        value.kind === 'Float' ? Number(a) + by * Number(b) : wrap(BigInt(a) + BigInt(by) * BigInt(b));
      const type = mapType(maps[0].key, value);
      return {
        type: isMap ? type : asArrays(type),
        canThrow: !isMap,
        run(...given: List[]) {
          const sums = new Map<unknown, [Value, Numeric]>();
          for (const [i, map] of given.entries()) {
            for (const [key, amount] of isMap ? (map as Pairs) : zipped(name, map))
              sums.set(identityKey(key), [
                key,
                add(sums.get(identityKey(key))?.[1] ?? 0, amount as Numeric, i > 0 ? sign : 1),
              ]);
          }
          const pairs = [...sums.values()].sort(([a], [b]) => compareValues(a, b));
          return isMap ? pairs : unzipped(pairs);
        },
      };
    },
  };
}

function bindSeries(args: readonly Argument[], context: BindContext): StrictBinding {
  const isMap = args[0].type.kind === 'Map';
  const taken = isMap ? 1 : 2;
  const given = asMap(context, isMap ? args : [{ type: tupleType(args.slice(0, 2).map(({ type }) => type)) }], 0);
  const key = supertype([given.key, ...args.slice(taken).map(({ type }) => type)]);
  if (key.kind !== 'Int' || given.value.kind !== 'Int' || args.length > taken + 1) illegalArguments(context, args);
  const [type, wrap] = [mapType(key, given.value), integerWrapper(key)];
  return {
    type: isMap ? type : asArrays(type),
    canThrow: true,
    run(...values: Value[]) {
      const pairs = isMap ? (values[0] as Pairs) : zipped(context.name, values.slice(0, 2));
      const known = new Map(pairs.toReversed().map(([number, value]) => [BigInt(number as Numeric), value]));
      const keys = [...known.keys()].sort((a, b) => compareValues(a, b));
      const length =
        keys.length === 0 ? 0 : Math.max(Number(BigInt((values[taken] ?? keys.at(-1)) as Numeric) - keys[0]) + 1, 0);
      checkArrayLength(length);
      const filled = Array.from({ length }, (_, i) => {
        const number = keys[0] + BigInt(i);
        return [wrap(number), known.get(number) ?? defaultValue(given.value)];
      });
      return isMap ? filled : unzipped(filled);
    },
  };
}

function searchingLike(side: 'Key' | 'Value', pattern: string): [ScalarFunction, DerivedFunction] {
  const [name, at] = [`mapExtract${side}Like`, side === 'Key' ? 0 : 1];
  const sample = `(map('oats', 'fine', 'rye', 'coarse'), '${pattern}')`;
  return [
    {
      name,
      description: `The entries whose ${side.toLowerCase()} matches a LIKE pattern.`,
      example: [`SELECT ${name}${sample}`, "{'oats':'fine'}"],
      arity: [2, 2],
      bind(args, context) {
        const type = expectKind(context, args, 0, 'Map');
        const like = LIKE_FUNCTIONS.find((known) => known.name === 'like') ?? fail('LOGICAL_ERROR', 'No LIKE');
        const matches = plainImplementation(
          resolveFunction(like, [{ type: type.element.elements[at] }, args[1]], context),
        );
        return {
          type,
          canThrow: true,
          run: (pairs: Pairs, wanted: Value) => pairs.filter((pair) => matches(pair[at], wanted)),
        };
      },
    },
    {
      name: `mapContains${side}Like`,
      description: `Whether some ${side.toLowerCase()} matches a LIKE pattern.`,
      example: [`SELECT mapContains${side}Like${sample}`, '1'],
      arity: [2, 2],
      expand: (args, { call }) => call('notEmpty', [call(name, args)]),
    },
  ];
}

export const MAP_FUNCTIONS: Family = [
  summing('mapAdd', 1, 'Adds up the values of each key', "{'a':5,'b':-4}"),
  summing('mapSubtract', -1, "Takes the later maps' values from the first one's", "{'a':5,'b':2}"),
  ...searchingLike('Key', 'o%'),
  ...searchingLike('Value', 'f%'),
  {
    name: 'mapContainsValue',
    description: 'Whether a map has the value.',
    example: ["SELECT mapContainsValue(map('a', 1), 1)", '1'],
    arity: [2, 2],
    expand: ([map, value], { call }) => call('has', [call('mapValues', [map]), value]),
  },
  {
    name: 'mapConcat',
    description: 'The entries of all the maps, repeated keys too.',
    example: ["SELECT mapConcat(map('a', 1), map('b', 2))", "{'a':1,'b':2}"],
    arity: [1, Infinity],
    bind(args, context) {
      const type = supertype(args.map((_, i) => expectKind(context, args, i, 'Map')));
      return { type, convert: args.map(() => type), run: (...maps: Pairs[]) => maps.flat() };
    },
  },
  {
    name: 'mapUpdate',
    description: "The first map's entries whose keys the second does not have, and then the second's.",
    example: ["SELECT mapUpdate(map('a', 1, 'b', 2), map('a', 9))", "{'b':2,'a':9}"],
    arity: [2, 2],
    bind(args, context) {
      const type = supertype([0, 1].map((i) => expectKind(context, args, i, 'Map')));
      return {
        type,
        convert: [type, type],
        run(pairs: Pairs, updates: Pairs) {
          const replaced = new Set(updates.map(([key]) => identityKey(key)));
          return [...pairs.filter(([key]) => !replaced.has(identityKey(key))), ...updates];
        },
      };
    },
  },
  {
    name: 'mapPopulateSeries',
    description:
      'Gives every integer key from the least to the greatest, or to a given one, a value. Takes a map, or keys and values.',
    example: ['SELECT mapPopulateSeries(map(1, 7, 3, 9))', '{1:7,2:0,3:9}'],
    arity: [1, 3],
    bind: bindSeries,
  },
];
