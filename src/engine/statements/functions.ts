/** CREATE FUNCTION and DROP FUNCTION. A user's function is a lambda, put in place of each call. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import { findAggregate, findScalar, loadLibrary } from '../../functions/catalogue.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { StatementContext } from './context.ts';

const isBuiltIn = (name: string): boolean => Boolean(findScalar(name) ?? findAggregate(name));

function calls(node: ast.Expression, name: string): boolean {
  return (node.kind === 'call' && node.name === name) || childrenOf(node).some((child) => calls(child, name));
}

export async function createFunction(
  { session }: StatementContext,
  { name, lambda, ifNotExists, orReplace }: ast.CreateFunction,
): Promise<void> {
  await loadLibrary();
  await session.catalog.change(({ functions }) => {
    if (functions.has(name) && ifNotExists) return;
    if (isBuiltIn(name) || (functions.has(name) && !orReplace))
      fail('FUNCTION_ALREADY_EXISTS', `Function ${name} already exists`);
    if (new Set(lambda.parameters).size < lambda.parameters.length)
      fail('BAD_ARGUMENTS', `Two parameters of ${name} have one name`);
    if (calls(lambda.body, name)) fail('CANNOT_CREATE_RECURSIVE_FUNCTION', `Function ${name} cannot call itself`);
    functions.set(name, lambda);
  });
}

/** A user's function may have a name that a later version has built in. */
export async function dropFunction(catalog: Catalog, name: string, ifExists: boolean): Promise<void> {
  await loadLibrary();
  await catalog.change(({ functions }) => {
    if (functions.delete(name)) return;
    if (isBuiltIn(name)) fail('CANNOT_DROP_FUNCTION', `Function ${name} is built in`);
    if (!ifExists) fail('UNKNOWN_FUNCTION', `Unknown function ${name}${suggestion(name, functions.keys())}`);
  });
}
