import type { Expr } from '../compiler/plan/expression.ts';
import { type Code, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import { evaluate, evaluateTest } from './expression.ts';
import type { Pipeline } from './module.ts';
import type { Consumer, Row } from './row.ts';

/** The start of a pipeline: rows that can be read by position. */
export interface Source {
  readonly pipeline: Pipeline;
  rowAt(position: Code): Row;
  /** Emits the test of whether a position holds a row, if some do not. */
  readonly holdsRow?: (position: Code) => Code;
}

/** A test that rows would fail later anyway, as a join's probe. It cannot itself fail. */
export interface EarlyFilter {
  readonly exprs: readonly Expr[];
  test(g: Emitter, values: readonly Operand[]): Code;
}

/**
 * Emits a batch's loops. Each condition narrows a selection vector without branching, and the
 * consumer's loop then visits what is left.
 */
export function emitLoop(
  { pipeline, rowAt, holdsRow }: Source,
  conditions: readonly Expr[],
  consume: Consumer,
  early: readonly EarlyFilter[] = [],
): void {
  const { g } = pipeline;
  // Conditions that cost little go first, unless they could fail on a row that an earlier one keeps from them.
  const isCheap = ({ traits }: Expr) => !traits.costly && !traits.canThrow;
  const testOf = (condition: Expr) => (position: Code) => evaluateTest(rowAt(position), condition);
  const tests = [
    ...(holdsRow ? [holdsRow] : []),
    ...conditions.filter(isCheap).map(testOf),
    ...early.map(({ exprs, test }) => (position: Code) => {
      const row = rowAt(position);
      return test(
        g,
        exprs.map((expr) => evaluate(row, expr)),
      );
    }),
    ...conditions.filter((condition) => !isCheap(condition)).map(testOf),
  ];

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
