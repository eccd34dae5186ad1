import { describeExpression } from '../compiler/plan/explain.ts';
import type { Column, Expr } from '../compiler/plan/expression.ts';
import { type Code, js, not } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import { evaluate, evaluateTest } from './expression.ts';
import type { Pipeline } from './module.ts';
import { type RangeTest, rangeTestsOf, type StoredColumn } from './range-tests.ts';
import type { Batch, Consumer, Row } from './row.ts';

/** The start of a pipeline: rows that can be read by position. */
export interface Source {
  readonly pipeline: Pipeline;
  rowAt(position: Code): Row;
  /** For rows that come from the morsel's columns. */
  readonly stored?: (column: Column) => StoredColumn | undefined;
  /** Emits what happens between the filters and the loop over the rows that they leave. */
  readonly afterFilters?: (selected: Code, count: Code) => void;
  /** Emits the test of whether a position holds a row, if some do not. */
  readonly holdsRow?: (position: Code) => Code;
}

/** A test that rows would fail later anyway, as a join's probe. It cannot itself fail. */
export interface EarlyFilter {
  readonly exprs: readonly Expr[];
  test(g: Emitter, values: readonly Operand[]): Code;
}

/** One loop that narrows the selection. */
interface Test {
  readonly note: string;
  emit(position: Code): Code;
}

/** Each loop computes anew what its condition shares with the others, so conditions past this many have one loop together. */
const MOST_LOOPS = 8;

/** Gives the number of rows that pass. */
function emitRangeTests(g: Emitter, selector: Code, tests: readonly RangeTest[]): Code {
  g.line(js`${selector}.begin(from, to);`);
  for (const { array, min, max, outside } of tests)
    g.line(js`${selector}.narrow(${array}, ${g.bind(min)}, ${g.bind(max)}, ${g.bind(Number(outside))});`);
  return g.const('count', js`${selector}.finish() | 0`);
}

/**
 * Emits a batch's loops. Tests of ranges go first, in vector instructions. Each other condition narrows a selection vector without branching, and the
 * consumer's loop then visits what is left.
 */
export function emitLoop(
  { pipeline, rowAt, holdsRow, stored, afterFilters }: Source,
  given: readonly Expr[],
  consume: Consumer,
  early: readonly EarlyFilter[] = [],
): void {
  const { g } = pipeline;
  const tested = pipeline.techniques.compile_vector_filters ? stored : undefined;
  const ranges = given.map((condition) => tested && rangeTestsOf(condition, tested));
  const conditions = given.filter((_, i) => !ranges[i]);
  // Conditions that cost little go first, unless they could fail on a row that an earlier one keeps from them.
  const isCheap = ({ traits }: Expr) => !traits.costly && !traits.canThrow;
  const testOf = (condition: Expr): Test => ({
    note: `Filter: ${describeExpression(condition)}`,
    emit: (position) => evaluateTest(rowAt(position), condition),
  });
  const earlyTestOf = ({ exprs, test }: EarlyFilter): Test => ({
    note: `Filter by the keys of a later join: ${exprs.map(describeExpression).join(', ')}`,
    emit(position) {
      const row = rowAt(position);
      return test(
        g,
        exprs.map((expr) => evaluate(row, expr)),
      );
    },
  });
  const jointTestOf = (rest: readonly Expr[]): Test => ({
    note: `Filter: ${rest.length} more conditions`,
    emit(position) {
      const [row, label, passes] = [rowAt(position), g.name('filter'), g.let('passes', js`false`)];
      g.block(js`${label}:`, () => {
        for (const condition of rest) g.line(js`if (${not(evaluateTest(row, condition))}) break ${label};`);
        g.line(js`${passes} = true;`);
      });
      return passes;
    },
  });
  const testsOf = (some: readonly Expr[]): Test[] =>
    some.length > MOST_LOOPS
      ? [...some.slice(0, MOST_LOOPS - 1).map(testOf), jointTestOf(some.slice(MOST_LOOPS - 1))]
      : some.map(testOf);
  const tests = [
    ...(holdsRow ? [{ note: 'The positions that hold a row', emit: holdsRow }] : []),
    ...testsOf(conditions.filter(isCheap)),
    ...early.map(earlyTestOf),
    ...testsOf(conditions.filter((condition) => !isCheap(condition))),
  ];

  let forEachRow = (emit: (position: Code) => void) => g.for(js`from`, js`to`, emit);
  const visiting = (selected: Code, count: Code) => (emit: (position: Code) => void) =>
    g.for(js`0`, count, (i) => emit(g.const('row', js`${selected}[${i}]`)));
  let selected = js``;
  if (conditions.length < given.length) {
    for (const condition of given.filter((_, i) => ranges[i]))
      g.note(`${testOf(condition).note}, in vector instructions`);
    const selector = g.hoist('selector', pipeline.link({ kind: 'selector' }));
    selected = g.hoist('selected', js`${selector}.positions`);
    forEachRow = visiting(
      selected,
      emitRangeTests(
        g,
        selector,
        ranges.flatMap((range) => range ?? []),
      ),
    );
  } else if (tests.length > 0) selected = g.keep('selected', () => js`memory.allocate(Int32Array, ${BATCH_ROWS})`);
  for (const [i, { note, emit }] of tests.entries()) {
    g.note(note);
    const count = g.let('count', js`0`);
    forEachRow((position) => {
      const passes = emit(position);
      g.line(js`${selected}[${count}] = ${position};`);
      g.line(js`${count} += +${passes};`);
    });
    forEachRow = visiting(selected, count);
    if (i === tests.length - 1) afterFilters?.(selected, count);
  }
  const before = g.here();
  const placeOf = (position: Code) => js`(${position} - from)`;
  const ahead: Batch['ahead'] = (emit) =>
    g.within(before, () => forEachRow((position) => emit(rowAt(position), placeOf(position))));
  forEachRow((position) => consume(Object.assign(rowAt(position), { batch: { at: placeOf(position), ahead } })));
}
