/** Combinators that aggregate what is inside arrays, maps and tuples. */
import { fail } from '../../runtime/errors.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { arrayType, type DataType, mapType, tupleType } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import { expectKind } from '../arguments.ts';
import { alignedLists, elementTypes, type List, mapAligned } from '../containers/aligned.ts';
import type { Argument, BindContext } from '../definition.ts';
import { type Combinator, type InnerAggregate, spelled } from './combinator.ts';
import { bindMappedArrays, isFold } from './mapped-arrays.ts';
import { orderTraits } from './wrappers.ts';

function bindToElements(args: readonly Argument[], inner: InnerAggregate, context: BindContext): AggregateBinding {
  if (args.length === 0) fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', `${context.name} takes at least one array`);
  return inner.bind(elementTypes(context, args).map((type) => ({ type })));
}

/** Takes each position of a row's arrays as a row. */
export function overElements(inner: AggregateBinding, name: string): AggregateBinding {
  const { feed } = inner;
  return {
    ...inner,
    overDistinct: undefined,
    feed: feed && {
      ...feed,
      emit(g, linked, state, operands) {
        const { start, end, elements } = alignedLists(g, name, operands);
        g.for(start, end, (at) => feed.emit(g, linked, state, elements(at)));
      },
    },
    add(given, lists) {
      let state = given;
      mapAligned(name, lists as readonly List[], (...values) => {
        state = inner.add(state, values);
      });
      return state;
    },
    inline(plan, operands) {
      // Only the elements' forms matter here, so the code that reads them is never placed.
      const like = plan.g.within(plan.g.branch(), () => {
        const { start, elements } = alignedLists(plan.g, name, operands);
        return elements(start);
      });
      const state = inner.inline?.({ ...plan, maxRows: Infinity }, like);
      if (!state) return undefined;
      return {
        ...state,
        presence: undefined,
        add(g, place, values) {
          const { start, end, elements } = alignedLists(g, name, values);
          g.for(start, end, (at) => state.add(g, place, elements(at)));
        },
      };
    },
  };
}

const ARRAY: Combinator = {
  suffix: 'Array',
  innerTypes: (types) => types.map((type) => (type.kind === 'Array' ? type.element : type)),
  bind: (args, inner, context) => overElements(bindToElements(args, inner, context), context.name),
};

const FOR_EACH: Combinator = {
  suffix: 'ForEach',
  bind(args, unbound, context) {
    const inner = bindToElements(args, unbound, context);
    return aggregate<Packable[]>({
      ...orderTraits(inner),
      type: arrayType(inner.type),
      create: () => [],
      add(states, lists) {
        let at = 0;
        mapAligned(context.name, lists as readonly List[], (...values) => {
          states[at] = inner.add(at < states.length ? states[at] : inner.create(), values);
          at++;
        });
        return states;
      },
      merge(states, others) {
        for (const [at, other] of others.entries())
          states[at] = inner.merge(at < states.length ? states[at] : inner.create(), other);
        return states;
      },
      result: (states) => states.map((state) => inner.result(state)),
    });
  },
};

const UNFIT_KEYS: readonly DataType['kind'][] = ['Float', 'Decimal', 'Array', 'Tuple', 'Map', 'AggregateFunction'];

const MAP: Combinator = {
  suffix: 'Map',
  once: true,
  bind(args, unbound, context) {
    // On arrays, sumMap, minMap and maxMap are other functions of the same names.
    const fold = spelled(unbound);
    if (isFold(fold) && /^(Array|Tuple)$/.test(args[0]?.type.kind)) {
      if (unbound.parameters.length > 0)
        fail('AGGREGATE_FUNCTION_DOESNT_ALLOW_PARAMETERS', `${context.name} takes no parameters`);
      return bindMappedArrays(args, context, { fold });
    }
    if (args.length !== 1) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${context.name} takes one map`);
    const { key, value } = expectKind(context, args, 0, 'Map');
    if (UNFIT_KEYS.includes(key.kind))
      fail('ILLEGAL_TYPE_OF_ARGUMENT', `${context.name} cannot take keys of type ${key.name}`);
    const inner = unbound.bind([{ type: fullType(value) }]);
    const stateOf = (states: Map<Value, Packable>, name: Value) =>
      states.has(name) ? states.get(name) : inner.create();
    return aggregate<Map<Value, Packable>>({
      ...orderTraits(inner),
      type: mapType(fullType(key), inner.type),
      create: () => new Map(),
      add(states, [pairs]) {
        for (const [name, item] of pairs as readonly List[]) states.set(name, inner.add(stateOf(states, name), [item]));
        return states;
      },
      merge(states, others) {
        for (const [name, other] of others) states.set(name, inner.merge(stateOf(states, name), other));
        return states;
      },
      result: (states) =>
        [...states].sort(([a], [b]) => compareValues(a, b)).map(([name, state]) => [name, inner.result(state)]),
    });
  },
};

const TUPLE: Combinator = {
  suffix: 'Tuple',
  bind(args, unbound, context) {
    const tuples = args.map((_, i) => expectKind(context, args, i, 'Tuple'));
    const size = tuples[0]?.elements.length;
    if (!size || tuples.some(({ elements }) => elements.length !== size))
      fail('ILLEGAL_TYPE_OF_ARGUMENT', `${context.name} takes tuples of one size, which is not zero`);
    const fields = tuples[0].elements.map((_, i) =>
      unbound.bind(tuples.map(({ elements }) => ({ type: elements[i] }))),
    );
    return aggregate<Packable[]>({
      orderSensitive: fields.some((field) => field.orderSensitive),
      rounds: fields.some((field) => field.rounds),
      type: tupleType(
        fields.map(({ type }) => type),
        tuples[0].names,
      ),
      create: () => fields.map((field) => field.create()),
      add: (states, values) =>
        fields.map((field, i) =>
          field.add(
            states[i],
            values.map((tuple) => (tuple as List)[i]),
          ),
        ),
      merge: (states, others) => fields.map((field, i) => field.merge(states[i], others[i])),
      result: (states) => fields.map((field, i) => field.result(states[i])),
    });
  },
};

export const ELEMENT_COMBINATORS = [ARRAY, FOR_EACH, MAP, TUPLE];
