/** ORDER BY ... WITH FILL and INTERPOLATE. */
import type { ResolvedFunction } from '../../functions/resolve.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { describeExpression } from '../plan/explain.ts';
import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { Definition, Step } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { Aliases } from './aliases.ts';
import { analyseExpression, analyseValue } from './expressions.ts';
import { analyseAxis } from './fill-axes.ts';
import { oneRow } from './from.ts';
import type { Named } from './matchers.ts';
import type { OrderKey } from './ordering.ts';
import type { PlanBuilder } from './plan-builder.ts';
import { converted } from './query.ts';
import type { Scope } from './scope.ts';

/** The columns of the filled rows. They are new, since an added row has other values even of a constant. */
class FilledColumns {
  /** Each with the expression that it holds in the input's rows. */
  readonly definitions: Definition[] = [];
  readonly shared = new Map<Expr, Column>();
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  add(expr: Expr, name = describeExpression(expr)): Column {
    const column = this.#scope.build.column(name, expr.type);
    this.definitions.push({ column, expr });
    if (!this.shared.has(expr)) this.shared.set(expr, column);
    return column;
  }

  /** The column that holds the expression, which may already be one of these. */
  of(expr: Expr): Column {
    return this.definitions.find(({ column }) => column === expr)?.column ?? this.shared.get(expr) ?? this.add(expr);
  }
}

/** In INTERPOLATE, a name from the select list means that column of the row before, and is not computed again. */
function analyseInterpolations(
  scope: Scope,
  select: ast.Select,
  columns: FilledColumns,
  outputs: readonly Named[],
  keys: readonly Column[],
): Definition[] {
  const { build } = scope;
  const { interpolate, at } = select;
  if (!interpolate) return [];
  if (interpolate.length === 0) {
    const repeated = outputs.map(({ value }) => columns.of(value)).filter((column) => !keys.includes(column));
    return repeated.map((column) => ({ column, expr: column }));
  }
  const frame = { parameters: new Map(outputs.map(({ name, value }) => [name, value])), aliases: new Aliases() };
  const analyse = (node: ast.Expression) => scope.withFrames([frame], () => analyseExpression(scope, node));
  const done = new Set<Column>();
  return interpolate.map(({ column: name, expression }) => {
    const column = columns.of(analyse({ kind: 'identifier', parts: [name], at }));
    if (keys.includes(column))
      scope.fail(at, 'INVALID_WITH_FILL_EXPRESSION', `${name} is in ORDER BY, so it cannot be interpolated`);
    if (done.has(column)) scope.fail(at, 'INVALID_WITH_FILL_EXPRESSION', `${name} is interpolated twice`);
    done.add(column);
    const expr = expression ? analyse(expression) : column;
    const onFilled = build.substituter(new Map(columnsIn(expr).map((read) => [read, columns.of(read)])));
    return { column, expr: build.cast(onFilled(expr), column.type) };
  });
}

/** The sorted rows, and then one that marks their end. */
function withSentinel(
  scope: Scope,
  plan: PlanBuilder,
  definitions: readonly Definition[],
  sentinel: Column,
  at: number,
): Step {
  const { build } = scope;
  const columns = [...definitions.map(({ column }) => column), sentinel];
  const values = plan.lower(
    definitions.map(({ expr }) => expr),
    'INTERPOLATE',
    at,
  );
  const blanks = definitions.map(({ column: { type } }) => build.constant(type, defaultValue(type)));
  const inputs = [
    converted(scope, plan.top, columns, [...values, build.constant(UINT8, 0)]),
    converted(scope, oneRow(scope), columns, [...blanks, build.constant(UINT8, 1)]),
  ];
  return { kind: 'union', inputs, columns };
}

function rowsNeeded(scope: Scope, { limit, offset, withTies }: ast.Select): number | undefined {
  if (!limit || withTies) return undefined;
  const counts = [limit, offset].map((node) => (node ? Number(analyseValue(scope, node).value) : 0));
  return counts.every((count) => Number.isInteger(count) && count >= 0) ? counts[0] + counts[1] : undefined;
}

/**
 * Adds the step for WITH FILL and INTERPOLATE on top of the sorted rows. Gives the outputs in its
 * columns: two that are one expression come apart where only one is interpolated.
 */
export function planFill(
  scope: Scope,
  plan: PlanBuilder,
  select: ast.Select,
  order: readonly OrderKey[],
  outputs: readonly Named[],
): Named[] {
  const columns = new FilledColumns(scope);
  const keys = order.map(({ expr }) => columns.of(expr));
  const filling = order.filter(({ item }) => item.fill);
  const moves: ResolvedFunction[] = [];
  const axes = filling.map((key) => {
    const { at } = key.item.expression;
    if (order.find(({ expr }) => expr === key.expr) !== key)
      scope.fail(at, 'INVALID_WITH_FILL_EXPRESSION', 'A key WITH FILL cannot repeat an earlier one');
    return scope.at(at, () => analyseAxis(scope, key, moves));
  });
  const filled: Named[] = [];
  for (const { name, value } of outputs) {
    const twin = filled[outputs.findIndex((other) => other.name === name && other.value === value)];
    filled.push(
      twin ?? { name, value: order.some(({ expr }) => expr === value) ? columns.of(value) : columns.add(value, name) },
    );
  }
  const interpolations = analyseInterpolations(scope, select, columns, filled, keys);
  const sentinel = scope.build.column('end of input', UINT8);
  const step: Step = {
    kind: 'fill',
    input: withSentinel(scope, plan, columns.definitions, sentinel, select.at),
    sentinel,
    prefix: keys.slice(0, order.indexOf(filling[0])),
    keys: filling.map(({ expr }) => columns.of(expr)),
    axes,
    moves,
    interpolations,
    limit: rowsNeeded(scope, select),
  };
  plan.aggregated(step, columns.shared);
  return filled;
}
