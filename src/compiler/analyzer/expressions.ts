/** Syntax to typed expressions. */
import { findAggregate, findScalar } from '../../functions/catalogue.ts';
import { type AggregateName, resolveAggregate } from '../../functions/resolve-aggregate.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { evaluateAlone } from '../plan/evaluate.ts';
import { describeExpression } from '../plan/explain.ts';
import { columnsIn, type Expr, isCallOf } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import type * as ast from '../syntax/ast.ts';
import type { SettingChange, TypedValue } from './environment.ts';
import { analyseIdentifier } from './identifiers.ts';
import { typedLiteral } from './literals.ts';
import { expandMatcher } from './matchers.ts';
import type { Scope } from './scope.ts';

export function analyseExpression(scope: Scope, node: ast.Expression): Expr {
  const { alias } = node;
  const defines = alias !== undefined && scope.aliases.definitionOf(alias) !== undefined;
  return (
    (defines && scope.aliases.resolve(alias, () => analyseUnaliased(scope, node))) || analyseUnaliased(scope, node)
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
        return scope.build.constant(type, scope.environment.parameter(node.name, type));
      });
    case 'call':
      return scope.at(node.at, () => analyseCall(scope, node));
    case 'matcher':
      return scope.fail(node.at, 'UNSUPPORTED_METHOD', 'A list of columns cannot stand for one value');
    case 'lambda':
      return scope.fail(node.at, 'NOT_IMPLEMENTED', 'Lambdas are not supported');
    case 'subquery':
      return scope.fail(node.at, 'NOT_IMPLEMENTED', 'A subquery is supported only in FROM');
  }
}

/** A list of expressions, in which `*` stands for several. */
export function analyseList(scope: Scope, nodes: readonly ast.Expression[]): Expr[] {
  return nodes.flatMap((node) =>
    node.kind === 'matcher' ? expandMatcher(scope, node).map(({ value }) => value) : [analyseExpression(scope, node)],
  );
}

const MEMBERSHIP = /^(not)?(null)?in$/i;

function analyseCall(scope: Scope, node: ast.Call): Expr {
  const { build } = scope;
  if (node.window) fail('NOT_IMPLEMENTED', 'Window functions are not supported');
  const scalar = findScalar(node.name);
  const aggregate = scalar ? undefined : findAggregate(node.name);
  if (aggregate) return analyseAggregate(scope, node, aggregate);
  if (scalar && node.parameters) fail('FUNCTION_CANNOT_HAVE_PARAMETERS', `Function ${node.name} takes no parameters`);
  const args = analyseList(scope, node.args);
  if (node.name === 'arrayJoin') return deferArrayJoin(scope, node, args);
  if (scalar && MEMBERSHIP.test(scalar.name) && args.length === 2) return analyseMembership(scope, scalar.name, args);
  const call = build.call(node.name, args);
  // Brackets around literals make a literal, however long.
  return node.operator && /^(array|tuple)$/.test(node.name) && args.every(({ kind }) => kind === 'constant')
    ? build.folded(call)
    : call;
}

/** A constant set is looked up; any other is compared member by member. */
function analyseMembership({ build }: Scope, name: string, [left, right]: readonly Expr[]): Expr {
  if (right.constant !== undefined) return build.call(name, [left, build.folded(right)]);
  const listed = isCallOf(right, 'tuple') && (left.type.kind !== 'Tuple' || right.args[0].type.kind === 'Tuple');
  const tests = (listed ? right.args : [right]).map((member) => {
    if (member.type.kind === 'Array' && left.type.kind !== 'Array') return build.call('has', [member, left]);
    return build.call(member.type.kind === 'Nullable' ? 'isNotDistinctFrom' : 'equals', [left, member]);
  });
  const found = tests.length === 1 ? tests[0] : build.call('or', tests);
  return name.startsWith('not') ? build.call('not', [found]) : found;
}

function analyseAggregate(scope: Scope, node: ast.Call, name: AggregateName): Expr {
  if (node.nulls === 'respect') fail('NOT_IMPLEMENTED', 'RESPECT NULLS is not supported');
  const counts = name.definition.name === 'count' && !node.name.includes('Distinct');
  const args = analyseList(scope, counts ? node.args.filter(({ kind }) => kind !== 'matcher') : node.args);
  const parameters = analyseList(scope, node.parameters ?? []);
  if (parameters.some(({ constant }) => constant === undefined)) {
    fail('PARAMETERS_TO_AGGREGATE_FUNCTIONS_MUST_BE_LITERALS', `The parameters of ${node.name} must be constants`);
  }
  const resolved = resolveAggregate(
    name,
    args.map(argumentOf),
    parameters.map(argumentOf),
    scope.build.context,
    scope.ungrouped,
  );
  const { signature, binding } = resolved;
  return scope.defer(`${signature.name}(${parameters.map(({ id }) => id)})(${args.map(({ id }) => id)})`, () => {
    const column = scope.build.column(`${signature.name}(${args.map(describeExpression).join(', ')})`, binding.type);
    return { kind: 'aggregate', at: node.at, column, function: resolved, args };
  });
}

function deferArrayJoin(scope: Scope, { at }: ast.Call, args: readonly Expr[]): Expr {
  if (args.length !== 1)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Function arrayJoin takes 1 argument, not ${args.length}`);
  const [array] = args;
  const { type } = array;
  if (type.kind !== 'Array' && type.kind !== 'Map')
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `arrayJoin takes an array or a map, not ${type.name}`);
  return scope.defer(`arrayJoin(${array.id})`, () => {
    return {
      kind: 'arrayJoin',
      at,
      array,
      column: scope.build.column(`arrayJoin(${describeExpression(array)})`, type.element),
    };
  });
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
