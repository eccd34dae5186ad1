/** Applies an aggregate and its combinators to arguments, with what is common to all: arity and NULLs. */
import { fail } from '../runtime/errors.ts';
import { canBeNullable, NULL_TYPE, nullable } from '../runtime/types/data-type.ts';
import { fullType } from '../runtime/types/rebuild.ts';
import {
  type AggregateBinding,
  type AggregateContext,
  type AggregateFunction,
  aggregate,
} from './aggregate-definition.ts';
import { type AggregateName, spelled } from './aggregates/combinator.ts';
import { orElse, skippingNulls } from './aggregates/wrappers.ts';
import type { Argument, QueryContext } from './definition.ts';
import { checkArity, isOnlyNull, type Signature, withoutNulls } from './resolve.ts';

export type { AggregateName };

export interface AggregateSignature extends Signature {
  readonly parameters: readonly Argument[];
  readonly ungrouped: boolean;
}

export interface ResolvedAggregate {
  readonly signature: AggregateSignature;
  readonly binding: AggregateBinding;
}

const ALWAYS_NULL = aggregate<null>({
  type: NULL_TYPE,
  create: () => null,
  add: () => null,
  merge: () => null,
  result: () => null,
});

function bindBase(
  definition: AggregateFunction,
  args: readonly Argument[],
  parameters: readonly Argument[],
  context: AggregateContext,
): AggregateBinding {
  if (definition.nulls !== 'own' && args.some(({ type }) => isOnlyNull(type))) return ALWAYS_NULL;
  checkArity(definition, args.length);
  const allowed = definition.parameters ?? 0;
  if (parameters.length > allowed) {
    if (allowed === 0) fail('AGGREGATE_FUNCTION_DOESNT_ALLOW_PARAMETERS', `${definition.name} takes no parameters`);
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${definition.name} takes at most ${allowed} parameters`);
  }
  if (definition.nulls === 'own' || args.every(({ type }) => type.kind !== 'Nullable'))
    return definition.bind(args, context, parameters);
  const inner = definition.bind(args.map(withoutNulls), context, parameters);
  const givesNull = !definition.nulls && canBeNullable(inner.type);
  if (givesNull) return skippingNulls(orElse(inner, nullable(inner.type), null), args);
  // A shared state must have one shape, whether or not this function's result can be NULL.
  return skippingNulls(definition.sharedState ? orElse(inner, inner.type, inner.result(inner.create())) : inner, args);
}

function bindName(
  { definition, combinators }: AggregateName,
  args: readonly Argument[],
  parameters: readonly Argument[],
  context: AggregateContext,
): AggregateBinding {
  const outer = combinators.at(-1);
  if (!outer) return bindBase(definition, args, parameters, context);
  const inner = { definition, combinators: combinators.slice(0, -1) };
  if (outer.once && inner.combinators.at(-1) === outer)
    fail('ILLEGAL_AGGREGATION', `${context.name} repeats -${outer.suffix}`);
  const within = outer.passesRows ? context : { ...context, ungrouped: false };
  return outer.bind(
    args,
    { ...inner, parameters, bind: (given, own = parameters) => bindName(inner, given, own, within) },
    context,
  );
}

export function resolveAggregate(
  found: AggregateName,
  given: readonly Argument[],
  parameters: readonly Argument[],
  query: QueryContext,
  ungrouped: boolean,
): ResolvedAggregate {
  const name = spelled(found);
  const args = given.map((arg) => ({ ...arg, type: fullType(arg.type) }));
  return {
    signature: { name, args: given, parameters, context: query, ungrouped, hosted: found.definition.hosted },
    binding: bindName(found, args, parameters, { ...query, name, ungrouped }),
  };
}
