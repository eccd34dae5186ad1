/** Sorting maps, and sorting only so far. */
import { fail } from '../../runtime/errors.ts';
import { arrayType, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { List } from '../containers/aligned.ts';
import type { ScalarFunction, StrictBinding } from '../definition.ts';
import { sorting } from './transform.ts';
import { type Walk, type WalkBinding, type WalkFunction, walking } from './walk.ts';

/** A function with an optional lambda, then a count, then what it walks. `cut` is given the walk's result and the count. */
function counted(definition: WalkFunction, cut: (list: List, count: number) => List): ScalarFunction {
  const plain = walking({ ...definition, lambda: 'optional' });
  return {
    ...plain,
    arity: [2, plain.arity[1] + 1],
    lambdaParameters: ([, ...others], context) => plain.lambdaParameters?.(others, context) ?? [],
    bind(args, context) {
      const at = args[0].lambda ? 1 : 0;
      expectKind(context, args, at, 'Int');
      if (args.length < at + 2) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} needs something to sort`);
      const { type, run } = plain.bind(args.toSpliced(at, 1), context) as StrictBinding;
      return {
        type,
        canThrow: true,
        run: (...values: never[]) => cut(run(...values.toSpliced(at, 1)) as List, Number(values[at] as Numeric)),
      };
    },
  };
}

/** Without the elements that are NULL, or whose results are. */
function present(direction: 1 | -1): (walk: Walk) => WalkBinding {
  return (walk) => {
    const { run } = sorting(direction)(walk);
    return {
      type: arrayType(withoutNull(walk.source.element)),
      run(keys, items) {
        const isPresent = (_: Value, i: number) => keys[i] !== null && items[i] !== null;
        return run(keys.filter(isPresent), items.filter(isPresent));
      },
    };
  };
}

function leading(list: List, count: number): List {
  return count < 0 ? fail('BAD_ARGUMENTS', 'The number of elements cannot be negative') : list.slice(0, count);
}

const MAP = "map('b', 1, 'c', 3, 'a', 2)";
const SORTS_ALL = 'The rest are sorted too, where ClickHouse leaves them in some order.';

function sorts(
  reverse: '' | 'Reverse',
  ofArray: string,
  byKeys: string,
  byValues: string,
  best: string,
): ScalarFunction[] {
  const direction = reverse ? -1 : 1;
  const order = `in ${reverse ? 'descending' : 'ascending'} order, of themselves or of a lambda's results`;
  const [bind, extreme] = [sorting(direction), `array${reverse ? 'Top' : 'Bottom'}K`];
  return [
    walking({
      name: `map${reverse}Sort`,
      description: `A map's entries ${order}.`,
      example: [`SELECT map${reverse}Sort(${MAP})`, byKeys],
      lambda: 'optional',
      over: 'Map',
      bind,
    }),
    counted(
      {
        name: `arrayPartial${reverse}Sort`,
        description: `Puts so many elements first, ${order}.`,
        differs: SORTS_ALL,
        example: [`SELECT arrayPartial${reverse}Sort(3, [2, 3, 1])`, ofArray],
        bind,
      },
      (list) => list,
    ),
    counted(
      {
        name: `mapPartial${reverse}Sort`,
        description: `Puts so many of a map's entries first, ${order}.`,
        differs: SORTS_ALL,
        example: [`SELECT mapPartial${reverse}Sort((k, v) -> v, 3, ${MAP})`, byValues],
        over: 'Map',
        bind,
      },
      (list) => list,
    ),
    counted(
      {
        name: extreme,
        description: `The first so many elements that are not NULL, ${order}.`,
        example: [`SELECT ${extreme}(2, [2, NULL, 3, 1])`, best],
        bind: present(direction),
      },
      leading,
    ),
  ];
}

export const RANKING_FUNCTIONS: readonly ScalarFunction[] = [
  ...sorts('', '[1,2,3]', "{'a':2,'b':1,'c':3}", "{'b':1,'a':2,'c':3}", '[1,2]'),
  ...sorts('Reverse', '[3,2,1]', "{'c':3,'b':1,'a':2}", "{'c':3,'a':2,'b':1}", '[3,2]'),
];
