/** A query: one SELECT, or several combined. */

import { fail } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type { QueryPlan, Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { filteredBy } from './additional-filters.ts';
import type { Scope } from './scope.ts';
import { analyseSelect } from './select.ts';
import { analyseSetOperation } from './set-operations.ts';

export function analyseQuery(outer: Scope, query: ast.Query, isOutermost = false): QueryPlan {
  if (query.kind === 'select') outer.expand('query');
  return query.kind === 'select'
    ? analyseSelect(outer, query, isOutermost)
    : analyseSetOperation(outer, query, isOutermost);
}

/** The query of a SELECT statement, with the settings that are about its result. */
export function analyseResult(scope: Scope, query: ast.Query): QueryPlan {
  return filteredBy(scope, analyseQuery(scope, query, true), scope.environment.settings.additional_result_filter);
}

export function fieldsOf({ root, names }: QueryPlan): Field[] {
  return columnsOf(root).map(({ type }, i) => ({ name: names[i], type }));
}

export function renamed(plan: QueryPlan, names: readonly string[] = plan.names): QueryPlan {
  if (names.length !== plan.names.length)
    fail('BAD_ARGUMENTS', `The query has ${plan.names.length} columns, but ${names.length} are named`);
  return { ...plan, names };
}

/** A step that gives the values, by default the input's columns, as the fields. */
export function converted(
  { build }: Scope,
  input: Step,
  fields: readonly Field[],
  values: readonly Expr[] = columnsOf(input),
): Step {
  const definitions = fields.map(({ name, type }, i) => ({
    column: build.column(name, type),
    expr: build.cast(values[i], type),
  }));
  return { kind: 'project', input, definitions };
}
