import { type Expr, isCallOf } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Aggregate, Definition, Step } from '../plan/step.ts';
import { columnsOf, transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

const isInjective = (expr: Expr): boolean =>
  expr.kind === 'call' &&
  (expr.function.definition.injective !== undefined ||
    (isCallOf(expr, 'tupleElement') && hasInjectiveElements(expr.args[0])));

const hasInjectiveElements = (expr: Expr): boolean =>
  expr.kind === 'call' && expr.function.definition.injective === 'elements';

function regrouped(step: Aggregate, build: ExpressionBuilder): Step {
  const lifted = step.keys.filter(({ expr }) => isInjective(expr) && expr.constant === undefined);
  if (lifted.length === 0) return step;
  const keys: Definition[] = step.keys.filter((key) => !lifted.includes(key));
  const onKeys = build.rewriter((expr) => {
    if (isInjective(expr) || expr.kind === 'constant') return undefined;
    if (!keys.some((key) => key.expr === expr)) keys.push({ column: build.column('key', expr.type), expr });
    return keys.find((key) => key.expr === expr)?.column;
  });
  const computed = new Map(lifted.map(({ column, expr }) => [column, onKeys(expr)]));
  const definitions = columnsOf(step).map((column) => ({ column, expr: computed.get(column) ?? column }));
  return { kind: 'project', input: { ...step, keys }, definitions };
}

/** Groups by the arguments of an injective function, and calls it once a group. */
export const injectiveKeys: Rule = {
  name: 'injective keys',
  setting: 'optimize_injective_functions_in_group_by',
  apply: (root, build) => transformUp(root, (step) => (step.kind === 'aggregate' ? regrouped(step, build) : step)),
};
