/** The shapes and names of tuples. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, STRING, type TupleType, tupleType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type List, mapAligned } from './aligned.ts';

const namesOf = ({ elements, names }: TupleType): string[] =>
  elements.map((_, i) => encodeUtf8(names?.[i] ?? `${i + 1}`));

interface Leaf {
  readonly path: readonly string[];
  readonly type: DataType;
  read(value: Value): Value;
}

/** What is no named tuple, inside named tuples and arrays of them. */
function leavesOf(type: DataType): Leaf[] {
  if (type.kind === 'Array') {
    return leavesOf(type.element).map(({ path, type: inner, read }) => ({
      path,
      type: arrayType(inner),
      read: (list) => (list as List).map(read),
    }));
  }
  const names = type.kind === 'Tuple' ? type.names : undefined;
  if (type.kind !== 'Tuple' || !names) return [{ path: [], type, read: (value) => value }];
  return type.elements.flatMap((element, i) =>
    leavesOf(element).map((leaf) => ({
      ...leaf,
      path: [names[i], ...leaf.path],
      read: (tuple: Value) => leaf.read((tuple as List)[i]),
    })),
  );
}

/** Zips arrays into tuples, under as many levels of arrays as `depth` says. */
function zipped(lists: readonly Value[], depth: number): Value {
  return depth === 0 ? lists : mapAligned('nested', lists as readonly List[], (...items) => zipped(items, depth - 1));
}

const nested: ScalarFunction = {
  name: 'nested',
  description:
    'An array of named tuples, from an array of names and an array for each. More brackets around the names zip deeper.',
  example: ["SELECT nested(['w', 'h'], [8, 5], [6, 4]).h", '[6,4]'],
  arity: [2, Infinity],
  bind(args, context) {
    let [names, fields, depth] = [[expectConstant(context, args, 0)] as List, args.map(({ type }) => type), 0];
    for (; fields[0].kind === 'Array' && names.length === 1; depth++) {
      names = names[0] as List;
      fields = fields.map((type, i) =>
        type.kind === 'Array' ? type.element : illegalArgument(context, args, i, 'as deep as the names'),
      );
    }
    if (depth === 0 || fields[0].kind !== 'String' || names.length !== args.length - 1)
      fail('BAD_ARGUMENTS', 'nested takes an array with a name for each further argument');
    let type: DataType = tupleType(fields.slice(1), (names as string[]).map(decodeUtf8));
    for (let level = 0; level < depth; level++) type = arrayType(type);
    return { type, canThrow: true, run: (_: Value, ...lists: Value[]) => zipped(lists, depth) };
  },
};

const SAMPLE = 'CAST((8, 6) AS Tuple(w Int8, h Int8))';

export const TUPLE_FUNCTIONS: readonly ScalarFunction[] = [
  nested,
  {
    name: 'tupleConcat',
    description: 'One tuple of the fields of all.',
    example: ["SELECT tupleConcat((1, 2), tuple('a'))", "(1,2,'a')"],
    arity: [1, Infinity],
    bind: (args, context) => ({
      type: tupleType(args.flatMap((_, i) => expectKind(context, args, i, 'Tuple').elements)),
      run: (...tuples: List[]) => tuples.flat(),
    }),
  },
  {
    name: 'tupleNames',
    description: "The names of a tuple's fields, or their numbers.",
    example: [`SELECT tupleNames(${SAMPLE})`, "['w','h']"],
    arity: [1, 1],
    bind(args, context) {
      const constant = namesOf(expectKind(context, args, 0, 'Tuple'));
      return { type: arrayType(STRING), constant, run: () => constant };
    },
  },
  {
    name: 'tupleToNameValuePairs',
    description: "An array of each field's name and value. The fields must have one type.",
    example: [`SELECT tupleToNameValuePairs(${SAMPLE})`, "[('w',8),('h',6)]"],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Tuple');
      if (new Set(type.elements.map(({ name }) => name)).size !== 1)
        illegalArgument(context, args, 0, 'a tuple of one type');
      const names = namesOf(type);
      return {
        type: arrayType(tupleType([STRING, type.elements[0]])),
        run: (tuple: List) => tuple.map((value, i) => [names[i], value]),
      };
    },
  },
  {
    name: 'flattenTuple',
    description: 'Lifts the fields of nested named tuples to the top, with dots in their names.',
    example: ['SELECT flattenTuple(CAST((1, (8, 6)) AS Tuple(id Int8, size Tuple(w Int8, h Int8))))', '(1,8,6)'],
    arity: [1, 1],
    bind(args, context) {
      if (!expectKind(context, args, 0, 'Tuple').names) illegalArgument(context, args, 0, 'a named tuple');
      const leaves = leavesOf(args[0].type);
      return {
        type: tupleType(
          leaves.map(({ type }) => type),
          leaves.map(({ path }) => path.join('.')),
        ),
        run: (tuple: Value) => leaves.map(({ read }) => read(tuple)),
      };
    },
  },
];
