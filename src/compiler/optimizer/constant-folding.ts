import { isTrue } from '../../functions/logic/connectives.ts';
import { conjunctsOf } from '../plan/expression.ts';
import { mapExpressions, transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Replaces what is the same for every row by its value, and drops the conditions that this settles. */
export const constantFolding: Rule = {
  name: 'constant folding',
  setting: 'query_plan_fold_constants',
  apply(root, build) {
    const fold = build.rewriter((expr) => (expr.constant === undefined ? undefined : build.folded(expr)));
    return transformUp(root, (given) => {
      const step = mapExpressions(given, fold);
      if (step.kind !== 'filter') return step;
      const conjuncts = conjunctsOf(step.condition);
      if (conjuncts.some(({ constant }) => constant !== undefined && !isTrue(constant))) {
        return { kind: 'limit', input: step.input, limit: 0, offset: 0 };
      }
      const open = conjuncts.filter(({ constant }) => constant === undefined);
      return open.length === 0 ? step.input : { ...step, condition: build.conjunction(open) };
    });
  },
};
