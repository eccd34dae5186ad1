import type { LimitBy } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { js } from '../../fragments/code.ts';
import { MORSEL_ROWS } from '../../runtime/pipeline.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import { HashedGrouping } from '../grouping/hashed.ts';
import type { Consumer } from '../row.ts';
import { emitLoop } from '../source.ts';
import { collect, streamSource } from './stream.ts';

/** Passes on a row if, of those with its keys that this lane has seen, at least `skipped` and not all that count came before it. */
function amongFirst(step: LimitBy, skipped: number, consume: Consumer): Consumer {
  return (row) => {
    const { g, pipeline } = row;
    const keys = step.keys.map((key) => evaluate(row, key));
    const grouping = new HashedGrouping(keys);
    const end = step.offset + step.count;
    const seen = grouping.layout.add(end < 2 ** 31 ? 'word' : 'double');
    const counter = grouping.findInLane(pipeline, keys).at(seen);
    g.if(js`${counter} < ${g.bind(end)} && ${counter}++ >= ${g.bind(skipped)}`, () => consume(row));
  };
}

/** One lane must see every row to know which are first. On a large input, all lanes thin the rows out before it does. */
export function produceLimitBy(generator: Generator, step: LimitBy, consume: Consumer): void {
  const alone = amongFirst(step, step.offset, (row) => {
    row.pipeline.serial = true;
    consume(row);
  });
  if (generator.estimate(step.input).most <= MORSEL_ROWS) {
    generator.produce(step.input, alone);
    return;
  }
  const enough = step.offset === 0 ? step.limit : undefined;
  const thinned = collect((next) => generator.produce(step.input, amongFirst(step, 0, next)), columnsOf(step), enough);
  emitLoop(streamSource(generator, thinned, step), [], alone);
}
