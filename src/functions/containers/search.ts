/** Looking for values in arrays and maps. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asFields, asList, numberOperand, testOperand } from '../../fragments/forms.ts';
import type { ListForm, Operand } from '../../fragments/operand.ts';
import { type DataType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { elementTypes, type List } from './aligned.ts';
import { emitCount, emitSearch, POSITIONS } from './loops.ts';
import { matcher } from './matcher.ts';

type About = Omit<Documented, 'arity'>;

/** What a function makes of the elements that equal its second argument. */
interface Answer {
  readonly type: DataType;
  run(list: List, test: (element: Value) => boolean): Value;
  emit(g: Emitter, list: ListForm, test: (position: Code) => Code): Operand;
}

const PRESENCE: Answer = {
  type: UINT8,
  run: (list, test) => Number(list.some(test)),
  emit: (g, list, test) => testOperand(g, js`${emitSearch(g, list, 'first', test)} >= 0`),
};

const POSITION: Answer = {
  type: UINT64,
  run: (list, test) => BigInt(list.findIndex(test) + 1),
  emit: (g, list, test) =>
    numberOperand(g, UINT64, js`Math.max(${emitSearch(g, list, 'first', test)} - ${list.start} + 1, 0)`, POSITIONS),
};

const TALLY: Answer = {
  type: UINT64,
  run: (list, test) => BigInt(list.filter(test).length),
  emit: (g, list, test) => numberOperand(g, UINT64, emitCount(g, list, test), POSITIONS),
};

/** In a map it is the keys that are searched. */
function searching(answer: Answer, kinds: readonly ('Array' | 'Map')[], about: About): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      const container = expectKind(context, args, 0, ...kinds);
      const isMap = container.kind === 'Map';
      const { matches, emit } = matcher(isMap ? container.key : container.element, args[1], context);
      return {
        type: answer.type,
        run: (list: List, wanted: Value) =>
          answer.run(list, (item) => matches(isMap ? (item as List)[0] : item, wanted)),
        emit:
          emit &&
          ((g, [operand, wanted]) => {
            const list = asList(g, operand);
            const keyAt = (at: Code) => (isMap ? asFields(g, list.element(at))[0] : list.element(at));
            return answer.emit(g, list, (at) => emit(g, keyAt(at), wanted));
          }),
      };
    },
  };
}

function inclusion(quantifier: 'every' | 'some', about: About): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      const [element, wanted] = elementTypes(context, args);
      supertype([element, wanted]);
      const { matches } = matcher(element, { type: wanted }, context);
      return {
        type: UINT8,
        run: (list: List, values: List) =>
          Number(values[quantifier]((value) => list.some((item) => matches(item, value)))),
      };
    },
  };
}

export const SEARCHES = [
  searching(PRESENCE, ['Array', 'Map'], {
    name: 'has',
    description: 'Whether an array has the element, or a map the key.',
    example: ['SELECT has([1, 2], 2)', '1'],
  }),
  searching(PRESENCE, ['Map'], {
    name: 'mapContainsKey',
    aliases: ['mapContains'],
    description: 'Whether a map has the key.',
    example: ["SELECT mapContains(map('a', 1), 'b')", '0'],
  }),
  searching(POSITION, ['Array'], {
    name: 'indexOf',
    description: 'The position, from 1, of the first element that equals the value, or 0.',
    example: ['SELECT indexOf([10, NULL, 30], NULL)', '2'],
  }),
  searching(TALLY, ['Array'], {
    name: 'countEqual',
    description: 'How many elements equal the value.',
    example: ['SELECT countEqual([1, 2, 1], 1)', '2'],
  }),
  inclusion('every', {
    name: 'hasAll',
    description: 'Whether the first array has every element of the second.',
    example: ['SELECT hasAll([1, 2, 3], [3, 1])', '1'],
  }),
  inclusion('some', {
    name: 'hasAny',
    description: 'Whether two arrays have an element in common.',
    example: ['SELECT hasAny([1, 2], [3, 4])', '0'],
  }),
];
