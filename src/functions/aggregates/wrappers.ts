/** Aggregates made from other aggregates. NULL handling and the combinators are built from these. */
import { choose } from '../../fragments/choose.ts';
import { all, FALSE, js, not, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { constantOperand, payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate, type Selection } from '../aggregate-definition.ts';
import type { Argument } from '../definition.ts';

/** How a wrapper depends on the order of rows: as the aggregate inside it does. */
export function orderTraits({
  orderSensitive,
  rounds,
}: AggregateBinding): Pick<AggregateBinding, 'orderSensitive' | 'rounds'> {
  return { orderSensitive, rounds };
}

/** Chooses rows, and what to pass on of each. */
export interface RowFilter {
  run(values: readonly Value[]): readonly Value[] | undefined;
  select(g: Emitter, args: readonly Operand[]): Selection;
}

export function filtered(inner: AggregateBinding, filter: RowFilter): AggregateBinding {
  const { overDistinct, feed } = inner;
  return {
    ...inner,
    add(state, values) {
      const passed = filter.run(values);
      if (passed) return inner.add(state, passed);
      return inner.skip ? inner.skip(state) : state;
    },
    inline(plan, operands) {
      const state = inner.inline?.(plan, filter.select(plan.g, operands).args);
      if (!state) return undefined;
      return {
        ...state,
        presence: undefined,
        add(g, place, values) {
          const { when, args } = filter.select(g, values);
          g.if(when, () => state.add(g, place, args), state.skip && (() => state.skip?.(g, place)));
        },
      };
    },
    feed:
      feed && !inner.skip
        ? {
            ...feed,
            emit(g, linked, state, operands) {
              const { when, args } = filter.select(g, operands);
              g.if(when, () => feed.emit(g, linked, state, args));
            },
          }
        : undefined,
    overDistinct: overDistinct && {
      inner: overDistinct.inner,
      select(g, operands) {
        const outer = filter.select(g, operands);
        const { when, args } = overDistinct.select(g, outer.args);
        return { when: all([outer.when, when]), args };
      },
    },
  };
}

export function skippingNulls(inner: AggregateBinding, args: readonly Argument[]): AggregateBinding {
  if (args.every(({ type }) => type.kind !== 'Nullable')) return inner;
  return filtered(inner, {
    run: (values) => (values.includes(null) ? undefined : values),
    select: (_, operands) => ({
      when: all(operands.map(({ isNull = FALSE }) => not(isNull))),
      args: operands.map(payloadOf),
    }),
  });
}

/** Gives `empty`, of `type`, when there were no rows. */
export function orElse(inner: AggregateBinding, type: DataType, empty: Value): AggregateBinding {
  const { feed } = inner;
  return aggregate<[state: Packable, seen: boolean]>({
    ...orderTraits(inner),
    type,
    create: () => [inner.create(), false],
    add: ([state], values) => [inner.add(state, values), true],
    skip: inner.skip && (([state, seen]) => [inner.skip?.(state), seen]),
    merge: (a, b) => [inner.merge(a[0], b[0]), a[1] || b[1]],
    result: ([state, seen]) => (seen ? inner.result(state) : empty),
    feed: feed && {
      ...feed,
      emit(g, linked, state, args) {
        const pair = g.const('pair', state);
        g.line(js`${pair}[1] = true;`);
        feed.emit(g, linked, js`${pair}[0]`, args);
      },
    },
    inline(plan, operands) {
      const state = inner.inline?.(plan, operands);
      if (!state) return undefined;
      const seen = state.presence ?? plan.layout.add('word');
      return {
        presence: seen,
        skip: state.skip,
        add(g, place, values) {
          state.add(g, place, values);
          if (!state.presence) g.line(js`${place.at(seen)} = 1;`);
        },
        merge(g, into, from) {
          state.merge(g, into, from);
          if (!state.presence) g.line(js`${into.at(seen)} |= ${from.at(seen)};`);
        },
        result(g, place) {
          const present = { test: () => js`${place.at(seen)} !== 0`, value: () => state.result(g, place) };
          return choose(g, type, [present], () => constantOperand(g, type, empty));
        },
      };
    },
  });
}

/** Passes on each combination of argument values once. */
export function distinct(inner: AggregateBinding): AggregateBinding {
  return aggregate<Map<Value, readonly Value[]>>({
    type: inner.type,
    orderSensitive: inner.orderSensitive,
    create: () => new Map(),
    add: (rows, values) => rows.set(identityKey(values.length === 1 ? values[0] : values), values),
    merge(rows, other) {
      for (const [key, values] of other) rows.set(key, values);
      return rows;
    },
    result(rows) {
      let state = inner.create();
      for (const values of rows.values()) state = inner.add(state, values);
      return inner.result(state);
    },
    // A table of distinct values would lose the order in which they came.
    overDistinct: inner.orderSensitive ? undefined : { inner, select: (_, args) => ({ when: TRUE, args }) },
  });
}
