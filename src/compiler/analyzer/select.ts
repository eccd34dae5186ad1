/** One SELECT, clause by clause. */
import { isCondition } from '../../functions/logic/connectives.ts';
import { columnsIn, type Expr, visit } from '../plan/expression.ts';
import type { QueryPlan, SortKey } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { openScope } from './declarations.ts';
import { analyseExpression, analyseList, analyseValue } from './expressions.ts';
import { analyseFrom } from './from.ts';
import { findIdentifier } from './identifiers.ts';
import { expandMatcher, type Named } from './matchers.ts';
import { PlanBuilder } from './plan-builder.ts';
import type { Deferred, Scope } from './scope.ts';

function refuseUnsupported(scope: Scope, select: ast.Select): void {
  const clauses = {
    'WITH RECURSIVE': select.recursive,
    'WITH TOTALS': select.withTotals,
    'This form of GROUP BY': select.groupBy && select.groupBy.kind !== 'plain',
    QUALIFY: select.qualify,
    'LIMIT BY': select.limitBy,
    'WITH TIES': select.withTies,
    'WITH FILL': select.orderBy.some(({ fill }) => fill),
    COLLATE: select.orderBy.some(({ collation }) => collation),
  };
  for (const [clause, used] of Object.entries(clauses)) {
    if (used) scope.fail(select.at, 'NOT_IMPLEMENTED', `${clause} is not supported`);
  }
}

function analyseCondition(scope: Scope, node: ast.Expression, clause: string): Expr {
  const condition = analyseExpression(scope, node);
  if (isCondition(condition.type)) return condition;
  return scope.fail(
    node.at,
    'ILLEGAL_TYPE_OF_COLUMN_FOR_FILTER',
    `${clause} takes a number, not ${condition.type.name}`,
  );
}

/** A key of GROUP BY or ORDER BY, where a bare number is a position in the select list. */
function analyseKey(scope: Scope, node: ast.Expression, outputs: readonly Named[]): Expr[] {
  const positional = scope.environment.settings.enable_positional_arguments && node.alias === undefined;
  if (!positional || node.kind !== 'literal' || node.value.kind !== 'integer') return analyseList(scope, [node]);
  const position = Number(node.value.value);
  const output = position === 0 ? undefined : outputs.at(position > 0 ? position - 1 : position);
  if (output) return [output.value];
  return scope.fail(node.at, 'BAD_ARGUMENTS', `There is no column ${position}: the query selects ${outputs.length}`);
}

function analyseOrder(scope: Scope, items: readonly ast.OrderItem[], outputs: readonly Named[]): SortKey[] {
  return items.flatMap(({ expression: node, descending, nullsFirst }) => {
    const all =
      node.kind === 'identifier' && node.parts.join().toUpperCase() === 'ALL' && !findIdentifier(scope, node.parts);
    const exprs = all ? outputs.map(({ value }) => value) : analyseKey(scope, node, outputs);
    return exprs.map((expr) => ({ expr, descending, nullsFirst }));
  });
}

function analyseCount(scope: Scope, node: ast.Expression | undefined, otherwise: number): number {
  if (!node) return otherwise;
  const { type, value } = analyseValue(scope, node);
  const count = type.kind === 'Int' || type.kind === 'Float' ? Number(value) : Number.NaN;
  if (Number.isNaN(count))
    scope.fail(node.at, 'INVALID_LIMIT_EXPRESSION', `LIMIT and OFFSET take a number, not ${type.name}`);
  if (count < 0 || !Number.isInteger(count))
    scope.fail(node.at, 'NOT_IMPLEMENTED', 'A negative or fractional LIMIT or OFFSET is not supported');
  return count;
}

/** The aggregate calls that the expressions use, directly or through other deferred calls. */
function aggregatesIn(scope: Scope, exprs: readonly Expr[]): Extract<Deferred, { kind: 'aggregate' }>[] {
  const found = [...new Set(exprs.flatMap(columnsIn))].flatMap((column) => {
    const deferred = scope.deferred.get(column);
    return deferred?.kind === 'arrayJoin' ? aggregatesIn(scope, [deferred.array]) : (deferred ?? []);
  });
  return [...new Set(found)];
}

/** The nondeterministic calls that a clause shares with later ones, and which must keep their value. */
function sharedRandomness(exprs: readonly Expr[], later: readonly Expr[]): Expr[] {
  const collect = (roots: readonly Expr[]) => {
    const calls: Expr[] = [];
    visit(roots, (expr) => {
      const { nondeterministic, stateful } = expr.kind === 'call' ? expr.function.definition : {};
      if (nondeterministic || stateful) calls.push(expr);
      return expr.traits.nondeterministic;
    });
    return calls;
  };
  const needed = new Set(collect(later));
  return collect(exprs).filter((call) => needed.has(call));
}

export function analyseSelect(outer: Scope, select: ast.Select): QueryPlan {
  const scope = openScope(outer, select);
  const { at } = select;
  refuseUnsupported(scope, select);
  const from = analyseFrom(scope, select.from);
  scope.sources = from.sources;

  const outputs = select.columns.flatMap((node): Named[] =>
    node.kind === 'matcher'
      ? expandMatcher(scope, node)
      : [{ value: analyseExpression(scope, node), name: columnName(scope, node) }],
  );
  const values = outputs.map(({ value }) => value);
  const filters = [select.prewhere, select.where].flatMap((node) =>
    node ? [analyseCondition(scope, node, 'WHERE')] : [],
  );
  const keys =
    select.groupBy?.kind === 'plain'
      ? select.groupBy.keys.flatMap((node) => analyseKey(scope, node, outputs))
      : undefined;
  const having = select.having ? [analyseCondition(scope, select.having, 'HAVING')] : [];
  const order = analyseOrder(scope, select.orderBy, outputs);
  const orderExprs = order.map(({ expr }) => expr);
  const aggregates = aggregatesIn(scope, [...values, ...having, ...orderExprs]);

  const plan = new PlanBuilder(scope, from.step);
  plan.pin(sharedRandomness(filters, [...values, ...orderExprs]), 'WHERE', at);
  for (const condition of filters) plan.filter(condition, 'WHERE', at);
  if (keys || aggregates.length > 0) plan.aggregate(keys ?? [], aggregates, at);
  for (const condition of having) plan.filter(condition, 'HAVING', select.having?.at ?? at);

  // Rows multiply, and depend on their neighbours, before they are sorted or cut.
  for (const [i, value] of values.entries()) plan.lower([value], 'SELECT', (select.columns[i] ?? select).at);
  const pinned = (expr: Expr) => select.distinct || expr.traits.stateful;
  plan.pin([...values.filter(pinned), ...sharedRandomness(orderExprs, values)], 'SELECT', at);
  const distinct = () => {
    const distinctKeys = plan.lower([...new Set(values)], 'SELECT', at);
    plan.push({ kind: 'distinct', input: plan.top, keys: distinctKeys });
  };
  // With keys that DISTINCT does not see, the order decides which row of equals is kept.
  const sortsFirst = orderExprs.some((expr) => !values.includes(expr));
  if (select.distinct && !sortsFirst) distinct();
  if (order.length > 0) {
    const exprs = plan.lower(orderExprs, 'ORDER BY', select.orderBy[0].expression.at);
    plan.push({ kind: 'sort', input: plan.top, keys: order.map((key, i) => ({ ...key, expr: exprs[i] })) });
  }
  if (select.distinct && sortsFirst) distinct();

  const definitions = plan.lower(values, 'SELECT', at).map((expr, i) => {
    return { column: scope.build.column(outputs[i].name, expr.type, expr.constant), expr };
  });
  const [limit, offset] = [analyseCount(scope, select.limit, Infinity), analyseCount(scope, select.offset, 0)];
  if (limit < Infinity || offset > 0) plan.push({ kind: 'limit', input: plan.top, limit, offset });
  return { root: { kind: 'project', input: plan.top, definitions }, names: outputs.map(({ name }) => name) };
}
