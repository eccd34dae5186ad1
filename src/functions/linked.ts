/** What generated code calls, made anew from a signature where the code runs. */
import type { AggregateBinding, AggregateFunction } from './aggregate-definition.ts';
import type { ScalarFunction } from './definition.ts';
import { requireAggregate } from './find-aggregate.ts';
import { resolveFunction, type Signature } from './resolve.ts';
import { type AggregateSignature, resolveAggregate } from './resolve-aggregate.ts';

/** The plain implementation, or a routine. */
export function linkedFunction(
  kind: 'function' | 'routine',
  definition: ScalarFunction,
  { args, context }: Signature,
): unknown {
  const { binding } = resolveFunction(definition, args, context);
  return kind === 'routine' && !binding.lazy ? binding.routine?.create() : binding.run;
}

export function linkedAggregate(signature: AggregateSignature, own?: AggregateFunction): AggregateBinding {
  const { name, args, parameters, context, ungrouped } = signature;
  const found = requireAggregate(name, own && new Map([[own.name, own]]));
  return resolveAggregate(found, args, parameters, context, ungrouped).binding;
}
