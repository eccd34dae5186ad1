import { describeExpression } from '../plan/explain.ts';
import { columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { type ArrayJoin, type Definition, passedOn, type Step } from '../plan/step.ts';
import { columnsOf, mapExpressions, mapInputs } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** The array join that a step's rows come from, with at most filters between. */
function joinBelow(step: Step): ArrayJoin | undefined {
  if (step.kind === 'arrayJoin') return step;
  return step.kind === 'filter' ? joinBelow(step.input) : undefined;
}

function lift(step: Step, build: ExpressionBuilder): Step {
  // Only these two hide the new columns from the steps above.
  const join = step.kind === 'project' || step.kind === 'aggregate' ? joinBelow(step.input) : undefined;
  if (!join) return mapInputs(step, (input) => lift(input, build));

  const below = new Set(columnsOf(join.input));
  const lifted: Definition[] = [];
  const rewrite = build.rewriter((expr: Expr) => {
    // Each joined row gets its own value of a nondeterministic call. And before the join, a call
    // that can fail would see rows that the join, a filter or a branch keeps from it.
    if (expr.kind !== 'call' || expr.traits.nondeterministic || expr.traits.canThrow) return undefined;
    if (expr.constant !== undefined || !columnsIn(expr).every((column) => below.has(column))) return undefined;
    const column = build.column(describeExpression(expr), expr.type);
    lifted.push({ column, expr });
    return column;
  });
  const rebuild = (current: Step): Step => {
    if (current !== join) return mapInputs(mapExpressions(current, rewrite), rebuild);
    const definitions = [...columnsOf(join.input).map(passedOn), ...lifted];
    const input: Step = lifted.length === 0 ? join.input : { kind: 'project', input: join.input, definitions };
    return { ...join, input: lift(input, build) };
  };
  return rebuild(step);
}

/** Computes before an array join, once a row, the subexpressions that use no joined column. */
export const arrayJoinLifting: Rule = {
  name: 'array-join lifting',
  setting: 'query_plan_lift_up_array_join',
  apply: lift,
};
