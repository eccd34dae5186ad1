import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { distinctKeys, statisticsOf } from '../plan/statistics.ts';
import { type Filter, isInner, type Join, passedOn, type Scan, type Step } from '../plan/step.ts';
import { columnsOf, transformUp } from '../plan/structure.ts';
import { isMovable } from './join-ordering.ts';
import type { Rule } from './rule.ts';

/** A semi join is worth doing on more rows if it keeps less than this share of the keys. */
const MOST_KEPT = 0.5;
/** And reading a table a second time, if its filter keeps less than this share of it. */
const MOST_COPIED = 0.1;
/** Fewer rows than this are grouped sooner than they could be filtered. */
const MANY_ROWS = 50_000;

const isSemi = (step: Join): boolean =>
  step.pairs === 'first' &&
  !step.keepsLeft &&
  step.keepsRight === 'none' &&
  step.testsOnly === true &&
  !step.mark &&
  !step.condition &&
  !step.asof;

const has = (step: Step, exprs: readonly Expr[]): boolean =>
  exprs.flatMap(columnsIn).every((column) => columnsOf(step).includes(column));

/** Moves a semi join below inner joins, to the input that has its keys. */
function sunk(semi: Join): Step {
  const { left, right } = semi;
  const keys = semi.keys.map((key) => key.left);
  if (left.kind !== 'join' || !isInner(left) || !isMovable(left) || !isMovable(semi)) return semi;
  const side = has(left.left, keys) ? 'left' : 'right';
  const isSelective = statisticsOf(right).rows < distinctKeys(keys, statisticsOf(left)) * MOST_KEPT;
  const looksUpFewer = statisticsOf(left[side]).rows <= statisticsOf(left).rows && statisticsOf(left).rows >= MANY_ROWS;
  return has(left[side], keys) && (isSelective || looksUpFewer)
    ? { ...left, [side]: sunk({ ...semi, left: left[side] }) }
    : semi;
}

interface Origin {
  readonly filter: Filter;
  readonly scan: Scan;
  readonly column: Column;
}

/** The filtered scan that every value of a column comes from. */
function originOf(step: Step, column: Expr | undefined): Origin | undefined {
  if (column?.kind !== 'column' || !columnsOf(step).includes(column)) return undefined;
  if (step.kind === 'filter')
    return step.input.kind === 'scan' ? { filter: step, scan: step.input, column } : originOf(step.input, column);
  if (step.kind === 'project')
    return originOf(step.input, step.definitions.find((definition) => definition.column === column)?.expr);
  return step.kind === 'join' && isInner(step)
    ? (originOf(step.left, column) ?? originOf(step.right, column))
    : undefined;
}

/** The step, computing only the groups whose `value` passes `restrict`; undefined unless that follows from an aggregation's keys. */
function withFewerGroups(
  step: Step,
  value: Expr,
  build: ExpressionBuilder,
  restrict: (input: Step, value: Expr) => Step,
): Step | undefined {
  if ((step.kind !== 'aggregate' && step.kind !== 'project' && step.kind !== 'filter') || !isMovable(step))
    return undefined;
  const definitions =
    step.kind === 'filter' ? columnsOf(step).map(passedOn) : step.kind === 'project' ? step.definitions : step.keys;
  const meanings = new Map<Expr, Expr>(definitions.map(({ column, expr }) => [column, expr]));
  if (!columnsIn(value).every((column) => meanings.has(column))) return undefined;
  const below = build.substituter(meanings)(value);
  if (step.kind === 'aggregate') {
    return step.keys.length > 0 && statisticsOf(step.input).rows >= MANY_ROWS
      ? { ...step, input: restrict(step.input, below) }
      : undefined;
  }
  const input = withFewerGroups(step.input, below, build, restrict);
  return input && { ...step, input };
}

/** Has a join's aggregated input leave out the groups that no row of the other input could ask for. */
function withKeysPassed(join: Join, build: ExpressionBuilder): Step {
  for (const { left: key, right: grouped } of join.keepsRight === 'none' && isMovable(join) ? join.keys : []) {
    const origin = key.type.kind === 'Nullable' ? undefined : originOf(join.left, key);
    // Only a stored table is sure to give the same rows a second time.
    if (!origin?.scan.table.summary) continue;
    const { filter, scan } = origin;
    if (!isMovable(filter) || statisticsOf(filter).rows >= statisticsOf(scan).rows * MOST_COPIED) continue;
    const reads = scan.reads.map(({ column, field }) => ({ column: build.column(column.name, column.type), field }));
    const copied = build.substituter(new Map<Expr, Expr>(scan.reads.map(({ column }, i) => [column, reads[i].column])));
    const copy: Step = {
      kind: 'filter',
      input: { kind: 'scan', table: scan.table, reads },
      condition: copied(filter.condition),
    };
    const right = withFewerGroups(join.right, grouped, build, (input, own) => {
      return sunk({
        kind: 'join',
        left: input,
        right: copy,
        keys: [{ left: own, right: copied(origin.column) }],
        pairs: 'first',
        keepsLeft: false,
        keepsRight: 'none',
        testsOnly: true,
      });
    });
    if (right) return { ...join, right };
  }
  return join;
}

export const semiJoinPushDown: Rule = {
  name: 'semi-join push-down',
  setting: 'query_plan_push_down_semi_joins',
  apply: (root, build) =>
    transformUp(root, (step) =>
      step.kind !== 'join'
        ? step
        : isSemi(step) && step.left.kind === 'join'
          ? sunk(step)
          : withKeysPassed(step, build),
    ),
};
