/** Moving an array's elements about. */
import { fail } from '../../runtime/errors.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import { arrayType, canBeNullable, nullable, sameType, tupleType } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument, illegalArguments } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, Documented, ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { elementTypes, type List } from './aligned.ts';
import { checkArrayLength, repeated } from './construct.ts';
import { matcher } from './matcher.ts';

/** The array's type, where integers follow it up to the argument at `end`. */
function arrayThenIntegers(args: readonly Argument[], context: BindContext, end = args.length) {
  for (let i = 1; i < end; i++) expectKind(context, args, i, 'Int');
  return expectKind(context, args, 0, 'Array');
}

function moving(way: 'Left' | 'Right', rotated: string, shifted: string): ScalarFunction[] {
  const sign = way === 'Left' ? 1n : -1n;
  const rotate: ScalarFunction = {
    name: `arrayRotate${way}`,
    description: `Moves the elements so many places ${way.toLowerCase()}, and brings those that fall off in at the other end.`,
    example: [`SELECT arrayRotate${way}([1, 2, 3], 1)`, rotated],
    arity: [2, 2],
    bind: (args, context) => ({
      type: arrayThenIntegers(args, context),
      run(list: List, places: Numeric) {
        const cut = Number((sign * BigInt(places)) % BigInt(list.length || 1));
        return list.slice(cut).concat(list.slice(0, cut));
      },
    }),
  };
  const shift: ScalarFunction = {
    name: `arrayShift${way}`,
    description: `Moves the elements so many places ${way.toLowerCase()}, and fills the gap with a given value or the default.`,
    example: [`SELECT arrayShift${way}([1, 2, 3], 1, 9)`, shifted],
    arity: [2, 3],
    bind(args, context) {
      const type = arrayThenIntegers(args, context, 2);
      const filling = args.length > 2 ? findSupertype([type.element, args[2].type]) : type.element;
      if (!filling || !sameType(filling, type.element)) illegalArgument(context, args, 2, type.element.name);
      return {
        type,
        convert: [undefined, undefined, type.element],
        run(list: List, places: Numeric, filler = defaultValue(type.element)) {
          const by = Number(sign * BigInt(places));
          return list.map((_, i) => (i + by >= 0 && i + by < list.length ? list[i + by] : filler));
        },
      };
    },
  };
  return [rotate, shift];
}

/** Numbers from 0 up to 1, which repeat for a seed. */
function randomSource(seed: Numeric | undefined): () => number {
  if (seed === undefined) return Math.random;
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number((state ^ (state >> 29n)) >> 11n) / 2 ** 53;
  };
}

/** The first `count` elements are a random sample. */
function shuffled(list: List, count: number, seed?: Numeric): Value[] {
  const [result, random] = [[...list], randomSource(seed)];
  for (let i = 0; i < Math.min(count, list.length); i++) {
    const other = i + Math.floor(random() * (list.length - i));
    [result[i], result[other]] = [result[other], result[i]];
  }
  return result;
}

function shuffling(about: Documented, run: (list: List, ...numbers: Numeric[]) => List): ScalarFunction {
  return {
    ...about,
    nondeterministic: true,
    bind: (args, context) => ({ type: arrayThenIntegers(args, context), run }),
  };
}

const OWN_ORDER = 'A seed gives another order than it does there.';

export const REARRANGING_FUNCTIONS: Family = [
  ...moving('Left', '[2,3,1]', '[2,3,9]'),
  ...moving('Right', '[3,1,2]', '[9,1,2]'),
  shuffling(
    {
      name: 'arrayShuffle',
      anyCase: true,
      description: 'The elements in a random order, which an optional seed fixes.',
      differs: OWN_ORDER,
      example: ['SELECT arraySort(arrayShuffle([1, 2, 3]))', '[1,2,3]'],
      arity: [1, 2],
    },
    (list, seed) => shuffled(list, Infinity, seed),
  ),
  shuffling(
    {
      name: 'arrayPartialShuffle',
      anyCase: true,
      description: 'Puts a random sample of so many elements first, or shuffles all for 0. May take a seed.',
      differs: OWN_ORDER,
      example: ['SELECT arraySort(arrayPartialShuffle([1, 2, 3], 1))', '[1,2,3]'],
      arity: [1, 3],
    },
    (list, count: Numeric = 0, seed?: Numeric) => shuffled(list, count > 0 ? Number(count) : Infinity, seed),
  ),
  shuffling(
    {
      name: 'arrayRandomSample',
      description: 'So many elements, picked at random.',
      example: ['SELECT arrayRandomSample([7, 7, 7], 2)', '[7,7]'],
      arity: [2, 2],
    },
    (list, count) => shuffled(list, Number(count)).slice(0, Math.max(Number(count), 0)),
  ),
  {
    name: 'arrayShingles',
    description: 'Every run of so many neighbouring elements.',
    example: ['SELECT arrayShingles([1, 2, 3], 2)', '[[1,2],[2,3]]'],
    arity: [2, 2],
    bind: (args, context) => ({
      type: arrayType(arrayThenIntegers(args, context)),
      canThrow: true,
      run(list: List, given: Numeric) {
        const size = Number(given);
        if (size < 1 || size > list.length) fail('BAD_ARGUMENTS', "A shingle's length must be from 1 to the array's");
        checkArrayLength(size * (list.length - size + 1));
        return list.slice(size - 1).map((_, at) => list.slice(at, at + size));
      },
    }),
  },
  {
    name: 'arrayTranspose',
    description: 'Turns the rows of an array of arrays into its columns.',
    example: ['SELECT arrayTranspose([[1, 2, 3], [4, 5, 6]])', '[[1,4],[2,5],[3,6]]'],
    arity: [1, 1],
    bind(args, context) {
      if (elementTypes(context, args)[0].kind !== 'Array') illegalArgument(context, args, 0, 'an array of arrays');
      return {
        type: args[0].type,
        canThrow: true,
        run(rows: readonly List[]) {
          if (rows.some(({ length }) => length !== rows[0].length)) unequalArguments(context.name);
          return (rows[0] ?? []).map((_, i) => rows.map((row) => row[i]));
        },
      };
    },
  },
  {
    name: 'arrayZipUnaligned',
    description: 'Like arrayZip, but pads the shorter arrays with NULL.',
    example: ["SELECT arrayZipUnaligned([1, 2], ['a'])", "[(1,'a'),(2,NULL)]"],
    arity: [0, Infinity],
    bind(args, context) {
      const types = elementTypes(context, args);
      if (!types.every(canBeNullable)) illegalArguments(context, args);
      return {
        type: arrayType(tupleType(types.map(nullable))),
        run: (...lists: List[]) =>
          Array.from({ length: Math.max(0, ...lists.map(({ length }) => length)) }, (_, i) =>
            lists.map((list) => list[i] ?? null),
          ),
      };
    },
  },
  {
    name: 'emptyArrayToSingle',
    description: 'An array, with one default element if it has none.',
    example: ['SELECT emptyArrayToSingle(emptyArrayInt8())', '[0]'],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Array');
      return { type, run: (list: List) => (list.length > 0 ? list : [defaultValue(type.element)]) };
    },
  },
  {
    name: 'replicate',
    description: 'An array of a value, as long as another array.',
    example: ["SELECT replicate(7, ['a', 'b'])", '[7,7]'],
    arity: [2, 2],
    nulls: 'own',
    bind(args, context) {
      expectKind(context, args, 1, 'Array');
      return { type: arrayType(args[0].type), run: (value: Value, list: List) => repeated(value, list.length) };
    },
  },
  {
    name: 'arrayElementOrNull',
    description: 'Like arrayElement, but gives NULL where there is none, if the type can be Nullable.',
    example: ['SELECT arrayElementOrNull([10, 20], 3)', '\\N'],
    arity: [2, 2],
    bind(args, context) {
      const container = expectKind(context, args, 0, 'Array', 'Map');
      const element = container.kind === 'Map' ? container.value : container.element;
      const type = canBeNullable(element) ? nullable(element) : element;
      if (container.kind === 'Map') {
        const { matches } = matcher(container.key, args[1], context);
        return {
          type,
          run: (pairs: List[], wanted: Value) => pairs.find(([key]) => matches(key, wanted))?.[1] ?? defaultValue(type),
        };
      }
      expectKind(context, args, 1, 'Int');
      const elementAt = (list: List, index: number) => (index > 0 ? list[index - 1] : list[list.length + index]);
      return { type, run: (list: List, index: Numeric) => elementAt(list, Number(index)) ?? defaultValue(type) };
    },
  },
];
