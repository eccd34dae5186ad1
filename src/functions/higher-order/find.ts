/** Functions that look for the elements for which a lambda holds. */
import { choose } from '../../fragments/choose.ts';
import { type Code, js, not } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asTest, constantOperand, numberOperand, testOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, nullable, UINT8, UINT32 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { List } from '../containers/aligned.ts';
import { emitCount, emitSearch, POSITIONS } from '../containers/loops.ts';
import type { ScalarFunction } from '../definition.ts';
import { isTrue } from '../logic/connectives.ts';
import { type Loop, type Walk, type WalkBinding, walking } from './walk.ts';

type End = 'First' | 'Last';

const find = (end: End, tests: List): number =>
  end === 'First' ? tests.findIndex(isTrue) : tests.findLastIndex(isTrue);

/** A lambda that can fail or is random is applied to every element, as the plain implementation does. */
function emitFind(g: Emitter, { repeatable }: Walk, end: End, loop: Loop, wanted = true): Code {
  const holds = (at: Code) => asTest(g, loop.result(at));
  return emitSearch(g, loop, end === 'Last' ? 'last' : repeatable ? 'first' : 'first, testing all', (at) =>
    wanted ? holds(at) : not(holds(at)),
  );
}

const existence = (walk: Walk): WalkBinding => ({
  type: UINT8,
  run: (tests) => Number(tests.some(isTrue)),
  emit: (g, loop) => testOperand(g, js`${emitFind(g, walk, 'First', loop)} >= 0`),
});

const universality = (walk: Walk): WalkBinding => ({
  type: UINT8,
  run: (tests) => Number(tests.every(isTrue)),
  emit: (g, loop) => testOperand(g, js`${emitFind(g, walk, 'First', loop, false)} < 0`),
});

function bindElement(walk: Walk, end: End, orNull: boolean): WalkBinding {
  const { element } = walk.source;
  if (orNull && !canBeNullable(element))
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `${walk.context.name} would give ${element.name}, which cannot be NULL`);
  const type = orNull ? nullable(element) : element;
  const missing = defaultValue(type);
  return {
    type,
    run(tests, items) {
      const at = find(end, tests);
      return at < 0 ? missing : items[at];
    },
    emit(g, loop) {
      const at = emitFind(g, walk, end, loop);
      return choose(g, type, [{ test: () => js`${at} >= 0`, value: () => loop.item(at) }], () =>
        constantOperand(g, type, missing),
      );
    },
  };
}

function finders(end: End, element: number, index: number): ScalarFunction[] {
  const which = `the ${end.toLowerCase()} element for which the lambda holds`;
  return [
    walking({
      name: `array${end}`,
      description: `The value of ${which}, or the type's default.`,
      example: [`SELECT array${end}(x -> x > 10, [10, 20, 30])`, `${element}`],
      tests: true,
      bind: (walk) => bindElement(walk, end, false),
    }),
    walking({
      name: `array${end}OrNull`,
      description: `The value of ${which}, or NULL.`,
      example: [`SELECT array${end}OrNull(x -> x > 30, [10, 20, 30])`, '\\N'],
      tests: true,
      bind: (walk) => bindElement(walk, end, true),
    }),
    walking({
      name: `array${end}Index`,
      description: `The position, from 1, of ${which}, or 0.`,
      example: [`SELECT array${end}Index(x -> x > 10, [10, 20, 30])`, `${index}`],
      tests: true,
      bind: (walk) => ({
        type: UINT32,
        run: (tests) => find(end, tests) + 1,
        emit: (g, loop) =>
          numberOperand(g, UINT32, js`Math.max(${emitFind(g, walk, end, loop)} - ${loop.start} + 1, 0)`, POSITIONS),
      }),
    }),
  ];
}

export const FINDERS = [
  ...finders('First', 20, 2),
  ...finders('Last', 30, 3),
  walking({
    name: 'arrayExists',
    description: 'Whether the lambda, or the element itself, holds for some element.',
    example: ['SELECT arrayExists(x -> x > 2, [1, 2, 3])', '1'],
    lambda: 'optional',
    tests: true,
    bind: existence,
  }),
  walking({
    name: 'arrayAll',
    description: 'Whether the lambda, or the element itself, holds for every element.',
    example: ['SELECT arrayAll(x -> x > 2, [1, 2, 3])', '0'],
    lambda: 'optional',
    tests: true,
    bind: universality,
  }),
  walking({
    name: 'arrayCount',
    description: 'For how many elements the lambda, or the element itself, holds.',
    example: ['SELECT arrayCount(x -> x > 1, [1, 2, 3])', '2'],
    lambda: 'optional',
    tests: true,
    bind: () => ({
      type: UINT32,
      run: (tests) => tests.filter(isTrue).length,
      emit: (g, loop) =>
        numberOperand(
          g,
          UINT32,
          emitCount(g, loop, (at) => asTest(g, loop.result(at))),
          POSITIONS,
        ),
    }),
  }),
  walking({
    name: 'mapExists',
    description: 'Whether the lambda holds for some key and value.',
    example: ["SELECT mapExists((k, v) -> v > 1, map('a', 1, 'b', 2))", '1'],
    over: 'Map',
    tests: true,
    bind: existence,
  }),
  walking({
    name: 'mapAll',
    description: 'Whether the lambda holds for every key and value.',
    example: ["SELECT mapAll((k, v) -> v > 1, map('a', 1, 'b', 2))", '0'],
    over: 'Map',
    tests: true,
    bind: universality,
  }),
];
