/**
 * Columns that a user may not read. A plan has a default value in the place of each, so that nothing can leak, and is
 * refused if its result depends on one.
 */
import { fail } from '../../runtime/errors.ts';
import type { Column } from './expression.ts';
import type { Step } from './step.ts';
import { stepsIn } from './structure.ts';

const refusals = new WeakMap<Column, string>();

export function withhold(column: Column, refusal: string): Column {
  refusals.set(column, refusal);
  return column;
}

function refusalIn(root: Step): string | undefined {
  const defined = stepsIn(root).flatMap((step) => (step.kind === 'project' ? step.definitions : []));
  return defined.map(({ column }) => refusals.get(column)).find(Boolean);
}

/** `pruned` gives the plan without the columns that it does not need. */
export function checkWithheld(root: Step, pruned: () => Step): void {
  const refusal = refusalIn(root) && refusalIn(pruned());
  if (refusal) fail('ACCESS_DENIED', refusal);
}
