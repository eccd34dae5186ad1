import { UINT8 } from '../../runtime/types/data-type.ts';
import { conjunctsOf, type Expr, isCallOf } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { type Filter, type Join, passedOn, type Step } from '../plan/step.ts';
import { columnsOf, transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

function convert(filter: Filter, join: Join, build: ExpressionBuilder): Step {
  const { mark } = join;
  const conjuncts = conjunctsOf(filter.condition);
  const negatesMark = (condition: Expr) => isCallOf(condition, 'not') && condition.args[0] === mark;
  const test = conjuncts.find((condition) => condition === mark || negatesMark(condition));
  if (!mark || !test || join.pairs !== 'first' || !join.keepsLeft) return filter;
  const wanted = test === mark;
  const tested: Join = { ...join, mark: undefined, pairs: wanted ? 'first' : 'none', keepsLeft: !wanted };
  const definitions = [
    ...columnsOf(tested).map(passedOn),
    { column: mark, expr: build.constant(UINT8, Number(wanted)) },
  ];
  const input: Step = { kind: 'project', input: tested, definitions };
  const rest = conjuncts.filter((condition) => condition !== test);
  return rest.length === 0 ? input : { ...filter, input, condition: build.conjunction(rest) };
}

/** A filter on whether a subquery has a match becomes a semi join or an anti join, which drops the rows itself. */
export const markJoinConversion: Rule = {
  name: 'mark-join conversion',
  setting: 'query_plan_convert_mark_joins',
  apply: (root, build) =>
    transformUp(root, (step) =>
      step.kind === 'filter' && step.input.kind === 'join' ? convert(step, step.input, build) : step,
    ),
};
