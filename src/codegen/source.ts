import type { Expr } from '../compiler/plan/expression.ts';
import { type Code, js } from '../fragments/code.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import { evaluateTest } from './expression.ts';
import type { Pipeline } from './module.ts';
import type { Consumer, Row } from './row.ts';

/** The start of a pipeline: rows that can be read by position. */
export interface Source {
  readonly pipeline: Pipeline;
  rowAt(position: Code): Row;
  /** Emits the test of whether a position holds a row, if some do not. */
  readonly holdsRow?: (position: Code) => Code;
}

/** Conditions that cost little go first, unless they could fail on a row that an earlier one keeps from them. */
function cheapFirst(conditions: readonly Expr[]): Expr[] {
  const cheap = ({ traits }: Expr) => !traits.costly && !traits.canThrow;
  return [...conditions.filter(cheap), ...conditions.filter((condition) => !cheap(condition))];
}

/**
 * Emits a batch's loops. Each condition narrows a selection vector without branching, and the
 * consumer's loop then visits what is left.
 */
export function emitLoop({ pipeline, rowAt, holdsRow }: Source, conditions: readonly Expr[], consume: Consumer): void {
  const { g } = pipeline;
  const tests = cheapFirst(conditions).map((condition) => (position: Code) => evaluateTest(rowAt(position), condition));
  if (holdsRow) tests.unshift(holdsRow);

  let forEachRow = (emit: (position: Code) => void) => g.for(js`from`, js`to`, emit);
  const selected = tests.length > 0 ? g.keep('selected', () => js`memory.allocate(Int32Array, ${BATCH_ROWS})`) : js``;
  for (const test of tests) {
    const count = g.let('count', js`0`);
    forEachRow((position) => {
      const passes = test(position);
      g.line(js`${selected}[${count}] = ${position};`);
      g.line(js`${count} += +${passes};`);
    });
    forEachRow = (emit) => g.for(js`0`, count, (i) => emit(g.const('row', js`${selected}[${i}]`)));
  }
  forEachRow((position) => consume(rowAt(position)));
}
