/**
 * Each lane aggregates into a table of its own, and the next pipeline merges the tables a share at a
 * time. An aggregate of distinct values first groups by the keys and its arguments, in a second table.
 */
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Aggregate, AggregateCall } from '../../compiler/plan/step.ts';
import { js, TRUE } from '../../fragments/code.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { InlineAggregate, Selection, StatePlan } from '../../functions/aggregate-definition.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import { chooseGrouping } from '../grouping/choose-grouping.ts';
import { type Grouping, type GroupStates, NO_STATES } from '../grouping/grouping.ts';
import { type ObjectState, objectState } from '../grouping/object-state.ts';
import { Row } from '../row.ts';
import { emitLoop, type Source } from '../source.ts';
import { whenProduced } from './stream.ts';

interface PlannedCall {
  readonly state: InlineAggregate | ObjectState;
  readonly args: readonly Operand[];
  /** Set if the state takes each of these once, by way of a second table. */
  readonly distinct?: Selection;
}

function planCall(row: Row, call: AggregateCall, args: readonly Operand[], plan: StatePlan): PlannedCall {
  const { binding } = call.function;
  if (binding.orderSensitive && row.pipeline.ordered) row.pipeline.serial = true;
  if (binding.rounds && row.pipeline.ordered) row.pipeline.rounds = true;
  if (!row.pipeline.techniques.compile_inline_aggregates)
    return { state: objectState(plan.layout, call.function), args };
  const distinct = binding.overDistinct?.select(row.g, args);
  const overDistinct = distinct && binding.overDistinct?.inner.inline?.(plan, distinct.args);
  if (overDistinct) return { state: overDistinct, args, distinct };
  return { state: binding.inline?.(plan, args) ?? objectState(plan.layout, call.function), args };
}

function statesOf(calls: readonly PlannedCall[]): GroupStates {
  const objects = calls.flatMap(({ state }) => ('freeze' in state ? [state] : []));
  return {
    // With a second table, no one state is reached by every pipeline that fills the first.
    presence: calls.some(({ distinct }) => distinct)
      ? undefined
      : calls.find(({ state }) => state.presence)?.state.presence,
    freeze:
      objects.length === 0
        ? undefined
        : (g, place) => {
            for (const state of objects) state.freeze(g, place);
          },
    merge(g, into, from) {
      for (const { state } of calls) state.merge(g, into, from);
    },
  };
}

function gather(generator: Generator, step: Aggregate, row: Row) {
  const { g, pipeline } = row;
  pipeline.begin(describeStep(step));
  const { most, likely } = generator.estimate(step.input);
  const keys = step.keys.map(({ expr }) => evaluate(row, expr));
  const grouping = chooseGrouping(keys, step.aggregates.length, likely, generator.options);
  const plan = { g, layout: grouping.layout, maxRows: most };
  const calls = step.aggregates.map((call) =>
    planCall(
      row,
      call,
      call.args.map((arg) => evaluate(row, arg)),
      plan,
    ),
  );
  grouping.hold(statesOf(calls));

  // A second table that takes every row finds every group, so the first needs only rows for its own states.
  const direct = calls.filter(({ distinct }) => !distinct);
  if (direct.length > 0 || !calls.some(({ distinct }) => distinct?.when === TRUE)) {
    const place = grouping.find(pipeline, keys);
    for (const { state, args } of direct) state.add(g, place, args);
  }
  const secondTables = calls.flatMap(({ state, distinct }) => {
    if (!distinct) return [];
    const values = chooseGrouping([...keys, ...distinct.args], 0, likely, generator.options);
    values.hold(NO_STATES);
    const scope = g.branch();
    g.within(scope, () => values.find(pipeline, [...keys, ...distinct.args]));
    g.nest([js`if (${distinct.when}) {`, scope]);
    return [{ state, values, argumentCount: distinct.args.length }];
  });
  return { grouping, calls, secondTables };
}

/** The pipeline that gives a state each of its distinct values. */
function addDistinctValues(
  generator: Generator,
  values: Grouping,
  into: Grouping,
  state: InlineAggregate,
  keyCount: number,
  argumentCount: number,
): void {
  const { pipeline, holdsRow, at } = values.merged(generator.module);
  pipeline.steps.push('Merge distinct values');
  pipeline.begin('PartialAggregate');
  let operands: Operand[] = [];
  const rowAt: Source['rowAt'] = (position) => {
    const { key } = at(position);
    operands = Array.from({ length: keyCount + argumentCount }, (_, i) => key(i));
    return new Row(pipeline, []);
  };
  emitLoop({ pipeline, holdsRow, rowAt }, [], () => {
    state.add(pipeline.g, into.find(pipeline, operands.slice(0, keyCount)), operands.slice(keyCount));
  });
}

export function aggregateSource(generator: Generator, step: Aggregate): Source {
  const { grouping, calls, secondTables } = whenProduced(
    (consume) => generator.produce(step.input, consume),
    (row) => gather(generator, step, row),
  );
  for (const { state, values, argumentCount } of secondTables) {
    addDistinctValues(generator, values, grouping, state, step.keys.length, argumentCount);
  }
  const { pipeline, holdsRow, at } = grouping.merged(generator.module);
  pipeline.begin('MergeAggregates');
  return {
    pipeline,
    holdsRow,
    rowAt(position) {
      const { place, key } = at(position);
      return new Row(pipeline, [
        ...step.keys.map(({ column }, i) => [column, () => key(i)] as const),
        ...step.aggregates.map(({ column }, i) => [column, () => calls[i].state.result(pipeline.g, place)] as const),
      ]);
    },
  };
}
