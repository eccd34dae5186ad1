/** Every combinator: sumIf, countDistinct, avgOrNullIf, uniqArrayState. */
import { asTest } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, nullable } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { expectCondition, isTrue } from '../logic/connectives.ts';
import type { Combinator } from './combinator.ts';
import { ELEMENT_COMBINATORS } from './element-combinators.ts';
import { KEYED_COMBINATORS } from './keyed-combinators.ts';
import { STATE_COMBINATORS } from './state-combinators.ts';
import { distinct, filtered, orElse } from './wrappers.ts';

const IF: Combinator = {
  suffix: 'If',
  once: true,
  passesRows: true,
  innerTypes: (types) => types.slice(0, -1),
  bind(args, inner, context) {
    const last = args.length - 1;
    if (last < 0) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} needs a condition as its last argument`);
    expectCondition(context, args, last);
    return filtered(inner.bind(args.slice(0, last)), {
      run: (values) => (isTrue(values[last]) ? values.slice(0, last) : undefined),
      select: (g, operands) => ({ when: asTest(g, operands[last]), args: operands.slice(0, last) }),
    });
  },
};

function rowWise(suffix: string, wrap: (inner: AggregateBinding) => AggregateBinding): Combinator {
  return { suffix, once: true, passesRows: true, bind: (args, inner) => wrap(inner.bind(args)) };
}

const orDefault = (inner: AggregateBinding) => orElse(inner, inner.type, defaultValue(inner.type));

export const OR_NULL = rowWise('OrNull', (inner) =>
  canBeNullable(inner.type) ? orElse(inner, nullable(inner.type), null) : orDefault(inner),
);

export const COMBINATORS: readonly Combinator[] = [
  IF,
  rowWise('Distinct', distinct),
  OR_NULL,
  rowWise('OrDefault', orDefault),
  ...ELEMENT_COMBINATORS,
  ...KEYED_COMBINATORS,
  ...STATE_COMBINATORS,
];
