/** What the aggregate in the name of an AggregateFunction or SimpleAggregateFunction type means. */
import { fail } from '../../runtime/errors.ts';
import type { AggregateCallName } from '../../runtime/types/aggregate-call.ts';
import { type DataType, type StateType, sameType, simpleStateType, stateType } from '../../runtime/types/data-type.ts';
import { fullType, rebuiltType } from '../../runtime/types/rebuild.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { spelled } from '../aggregates/combinator.ts';
import { parameterOf } from '../aggregates/parameters.ts';
import { expectSimple } from '../aggregates/state-combinators.ts';
import { type StateCodec, stateCodec, stateIdentity } from '../aggregates/stored-state.ts';
import type { QueryContext } from '../definition.ts';
import { requireAggregate } from '../find-aggregate.ts';
import { resolveAggregate } from '../resolve-aggregate.ts';

export function bindCall(
  { name, parameters }: AggregateCallName,
  types: readonly DataType[],
  context: QueryContext,
): AggregateBinding {
  const args = types.map((type) => ({ type }));
  return resolveAggregate(requireAggregate(name), args, parameters.map(parameterOf), context, false).binding;
}

export function identityOfType({ call, args }: StateType): string {
  return stateIdentity(requireAggregate(call.name), call.parameters, args);
}

export function bindState(type: StateType, context: QueryContext): { binding: AggregateBinding; codec: StateCodec } {
  const binding = bindCall(type.call, type.args, context);
  return { binding, codec: stateCodec(binding, identityOfType(type)) };
}

const ownName = (call: AggregateCallName): AggregateCallName => ({
  ...call,
  name: spelled(requireAggregate(call.name)),
});

/** A type that a user wrote, with each aggregate in it checked and given its own name in place of an alias. */
export function checkedType(written: DataType, context: QueryContext): DataType {
  if (!written.name.includes('AggregateFunction(')) return written;
  return rebuiltType(written, (type) => {
    if (type.simpleAggregate) {
      const { stored } = type.simpleAggregate;
      const call = ownName(type.simpleAggregate.call);
      const result = bindCall(call, [stored], context).type;
      expectSimple(call.name);
      if (!sameType(result, fullType(stored)))
        fail('BAD_ARGUMENTS', `${call.name} gives ${result.name}, which ${type.name} cannot hold`);
      return simpleStateType(call, stored);
    }
    if (type.kind !== 'AggregateFunction') return type;
    bindCall(type.call, type.args, context);
    return stateType(ownName(type.call), type.args, identityOfType(type));
  });
}
