import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import type { Fill } from '../../compiler/plan/fill.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { GapFiller, type Move } from '../../runtime/kernels/gap-filler.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { BATCH, type Batches } from './batches.ts';

export async function* fill(step: Fill, input: Batches, execution: Execution): Batches {
  const columns = columnsOf(step);
  const ordered = [...step.prefix, ...step.keys];
  const [isEnd, ...orderedValues] = evaluators(columns, [step.sentinel, ...ordered]);
  const blanks = step.prefix.map(({ type }) => defaultValue(type));
  const moves = step.moves.map(({ binding }) => binding.run as Move);
  const filler = new GapFiller(blanks, step.axes, moves, step.limit ?? Infinity, Infinity);

  /** For each column, its value in an added row, given the row before. */
  const added = columns.map((column): ((previous: Row) => Value) => {
    const position = ordered.indexOf(column);
    if (position >= 0) return () => filler.values[position];
    const interpolation = step.interpolations.find((one) => one.column === column);
    return interpolation ? evaluators(columns, [interpolation.expr])[0] : () => defaultValue(column.type);
  });

  let previous: Row = columns.map(({ type }) => defaultValue(type));
  for await (const given of input) {
    let rows: Row[] = [];
    for (const row of given) {
      filler.approach(isEnd(row) ? undefined : orderedValues.map((value) => value(row)));
      while (filler.next()) {
        previous = added.map((value) => value(previous));
        if (rows.push(previous) < BATCH) continue;
        yield rows;
        rows = [];
        await execution.breathe();
      }
      if (!isEnd(row)) rows.push(row);
      previous = row;
    }
    yield rows;
  }
}
