/**
 * Float sums round differently in each order of addition. These add in ClickHouse's order, so that
 * on an input which it reads as one block the digits are the same.
 */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, numberOperand } from '../../fragments/forms.ts';
import type { Place } from '../../fragments/record.ts';
import { addStriped, STRIPED_SIZE, stripedTotal } from '../../runtime/kernels/striped-sum.ts';
import { FLOAT64 } from '../../runtime/types/data-type.ts';
import { aggregate } from '../aggregate-definition.ts';

/** For groups: one running total. */
export const RUNNING_SUM = aggregate<number>({
  type: FLOAT64,
  rounds: true,
  create: () => 0,
  add: (total, [x]) => total + (x as number),
  merge: (total, other) => total + other,
  result: (total) => total,
  inline({ layout }) {
    const total = layout.add('double');
    return {
      add: (g, state, [x]) => g.line(js`${state.at(total)} += ${asDouble(g, x)};`),
      merge: (g, into, from) => g.line(js`${into.at(total)} += ${from.at(total)};`),
      result: (g, state) => numberOperand(g, FLOAT64, state.at(total)),
    };
  },
});

function added(state: number[], value: number): number[] {
  addStriped(state, 0, value);
  return state;
}

/** For a whole input: sixteen totals that the rows take turns at, the skipped ones too. */
export const STRIPED_SUM = aggregate<number[]>({
  type: FLOAT64,
  rounds: true,
  create: () => Array.from({ length: STRIPED_SIZE }, () => 0),
  add: (state, [x]) => added(state, x as number),
  skip: (state) => added(state, 0),
  merge: (state, other) => added(state, stripedTotal(other, 0)),
  result: (state) => stripedTotal(state, 0),
  inline({ layout }) {
    const [{ offset }] = Array.from({ length: STRIPED_SIZE }, () => layout.add('double'));
    // Without groups a table has one record, so a field's offset is its place in the table.
    const cells = ({ owner }: Place) => js`${owner}.doubles, ${offset / 2}`;
    const add = (g: Emitter, state: Place, value: Code) =>
      g.line(js`${g.kernel('addStriped')}(${cells(state)}, ${value});`);
    const total = (g: Emitter, state: Place) => js`${g.kernel('stripedTotal')}(${cells(state)})`;
    return {
      add: (g, state, [x]) => add(g, state, asDouble(g, x)),
      skip: (g, state) => add(g, state, js`0`),
      merge: (g, into, from) => add(g, into, total(g, from)),
      result: (g, state) => numberOperand(g, FLOAT64, total(g, state)),
    };
  },
});
