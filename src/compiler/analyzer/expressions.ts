/** Syntax to typed expressions. */

import { isCondition } from '../../functions/logic/connectives.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { evaluateAlone } from '../plan/evaluate.ts';
import { columnsIn, type Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseCall } from './calls.ts';
import type { SettingChange, TypedValue } from './environment.ts';
import { analyseIdentifier } from './identifiers.ts';
import { typedLiteral } from './literals.ts';
import { expandItem, expandMatcher } from './matchers.ts';
import type { Scope } from './scope.ts';
import { analyseScalarSubquery } from './subqueries.ts';

export function analyseExpression(scope: Scope, node: ast.Expression): Expr {
  const { alias } = node;
  const aliases = scope.frames[0]?.aliases ?? scope.aliases;
  const defines = alias !== undefined && aliases.definitionOf(alias) !== undefined;
  return (defines && aliases.resolve(alias, () => analyseUnaliased(scope, node))) || analyseUnaliased(scope, node);
}

export function analyseCondition(scope: Scope, node: ast.Expression, clause: string): Expr {
  if (node.kind === 'matcher')
    scope.fail(node.at, 'UNEXPECTED_EXPRESSION', `${clause} takes a condition, not a list of columns`);
  const condition = analyseExpression(scope, node);
  if (isCondition(condition.type) && condition.type.kind !== 'Nothing') return condition;
  return scope.fail(
    node.at,
    'ILLEGAL_TYPE_OF_COLUMN_FOR_FILTER',
    `${clause} takes a number, not ${condition.type.name}`,
  );
}

export function analyseUnaliased(scope: Scope, node: ast.Expression): Expr {
  switch (node.kind) {
    case 'literal': {
      const { type, value } = typedLiteral(node.value);
      return scope.build.constant(type, value);
    }
    case 'identifier':
      return analyseIdentifier(scope, node);
    case 'parameter':
      if (node.type === 'Identifier')
        return analyseIdentifier(scope, { ...node, kind: 'identifier', parts: [nameOf(scope, node)] });
      return scope.at(node.at, () => {
        const type = parseDataType(node.type);
        const late = scope.environment.late({ kind: 'parameter', name: node.name, type }, scope.build);
        return late ?? scope.build.constant(type, scope.environment.parameter(node.name, type));
      });
    case 'call':
      return scope.at(node.at, () => analyseCall(scope, node));
    case 'matcher': {
      const [only, second] = expandMatcher(scope, node);
      if (only && !second) return only.value;
      return scope.fail(node.at, 'UNSUPPORTED_METHOD', 'A list of columns cannot stand for one value');
    }
    case 'lambda':
      return scope.fail(
        node.at,
        'UNSUPPORTED_METHOD',
        'A lambda can only be the first argument of a function that takes one',
      );
    case 'subquery':
      return scope.at(node.at, () => scope.environment.settled(scope.build, () => analyseScalarSubquery(scope, node)));
  }
}

/** A list of expressions, in which `*` stands for several. */
export function analyseList(scope: Scope, nodes: readonly ast.Expression[]): Expr[] {
  return nodes.flatMap(
    (node) => expandItem(scope, node)?.map(({ value }) => value) ?? [analyseExpression(scope, node)],
  );
}

/** The value of an expression that must not depend on any row. */
export function analyseValue(scope: Scope, node: ast.Expression): TypedValue {
  if (node.kind === 'literal') return typedLiteral(node.value);
  const expr = analyseExpression(scope, node);
  if (expr.constant === undefined && columnsIn(expr).length > 0)
    scope.fail(node.at, 'BAD_ARGUMENTS', 'Expected a constant');
  return { type: expr.type, value: scope.at(node.at, () => evaluateAlone(expr)) };
}

/** A name as written, or from a `{name:Identifier}` parameter. */
export function nameOf(scope: Scope, name: ast.Name): string {
  if (typeof name === 'string') return name;
  return scope.at(name.at, () => decodeUtf8(scope.environment.parameter(name.name, STRING) as string));
}

/** A bare word is taken as a string. */
export function analyseSettings(scope: Scope, settings: readonly ast.Setting[]): SettingChange[] {
  return settings.map(({ name, value }) => {
    if (value?.kind === 'identifier') return [name, { type: STRING, value: encodeUtf8(value.parts.join('.')) }];
    return [name, value && analyseValue(scope, value)];
  });
}
