/** Between arrays side by side, and arrays or maps of tuples. */
import { TRUE } from '../../fragments/code.ts';
import { asFields, asList, asTest, testOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import { arrayType, mapType, tupleType, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import { elementOf } from '../conversion/containers.ts';
import type { ScalarFunction } from '../definition.ts';
import { isTrue } from '../logic/connectives.ts';
import { alignedLists, elementTypes, type List, mapAligned } from './aligned.ts';

const arrayZip: ScalarFunction = {
  name: 'arrayZip',
  description: 'An array of tuples, each of the elements at one position of arrays of the same length.',
  example: ["SELECT arrayZip([1, 2], ['a', 'b'])", "[(1,'a'),(2,'b')]"],
  arity: [0, Infinity],
  bind(args, context) {
    const type = arrayType(tupleType(elementTypes(context, args)));
    if (args.length === 0) return { type, run: () => [] };
    return {
      type,
      canThrow: args.length > 1,
      run: (...lists: List[]) => mapAligned(context.name, lists, (...fields) => fields),
      emit(g, arrays) {
        const { start, end, elements } = alignedLists(g, context.name, arrays);
        return {
          type,
          form: 'list',
          start,
          end,
          element: (at) => ({ type: type.element, form: 'tuple', fields: elements(at) }),
        };
      },
    };
  },
};

function mapSide(name: string, side: 0 | 1, output: string): ScalarFunction {
  return {
    name,
    description: `The ${side === 0 ? 'keys' : 'values'} of a map, as an array.`,
    example: [`SELECT ${name}(map('a', 1, 'b', 2))`, output],
    arity: [1, 1],
    bind(args, context) {
      const type = arrayType(expectKind(context, args, 0, 'Map').element.elements[side]);
      return {
        type,
        cheap: true,
        run: (pairs: readonly List[]) => pairs.map((pair) => pair[side]),
        emit(g, [map]) {
          const { start, end, element } = asList(g, map);
          return { type, form: 'list', start, end, element: (at) => asFields(g, element(at))[side] };
        },
      };
    },
  };
}

const mapFromArrays: ScalarFunction = {
  name: 'mapFromArrays',
  aliases: ['MAP_FROM_ARRAYS'],
  description: 'A map of an array of keys and an array of values.',
  example: ["SELECT mapFromArrays(['a', 'b'], [1, 2])", "{'a':1,'b':2}"],
  arity: [2, 2],
  bind(args, context) {
    const [key, value] = [0, 1].map((index) => elementOf(expectKind(context, args, index, 'Array', 'Map')));
    const pair = (name: Value, item: Value) => [name ?? fail('BAD_ARGUMENTS', 'The key of a map cannot be NULL'), item];
    return {
      type: mapType(withoutNull(key), value),
      canThrow: true,
      run: (...lists: List[]) => mapAligned(context.name, lists, pair),
    };
  },
};

const validateNestedArraySizes: ScalarFunction = {
  name: 'validateNestedArraySizes',
  description:
    'Gives 1, or fails if the condition holds and the arrays differ in length. Inserts check Nested columns with it.',
  example: ["SELECT validateNestedArraySizes(1, [1, 2], ['a', 'b'])", '1'],
  arity: [2, Infinity],
  bind(args, context) {
    expectKind(context, args, 0, 'Int');
    elementTypes(context, args, 1);
    const subject = 'one Nested column';
    return {
      type: UINT8,
      canThrow: true,
      run(condition: Value, ...lists: List[]) {
        if (isTrue(condition) && lists.some(({ length }) => length !== lists[0].length)) unequalArguments(subject);
        return 1;
      },
      emit(g, [condition, ...arrays]) {
        g.if(asTest(g, condition), () => alignedLists(g, subject, arrays));
        return testOperand(g, TRUE);
      },
    };
  },
};

export const ZIP_FUNCTIONS = [
  arrayZip,
  mapSide('mapKeys', 0, "['a','b']"),
  mapSide('mapValues', 1, '[1,2]'),
  mapFromArrays,
  validateNestedArraySizes,
];
