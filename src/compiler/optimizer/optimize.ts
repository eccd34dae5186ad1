import { checkPlan } from '../plan/check.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Step } from '../plan/step.ts';
import type { CompilerSettings } from '../settings.ts';
import { arrayJoinLifting } from './array-join-lifting.ts';
import { columnPruning } from './column-pruning.ts';
import { constantFolding } from './constant-folding.ts';
import { filterPushDown } from './filter-push-down.ts';
import { limitPushDown } from './limit-push-down.ts';
import { projectionMerging } from './projection-merging.ts';
import type { Rule } from './rule.ts';

/** In the order in which they run. */
const RULES: readonly Rule[] = [
  constantFolding,
  filterPushDown,
  limitPushDown,
  projectionMerging,
  arrayJoinLifting,
  columnPruning,
];

export function optimize(plan: Step, build: ExpressionBuilder, settings: CompilerSettings): Step {
  if (settings.query_plan_check) checkPlan(plan, plan, 'analysis');
  if (!settings.query_plan_enable_optimizations) return plan;
  let root = plan;
  for (const rule of RULES.filter(({ setting }) => settings[setting])) {
    root = rule.apply(root, build);
    if (settings.query_plan_check) checkPlan(root, plan, rule.name);
  }
  return root;
}
