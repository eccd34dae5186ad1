import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Aggregate } from '../../compiler/plan/step.ts';
import { columnsOf, expressionsOf } from '../../compiler/plan/structure.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { identityKey } from '../../runtime/types/value.ts';
import { type Batches, inBatches } from './batches.ts';

interface Group {
  readonly keys: Row;
  readonly states: Packable[];
}

export async function* aggregate(step: Aggregate, input: Batches): Batches {
  const exprs = expressionsOf(step);
  const all = evaluators(columnsOf(step.input), exprs);
  const keysOf = step.keys.map(({ expr }) => all[exprs.indexOf(expr)]);
  const argsOf = step.aggregates.map(({ args }) => args.map((arg) => all[exprs.indexOf(arg)]));
  const bindings = step.aggregates.map((call) => call.function.binding);

  const groups = new Map<unknown, Group>();
  const groupOf = (keys: Row): Group => {
    const key = identityKey(keys.length === 1 ? keys[0] : keys);
    const group = groups.get(key) ?? { keys, states: bindings.map((binding) => binding.create()) };
    groups.set(key, group);
    return group;
  };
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
  }
  yield* inBatches(groups.values(), ({ keys, states }) => [
    ...keys,
    ...bindings.map((binding, i) => binding.result(states[i])),
  ]);
}
