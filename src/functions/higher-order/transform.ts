/** Functions that make a new array or map with a lambda. */
import { type Code, js } from '../../fragments/code.ts';
import { type Emitter, render, type Scope } from '../../fragments/emitter.ts';
import { asBoxed, asTest } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, mapType } from '../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import type { List } from '../containers/aligned.ts';
import { loopHead } from '../containers/loops.ts';
import { isTrue } from '../logic/connectives.ts';
import { type Loop, type Walk, type WalkBinding, walking } from './walk.ts';

/** A lazy element is emitted anew for each use, so without a bound a chain of them would double the code at each link. */
const MOST_LAZY_LINES = 48;

function lineCount(scope: Scope): number {
  const lines: string[] = [];
  render(scope, '', lines, false);
  return lines.length;
}

/** The results as a list. Where the lambda is repeatable, each is computed when it is read and no array is made. */
function mapping(type: DataType, { repeatable }: Walk): WalkBinding {
  return {
    type,
    run: (results) => results,
    emit(g, { start, end, result }) {
      const [body, at] = [g.branch(), g.name('i')];
      const element = g.within(body, () => result(at));
      if (repeatable && lineCount(body) <= MOST_LAZY_LINES) return { type, form: 'list', start, end, element: result };
      const array = g.const('array', js`[]`);
      g.within(body, () => g.line(js`${array}.push(${asBoxed(g, element)});`));
      g.nest([loopHead(at, start, end), body]);
      return { type, form: 'boxed', value: array };
    },
  };
}

/** The elements stay where they are, behind a list of the positions that pass. */
function emitFiltered(g: Emitter, type: DataType, { start, end, item, result }: Loop): Operand {
  const room = g.keep('room', () => js`new ${g.kernel('Positions')}()`);
  const positions = g.const('positions', js`${room}.reserve(${end} - ${start})`);
  const count = g.let('count', js`0`);
  g.for(start, end, (at) => {
    g.line(js`${positions}[${count}] = ${at};`);
    g.line(js`${count} += +${asTest(g, result(at))};`);
  });
  const element = (at: Code) => item(g.const('at', js`${positions}[${at}]`));
  return { type, form: 'list', start: js`0`, end: count, element };
}

const filtering = ({ source }: Walk): WalkBinding => ({
  type: source,
  run: (tests, items) => items.filter((_, i) => isTrue(tests[i])),
  emit: (g, loop) => emitFiltered(g, source, loop),
});

/** Stable. NaN and then NULL go last in either direction. */
export function sorting(direction: 1 | -1): (walk: Walk) => WalkBinding {
  return ({ source }) => ({
    type: source,
    run: (keys, items) =>
      [...keys.keys()].sort((a, b) => direction * compareValues(keys[a], keys[b], direction)).map((at) => items[at]),
  });
}

function filled(tests: List, items: List): Value[] {
  let [last] = items;
  return items.map((item, i) => {
    if (isTrue(tests[i])) last = item;
    return last;
  });
}

/** A cut goes before each element that passes, or with a `shift` of 1 after it. */
function splitting(shift: 0 | 1): (walk: Walk) => WalkBinding {
  return ({ source }) => ({
    type: arrayType(source),
    run(tests, items) {
      const starts = [...items.keys()].filter((at) => at === 0 || isTrue(tests[at - shift]));
      return starts.map((start, i) => items.slice(start, starts[i + 1]));
    },
  });
}

function bindMapApply(walk: Walk): WalkBinding {
  const { result } = walk;
  if (result.kind !== 'Tuple' || result.elements.length !== 2 || result.elements[0].kind === 'Nullable') {
    fail(
      'BAD_ARGUMENTS',
      `The lambda of mapApply must give a key that is not Nullable and a value, not ${result.name}`,
    );
  }
  return mapping(mapType(result.elements[0], result.elements[1]), walk);
}

export const TRANSFORMS = [
  walking({
    name: 'arrayMap',
    description: "An array of the lambda's results for the elements of one or more arrays of the same length.",
    example: ['SELECT arrayMap((x, y) -> x * y, [1, 2], [10, 20])', '[10,40]'],
    bind: (walk) => mapping(arrayType(walk.result), walk),
  }),
  walking({
    name: 'arrayFilter',
    description: 'The elements of the first array for which the lambda holds.',
    example: ['SELECT arrayFilter(x -> x > 1, [1, 2, 3])', '[2,3]'],
    tests: true,
    bind: filtering,
  }),
  walking({
    name: 'arraySort',
    description: "The elements in ascending order, of themselves or of a lambda's results.",
    example: ['SELECT arraySort([3, 1, 2]), arraySort(x -> -x, [3, 1, 2])', '[1,2,3]\t[3,2,1]'],
    lambda: 'optional',
    bind: sorting(1),
  }),
  walking({
    name: 'arrayReverseSort',
    description: "The elements in descending order, of themselves or of a lambda's results.",
    example: ['SELECT arrayReverseSort([1, NULL, 2])', '[2,1,NULL]'],
    lambda: 'optional',
    bind: sorting(-1),
  }),
  walking({
    name: 'arrayFill',
    description: 'Replaces each element for which the lambda does not hold by the one before.',
    example: ['SELECT arrayFill(x -> x > 0, [1, 0, 0, 2, 0])', '[1,1,1,2,2]'],
    tests: true,
    bind: ({ source }) => ({ type: source, run: filled }),
  }),
  walking({
    name: 'arrayReverseFill',
    description: 'Replaces each element for which the lambda does not hold by the one after.',
    example: ['SELECT arrayReverseFill(x -> x > 0, [1, 0, 0, 2, 0])', '[1,2,2,2,0]'],
    tests: true,
    bind: ({ source }) => ({
      type: source,
      run: (tests, items) => filled(tests.toReversed(), items.toReversed()).reverse(),
    }),
  }),
  walking({
    name: 'arraySplit',
    description: 'Cuts an array before each element for which the lambda holds.',
    example: ['SELECT arraySplit(x -> x = 0, [1, 0, 2, 0])', '[[1],[0,2],[0]]'],
    tests: true,
    bind: splitting(0),
  }),
  walking({
    name: 'arrayReverseSplit',
    description: 'Cuts an array after each element for which the lambda holds.',
    example: ['SELECT arrayReverseSplit(x -> x = 0, [1, 0, 2, 0])', '[[1,0],[2,0]]'],
    tests: true,
    bind: splitting(1),
  }),
  walking({
    name: 'mapFilter',
    description: 'The entries of a map for whose key and value the lambda holds.',
    example: ["SELECT mapFilter((k, v) -> v > 1, map('a', 1, 'b', 2))", "{'b':2}"],
    over: 'Map',
    tests: true,
    bind: filtering,
  }),
  walking({
    name: 'mapApply',
    description: 'A map of the pairs that the lambda makes of each key and value.',
    example: ["SELECT mapApply((k, v) -> (v, k), map('a', 1))", "{1:'a'}"],
    over: 'Map',
    bind: bindMapApply,
  }),
];
