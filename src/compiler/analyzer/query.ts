import type { QueryPlan } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import type { Scope } from './scope.ts';
import { analyseSelect } from './select.ts';

export function analyseQuery(outer: Scope, query: ast.Query): QueryPlan {
  if (query.kind === 'setOperation')
    return outer.fail(query.at, 'NOT_IMPLEMENTED', `${query.operator} is not supported`);
  return analyseSelect(outer, query);
}
