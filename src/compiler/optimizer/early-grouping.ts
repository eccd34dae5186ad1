import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { statisticsOf } from '../plan/statistics.ts';
import { type Aggregate, type AggregateCall, passedOn, type Step } from '../plan/step.ts';
import { transformUp } from '../plan/structure.ts';
import { Calls, isPlainInteger } from './calls.ts';
import type { Rule } from './rule.ts';

/** With fewer values than this, a table of the keys' results stays in the cache and does as well. */
const MANY_VALUES = 100_000;

/** The one column that costly keys are made of, if its values are many but repeat. */
function sourceOfKeys({ keys, input }: Aggregate): Column | undefined {
  const exprs = keys.map(({ expr }) => expr);
  const [column, ...others] = new Set(exprs.flatMap(columnsIn));
  if (!column || others.length > 0 || column.type.kind !== 'String' || !exprs.some(({ traits }) => traits.costly))
    return undefined;
  const known = statisticsOf(input).columns.get(column);
  return known && known.distinct >= MANY_VALUES && known.distinct * 2 <= known.tableRows ? column : undefined;
}

function isDivisible({ function: { signature }, args }: AggregateCall): boolean {
  if (signature.name === 'count') return args.length === 0;
  return /^(min|max)$/.test(signature.name)
    ? !/Float/.test(args[0].type.name)
    : /^(sum|avg)$/.test(signature.name) && isPlainInteger(args[0]);
}

function groupedEarly(step: Aggregate, build: ExpressionBuilder): Step {
  const exprs = [...step.keys.map(({ expr }) => expr), ...step.aggregates.flatMap(({ args }) => args)];
  const source =
    step.aggregates.every(isDivisible) && !exprs.some(({ traits }) => traits.nondeterministic)
      ? sourceOfKeys(step)
      : undefined;
  if (!source) return step;
  const value = build.column(source.name, source.type);
  const onValue = build.substituter(new Map<Expr, Expr>([[source, value]]));
  const [inner, outer] = [new Calls([], build, false), new Calls([], build, false)];
  const rows = () => inner.column('count', []);
  const result = (name: string, arg: Expr): Expr => {
    if (name === 'count') return outer.column('sum', [rows()]);
    if (name === 'avg') return build.call('divide', [result('sum', arg), result('count', arg)]);
    if (!columnsIn(arg).every((column) => column === source)) return outer.column(name, [inner.column(name, [arg])]);
    return outer.column(name, [name === 'sum' ? build.call('multiply', [onValue(arg), rows()]) : onValue(arg)]);
  };
  const results = step.aggregates.map(({ column, function: { signature }, args }) => ({
    column,
    expr: build.cast(result(signature.name, args[0]), column.type),
  }));
  const byValue: Step = {
    kind: 'aggregate',
    input: step.input,
    keys: [{ column: value, expr: source }],
    aggregates: inner.all,
  };
  const keys = step.keys.map(({ column, expr }) => ({ column, expr: onValue(expr) }));
  return {
    kind: 'project',
    input: { kind: 'aggregate', input: byValue, keys, aggregates: outer.all },
    definitions: [...keys.map(({ column }) => passedOn(column)), ...results],
  };
}

/** Groups by a string before grouping by a costly function of it, which then runs once a value, in the dictionary's order. */
export const earlyGrouping: Rule = {
  name: 'early grouping',
  setting: 'query_plan_group_early',
  apply: (root, build) => transformUp(root, (step) => (step.kind === 'aggregate' ? groupedEarly(step, build) : step)),
};
