import { type Column, columnsIn } from '../plan/expression.ts';
import { passedOn, type Step } from '../plan/step.ts';
import { columnsOf, expressionsOf, mapInputs } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

type Needed = ReadonlySet<Column>;

/** The step without the columns that it makes and nothing needs. Keys and joined arrays decide the rows, so they stay. */
function withoutUnused(step: Step, needed: Needed): Step {
  const used = ({ column }: { readonly column: Column }) => needed.has(column);
  if (step.kind === 'scan') return { ...step, reads: step.reads.filter(used) };
  if (step.kind === 'project') return { ...step, definitions: step.definitions.filter(used) };
  if (step.kind === 'aggregate') return { ...step, aggregates: step.aggregates.filter(used) };
  return step;
}

/** The step, giving no column beyond the needed ones. */
function exactly(step: Step, needed: Needed): Step {
  const columns = columnsOf(step).filter((column) => needed.has(column));
  return columns.length === columnsOf(step).length
    ? step
    : { kind: 'project', input: step, definitions: columns.map(passedOn) };
}

function prune(given: Step, needed: Needed): Step {
  const step = withoutUnused(given, needed);
  const passesOn = step.kind !== 'project' && step.kind !== 'aggregate';
  const below = new Set([...(passesOn ? needed : []), ...expressionsOf(step).flatMap(columnsIn)]);
  // These steps store their input's rows, so a column that only a filter below reads is dropped first.
  const stores = step.kind === 'sort' || step.kind === 'limit' || step.kind === 'distinct';
  return mapInputs(step, (input) => (stores ? exactly(prune(input, below), below) : prune(input, below)));
}

/** Reads, computes and stores only the columns that the result depends on. */
export const columnPruning: Rule = {
  name: 'column pruning',
  setting: 'query_plan_remove_unused_columns',
  apply: (root) => prune(root, new Set(columnsOf(root))),
};
