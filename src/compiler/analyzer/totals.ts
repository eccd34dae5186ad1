/** WITH TOTALS. The groups are stored, with their aggregates' states, and a second plan merges those into one row. */

import { defaultValue } from '../../runtime/types/value.ts';
import type { Expr } from '../plan/expression.ts';
import type { AggregateCall, Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import { type Aggregated, aggregateCall } from './aggregation.ts';
import { oneRow } from './from.ts';
import type { PlanBuilder } from './plan-builder.ts';
import type { Deferred, Scope } from './scope.ts';
import { unionOf } from './set-operations.ts';

const blank = ({ build }: Scope, { type, constant }: Expr): Expr =>
  build.constant(type, constant ?? defaultValue(type));

/** What stands for the totals of a join's side that has none: a row of default values in the step's columns. */
export function blankTotals(scope: Scope, step: Step): Step {
  const definitions = columnsOf(step).map((column) => ({ column, expr: blank(scope, column) }));
  return { kind: 'project', input: oneRow(scope), definitions };
}

/** The totals as exactly one row, which an array join may have left them without. */
export function orBlank(scope: Scope, totals: Step): Step {
  const columns = columnsOf(totals);
  const input: Step = {
    kind: 'limit',
    input: unionOf(scope, [totals, blankTotals(scope, totals)], columns),
    limit: 1,
    offset: 0,
  };
  return { kind: 'project', input, definitions: columnsOf(input).map((expr, i) => ({ column: columns[i], expr })) };
}

/** For each aggregate, the call that gives its state. They are aggregated along with it. */
export function stateCalls(scope: Scope, deferred: readonly Deferred[]): (Deferred & AggregateCall)[] {
  return deferred.flatMap((call) => {
    if (call.kind !== 'aggregate') return [];
    const state = aggregateCall(scope, `${call.function.signature.name}State`, call.args, call);
    return [{ ...call, ...state }];
  });
}

/** Stores the plan's rows, and gives a plan for their totals, whose columns stand for the same expressions. */
export function planTotals(scope: Scope, plan: PlanBuilder, { keys, aggregates, set }: Aggregated): PlanBuilder {
  const { build, environment } = scope;
  const table = environment.materialise('groups', plan.top, build);
  const reads = columnsOf(plan.top).map((column, field) => ({ column, field }));
  plan.push({ kind: 'scan', table, reads });

  const [results, states] = [aggregates.slice(0, aggregates.length / 2), aggregates.slice(aggregates.length / 2)];
  const merges = results.map((call, i) =>
    aggregateCall(scope, `${call.function.signature.name}Merge`, [states[i].column], call),
  );
  const groups: Step = { kind: 'scan', table, reads };
  // Every grouping set holds all the rows, so the first is enough.
  const input: Step = set ? { kind: 'filter', input: groups, condition: build.call('not', [set.column]) } : groups;
  const definitions = [
    ...keys,
    ...(set ? [set] : []),
    ...results.map(({ column }, i) => ({ column, expr: build.cast(merges[i].column, column.type) })),
  ];
  return plan.fork({ kind: 'project', input: { kind: 'aggregate', input, keys: [], aggregates: merges }, definitions });
}
