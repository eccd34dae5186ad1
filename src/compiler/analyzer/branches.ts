/** `if` and `multiIf` with constant conditions, whose branches that are never taken need not make sense. */
import { hasLibrary } from '../../functions/catalogue.ts';
import { isTrue } from '../../functions/logic/connectives.ts';
import { MillraceError } from '../../runtime/errors.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseExpression } from './expressions.ts';
import type { Scope } from './scope.ts';

/** The result of some analysis, or its error. Until the library is loaded, an error may only mean that it is needed. */
export function attempt<Result>(analyse: () => Result): Result | MillraceError {
  try {
    return analyse();
  } catch (error) {
    if (error instanceof MillraceError && hasLibrary()) return error;
    throw error;
  }
}

export const isBranching = ({ name, args }: ast.Call): boolean =>
  (name === 'multiIf' ? args.length % 2 === 1 : name.toLowerCase() === 'if' && args.length === 3) &&
  args.every((arg) => arg.kind !== 'matcher' && (arg.kind !== 'call' || arg.name !== 'untuple'));

export function analyseBranching(scope: Scope, { name, args: nodes }: ast.Call): Expr {
  const args: Expr[] = [];
  let failure: MillraceError | undefined;
  /** The position of the branch that is taken, as far as the conditions so far tell; none once one is not constant. */
  let taken: number | undefined = 1;
  for (const [i, node] of nodes.entries()) {
    const isDead = taken !== undefined && i !== Math.min(taken, nodes.length - 1) && i !== taken - 1;
    const arg = isDead ? attempt(() => analyseExpression(scope, node)) : analyseExpression(scope, node);
    if (arg instanceof MillraceError) failure ??= arg;
    else args[i] = arg;
    if (taken === i + 1 && taken < nodes.length) {
      const { constant } = args[i];
      taken = constant === undefined ? undefined : isTrue(constant) ? taken : taken + 2;
    }
  }
  if (!failure) return scope.build.call(name, args);
  if (taken === undefined) throw failure;
  return args[Math.min(taken, nodes.length - 1)];
}
