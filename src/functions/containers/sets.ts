/** Arrays as sets. Results keep the order in which elements first come. */
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  FLOAT64,
  isNumber,
  nullable,
  type TupleType,
  tupleType,
  UINT8,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import { exactConversion } from '../conversion/convert.ts';
import type { Argument, BindContext, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import type { Family } from '../family.ts';
import { elementTypes, type List } from './aligned.ts';
import { matcher } from './matcher.ts';

/** The different elements that are in a number of the lists which passes the test. */
function occurring(lists: readonly List[], test: (count: number) => boolean): Value[] {
  const tallies = new Map<unknown, { value: Value; count: number; last: number }>();
  for (const [index, list] of lists.entries()) {
    for (const value of list) {
      const tally = tallies.get(identityKey(value)) ?? { value, count: 0, last: -1 };
      if (tally.last !== index) tally.count++;
      tally.last = index;
      tallies.set(identityKey(value), tally);
    }
  }
  return [...tallies.values()].flatMap(({ value, count }) => (test(count) ? [value] : []));
}

/** The type that holds whatever all the types hold: the narrowest number, and Nullable only if all are. */
function sharedType(types: readonly DataType[]): DataType {
  const shared = sharedContent(types.map(withoutNull));
  return types.every(({ kind }) => kind === 'Nullable') ? nullable(shared) : shared;
}

function sharedContent(inner: readonly DataType[]): DataType {
  if (inner.every((type) => type.kind === 'Array')) return arrayType(sharedType(inner.map(({ element }) => element)));
  if (inner.every((type) => type.kind === 'Tuple')) {
    const { elements, names } = supertype(inner) as TupleType;
    return tupleType(
      elements.map((_, i) => sharedType(inner.map((type) => type.elements[i]))),
      names,
    );
  }
  const rank = (type: DataType) =>
    type.kind === 'Int' ? type.bits + Number(type.signed) : 1000 + (isNumber(type) ? type.bits : 0);
  return inner.every(({ kind }) => kind === 'Int' || kind === 'Float')
    ? inner.reduce((least, type) => (rank(type) < rank(least) ? type : least))
    : (inner.find(({ kind }) => kind === 'Nothing') ?? supertype(inner));
}

function bindIntersection(args: readonly Argument[], context: BindContext): StrictBinding {
  const types = elementTypes(context, args);
  const element = sharedType(types);
  if (element.kind === 'Nothing') return { type: arrayType(element), run: () => [] };
  const narrowers = types.map((type) => exactConversion(withoutNull(type), withoutNull(element), context));
  const narrowed = (list: List, i: number) =>
    list.map((value) => (value === null ? null : narrowers[i](value))).filter((value) => value !== undefined);
  return {
    type: arrayType(element),
    run: (...lists: List[]) => occurring(lists.map(narrowed), (count) => count === lists.length),
  };
}

function combining(about: Omit<Documented, 'arity'>, test: (count: number, lists: number) => boolean): ScalarFunction {
  return {
    ...about,
    differs: 'ClickHouse gives the elements in the order of its hash table.',
    arity: [1, Infinity],
    bind(args, context) {
      const type = arrayType(supertype(elementTypes(context, args)));
      return {
        type,
        convert: args.map(() => type),
        run: (...lists: List[]) => occurring(lists, (count) => test(count, lists.length)),
      };
    },
  };
}

export const SET_FUNCTIONS: Family = [
  {
    name: 'arrayIntersect',
    description: 'The different elements that all the arrays have.',
    example: ['SELECT arrayIntersect([3, 1, 2], [2, 3, 4])', '[3,2]'],
    arity: [1, Infinity],
    bind: bindIntersection,
  },
  combining(
    {
      name: 'arrayUnion',
      description: 'The different elements of all the arrays.',
      example: ['SELECT arrayUnion([3, 1], [1, 4])', '[3,1,4]'],
    },
    () => true,
  ),
  combining(
    {
      name: 'arraySymmetricDifference',
      description: 'The different elements that some of the arrays have, but not all.',
      example: ['SELECT arraySymmetricDifference([3, 1], [1, 4])', '[3,4]'],
    },
    (count, lists) => count < lists,
  ),
  {
    name: 'arrayExcept',
    description: "The first array's elements that the second does not have, repeats included.",
    example: ['SELECT arrayExcept([3, 1, 3, 2], [1])', '[3,3,2]'],
    arity: [2, 2],
    bind(args, context) {
      const [kept, removed] = elementTypes(context, args);
      const [own, name] = [kept, removed].map((type) => withoutNull(type).name.replace(/^Bool$/, 'UInt8'));
      if (name !== 'Nothing' && name !== own)
        fail(
          'ILLEGAL_TYPE_OF_ARGUMENT',
          `The arrays of arrayExcept must have one type, not ${kept.name} and ${removed.name}`,
        );
      return {
        type: args[0].type,
        run(list: List, others: List) {
          const keys = new Set(others.map(identityKey));
          return list.filter((value) => !keys.has(identityKey(value)));
        },
      };
    },
  },
  {
    name: 'arrayJaccardIndex',
    description: "The size of two arrays' intersection over that of their union.",
    example: ['SELECT arrayJaccardIndex([1, 2, 3], [2, 3, 4])', '0.5'],
    arity: [2, 2],
    bind(args, context) {
      const { run } = bindIntersection(args, context);
      return {
        type: FLOAT64,
        canThrow: true,
        run(a: List, b: List) {
          if (a.length + b.length === 0) fail('ILLEGAL_TYPE_OF_ARGUMENT', 'Two empty arrays have no Jaccard index');
          const shared = (run(a as never, b as never) as List).length;
          return shared / (a.length + b.length - shared);
        },
      };
    },
  },
  {
    name: 'arrayRemove',
    aliases: ['array_remove'],
    description: 'The elements that do not equal a value, which may be NULL.',
    example: ['SELECT arrayRemove([3, 1, 3, 2], 3)', '[1,2]'],
    arity: [2, 2],
    nulls: 'own',
    bind(args, context) {
      const { matches } = matcher(expectKind(context, args, 0, 'Array').element, args[1], context);
      return {
        type: args[0].type,
        run: (list: List, unwanted: Value) => list.filter((value) => !matches(value, unwanted)),
      };
    },
  },
  {
    name: 'hasSubstr',
    description: "Whether the second array's elements come one after another in the first.",
    example: ['SELECT hasSubstr([1, 2, 3], [2, 3]), hasSubstr([1, 2, 3], [1, 3])', '1\t0'],
    arity: [2, 2],
    bind(args, context) {
      const type = arrayType(supertype(elementTypes(context, args)));
      return {
        type: UINT8,
        convert: [type, type],
        run(list: List, part: List) {
          const [keys, wanted] = [list.map(identityKey), part.map(identityKey)];
          return Number(part.length === 0 || keys.some((_, at) => wanted.every((key, i) => key === keys[at + i])));
        },
      };
    },
  },
  {
    name: 'indexOfAssumeSorted',
    description: 'Like indexOf, for an array that is in ascending order.',
    differs: 'It also finds what is out of order.',
    example: ['SELECT indexOfAssumeSorted([2, 4, 4, 7], 4)', '2'],
    arity: [2, 2],
    expand: (args, { call }) => call('indexOf', args),
  },
];
