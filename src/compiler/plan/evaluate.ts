/** Expressions on rows of plain values, by each function's plain implementation. */
import { plainImplementation, resolveFunction } from '../../functions/resolve.ts';
import { fail } from '../../runtime/errors.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Call, Column, Expr, Lambda } from './expression.ts';

export type Row = readonly Value[];
export type Evaluator = (row: Row) => Value;

/** Evaluators for rows of the given columns. A call that several of them share runs once for each row object. */
export function evaluators(columns: readonly Column[], roots: readonly Expr[]): Evaluator[] {
  const made = new Map<Expr, Evaluator>(columns.map((column, i) => [column, (row) => row[i]]));

  function evaluatorOf(expr: Expr): Evaluator {
    const known = made.get(expr);
    if (known) return known;
    if (expr.kind === 'constant') return () => expr.constant;
    if (expr.kind === 'column' && expr.constant !== undefined) return () => expr.constant ?? null;
    if (expr.kind === 'column') return fail('LOGICAL_ERROR', `Column ${expr.name} is not in the row`);
    if (expr.kind === 'lambda') return lambdaEvaluator(expr, columns);
    const evaluator = oncePerRow(callEvaluator(expr, expr.args.map(evaluatorOf)));
    made.set(expr, evaluator);
    return evaluator;
  }

  return roots.map(evaluatorOf);
}

/** Gives a function in place of a value. Only the implementation that declared the lambda ever sees it. */
function lambdaEvaluator({ parameters, body }: Lambda, columns: readonly Column[]): Evaluator {
  const [evaluate] = evaluators([...columns, ...parameters], [body]);
  return (row) => ((...values: Value[]) => evaluate([...row, ...values])) as unknown as Value;
}

function callEvaluator({ function: shared }: Call, args: readonly Evaluator[]): Evaluator {
  const { definition, signature } = shared;
  const resolved = definition.stateful ? resolveFunction(definition, signature.args, signature.context) : shared;
  const { binding } = resolved;
  const { constant } = binding;
  if (constant !== undefined) return () => constant;
  if (binding.lazy) {
    // No expression is among its own arguments, so one row is current until the call returns.
    let current: Row;
    const operands = args.map((arg) => () => arg(current));
    return (row) => {
      current = row;
      return binding.run(...operands);
    };
  }
  const run = plainImplementation(resolved);
  const [first, second] = args;
  if (args.length === 1) return (row) => run(first(row));
  if (args.length === 2) return (row) => run(first(row), second(row));
  return (row) => run(...args.map((arg) => arg(row)));
}

function oncePerRow(evaluate: Evaluator): Evaluator {
  let lastRow: Row | undefined;
  let lastValue: Value = null;
  return (row) => {
    if (row === lastRow) return lastValue;
    lastValue = evaluate(row);
    lastRow = row;
    return lastValue;
  };
}

/** The value of an expression that reads no column, such as `rand()`. */
export function evaluateAlone(expr: Expr): Value {
  return expr.constant === undefined ? evaluators([], [expr])[0]([]) : expr.constant;
}
