/** Arithmetic on the states of aggregates, which is merging them. */
import { fail } from '../../runtime/errors.ts';
import { UNSIGNED } from '../aggregates/argument-kinds.ts';
import { expectConstant } from '../arguments.ts';
import type { Argument, BindContext, StrictBinding } from '../definition.ts';
import { bindState, identityOfType } from '../states/state-type.ts';

export function stateSum(args: readonly Argument[], context: BindContext): StrictBinding | undefined {
  const [type, other] = args.map((arg) => arg.type);
  if (type.kind !== 'AggregateFunction' || other.kind !== 'AggregateFunction') return undefined;
  if (identityOfType(type) !== identityOfType(other))
    fail('CANNOT_ADD_DIFFERENT_AGGREGATE_STATES', `Cannot add ${type.name} and ${other.name}`);
  const { binding, codec } = bindState(type, context);
  return {
    type,
    canThrow: true,
    run: (a: string, b: string) => codec.encode(binding.merge(codec.decode(a), codec.decode(b))),
  };
}

/** A state and a count, in either order. */
export function stateProduct(args: readonly Argument[], context: BindContext): StrictBinding | undefined {
  const at = args[0].type.kind === 'AggregateFunction' ? 0 : 1;
  const { type } = args[at];
  if (type.kind !== 'AggregateFunction' || !UNSIGNED.has(args[1 - at].type)) return undefined;
  const count = BigInt(expectConstant(context, args, 1 - at) as number | bigint);
  const { binding, codec } = bindState(type, context);
  function run(...values: string[]): string {
    let [product, power] = [binding.create(), values[at]];
    for (let left = count; left > 0n; left >>= 1n) {
      if (left & 1n) product = binding.merge(product, codec.decode(power));
      if (left > 1n) power = codec.encode(binding.merge(codec.decode(power), codec.decode(power)));
    }
    return codec.encode(product);
  }
  return { type, canThrow: true, run };
}
