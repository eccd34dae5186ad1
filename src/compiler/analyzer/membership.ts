/** IN, whose right side may be a list, an array, a subquery or the name of a table. */

import { NULL_TYPE, UINT8 } from '../../runtime/types/data-type.ts';
import { columnsIn, type Expr, isCallOf } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { parseStatement } from '../syntax/parse.ts';
import { analyseExpression } from './expressions.ts';
import { findIdentifier } from './identifiers.ts';
import type { Scope } from './scope.ts';
import { analyseInSubquery, arrayDepth } from './subqueries.ts';

/** `SELECT * FROM name` */
function wholeTable({ parts, at }: ast.Identifier): ast.Subquery | undefined {
  const template = parseStatement('SELECT *');
  if (template.kind !== 'query' || template.query.kind !== 'select' || parts.length > 2) return undefined;
  const name = { database: parts.at(-2), table: parts[parts.length - 1], at };
  return { kind: 'subquery', at, query: { ...template.query, from: { kind: 'table', name, at } } };
}

function subqueryIn(scope: Scope, node: ast.Expression): ast.Subquery | undefined {
  if (node.kind !== 'identifier') return node.kind === 'subquery' ? node : undefined;
  for (let owner: Scope | undefined = scope; owner; owner = owner.parent) {
    const definition = owner.aliases.definitionOf(node.parts.join('.'));
    if (definition?.kind === 'subquery') return definition;
  }
  return findIdentifier(scope, node.parts) ? undefined : wholeTable(node);
}

/** A constant set is looked up; any other list is compared member by member. */
export function analyseMembership(
  scope: Scope,
  name: string,
  leftNode: ast.Expression,
  rightNode: ast.Expression,
): Expr {
  const { build } = scope;
  const left = analyseExpression(scope, leftNode);
  const subquery = subqueryIn(scope, rightNode);
  if (subquery) return analyseInSubquery(scope, name, left, subquery);
  const right = analyseExpression(scope, rightNode);
  if (right.constant !== undefined) return build.call(name, [left, build.folded(right)]);
  if (right.traits.late && right.type.kind === 'Array' && columnsIn(right).length === 0)
    return build.call(name, [left, right]);
  const isTuple = isCallOf(right, 'tuple') && (left.type.kind !== 'Tuple' || right.args[0].type.kind === 'Tuple');
  const members = isTuple ? right.args : [right];
  const holdsCandidates = ({ type }: Expr) => type.kind === 'Array' && arrayDepth(type) > arrayDepth(left.type);
  const isList = isTuple || holdsCandidates(right);
  const tests = members.map((member) => {
    if (holdsCandidates(member)) return build.call('has', [member, left]);
    if (isList && [left, member].every(({ type }) => type.kind === 'Nullable'))
      return build.call('isNotDistinctFrom', [left, member]);
    const equal = build.call('equals', [left, member]);
    return equal.type.kind === 'Nullable' ? build.call('ifNull', [equal, build.constant(UINT8, 0)]) : equal;
  });
  const found = tests.length === 1 ? tests[0] : build.call('or', tests);
  const result = name.startsWith('not') ? build.call('not', [found]) : found;
  const matchesNull = /null/i.test(name) || build.context.settings.transform_null_in;
  const types = [left.type, ...members.map(({ type }) => (type.kind === 'Array' ? type.element : type))];
  if (!isList || matchesNull || types.every(({ kind }) => kind !== 'Nullable')) return result;
  return build.call('if', [build.call('isNull', [left]), build.constant(NULL_TYPE, null), result]);
}
