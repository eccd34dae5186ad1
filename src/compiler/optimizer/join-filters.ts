import { distinctKeys, statisticsOf } from '../plan/statistics.ts';
import type { Join } from '../plan/step.ts';
import { transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Testing each left row twice pays only if the first test drops more than this share of them. */
const LEAST_DROPPED = 0.4;

function isWorthIt({ left, right, keys, keepsLeft }: Join): boolean {
  const exprs = keys.map((key) => key.left);
  if (keepsLeft || keys.length === 0 || exprs.some(({ traits }) => traits.canThrow || traits.nondeterministic))
    return false;
  return statisticsOf(right).rows < distinctKeys(exprs, statisticsOf(left)) * (1 - LEAST_DROPPED);
}

/** Has the keys that a join stores filter its other input as that is read, ahead of any joins between. */
export const joinFilters: Rule = {
  name: 'join filters',
  setting: 'enable_join_runtime_filters',
  apply: (root) =>
    transformUp(root, (step) => (step.kind === 'join' && isWorthIt(step) ? { ...step, filtersLeft: true } : step)),
};
