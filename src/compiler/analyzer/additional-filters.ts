/** The conditions that settings add to a table's rows, and to a result. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { QueryPlan } from '../plan/step.ts';
import { parseExpression } from '../syntax/parse.ts';
import { analyseValue } from './expressions.ts';
import { restricted } from './restrictions.ts';
import type { Scope, Source } from './scope.ts';

export function filteredBy(scope: Scope, plan: QueryPlan, sql: string): QueryPlan {
  if (sql === '') return plan;
  return { ...plan, root: restricted(scope, plan, { filters: [[sql, scope.environment]], withheld: new Map() }).root };
}

/** The first filter that is given under one of the table's names. */
export function withAdditionalFilter(scope: Scope, plan: QueryPlan, names: Source['qualifiers']): QueryPlan {
  const sql = scope.environment.settings.additional_table_filters;
  if (sql === '{}' || sql === '') return plan;
  const { type, value } = analyseValue(scope, parseExpression(sql));
  if (type.name !== 'Map(String, String)')
    fail('BAD_ARGUMENTS', 'Setting additional_table_filters takes a map of tables to conditions');
  const entries = (value as readonly (readonly string[])[]).map((entry) => entry.map(decodeUtf8));
  const found = entries.find(([table]) => names.some((name) => name.join('.') === table));
  return found ? filteredBy(scope, plan, found[1]) : plan;
}
