/** Aggregates whose state is a few doubles, the cells, which formulas update. The first cell counts the rows. */
import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { fromBoxed } from '../../fragments/forms.ts';
import type { Place } from '../../fragments/record.ts';
import { type DataType, FLOAT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, aggregate } from '../aggregate-definition.ts';
import { doubleReader, emitDouble, type Numeric } from '../arithmetic/numeric.ts';
import type { Argument } from '../definition.ts';
import { type Emission, Formula, fixed, ifLess, inputsFrom } from './formula.ts';

export type Cells = readonly Formula[];

export interface Recurrence {
  /** How many cells there are. All start at zero. */
  readonly size: number;
  add(cells: Cells, args: Cells): Cells;
  /** Neither side is empty. */
  merge(cells: Cells, others: Cells): Cells;
}

/** A number, or arrays and tuples of them. */
export type Outcome = Formula | readonly Outcome[];

/** A larger state would make for too much code. */
const MOST_INLINE_CELLS = 128;

/** The count of rows, and then the total of each term. */
export function totals(argumentCount: number, termsOf: (args: Cells) => Cells): Recurrence {
  const merge = (cells: Cells, others: Cells) => cells.map((cell, i) => cell.plus(others[i]));
  return {
    size: 1 + termsOf(inputsFrom(0, argumentCount)).length,
    add: (cells, args) => merge(cells, [fixed(1), ...termsOf(args)]),
    merge,
  };
}

/** For a state that a row changes as merging would. Neither function sees the count. */
export function folding(
  size: number,
  ofRow: (args: Cells) => Cells,
  join: (cells: Cells, later: Cells) => Cells,
): Recurrence {
  return {
    size: size + 1,
    add([count, ...cells], args) {
      const row = ofRow(args);
      return [count.plus(1), ...join(cells, row).map((joined, i) => ifLess(count, 1, row[i], joined))];
    },
    merge: ([count, ...cells], [added, ...others]) => [count.plus(added), ...join(cells, others)],
  };
}

/** The plain implementation, but for the result. */
function plainRecurrence(
  { size, add, merge }: Recurrence,
  args: readonly Argument[],
): Omit<AggregateBinding<number[]>, 'type' | 'result'> {
  const cells = inputsFrom(0, size);
  const [added, merged] = [add(cells, inputsFrom(size, args.length)), merge(cells, inputsFrom(size, size))];
  const readers = args.map(({ type }) => doubleReader(type));
  const runAll = (formulas: Cells, inputs: readonly number[]) => formulas.map(({ run }) => run(inputs));
  return {
    rounds: true,
    create: () => cells.map(() => 0),
    add: (state, values) => runAll(added, [...state, ...readers.map((read, i) => read(values[i] as Numeric))]),
    merge(state, other) {
      if (state[0] === 0 || other[0] === 0) return state[0] === 0 ? other : state;
      return runAll(merged, [...state, ...other]);
    },
  };
}

const runOutcome = (outcome: Outcome, cells: readonly number[]): Value =>
  outcome instanceof Formula ? outcome.run(cells) : outcome.map((part) => runOutcome(part, cells));

const emitOutcome = (outcome: Outcome, emission: Emission): Code =>
  outcome instanceof Formula
    ? outcome.emit(emission)
    : js`[${join(outcome.map((part) => emitOutcome(part, emission)))}]`;

export function bindRecurrence(
  recurrence: Recurrence,
  args: readonly Argument[],
  finish: (cells: Cells) => Outcome,
  type: DataType = FLOAT64,
): AggregateBinding {
  const { size, add, merge } = recurrence;
  const cells = inputsFrom(0, size);
  const outcome = finish(cells);
  return aggregate<number[]>({
    ...plainRecurrence(recurrence, args),
    type,
    result: (state) => runOutcome(outcome, state),
    inline({ layout }) {
      if (size > MOST_INLINE_CELLS) return undefined;
      const fields = cells.map(() => layout.add('double'));
      const load = (g: Emitter, state: Place) => fields.map((field) => g.copy('cell', state.at(field)));
      const update = (g: Emitter, state: Place, formulas: Cells, further: readonly Code[]) => {
        const emission = { g, inputs: [...load(g, state), ...further], known: new Map() };
        for (const [i, formula] of formulas.entries()) g.line(js`${state.at(fields[i])} = ${formula.emit(emission)};`);
      };
      const [count] = fields;
      return {
        presence: count,
        add(g, state, operands) {
          const values = operands.map((operand) => emitDouble(g, operand));
          update(g, state, add(cells, inputsFrom(size, values.length)), values);
        },
        merge(g, into, from) {
          const others = inputsFrom(size, size);
          const by = (formulas: Cells) => () => update(g, into, formulas, load(g, from));
          g.if(js`${from.at(count)} !== 0`, () =>
            g.if(js`${into.at(count)} === 0`, by(others), by(merge(cells, others))),
          );
        },
        result: (g, state) => fromBoxed(g, type, emitOutcome(outcome, { g, inputs: load(g, state), known: new Map() })),
      };
    },
  });
}
