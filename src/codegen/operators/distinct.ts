import type { Distinct } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { MORSEL_ROWS } from '../../runtime/pipeline.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import { HashedGrouping } from '../grouping/hashed.ts';
import type { Consumer } from '../row.ts';
import { emitLoop } from '../source.ts';
import { collect, streamSource } from './stream.ts';

/** Passes on the rows whose keys this lane has not seen. */
function firstInLane(step: Distinct, consume: Consumer): Consumer {
  return (row) => {
    const keys = step.keys.map((key) => evaluate(row, key));
    new HashedGrouping(keys).whenNew(row.pipeline, keys, () => consume(row));
  };
}

/** One lane must see every row to know which is first. On a large input, all lanes thin the rows out before it does. */
export function produceDistinct(generator: Generator, step: Distinct, consume: Consumer): void {
  const alone = firstInLane(step, (row) => {
    row.pipeline.serial = true;
    consume(row);
  });
  if (generator.estimate(step.input).most <= MORSEL_ROWS) {
    generator.produce(step.input, alone);
    return;
  }
  const thinned = collect(
    (next) => generator.produce(step.input, firstInLane(step, next)),
    columnsOf(step),
    step.limit,
  );
  emitLoop(streamSource(generator, thinned, step), [], alone);
}
