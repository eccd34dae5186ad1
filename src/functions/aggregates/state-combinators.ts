/** Combinators that give an aggregate's state in place of its result, and that take states in place of rows. */
import { fail } from '../../runtime/errors.ts';
import { type DataType, simpleStateType, stateType } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { expectKind } from '../arguments.ts';
import { isOnlyNull } from '../resolve.ts';
import { type Combinator, type InnerAggregate, spelled } from './combinator.ts';
import { literalOf } from './parameters.ts';
import { stateCodec, stateIdentity } from './stored-state.ts';

const callOf = (inner: InnerAggregate) => ({ name: spelled(inner), parameters: inner.parameters.map(literalOf) });
const endsInMerge = ({ combinators }: InnerAggregate): boolean => combinators.at(-1)?.suffix === 'Merge';
const identityOf = (inner: InnerAggregate, types: readonly DataType[]) =>
  stateIdentity(inner, callOf(inner).parameters, types);

/** Keeps a binding to its plain implementation, whose state is the one that is stored. */
const PLAIN: Partial<AggregateBinding> = { inline: undefined, overDistinct: undefined };

const STATE: Combinator = {
  suffix: 'State',
  innerTypes: (types) => types,
  bind(args, inner) {
    const types = args.map(({ type }) => fullType(type));
    // A stored state must not depend on an argument's having been constant.
    const binding = inner.bind(types.map((type) => ({ type })));
    if (types.some(isOnlyNull) && isOnlyNull(binding.type) && inner.definition.nulls !== 'own') return binding;
    const borrowed = inner.combinators.length === 0 ? inner.definition.stateType?.(types) : undefined;
    const identity = borrowed?.identity ?? identityOf(inner, types);
    const type = borrowed ?? (endsInMerge(inner) ? types[0] : stateType(callOf(inner), types, identity));
    return { ...binding, ...PLAIN, type, result: stateCodec(binding, identity).encode };
  },
};

const MERGE: Combinator = {
  suffix: 'Merge',
  innerTypes: ([type]) => (type?.kind === 'AggregateFunction' ? type.args : []),
  bind(args, inner, context) {
    if (args.length !== 1) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes one state`);
    if (isOnlyNull(args[0].type)) return inner.bind(args);
    const { args: types, name, identity: given } = expectKind(context, args, 0, 'AggregateFunction');
    // xMergeState gives a state of x, so merging those is xMerge again.
    if (endsInMerge(inner)) return inner.bind(args);
    const binding = inner.bind(types.map((type) => ({ type: fullType(type) })));
    const identity = identityOf(inner, types);
    if (given !== undefined && given !== identity) {
      fail(
        'ILLEGAL_TYPE_OF_ARGUMENT',
        `${context.name} cannot take ${name}, which is the state of another function or has other parameters`,
      );
    }
    const { decode } = stateCodec(binding, identity);
    const add: AggregateBinding['add'] = (state, [value]) => binding.merge(state, decode(value as string));
    return { ...binding, ...PLAIN, feed: undefined, add };
  },
};

/** The aggregates whose result is all the state that they need. */
const SIMPLE = new Set(
  `any any_respect_nulls anyLast anyLast_respect_nulls min max sum sumWithOverflow groupBitAnd groupBitOr groupBitXor
  sumMap minMap maxMap sumMappedArrays minMappedArrays maxMappedArrays
  groupArrayArray groupArrayLastArray groupUniqArrayArray groupUniqArrayArrayMap`.split(/\s+/),
);

export function expectSimple(name: string): void {
  if (!SIMPLE.has(name))
    fail('BAD_ARGUMENTS', `SimpleAggregateFunction cannot hold ${name}, only ${[...SIMPLE].join(', ')}`);
}

const SIMPLE_STATE: Combinator = {
  suffix: 'SimpleState',
  once: true,
  passesRows: true,
  innerTypes: (types) => types,
  bind(args, inner) {
    const binding = inner.bind(args);
    expectSimple(spelled(inner));
    return { ...binding, type: simpleStateType(callOf(inner), binding.type) };
  },
};

export const STATE_COMBINATORS = [SIMPLE_STATE, STATE, MERGE];
