import { type Column, columnsIn } from '../plan/expression.ts';
import { passedOn, type Step, type Union } from '../plan/step.ts';
import { columnsOf, expressionsOf, mapInputs } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

type Needed = ReadonlySet<Column>;

/** The step without the columns that it makes and nothing needs. Keys and joined arrays decide the rows, so they stay. */
function withoutUnused(step: Step, needed: Needed): Step {
  const used = ({ column }: { readonly column: Column }) => needed.has(column);
  if (step.kind === 'scan') return { ...step, reads: step.reads.filter(used) };
  if (step.kind === 'project') return { ...step, definitions: step.definitions.filter(used) };
  if (step.kind === 'aggregate') return { ...step, aggregates: step.aggregates.filter(used) };
  if (step.kind === 'window') return { ...step, calls: step.calls.filter(used) };
  return step;
}

/** The step, giving just these columns, in this order. */
function exactly(step: Step, columns: readonly Column[]): Step {
  const given = columnsOf(step);
  const same = given.length === columns.length && given.every((column, i) => column === columns[i]);
  return same ? step : { kind: 'project', input: step, definitions: columns.map(passedOn) };
}

function pruneUnion(step: Union, needed: Needed): Step {
  const kept = (columns: readonly Column[]) => columns.filter((_, i) => needed.has(step.columns[i]));
  const inputs = step.inputs.map((input) =>
    exactly(prune(input, new Set(kept(columnsOf(input)))), kept(columnsOf(input))),
  );
  return { ...step, inputs, columns: kept(step.columns) };
}

/** Whether a step stores an input's rows, so that a column which only a filter below reads should be dropped first. */
function stores(step: Step, input: Step): boolean {
  if (step.kind === 'join') return input === step.right || step.keepsRight !== 'none';
  return step.kind !== 'filter' && step.kind !== 'project' && step.kind !== 'aggregate' && step.kind !== 'arrayJoin';
}

function prune(given: Step, needed: Needed): Step {
  if (given.kind === 'union') return pruneUnion(given, needed);
  const step = withoutUnused(given, needed);
  const passesOn = step.kind !== 'project' && step.kind !== 'aggregate';
  const below = new Set([...(passesOn ? needed : []), ...expressionsOf(step).flatMap(columnsIn)]);
  return mapInputs(step, (input) => {
    const pruned = prune(input, below);
    return stores(step, input)
      ? exactly(
          pruned,
          columnsOf(pruned).filter((column) => below.has(column)),
        )
      : pruned;
  });
}

/** Reads, computes and stores only the columns that the result depends on. */
export const columnPruning: Rule = {
  name: 'column pruning',
  setting: 'query_plan_remove_unused_columns',
  apply: (root) => prune(root, new Set(columnsOf(root))),
};
