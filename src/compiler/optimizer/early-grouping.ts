import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { distinctValues, statisticsOf } from '../plan/statistics.ts';
import type { Aggregate, Step, Union } from '../plan/step.ts';
import { columnsOf, mapExpressions, transformUp } from '../plan/structure.ts';
import { canRegroup, regrouped } from './regrouping.ts';
import type { Rule } from './rule.ts';

/** Fewer rows do not repay a second aggregation. */
const MANY_ROWS = 100_000;
/** With fewer values than this, a table of a string's results stays in the cache and does as well. */
const MANY_VALUES = 100_000;
/** The first aggregation must leave at most one row of this many. */
const REDUCTION = 8;

function reduces(sources: readonly Column[], input: Step, reduction = REDUCTION): boolean {
  const known = statisticsOf(input);
  return sources.reduce((groups, source) => groups * distinctValues(source, known), reduction) <= known.rows;
}

function repaysCostlyKeys({ keys, input }: Aggregate, sources: readonly Column[]): boolean {
  if (sources.length === 0 || !keys.some(({ expr }) => expr.traits.costly)) return false;
  if (sources.length > 1 || sources[0].type.kind !== 'String') return reduces(sources, input);
  // The function then also runs in the dictionary's order.
  const known = statisticsOf(input).columns.get(sources[0]);
  return known !== undefined && known.distinct >= MANY_VALUES && known.distinct * 2 <= known.tableRows;
}

/** The same aggregation of each branch, so that only its groups pass through the union. */
function inEachBranch(first: Aggregate, union: Union, build: ExpressionBuilder): Step {
  const renamed = <Item extends { readonly column: Column }>(item: Item): Item => ({
    ...item,
    column: build.column(item.column.name, item.column.type),
  });
  const inputs = union.inputs.map((input) => {
    const own = build.substituter(new Map<Expr, Expr>(union.columns.map((column, i) => [column, columnsOf(input)[i]])));
    return mapExpressions(
      { ...first, input, keys: first.keys.map(renamed), aggregates: first.aggregates.map(renamed) },
      own,
    );
  });
  return { kind: 'union', inputs, columns: columnsOf(first) };
}

function groupedEarly(step: Aggregate, build: ExpressionBuilder): Step {
  const { input } = step;
  const sources = [...new Set(step.keys.flatMap(({ expr }) => columnsIn(expr)))];
  // Floats that group together, as 0 and -0 may, can still give different keys.
  if (statisticsOf(input).rows < MANY_ROWS || !canRegroup(step) || sources.some(({ type }) => /Float/.test(type.name)))
    return step;
  if (input.kind === 'union') {
    const positions = sources.map((source) => input.columns.indexOf(source));
    const helps = input.inputs.some((branch) =>
      reduces(
        positions.map((at) => columnsOf(branch)[at]),
        branch,
      ),
    );
    return helps ? regrouped(step, sources, build, (first) => inEachBranch(first, input, build)) : step;
  }
  if (input.kind === 'arrayJoin' && input.arrays.every(({ expr }) => expr.constant !== undefined)) {
    const isJoined = (column: Column) => input.arrays.some((array) => array.column === column);
    if (step.aggregates.some(({ args }) => args.flatMap(columnsIn).some(isJoined))) return step;
    const below = sources.filter((source) => !isJoined(source));
    return regrouped(step, below, build, (first) => ({ ...input, input: { ...first, input: input.input } }));
  }
  return repaysCostlyKeys(step, sources) ? regrouped(step, sources, build, (first) => first) : step;
}

/** Groups by the columns that keys are made of before a costly function of them, a union, or the repeats of grouping sets. */
export const earlyGrouping: Rule = {
  name: 'early grouping',
  setting: 'query_plan_group_early',
  apply: (root, build) => transformUp(root, (step) => (step.kind === 'aggregate' ? groupedEarly(step, build) : step)),
};
