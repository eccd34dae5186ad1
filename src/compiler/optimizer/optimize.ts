import { fail } from '../../runtime/errors.ts';
import { checkPlan } from '../plan/check.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Step } from '../plan/step.ts';
import { stepsIn, transformUp } from '../plan/structure.ts';
import { checkWithheld } from '../plan/withheld.ts';
import type { CompilerSettings } from '../settings.ts';
import { aggregateSimplification } from './aggregate-simplification.ts';
import { arrayJoinLifting } from './array-join-lifting.ts';
import { columnPruning } from './column-pruning.ts';
import { constantFolding } from './constant-folding.ts';
import { distinctGrouping } from './distinct-grouping.ts';
import { earlyGrouping } from './early-grouping.ts';
import { fetchAhead } from './fetched-calls.ts';
import { filterPushDown } from './filter-push-down.ts';
import { injectiveKeys } from './injective-keys.ts';
import { joinFilters } from './join-filters.ts';
import { joinOrdering } from './join-ordering.ts';
import { limitPushDown } from './limit-push-down.ts';
import { markJoinConversion } from './mark-joins.ts';
import { projectionMerging } from './projection-merging.ts';
import type { Rule, RunPlan } from './rule.ts';
import { scanPruning } from './scan-pruning.ts';
import { semiJoinPushDown } from './semi-joins.ts';
import { shardFiltering, shardReduction } from './shard-push-down.ts';
import { summaryReading } from './summary-reading.ts';

/** In the order in which they run. */
export const RULES: readonly Rule[] = [
  constantFolding,
  filterPushDown,
  shardFiltering,
  markJoinConversion,
  semiJoinPushDown,
  joinOrdering,
  joinFilters,
  limitPushDown,
  projectionMerging,
  injectiveKeys,
  aggregateSimplification,
  shardReduction,
  summaryReading,
  earlyGrouping,
  arrayJoinLifting,
  scanPruning,
  columnPruning,
  distinctGrouping,
];

/** Both engines aggregate in two steps, so that threads, and rows spilled to disk, each need only a part of every group. */
function splitAggregations(root: Step): Step {
  return transformUp(root, (step) =>
    step.kind === 'aggregate' ? { kind: 'mergeAggregates', input: { ...step, partial: true } } : step,
  );
}

function checkColumnsRead(root: Step, most: number): void {
  for (const step of stepsIn(root)) {
    if (step.kind === 'scan' && step.reads.length > most)
      fail(
        'TOO_MANY_COLUMNS',
        `The query reads ${step.reads.length} columns of a table, and max_columns_to_read is ${most}`,
      );
  }
}

/** The plan as it is to be run. */
export function optimize(plan: Step, build: ExpressionBuilder, settings: CompilerSettings, run: RunPlan): Step {
  if (settings.query_plan_check) checkPlan(plan, plan, 'analysis');
  checkWithheld(plan, () => columnPruning.apply(plan, build, run));
  let root = plan;
  for (const rule of RULES.filter(({ setting }) => settings.query_plan_enable_optimizations && settings[setting])) {
    root = rule.apply(root, build, run);
    if (settings.query_plan_check) checkPlan(root, plan, rule.name);
  }
  if (settings.max_columns_to_read > 0)
    checkColumnsRead(columnPruning.apply(root, build, run), settings.max_columns_to_read);
  return fetchAhead(splitAggregations(root), build);
}
