import { statisticsOf } from '../plan/statistics.ts';
import { type LimitBy, passedOn, type Step } from '../plan/step.ts';
import { columnsOf, mapInputs, stepsIn } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Past this many rows ClickHouse, too, gives distinct rows in no order. */
const MANY_ROWS = 500_000;

function isLargeDistinct(step: LimitBy): boolean {
  const columns = columnsOf(step);
  const isDistinct =
    step.count === 1 &&
    step.offset === 0 &&
    step.keys.length === columns.length &&
    columns.every((column) => step.keys.includes(column) && column.constant === undefined);
  const mayBeOrdered = stepsIn(step).some(({ kind }) => kind === 'sort' || kind === 'window');
  return isDistinct && !mayBeOrdered && statisticsOf(step.input).rows > MANY_ROWS;
}

/** `stops` says that a limit above may end the step early. */
function convert(step: Step, stops: boolean): Step {
  const readsAll = step.kind === 'aggregate' || step.kind === 'sort' || step.kind === 'window';
  const converted = mapInputs(step, (input) => convert(input, step.kind === 'limit' || (stops && !readsAll)));
  if (converted.kind !== 'limitBy' || stops || !isLargeDistinct(converted)) return converted;
  return { kind: 'aggregate', input: converted.input, keys: columnsOf(converted).map(passedOn), aggregates: [] };
}

/** Turns a DISTINCT of many rows into an aggregation, which merges in parallel and can spill. */
export const distinctGrouping: Rule = {
  name: 'distinct grouping',
  setting: 'query_plan_group_distinct',
  apply: (root) => convert(root, false),
};
