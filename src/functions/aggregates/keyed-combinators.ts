/** Combinators that take one more argument, a key, which decides where a row goes. */
import { fail } from '../../runtime/errors.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { arrayType, canBeNullable, nullable } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import { expectComparable, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../definition.ts';
import { withoutNulls } from '../resolve.ts';
import type { Combinator } from './combinator.ts';
import { expectParameters, integerParameter } from './parameter-values.ts';
import { orderTraits, orElse, skippingNulls } from './wrappers.ts';

const MOST_INTERVALS = 1_048_576n;

function keyPosition(args: readonly Argument[], { name }: BindContext): number {
  if (args.length === 0) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${name} needs a key as its last argument`);
  return args.length - 1;
}

/** The last three parameters cut the keys into intervals: a start, an end that is left out, and a step. */
const RESAMPLE: Combinator = {
  suffix: 'Resample',
  bind(given, unbound, context) {
    const args = given.map(withoutNulls);
    const last = keyPosition(args, context);
    const { type } = args[last];
    if ((integerShape(type)?.bits ?? Infinity) > 64 || type.kind === 'Decimal')
      illegalArgument(context, args, last, 'an integer, a date or a time');
    const { parameters } = unbound;
    expectParameters(context, parameters, 3);
    const own = parameters.length - 3;
    const [start, end, step] = [-Infinity, -Infinity, 1].map((least, i) => {
      integerParameter(context, parameters, own + i, { least, error: 'ARGUMENT_OUT_OF_BOUND' });
      return BigInt(parameters[own + i].constant as Numeric);
    });
    const count = end > start ? (end - start + step - 1n) / step : 0n;
    if (count > MOST_INTERVALS)
      fail('ARGUMENT_OUT_OF_BOUND', `${context.name} takes at most ${MOST_INTERVALS} intervals`);
    const inner = unbound.bind(args.slice(0, last), parameters.slice(0, own));
    const stateOf = (states: Map<number, Packable>, at: number) => (states.has(at) ? states.get(at) : inner.create());
    const binding = aggregate<Map<number, Packable>>({
      ...orderTraits(inner),
      type: arrayType(inner.type),
      create: () => new Map(),
      add(states, values) {
        const key = BigInt(values[last] as Numeric);
        if (key < start || key >= end) return states;
        const at = Number((key - start) / step);
        return states.set(at, inner.add(stateOf(states, at), values.slice(0, last)));
      },
      merge(states, others) {
        for (const [at, other] of others) states.set(at, inner.merge(stateOf(states, at), other));
        return states;
      },
      result: (states) => Array.from({ length: Number(count) }, (_, at) => inner.result(stateOf(states, at))),
    });
    return skippingNulls(binding, given);
  },
};

/** Aggregates only the rows whose key is the least, or with a sign of -1 the greatest. */
function atExtreme(inner: AggregateBinding, last: number, sign: 1 | -1): AggregateBinding {
  const order = (a: Value, b: Value) => sign * compareValues(a, b, sign);
  return aggregate<[key: Value, state: Packable] | null>({
    ...orderTraits(inner),
    type: inner.type,
    create: () => null,
    add(held, values) {
      const place = held ? order(values[last], held[0]) : -1;
      if (place > 0) return held;
      return [values[last], inner.add(held && place === 0 ? held[1] : inner.create(), values.slice(0, last))];
    },
    merge(held, other) {
      if (!held || !other) return held ?? other;
      const place = order(other[0], held[0]);
      if (place === 0) return [held[0], inner.merge(held[1], other[1])];
      return place < 0 ? other : held;
    },
    result: (held) => inner.result(held ? held[1] : inner.create()),
  });
}

function extremeCombinator(suffix: string, sign: 1 | -1): Combinator {
  return {
    suffix,
    bind(given, unbound, context) {
      const args = given.map(withoutNulls);
      const last = keyPosition(args, context);
      expectComparable(context, args, last);
      const binding = atExtreme(unbound.bind(args.slice(0, last)), last, sign);
      const givesNull =
        given.some(({ type }) => type.kind === 'Nullable') && !unbound.definition.nulls && canBeNullable(binding.type);
      return skippingNulls(givesNull ? orElse(binding, nullable(binding.type), null) : binding, given);
    },
  };
}

export const KEYED_COMBINATORS = [RESAMPLE, extremeCombinator('ArgMin', 1), extremeCombinator('ArgMax', -1)];
