import { aggregateCall } from '../../compiler/analyzer/aggregation.ts';
import { scanOf } from '../../compiler/analyzer/from.ts';
import { analyseResult, fieldsOf } from '../../compiler/analyzer/query.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import type { QueryPlan, Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { withTallies } from '../../compiler/plan/tally.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Execution } from '../execution.ts';
import { runPlan } from '../run-plan.ts';
import type { Settings } from '../settings.ts';
import { SubqueryRunner } from '../subqueries/runner.ts';
import { outerSettings, type Rows, type StatementContext } from './context.ts';

/** Stores the result, and adds a plan for one row: how many rows it has, then each column's least value, then the greatest. */
function withExtremes(scope: Scope, plan: QueryPlan): QueryPlan & { readonly extremes: Step } {
  const table = scope.environment.materialise('result', plan.root, scope.build);
  const { root: input } = scanOf(scope, table);
  const bounds = ['min', 'max'].flatMap((name) =>
    columnsOf(input).map((column) => aggregateCall(scope, name, [column])),
  );
  const extremes: Step = {
    kind: 'aggregate',
    input,
    keys: [],
    aggregates: [aggregateCall(scope, 'count', []), ...bounds],
  };
  return { ...plan, root: scanOf(scope, table).root, extremes };
}

/** All that it takes to run a query. */
export interface SelectPlan extends QueryPlan, Pick<Rows, 'fields' | 'format' | 'formatOptions'> {
  readonly extremes?: Step;
  readonly hasLimit: boolean;
  readonly build: ExpressionBuilder;
  readonly settings: Settings;
}

export async function planSelect(outer: StatementContext, statement: ast.QueryStatement): Promise<SelectPlan> {
  const context = await outer.withSettings([...statement.settings, ...outerSettings(statement.query)]);
  const { settings, formats } = context.environment;
  const plan = await context.plan((scope) => {
    const analysed = analyseResult(scope, statement.query);
    const tallied = withTallies(analysed.root, settings.exact_rows_before_limit);
    const marked = { ...analysed, root: tallied ?? analysed.root };
    return {
      build: scope.build,
      hasLimit: tallied !== undefined,
      ...(settings.extremes ? withExtremes(scope, marked) : marked),
    };
  });
  return { ...plan, fields: fieldsOf(plan), settings, format: statement.format, formatOptions: formats };
}

export function selectedRows(plan: SelectPlan, execution: Execution): Rows {
  const { root, fields, format, formatOptions, build, settings } = plan;
  const types = fields.map(({ type }) => type);
  const runner = new SubqueryRunner(build, settings, execution);

  async function trailer() {
    const rowsBeforeLimit = execution.tally && Number(execution.tally[0]);
    const [total] = plan.totals ? await runner.rows(plan.totals) : [];
    const totals = total && rowsToBlock([total], types, privateMemory);
    const [[count, ...bounds]] = plan.extremes ? await runner.rows(plan.extremes) : [[0n]];
    const rows = [bounds.slice(0, types.length), bounds.slice(types.length)];
    return { rowsBeforeLimit, totals, extremes: count === 0n ? undefined : rowsToBlock(rows, types, privateMemory) };
  }
  const startTally = plan.hasLimit ? () => execution.startTally() : undefined;
  return { fields, blocks: runPlan(root, settings, execution), format, formatOptions, trailer, startTally };
}
