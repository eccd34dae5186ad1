import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Aggregate, AggregateCall, Definition, Step } from '../plan/step.ts';
import { columnsOf, transformUp } from '../plan/structure.ts';
import { Calls, isPlainInteger } from './calls.ts';
import type { Rule } from './rule.ts';

/** The keys that follow from other keys, each as an expression of those keys' columns. */
function dependentKeys({ keys }: Aggregate, build: ExpressionBuilder): Map<Column, Expr> {
  // Floats that group together, as 0 and -0 may, can still give different results.
  const plain = keys.filter(({ expr }) => expr.kind === 'column' && !/Float/.test(expr.type.name));
  const grouped = new Map<Expr, Expr>(plain.map(({ column, expr }) => [expr, column]));
  const follows = ({ expr }: Definition) =>
    expr.kind === 'call' &&
    !expr.traits.nondeterministic &&
    !expr.traits.canThrow &&
    columnsIn(expr).every((used) => grouped.has(used));
  const onKeys = build.substituter(grouped);
  return new Map(plain.length > 0 ? keys.filter(follows).map(({ column, expr }) => [column, onKeys(expr)]) : []);
}

/** For `sum(x + c)` or `sum(x - c)` of integers, the inner call. Its type is wide enough, or wraps as the sum does. */
function shifted({ function: { signature }, args: [arg] }: AggregateCall) {
  if (signature.name !== 'sum' || arg.kind !== 'call' || !/^(plus|minus)$/.test(arg.function.definition.name))
    return undefined;
  return arg.args.every(isPlainInteger) && arg.args[0].constant === undefined && arg.args[1].constant !== undefined
    ? arg
    : undefined;
}

function simplified(step: Aggregate, build: ExpressionBuilder): Step {
  const replaced = dependentKeys(step, build);
  const calls = new Calls(
    step.aggregates.filter((call) => !shifted(call)),
    build,
    step.keys.length === 0,
  );
  for (const call of step.aggregates) {
    const inner = shifted(call);
    if (!inner) continue;
    const [value, shift] = inner.args;
    const total = build.call('multiply', [calls.column('count', []), shift]);
    replaced.set(
      call.column,
      build.cast(build.call(inner.function.definition.name, [calls.column('sum', [value]), total]), call.column.type),
    );
  }
  if (replaced.size === 0) return step;
  const input = { ...step, keys: step.keys.filter(({ column }) => !replaced.has(column)), aggregates: calls.all };
  return {
    kind: 'project',
    input,
    definitions: columnsOf(step).map((column) => ({ column, expr: replaced.get(column) ?? column })),
  };
}

/** Computes once a group what need not be computed once a row: keys that follow from others, and a constant in a sum. */
export const aggregateSimplification: Rule = {
  name: 'aggregate simplification',
  setting: 'query_plan_simplify_aggregates',
  apply: (root, build) => transformUp(root, (step) => (step.kind === 'aggregate' ? simplified(step, build) : step)),
};
