/** Lambdas, and the functions that users make of them. */

import { findScalar } from '../../functions/catalogue.ts';
import type { ScalarFunction } from '../../functions/definition.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, UINT32 } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { Expr } from '../plan/expression.ts';
import { argumentOf } from '../plan/expression-builder.ts';
import type * as ast from '../syntax/ast.ts';
import { Aliases } from './aliases.ts';
import { declareAliases } from './declarations.ts';
import { analyseList } from './expressions.ts';
import { findIdentifier } from './identifiers.ts';
import type { Scope } from './scope.ts';

/** The lambda that a name stands for: an alias, perhaps of another alias, or a function from CREATE FUNCTION. */
export function namedLambda(scope: Scope, name: string): ast.Lambda | undefined {
  const followed = new Set<string>();
  for (let next: string | undefined = name; next !== undefined && !followed.has(next); ) {
    followed.add(next);
    let renamed: string | undefined;
    for (let owner: Scope | undefined = scope; owner; owner = owner.parent) {
      const definition = owner.aliases.definitionOf(next);
      if (definition?.kind === 'lambda') return definition;
      if (definition?.kind === 'identifier') renamed ??= definition.parts.join('.');
    }
    next = renamed;
  }
  return scope.environment.userFunction(name);
}

const applying = new Set<ast.Lambda>();

/** The lambda's body, with its parameters meaning the arguments. */
export function applyLambda(scope: Scope, lambda: ast.Lambda, args: readonly Expr[]): Expr {
  const { parameters, body } = lambda;
  if (parameters.length !== args.length) {
    fail(
      'NUMBER_OF_ARGUMENTS_DOESNT_MATCH',
      `The lambda takes ${parameters.length} arguments, but is given ${args.length}`,
    );
  }
  if (new Set(parameters).size < parameters.length) fail('BAD_ARGUMENTS', 'Two parameters of the lambda have one name');
  if (applying.has(lambda)) fail('UNSUPPORTED_METHOD', 'A lambda cannot call itself');
  scope.expand('lambda');
  const frame = { parameters: new Map(parameters.map((name, i) => [name, args[i]])), aliases: new Aliases() };
  declareAliases(scope, frame.aliases, body);
  applying.add(lambda);
  try {
    const values = scope.withFrames([frame, ...scope.frames], () => analyseList(scope, [body]));
    return values.length === 1
      ? values[0]
      : fail('UNSUPPORTED_METHOD', `A lambda gives one value, not ${values.length}`);
  } finally {
    applying.delete(lambda);
  }
}

/** The lambda that an argument is or names. The name of a function stands for a call of it. */
export function lambdaIn(scope: Scope, node: ast.Expression, arity: number): ast.Lambda | undefined {
  if (node.kind === 'lambda') return node;
  if (node.kind !== 'identifier' || node.parts.length > 1) return undefined;
  const [name] = node.parts;
  const named = namedLambda(scope, name);
  if (named || findIdentifier(scope, node.parts) || !(findScalar(name) ?? scope.environment.own.scalars.get(name)))
    return named;
  const parameters = Array.from({ length: arity }, (_, i) => `x${i}`);
  const args = parameters.map((parameter): ast.Expression => ({ kind: 'identifier', parts: [parameter], at: node.at }));
  return { kind: 'lambda', parameters, body: { kind: 'call', name, args, at: node.at }, at: node.at };
}

/** The lambda as the first argument of a function, before the others. */
export function analyseLambda(
  scope: Scope,
  lambda: ast.Lambda,
  definition: ScalarFunction,
  others: readonly Expr[],
): Expr {
  const { build } = scope;
  const given = others.map(argumentOf).map((arg) => ({ ...arg, type: fullType(arg.type) }));
  const types: readonly DataType[] =
    definition.lambdaParameters?.(given, { ...build.context, name: definition.name }) ??
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `Function ${definition.name} takes no lambda`);
  const depth = scope.lambdaDepth++;
  try {
    const parameters = types.map((type, i) => build.parameter(depth, i, lambda.parameters[i] ?? '', type));
    // Several parameters may take one tuple apart.
    const [first] = types;
    const unpacks = types.length === 1 && lambda.parameters.length > 1 && first.kind === 'Tuple';
    const args = unpacks
      ? first.elements.map((_, i) => build.call('tupleElement', [parameters[0], build.constant(UINT32, i + 1)]))
      : parameters;
    if (args.length !== lambda.parameters.length) {
      fail(
        'ILLEGAL_TYPE_OF_ARGUMENT',
        `${definition.name} gives its lambda ${args.length} arguments, but it takes ${lambda.parameters.length}`,
      );
    }
    return build.lambda(parameters, applyLambda(scope, lambda, args));
  } finally {
    scope.lambdaDepth--;
  }
}
