import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { hasQualifier } from './identifiers.ts';
import type { Scope } from './scope.ts';

export interface Named {
  readonly name: string;
  readonly value: Expr;
}

/** The columns that `*` or `t.*` stands for. */
export function expandMatcher(scope: Scope, node: ast.Matcher): Named[] {
  if (node.pattern !== undefined || node.columns || node.transformers.length > 0) {
    scope.fail(node.at, 'NOT_IMPLEMENTED', 'COLUMNS, EXCEPT, REPLACE and APPLY are not supported');
  }
  const matched = scope.sources.filter((source) => !source.hidden && hasQualifier(source, node.qualifier));
  if (matched.length === 0 && node.qualifier.length > 0) {
    scope.fail(node.at, 'UNKNOWN_IDENTIFIER', `No table in the query is called ${node.qualifier.join('.')}`);
  }
  return matched;
}
