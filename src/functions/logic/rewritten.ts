/** Conditionals that compare: each is defined as a call of others. */
import { fail } from '../../runtime/errors.ts';
import { NULL_TYPE } from '../../runtime/types/data-type.ts';
import type { DerivedFunction } from '../definition.ts';

export const COMPARING_CONDITIONALS: readonly DerivedFunction[] = [
  {
    name: 'nullIf',
    anyCase: true,
    description: 'NULL if the two arguments are equal, otherwise the first.',
    example: ['SELECT nullIf(1, 1), nullIf(1, 2)', '\\N\t1'],
    arity: [2, 2],
    expand: ([a, b], { call, constant }) => call('if', [call('equals', [a, b]), constant(NULL_TYPE, null), a]),
  },
  {
    name: 'caseWithExpression',
    aliases: ['caseWithExpr'],
    description: 'The result after the first value equal to the first argument, or the last. The form `CASE x WHEN`.',
    example: ["SELECT CASE 2 WHEN 1 THEN 'one' WHEN 2 THEN 'two' ELSE 'many' END", 'two'],
    arity: [4, Infinity],
    expand([subject, ...rest], { call, typeOf }) {
      if (rest.length % 2 === 0)
        fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'caseWithExpression takes an even number of arguments');
      const isMatch = (index: number) => index % 2 === 0 && index < rest.length - 1;
      // Here NULL matches NULL, unlike in standard SQL.
      const relation = (...sides: (typeof subject)[]) =>
        sides.every((side) => typeOf(side).kind === 'Nullable') ? 'isNotDistinctFrom' : 'equals';
      return call(
        'multiIf',
        rest.map((arg, index) => (isMatch(index) ? call(relation(subject, arg), [subject, arg]) : arg)),
      );
    },
  },
];
