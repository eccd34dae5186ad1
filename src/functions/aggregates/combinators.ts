/** Suffixes that make a new aggregate of any other: sumIf, countDistinct, avgOrNullIf. */
import { asTest } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, nullable } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import type { Argument, BindContext } from '../definition.ts';
import { expectCondition, isTrue } from '../logic/connectives.ts';
import { distinct, filtered, orElse } from './wrappers.ts';

export interface Combinator {
  readonly suffix: string;
  /** `bindInner` binds the function that the suffix is attached to. */
  bind(
    args: readonly Argument[],
    bindInner: (args: readonly Argument[]) => AggregateBinding,
    context: BindContext,
  ): AggregateBinding;
}

export const COMBINATORS: readonly Combinator[] = [
  {
    suffix: 'If',
    bind(args, bindInner, context) {
      const last = args.length - 1;
      if (last < 0) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} needs a condition as its last argument`);
      expectCondition(context, args, last);
      return filtered(bindInner(args.slice(0, last)), {
        run: (values) => (isTrue(values[last]) ? values.slice(0, last) : undefined),
        select: (g, operands) => ({ when: asTest(g, operands[last]), args: operands.slice(0, last) }),
      });
    },
  },
  { suffix: 'Distinct', bind: (args, bindInner) => distinct(bindInner(args)) },
  {
    suffix: 'OrNull',
    bind(args, bindInner, { name }) {
      const inner = bindInner(args);
      if (!canBeNullable(inner.type))
        fail('ILLEGAL_TYPE_OF_ARGUMENT', `${name} gives ${inner.type.name}, which cannot be NULL`);
      return orElse(inner, nullable(inner.type), null);
    },
  },
  {
    suffix: 'OrDefault',
    bind(args, bindInner) {
      const inner = bindInner(args);
      return orElse(inner, inner.type, defaultValue(inner.type));
    },
  },
];
