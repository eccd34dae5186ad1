/** More aggregates that pick one row's value. */
import { TRUE } from '../../fragments/code.ts';
import { canBeNullable, nullable, tupleType } from '../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { expectComparable, illegalArgument } from '../arguments.ts';
import { bindPick } from './pick.ts';
import { filtered } from './wrappers.ts';

function pickBoth(name: string, rule: 'least' | 'greatest', answer: string): AggregateFunction {
  return {
    name,
    description: `Both arguments, as a tuple, on the row where the second is ${rule}.`,
    example: [`SELECT ${name}(number, number % 3) FROM numbers(1, 3)`, answer],
    arity: [2, 2],
    bind(args, context) {
      expectComparable(context, args, 1);
      const type = tupleType(args.map((arg) => arg.type));
      return filtered(bindPick(rule, [{ type }, args[1]]), {
        run: (values) => [values, values[1]],
        select: (_, fields) => ({ when: TRUE, args: [{ type, form: 'tuple', fields }, fields[1]] }),
      });
    },
  };
}

/** Adds different values to a list, until it has two. */
function noteDifferent(seen: readonly Value[], values: readonly Value[]): readonly Value[] {
  if (seen.length === 0) return values;
  const other = seen.length === 1 ? values.find((value) => compareValues(value, seen[0]) !== 0) : undefined;
  return other === undefined ? seen : [seen[0], other];
}

export const OTHER_PICKS: readonly AggregateFunction[] = [
  pickBoth('argAndMin', 'least', '(3,0)'),
  pickBoth('argAndMax', 'greatest', '(2,2)'),
  {
    name: 'singleValueOrNull',
    description: 'The value, if all are the same, and otherwise NULL.',
    example: ['SELECT singleValueOrNull(intDiv(number, 10)) FROM numbers(40, 5)', '4'],
    arity: [1, 1],
    nulls: 'skip',
    bind(args, context) {
      const [{ type }] = args;
      if (!canBeNullable(type)) illegalArgument(context, args, 0, 'of a type that can be Nullable');
      return aggregate<readonly Value[]>({
        type: nullable(type),
        create: () => [],
        add: noteDifferent,
        merge: noteDifferent,
        result: (seen) => (seen.length === 1 ? seen[0] : null),
      });
    },
  },
];
