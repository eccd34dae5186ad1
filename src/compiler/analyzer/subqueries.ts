/** Subqueries in expressions. One that stands alone and gives a value is run now; the others become joins. */

import { isOnlyNull } from '../../functions/resolve.ts';
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  canBeNullable,
  NULL_TYPE,
  nullable,
  tupleType,
  UINT8,
  UINT32,
  withoutLowCardinality,
} from '../../runtime/types/data-type.ts';
import { type Expr, isCallOf } from '../plan/expression.ts';
import { distinctStep, passedOn, type QueryPlan, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { formatQueryInline } from '../syntax/format-query.ts';
import { outerColumnsOf } from './decorrelation.ts';
import { within } from './overflow.ts';
import { analyseQuery } from './query.ts';
import type { Scope } from './scope.ts';
import type { DeferredSubquery } from './subquery-joins.ts';

function analyseInner(scope: Scope, query: ast.Query): QueryPlan {
  const between = scope.child();
  between.correlates = true;
  return analyseQuery(between, query);
}

const firstRows = (input: Step, limit: number): Step => ({ kind: 'limit', input, limit, offset: 0 });

function defer(
  scope: Scope,
  { query, at }: ast.Subquery,
  type: Expr['type'],
  subquery: Omit<DeferredSubquery, 'kind' | 'outer'>,
  members: readonly Expr[] = [],
): Expr {
  const column = scope.build.column(subquery.value ? 'subquery' : 'found', type);
  const outer = outerColumnsOf(subquery.plan);
  // The same words mean the same rows, so a GROUP BY key that has them is found again in the select list.
  const given = [...outer, ...members, ...scope.frames.flatMap(({ parameters }) => [...parameters.values()])];
  const key = `${column.name} ${subquery.nullSafe} ${members.length} ${given.map(({ id }) => id)} ${formatQueryInline(query)}`;
  return scope.defer(key, () => ({
    ...subquery,
    kind: 'subquery',
    column,
    at,
    outer,
    inputs: [...outer, ...members],
  }));
}

/** Its one row as a value, or as a tuple if it has several columns. */
export function analyseScalarSubquery(scope: Scope, node: ast.Subquery): Expr {
  const { build } = scope;
  const { root, names } = analyseInner(scope, node.query);
  const columns = columnsOf(root);
  const named = new Set(names).size === names.length ? names : undefined;
  const inner =
    columns.length === 1
      ? columns[0].type
      : tupleType(
          columns.map(({ type }) => type),
          named,
        );
  const type =
    (columns.length === 1 || outerColumnsOf(root).length > 0) && canBeNullable(inner) && !inner.lowCardinality
      ? nullable(inner)
      : inner;
  if (outerColumnsOf(root).length > 0) {
    const value = build.cast(columns.length === 1 ? columns[0] : build.call('tuple', columns), type);
    return defer(scope, node, type, { plan: root, value });
  }
  const plan = firstRows(root, 2);
  const lateType = inner.lowCardinality ? nullable(withoutLowCardinality(inner)) : type;
  const late = scope.environment.late({ kind: 'row', plan, type: lateType }, build);
  if (late) return late;
  const rows = scope.environment.rows(plan, build);
  if (rows.length > 1)
    fail('INCORRECT_RESULT_OF_SCALAR_SUBQUERY', 'A subquery that stands for a value gave more than one row');
  if (rows.length === 1) return build.constant(type, columns.length === 1 ? rows[0][0] : rows[0]);
  if (canBeNullable(inner)) return build.constant(nullable(withoutLowCardinality(inner)), null);
  return fail('INCORRECT_RESULT_OF_SCALAR_SUBQUERY', `A subquery gave no row, and ${inner.name} cannot be NULL`);
}

export function analyseExists(scope: Scope, node: ast.Subquery): Expr {
  const { root } = analyseInner(scope, node.query);
  if (outerColumnsOf(root).length > 0) return defer(scope, node, UINT8, { plan: root });
  const { build, environment } = scope;
  const plan = firstRows({ kind: 'project', input: root, definitions: [] }, 1);
  const late = environment.late({ kind: 'count', plan, type: UINT8 }, build);
  return late ?? build.constant(UINT8, environment.rows(plan, build).length);
}

export const arrayDepth = (type: Expr['type']): number => (type.kind === 'Array' ? 1 + arrayDepth(type.element) : 0);

/** A subquery's one column of arrays stands for their elements, unless it is such arrays that are looked for. */
function candidatesIn({ build }: Scope, input: Step, left: Expr): Step {
  const [expr, second] = columnsOf(input);
  if (second || expr.type.kind !== 'Array' || arrayDepth(expr.type) !== arrayDepth(left.type) + 1) return input;
  const column = build.column(expr.name, expr.type.element);
  const elements: Step = { kind: 'arrayJoin', input, arrays: [{ column, expr }], left: false };
  return { kind: 'project', input: elements, definitions: [passedOn(column)] };
}

/** Up to this many members, a set that no join can reach is fetched as a constant. */
const MOST_CONSTANT_MEMBERS = 1_000_000;

export function analyseInSubquery(scope: Scope, name: string, left: Expr, node: ast.Subquery): Expr {
  const { build } = scope;
  const { transform_null_in: matchesNull } = build.context.settings;
  const nullSafe = /null/i.test(name) || matchesNull;
  const rows = candidatesIn(scope, analyseInner(scope, node.query).root, left);
  const columns = columnsOf(rows);
  if (isOnlyNull(left.type) && !nullSafe) return build.constant(NULL_TYPE, null);
  const root = within(scope, 'max_rows_in_set', rows, columns);
  const width = columns.length > 1 && left.type.kind === 'Tuple' ? left.type.elements.length : 1;
  if (width !== columns.length) {
    fail(
      'NUMBER_OF_COLUMNS_DOESNT_MATCH',
      `The left side of IN has ${width} columns, but its subquery has ${columns.length}`,
    );
  }
  // A join adds a column to rows, which a lambda's elements, a constant and an ON clause do not have.
  if (
    (scope.lambdaDepth > 0 || left.constant !== undefined || scope.sources.length === 0 || scope.fetchesSets) &&
    outerColumnsOf(root).length === 0
  ) {
    const members = distinctStep(root, columns);
    const type = arrayType(width === 1 ? columns[0].type : tupleType(columns.map((column) => column.type)));
    const late = scope.environment.late({ kind: 'rows', plan: members, type }, build);
    if (late) return build.call(name, [left, late]);
    const rows = scope.environment.rows(firstRows(members, MOST_CONSTANT_MEMBERS + 1), build);
    if (rows.length <= MOST_CONSTANT_MEMBERS)
      return build.call(name, [left, build.constant(type, width === 1 ? rows.map(([value]) => value) : rows)]);
  }
  const field = (i: number) =>
    isCallOf(left, 'tuple') ? left.args[i] : build.call('tupleElement', [left, build.constant(UINT32, i + 1)]);
  const members = width === 1 ? [left] : columns.map((_, i) => field(i));
  const found = defer(scope, node, UINT8, { plan: root, nullSafe: matchesNull }, members);
  // Where a subtotal makes the left side Nullable, the test against no members is bound again and gives the NULL.
  const mayBecomeNull = scope.environment.settings.group_by_use_nulls && !nullSafe && width === 1;
  const test = mayBecomeNull
    ? build.call('or', [build.call('in', [left, build.constant(NULL_TYPE, null)]), found])
    : found;
  const result = name.startsWith('not') ? build.call('not', [test]) : test;
  if (left.type.kind !== 'Nullable' || nullSafe) return result;
  return build.call('if', [build.call('isNull', [left]), build.constant(NULL_TYPE, null), result]);
}
