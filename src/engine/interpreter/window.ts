import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { partitionKeys, type Window, type WindowCall } from '../../compiler/plan/window.ts';
import type { AggregateBinding } from '../../functions/aggregate-definition.ts';
import type { Standing } from '../../functions/windows/definition.ts';
import { rowOffset } from '../../runtime/kernels/frames.ts';
import { usesBigInt } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { BATCH, type Batches } from './batches.ts';
import { standings } from './frames.ts';
import { keyOrder, sortedRows } from './sort.ts';

/** Gives a call's result on each row of a partition in turn. */
type Calculator = (at: Standing<number>) => Value | Promise<Value>;

/** A result may be part of a state that goes on changing. */
const copied = (value: Value): Value => (Array.isArray(value) ? value.map(copied) : value);

/** Keeps its state while the frame only grows, and starts again when the frame's start moves. */
function aggregator(binding: AggregateBinding, argsAt: (row: number) => Row, execution: Execution): Calculator {
  let [first, end, state] = [-1, -1, binding.create()];
  let result: Value = null;
  return async ({ frameFirst, frameEnd }) => {
    if (frameFirst === first && frameEnd === end) return result;
    if (frameFirst !== first) [first, end, state] = [frameFirst, frameFirst, binding.create()];
    for (; end < frameEnd; end++) {
      state = binding.add(state, argsAt(end));
      if (end % BATCH === 0) await execution.breathe();
    }
    result = copied(binding.result(state));
    return result;
  };
}

function calculator({ function: called }: WindowCall, argsAt: (row: number) => Row, execution: Execution): Calculator {
  switch (called.kind) {
    case 'aggregate':
      return aggregator(called.binding, argsAt, execution);
    case 'ranking':
      return (at) => (usesBigInt(called.type) ? BigInt(called.run(at)) : called.run(at));
    case 'navigation':
      return (at) => {
        const [, offset, fallback] = argsAt(at.row);
        const { origin, direction, leastOffset } = called;
        const other = at[origin] + direction * (rowOffset(offset as number | bigint, leastOffset) - leastOffset);
        return other >= at.frameFirst && other < at.frameEnd ? argsAt(other)[0] : fallback;
      };
  }
}

export async function* window(step: Window, input: Batches, execution: Execution): Batches {
  const partitionBy = partitionKeys(step);
  const sorted = await sortedRows({ input: step.input, keys: [...partitionBy, ...step.orderBy] }, input, execution);
  const comparePartitions = keyOrder(partitionBy);
  const compareOrder = keyOrder(step.orderBy);
  const argsOf = step.calls.map(({ args }) => evaluators(columnsOf(step.input), args));

  let rows: Row[] = [];
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    const keys: Row[] = [];
    for (; end < sorted.length && comparePartitions(sorted[first].keys, sorted[end].keys) === 0; end++) {
      if (keys.push(sorted[end].keys.slice(partitionBy.length)) % BATCH === 0) await execution.breathe();
    }
    const calls = step.calls.map((call, i) => ({
      standingOf: standings(keys, step.orderBy, compareOrder, call.frame),
      calculate: calculator(call, (row) => argsOf[i].map((arg) => arg(sorted[first + row].row)), execution),
    }));
    for (let row = 0; row < keys.length; row++) {
      const values = [...sorted[first + row].row];
      for (const { standingOf, calculate } of calls) values.push(await calculate(standingOf(row)));
      await execution.breathe();
      if (rows.push(values) < BATCH) continue;
      yield rows;
      rows = [];
    }
  }
  yield rows;
}
