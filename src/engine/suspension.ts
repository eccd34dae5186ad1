/** Analysis does no I/O. Where it needs some it is thrown out, and run again once the outcome is at hand. */
import type { Expr } from '../compiler/plan/expression.ts';
import type { ExpressionBuilder } from '../compiler/plan/expression-builder.ts';
import { hasLibrary, loadLibrary } from '../functions/catalogue.ts';
import { MillraceError } from '../runtime/errors.ts';
import type { StatementState } from './statement-state.ts';

class Suspension {
  readonly until: Promise<unknown>;

  constructor(until: Promise<unknown>) {
    this.until = until;
  }
}

/** The result of `load`, which runs once for a key. If it has to be waited for, the analysis is suspended. */
export function outcomeOf<Result>(
  { fetched }: StatementState,
  key: string,
  load: () => Result | Promise<Result>,
): Result {
  const known = fetched.get(key);
  if (known) return known() as Result;
  const loading = load();
  if (!(loading instanceof Promise)) {
    fetched.set(key, () => loading);
    return loading;
  }
  const settled = loading.then(
    (result) => fetched.set(key, () => result),
    (error) =>
      fetched.set(key, () => {
        throw error;
      }),
  );
  throw new Suspension(settled);
}

export function settledSubquery(state: StatementState, build: ExpressionBuilder, analyse: () => Expr): Expr {
  const number = state.subqueries++;
  const known = state.settled.get(number);
  if (known) {
    state.subqueries = known.next;
    return build.constant(known.type, known.value);
  }
  const expr = analyse();
  if (expr.kind === 'constant')
    state.settled.set(number, { type: expr.type, value: expr.constant, next: state.subqueries });
  return expr;
}

export async function untilComplete<Result>(state: StatementState, attempt: () => Result): Promise<Result> {
  const { subqueries } = state;
  for (;;) {
    state.subqueries = subqueries;
    try {
      return attempt();
    } catch (error) {
      if (error instanceof Suspension) await error.until;
      // Whatever it says, the cause may be a function that is not loaded yet.
      else if (error instanceof MillraceError && !hasLibrary()) await loadLibrary();
      else throw error;
    }
  }
}
