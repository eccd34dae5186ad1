import type { Expr } from '../plan/expression.ts';
import { mapExpressions, transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Folds a projection into the projection or aggregation above it, so that equal expressions are computed once. */
export const projectionMerging: Rule = {
  name: 'projection merging',
  setting: 'query_plan_merge_expressions',
  apply: (root, build) =>
    transformUp(root, (step) => {
      if ((step.kind !== 'project' && step.kind !== 'aggregate') || step.input.kind !== 'project') return step;
      const { definitions, input } = step.input;
      // Equal calls share one value, so rand() in each of the two would become one.
      if (definitions.some(({ expr }) => expr.traits.nondeterministic)) return step;
      const substitute = build.substituter(new Map<Expr, Expr>(definitions.map(({ column, expr }) => [column, expr])));
      return mapExpressions({ ...step, input }, substitute);
    }),
};
