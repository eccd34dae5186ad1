/** Numbering elements, and telling the repeated ones apart. Several arrays count as one of tuples. */
import { js } from '../../fragments/code.ts';
import { asList, numberOperand } from '../../fragments/forms.ts';
import { arrayType, type DataType, UINT32, withoutNull } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { elementTypes, type List, mapAligned } from './aligned.ts';
import { POSITIONS } from './loops.ts';

const NUMBERS = arrayType(UINT32);

const arrayEnumerate: ScalarFunction = {
  name: 'arrayEnumerate',
  description: "The positions of an array's elements, from 1.",
  example: ["SELECT arrayEnumerate(['a', 'b'])", '[1,2]'],
  arity: [1, 1],
  bind(args, context) {
    expectKind(context, args, 0, 'Array');
    return {
      type: NUMBERS,
      cheap: true,
      run: (list: List) => list.map((_, i) => i + 1),
      emit(g, [array]) {
        const { start, end } = asList(g, array);
        const element = (at: typeof start) => numberOperand(g, UINT32, js`${at} - ${start} + 1`, POSITIONS);
        return { type: NUMBERS, form: 'list', start, end, element };
      },
    };
  },
};

function ofIdentities(type: DataType, run: (keys: List) => Value, about: Omit<Documented, 'arity'>): ScalarFunction {
  return {
    ...about,
    arity: [1, Infinity],
    bind(args, context) {
      elementTypes(context, args);
      const keyOf = (...values: Value[]) => identityKey(values.length === 1 ? values[0] : values);
      return {
        type,
        canThrow: args.length > 1,
        run: (...lists: List[]) => run(mapAligned(context.name, lists, keyOf)),
      };
    },
  };
}

/** Gives each key the number that `next` makes of its last one and of how many keys are known. */
function numbering(next: (last: number | undefined, known: number) => number): (keys: List) => List {
  return (keys) => {
    const numbers = new Map<Value, number>();
    return keys.map((key) => {
      const number = next(numbers.get(key), numbers.size);
      numbers.set(key, number);
      return number;
    });
  };
}

const arrayDistinct: ScalarFunction = {
  name: 'arrayDistinct',
  description: 'The different elements, in the order in which they first come, without NULL.',
  example: ['SELECT arrayDistinct([2, 1, NULL, 2])', '[2,1]'],
  arity: [1, 1],
  bind: (args, context) => ({
    type: arrayType(withoutNull(expectKind(context, args, 0, 'Array').element)),
    run: (list: List) =>
      [...new Map(list.map((item) => [identityKey(item), item])).values()].filter((item) => item !== null),
  }),
};

export const REPEAT_FUNCTIONS = [
  arrayEnumerate,
  arrayDistinct,
  ofIdentities(
    NUMBERS,
    numbering((last = 0) => last + 1),
    {
      name: 'arrayEnumerateUniq',
      description: 'For each element, how many times its value has come so far.',
      example: ['SELECT arrayEnumerateUniq([7, 8, 7])', '[1,1,2]'],
    },
  ),
  ofIdentities(
    NUMBERS,
    numbering((last, known) => last ?? known + 1),
    {
      name: 'arrayEnumerateDense',
      description: 'For each element, the number of its value among the different ones, in their order of arrival.',
      example: ['SELECT arrayEnumerateDense([7, 8, 7])', '[1,2,1]'],
    },
  ),
  ofIdentities(UINT32, (keys) => new Set(keys).size, {
    name: 'arrayUniq',
    description: 'How many different elements there are.',
    example: ['SELECT arrayUniq([7, 8, 7])', '2'],
  }),
];
