import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Aggregate, MergeAggregates } from '../../compiler/plan/step.ts';
import { columnsOf, expressionsOf } from '../../compiler/plan/structure.ts';
import { finishHash, mixWord } from '../../runtime/kernels/hash.ts';
import { PARTITIONS } from '../../runtime/records/group-table.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { type Batches, inBatches } from './batches.ts';
import { Groups } from './groups.ts';
import { SpilledRows } from './spilled-rows.ts';

/** A partial aggregation passes its groups on, and starts afresh, once it has this many. */
const PARTIAL_GROUPS = 65_536;
/** Or once they take this many portions of memory. */
const PARTIAL_PORTIONS = 4;

/** Gives rows of keys and states. Only the merge looks into the states. */
export async function* partialAggregate(step: Aggregate, input: Batches, { workspace }: Execution): Batches {
  const exprs = expressionsOf(step);
  const all = evaluators(columnsOf(step.input), exprs);
  const keysOf = step.keys.map(({ expr }) => all[exprs.indexOf(expr)]);
  const argsOf = step.aggregates.map(({ args }) => args.map((arg) => all[exprs.indexOf(arg)]));
  const bindings = step.aggregates.map((call) => call.function.binding);
  const first = step.keys.length;

  const groups = new Groups(first, workspace);
  const groupOf = (keys: Row) =>
    groups.find(keys) ?? groups.add(keys.concat(bindings.map((binding) => binding.create() as Value)));
  function* flush() {
    const { all: given } = groups;
    groups.clear();
    yield* inBatches(given, (group) => group);
  }

  if (first === 0) groupOf([]);
  for await (const rows of input) {
    for (const row of rows) {
      const group = groupOf(keysOf.map((key) => key(row)));
      for (const [i, binding] of bindings.entries()) {
        const args = argsOf[i].map((arg) => arg(row));
        group[first + i] = binding.add(group[first + i], args) as Value;
      }
    }
    const isLarge = groups.weigh() >= PARTIAL_PORTIONS * workspace.portion;
    if (first > 0 && (isLarge || groups.all.length >= PARTIAL_GROUPS)) yield* flush();
  }
  yield* flush();
}

function partitionOf(key: unknown): number {
  const text = String(key);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = mixWord(hash, text.charCodeAt(i));
  return finishHash(hash) >>> 24;
}

/** Moves the groups to the ends of their partitions. */
async function spill(groups: Groups, partitions: readonly SpilledRows[], execution: Execution): Promise<void> {
  const pages = partitions.map((): Row[] => []);
  for (const batch of inBatches(groups.all, (group) => group)) {
    for (const group of batch) pages[partitionOf(groups.keyOf(group))].push(group);
    await execution.breathe();
  }
  for (const [i, page] of pages.entries()) {
    partitions[i].addPage(page);
    await execution.breathe();
  }
  groups.clear();
}

export async function* mergeAggregates(
  { input: partial }: MergeAggregates,
  input: Batches,
  execution: Execution,
): Batches {
  const { workspace } = execution;
  const bindings = partial.aggregates.map((call) => call.function.binding);
  const first = partial.keys.length;
  const groups = new Groups(first, workspace);

  /** Returns the size of all the groups. */
  function merge(rows: readonly Row[]): number {
    for (const row of rows) {
      const group = groups.find(row);
      if (!group) groups.add([...row]);
      else
        for (const [i, binding] of bindings.entries())
          group[first + i] = binding.merge(group[first + i], row[first + i]) as Value;
    }
    return groups.weigh();
  }
  const results = () =>
    inBatches(groups.all, (group) => [
      ...group.slice(0, first),
      ...bindings.map((binding, i) => binding.result(group[first + i])),
    ]);

  let partitions: SpilledRows[] | undefined;
  try {
    for await (const rows of input) {
      const bytes = merge(rows);
      // A single group would have to fit in memory in the end anyway.
      if (groups.all.length <= 1 || !workspace.shouldSpill('grouping', bytes)) continue;
      partitions ??= Array.from({ length: PARTITIONS }, () => new SpilledRows(workspace.file));
      await spill(groups, partitions, execution);
    }
    if (partitions) await spill(groups, partitions, execution);
    else yield* results();
    for (const partition of partitions ?? []) {
      for (const rows of partition.pages()) {
        merge(rows);
        await execution.breathe();
      }
      yield* results();
      groups.clear();
    }
  } finally {
    groups.clear();
  }
}
