import { fail } from '../../runtime/errors.ts';
import { type DataType, nullable, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { findSupertype, supertype } from '../../runtime/types/supertype.ts';
import { compareValues, defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { expectConstant, expectKind, illegalArguments } from '../arguments.ts';
import { commonType, conversionTo } from '../common-type.ts';
import type { List } from '../containers/aligned.ts';
import { conversion, exactConversion } from '../conversion/convert.ts';
import type { Argument, BindContext, StrictBinding } from '../definition.ts';
import type { Family } from '../family.ts';
import { isTrue } from './connectives.ts';

function bindTransform(args: readonly Argument[], context: BindContext): StrictBinding {
  const [from, to] = [1, 2].map((i) => expectKind(context, args, i, 'Array').element);
  const [keys, values] = [1, 2].map((i) => expectConstant(context, args, i) as List);
  if (keys.length > 0 && keys.length !== values.length)
    fail('BAD_ARGUMENTS', 'The arrays of transform must have the same length');
  const [{ type: subject }, , , { type: fallback } = args[0]] = args;
  if (args.length === 3 && withoutNull(to).kind === 'Nothing' && values.length > 0) illegalArguments(context, args);
  const type =
    findSupertype([to, fallback]) ?? (args.length > 3 ? supertype([to, fallback]) : illegalArguments(context, args));
  const converter = (source: DataType) => conversion(source, type, context).run;
  const [asKey, asResult, asFallback] = [
    exactConversion(from, nullable(subject), context),
    converter(to),
    converter(fallback),
  ];
  const results = new Map<unknown, Value>();
  for (const [i, given] of keys.entries()) {
    const key = given === null ? null : (asKey(given) ?? undefined);
    if (key !== undefined && !results.has(identityKey(key))) results.set(identityKey(key), asResult(values[i]));
  }
  return {
    type,
    run(value: Value, _: List, __: List, otherwise: Value = value) {
      const result = results.get(identityKey(value));
      return result === undefined ? asFallback(otherwise) : result;
    },
  };
}

export const LOGIC_LIBRARY: Family = [
  {
    name: 'transform',
    description:
      'Looks a value up in a constant array, and gives the same element of another; or else a default, or the value.',
    example: ["SELECT transform(2, [1, 2], ['oats', 'rye'], 'other')", 'rye'],
    arity: [3, 4],
    nulls: 'own',
    bind: bindTransform,
  },
  {
    name: 'clamp',
    description: 'A value, or the nearer of two bounds if it is outside them.',
    example: ['SELECT clamp(12, 1, 10)', '10'],
    arity: [3, 3],
    bind(args) {
      const type = commonType(args);
      return {
        type,
        convert: args.map((arg) => conversionTo(type, arg)),
        canThrow: true,
        run(value: Value, low: Value, high: Value) {
          if (compareValues(low, high) > 0) fail('BAD_ARGUMENTS', 'The lower bound of clamp is above the upper one');
          return compareValues(value, low) < 0 ? low : compareValues(value, high) > 0 ? high : value;
        },
      };
    },
  },
  {
    name: 'firstNonDefault',
    description: "The first argument that is not its type's default: zero, empty, or NULL if it is Nullable.",
    example: ['SELECT firstNonDefault(0, 7, 8)', '7'],
    arity: [1, Infinity],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      const type = commonType(args);
      const defaults = args.map((arg) => identityKey(defaultValue(arg.type)));
      const converters = args.map((arg) => conversion(arg.type, type, context).run);
      return {
        type,
        run(...values: Value[]) {
          const first = values.findIndex((value, i) => identityKey(value) !== defaults[i]);
          return first < 0 ? defaultValue(type) : converters[first](values[first]);
        },
      };
    },
  },
  {
    name: 'isZeroOrNull',
    description: 'Whether a number is zero or NULL.',
    example: ['SELECT isZeroOrNull(0), isZeroOrNull(3)', '1\t0'],
    arity: [1, 1],
    nulls: 'own',
    bind([{ type }]) {
      if (!/^(Int|Float|Nothing|Date|DateTime)$/.test(withoutNull(type).kind))
        fail('BAD_ARGUMENTS', `isZeroOrNull takes a number, not ${type.name}`);
      return { type: UINT8, run: (value: Value) => Number(!isTrue(value)) };
    },
  },
  {
    name: 'isNullable',
    description: "Whether its argument's type is Nullable.",
    example: ['SELECT isNullable(toNullable(1))', '1'],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind([{ type }]) {
      const constant = Number(type.kind === 'Nullable');
      return { type: UINT8, constant, run: () => constant };
    },
  },
];
