/** Which rows some formats report as `rows_before_limit_at_least`: those that reach the outermost limits. */
import { isEndless } from './statistics.ts';
import type { Limit, Step } from './step.ts';
import { mapInputs } from './structure.ts';

/** A sort reads all of its input anyway, so counting there is exact and leaves the limit free to bound it. */
function withTalliedSort(step: Step, tallied: Limit['tallied']): Step | undefined {
  if (step.kind === 'sort') return { ...step, tallied };
  if (step.kind !== 'project') return undefined;
  const input = withTalliedSort(step.input, tallied);
  return input && { ...step, input };
}

function withTally(step: Limit, isExact: boolean): Limit {
  const tallied = isExact && !isEndless(step.input) ? 'all' : 'given';
  const input = withTalliedSort(step.input, tallied);
  return input ? { ...step, input } : { ...step, tallied };
}

/** The plan with those rows marked, or undefined if it has no limit. */
export function withTallies(root: Step, isExact: boolean): Step | undefined {
  let hasLimit = false;
  function mark(step: Step): Step {
    // The right side of such a join is a subquery in a condition.
    if (step.kind === 'join' && step.mark) return { ...step, left: mark(step.left) };
    if (step.kind !== 'limit' || step.limit === Infinity) return mapInputs(step, mark);
    hasLimit = true;
    return withTally(step, isExact);
  }
  const marked = mark(root);
  return hasLimit ? marked : undefined;
}
