/** One SELECT, clause by clause. */

import { type Expr, visit } from '../plan/expression.ts';
import { distinctStep, type QueryPlan, type Step } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseGrouping, checkModifiers, planAggregation } from './aggregation.ts';
import { columnName } from './column-names.ts';
import { checkRespelled, openScope } from './declarations.ts';
import { analyseCondition, analyseExpression } from './expressions.ts';
import { planFill } from './fill.ts';
import { analyseFrom } from './from.ts';
import { analyseRange, isPlain, lateLimit, planLimit, planLimitBy, rangeFromSettings } from './limits.ts';
import { expandItem, type Named } from './matchers.ts';
import { analyseKey, analyseOrder, isAllKeyword, type OrderKey } from './ordering.ts';
import { within } from './overflow.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Scope } from './scope.ts';
import { withTextIndexes } from './text-indexes.ts';
import { planTotals, stateCalls } from './totals.ts';
import { planWindows } from './windows.ts';

/** The nondeterministic calls that a clause shares with later ones, and which must keep their value. */
function sharedRandomness(exprs: readonly Expr[], later: readonly Expr[]): Expr[] {
  const collect = (roots: readonly Expr[]) => {
    const calls: Expr[] = [];
    visit(roots, (expr) => {
      const { nondeterministic, stateful } = expr.kind === 'call' ? expr.function.definition : {};
      if (nondeterministic || stateful) calls.push(expr);
      return expr.traits.nondeterministic && expr.kind !== 'lambda';
    });
    return calls;
  };
  const needed = new Set(collect(later));
  return collect(exprs).filter((call) => needed.has(call));
}

/** The clauses after aggregation, analysed. */
interface Tail {
  readonly outputs: readonly Named[];
  readonly order: readonly OrderKey[];
  readonly limitBy: readonly Expr[];
}

/** Under a LIMIT, a sort holds only the rows that it may give. */
function sortedWithin(scope: Scope, select: ast.Select, input: Step): Step {
  const most = scope.environment.settings.max_rows_to_sort;
  if (most === 0) return input;
  const range = analyseRange(scope, select);
  const isFew = isPlain(range) && range.limit + range.offset <= most && !select.limitBy && !select.withTies;
  return isFew ? input : within(scope, 'max_rows_to_sort', input);
}

/** DISTINCT, ORDER BY and the limits. Gives the outputs, which WITH FILL replaces. */
function arrange(scope: Scope, plan: PlanBuilder, select: ast.Select, tail: Tail): readonly Named[] {
  const { outputs, order, limitBy } = tail;
  const { at } = select;
  const values = outputs.map(({ value }) => value);
  const orderExprs = order.map(({ expr }) => expr);
  const fills = order.some(({ item }) => item.fill);

  // Rows multiply before they are sorted or cut.
  for (const [i, value] of values.entries()) plan.lower([value], 'SELECT', (select.columns[i] ?? select).at);
  plan.pin(
    [
      ...(select.distinct || fills ? values : []),
      ...(fills ? orderExprs : []),
      ...sharedRandomness([...orderExprs, ...limitBy], values),
    ],
    'SELECT',
    at,
  );
  const distinct = () => {
    const keys = plan.lower([...new Set(values)], 'SELECT', at);
    plan.push(within(scope, 'max_rows_in_distinct', distinctStep(plan.top, keys), keys));
  };
  const sortKeys = () => {
    const exprs = plan.lower(orderExprs, 'ORDER BY', select.orderBy[0].expression.at);
    return order.map(({ item, ...key }, i) => ({ ...key, expr: exprs[i] }));
  };
  // With keys that DISTINCT does not see, the order decides which row of equals is kept.
  const sortsFirst = orderExprs.some((expr) => !values.includes(expr));
  if (select.distinct && !sortsFirst) distinct();
  if (order.length > 0) {
    const keys = sortKeys();
    plan.push({ kind: 'sort', input: sortedWithin(scope, select, plan.top), keys });
  }
  if (select.distinct && sortsFirst) distinct();
  if (select.limitBy)
    planLimitBy(scope, plan, analyseRange(scope, select.limitBy), plan.lower(limitBy, 'LIMIT BY', at));
  // What depends on the rows before sees them in order, and sees those that an offset skips.
  plan.pin(
    values.filter(({ traits }) => traits.stateful),
    'SELECT',
    at,
  );
  const arranged = fills ? planFill(scope, plan, select, order, outputs) : outputs;
  const late = lateLimit(scope, select, plan.top);
  if (late) {
    plan.push(late);
    return arranged;
  }
  if (select.withTies && order.length === 0) scope.fail(at, 'WITH_TIES_WITHOUT_ORDER_BY', 'WITH TIES needs ORDER BY');
  planLimit(scope, plan, analyseRange(scope, select), select.withTies ? sortKeys() : undefined);
  return arranged;
}

function project(scope: Scope, plan: PlanBuilder, outputs: readonly Named[], at: number): Step {
  const definitions = plan
    .lower(
      outputs.map(({ value }) => value),
      'SELECT',
      at,
    )
    .map((expr, i) => {
      return { column: scope.build.column(outputs[i].name, expr.type, expr.constant), expr };
    });
  return { kind: 'project', input: plan.top, definitions };
}

export function analyseSelect(outer: Scope, select: ast.Select, isOutermost: boolean): QueryPlan {
  const scope = openScope(outer, select);
  const { at } = select;
  const deepest = scope.environment.settings.max_subquery_depth;
  if (scope.depth++ > deepest && deepest > 0)
    scope.fail(at, 'TOO_DEEP_SUBQUERIES', `Subqueries are nested deeper than max_subquery_depth, which is ${deepest}`);
  const from = analyseFrom(scope, select.from);
  scope.sources = from.sources;
  checkRespelled(scope);

  const outputs = select.columns.flatMap(
    (node): Named[] =>
      expandItem(scope, node) ?? [{ value: analyseExpression(scope, node), name: columnName(scope, node) }],
  );
  if (outputs.length === 0) scope.fail(at, 'EMPTY_LIST_OF_COLUMNS_QUERIED', 'The query selects no column');
  const empty = outputs.find(({ value }) => value.type.kind === 'Nothing');
  if (empty)
    scope.fail(at, 'ILLEGAL_TYPE_OF_ARGUMENT', `Column ${empty.name} has the type Nothing, which has no values`);
  const conditions = (clause: string, ...nodes: (ast.Expression | undefined)[]) =>
    nodes.flatMap((node) => (node ? [analyseCondition(scope, node, clause)] : []));
  const values = outputs.map(({ value }) => value);
  const filters = conditions('WHERE', scope.prewhere, select.where).map((filter) => withTextIndexes(scope, filter));
  const grouping = select.groupBy && analyseGrouping(scope, select.groupBy, outputs);
  const [having, qualify] = [conditions('HAVING', select.having), conditions('QUALIFY', select.qualify)];
  const order = analyseOrder(scope, select.orderBy, outputs);
  const limitBy = (select.limitBy?.by ?? []).flatMap((node) =>
    isAllKeyword(scope, node) ? values : analyseKey(scope, node, outputs),
  );
  const late = [...values, ...qualify, ...order.map(({ expr }) => expr), ...limitBy];
  const deferred = scope.deferredIn([...late, ...having]);

  const plan = new PlanBuilder(scope, from.step);
  plan.pin(sharedRandomness(filters, late), 'WHERE', at);
  for (const condition of filters) plan.filter(condition, 'WHERE', at);
  const aggregates =
    Boolean(grouping?.keys.length || grouping?.sets) || deferred.some(({ kind }) => kind === 'aggregate');
  checkModifiers(scope, select, aggregates);
  const states = select.withTotals ? stateCalls(scope, deferred) : [];
  const aggregated = aggregates
    ? planAggregation(scope, plan, grouping ?? { keys: [] }, [...deferred, ...states], select)
    : undefined;
  const totalsNow = () => (select.withTotals && aggregated ? planTotals(scope, plan, aggregated) : undefined);
  const before = scope.environment.settings.totals_mode === 'before_having' ? totalsNow() : undefined;
  for (const condition of having) plan.filter(condition, 'HAVING', select.having?.at ?? at);
  const totals =
    before ?? totalsNow() ?? (from.totals && !aggregates ? new PlanBuilder(scope, from.totals) : undefined);

  planWindows(scope, plan, late);
  for (const condition of qualify) plan.filter(condition, 'QUALIFY', select.qualify?.at ?? at);
  const arranged = arrange(scope, plan, select, { outputs, order, limitBy });
  planLimit(scope, plan, rangeFromSettings(scope, select, isOutermost));
  if (totals) planWindows(scope, totals, values);
  return {
    root: project(scope, plan, arranged, at),
    names: outputs.map(({ name }) => name),
    totals: totals && project(scope, totals, outputs, at),
  };
}
