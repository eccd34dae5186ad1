import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Aggregate, MergeAggregates } from '../../compiler/plan/step.ts';
import { columnsOf, expressionsOf } from '../../compiler/plan/structure.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { type Batches, inBatches } from './batches.ts';

interface Group {
  readonly keys: Row;
  readonly states: Packable[];
}

/** A partial aggregation passes its groups on, and starts afresh, once it has this many. */
const PARTIAL_GROUPS = 65_536;

const keyOf = (keys: Row): unknown => identityKey(keys.length === 1 ? keys[0] : keys);

/** Gives rows of keys and states. Only the merge looks into the states. */
export async function* partialAggregate(step: Aggregate, input: Batches): Batches {
  const exprs = expressionsOf(step);
  const all = evaluators(columnsOf(step.input), exprs);
  const keysOf = step.keys.map(({ expr }) => all[exprs.indexOf(expr)]);
  const argsOf = step.aggregates.map(({ args }) => args.map((arg) => all[exprs.indexOf(arg)]));
  const bindings = step.aggregates.map((call) => call.function.binding);

  const groups = new Map<unknown, Group>();
  const groupOf = (keys: Row): Group => {
    const key = keyOf(keys);
    const group = groups.get(key) ?? { keys, states: bindings.map((binding) => binding.create()) };
    groups.set(key, group);
    return group;
  };
  function* flush() {
    yield* inBatches(groups.values(), ({ keys, states }) => [...keys, ...(states as Value[])]);
    groups.clear();
  }

  if (step.keys.length === 0) groupOf([]);
  for await (const rows of input) {
    for (const row of rows) {
      const { states } = groupOf(keysOf.map((key) => key(row)));
      for (const [i, binding] of bindings.entries())
        states[i] = binding.add(
          states[i],
          argsOf[i].map((arg) => arg(row)),
        );
    }
    if (groups.size >= PARTIAL_GROUPS) yield* flush();
  }
  yield* flush();
}

export async function* mergeAggregates({ input: partial }: MergeAggregates, input: Batches): Batches {
  const bindings = partial.aggregates.map((call) => call.function.binding);
  const groups = new Map<unknown, Group>();
  for await (const rows of input) {
    for (const row of rows) {
      const [keys, states] = [row.slice(0, partial.keys.length), row.slice(partial.keys.length)];
      const earlier = groups.get(keyOf(keys))?.states;
      groups.set(keyOf(keys), {
        keys,
        states: earlier ? bindings.map((binding, i) => binding.merge(earlier[i], states[i])) : states,
      });
    }
  }
  yield* inBatches(groups.values(), ({ keys, states }) => [
    ...keys,
    ...bindings.map((binding, i) => binding.result(states[i])),
  ]);
}
