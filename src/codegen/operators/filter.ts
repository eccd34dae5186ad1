import { conjunctsOf } from '../../compiler/plan/expression.ts';
import type { Filter } from '../../compiler/plan/step.ts';
import { js, not } from '../../fragments/code.ts';
import { evaluateTest } from '../expression.ts';
import type { Generator } from '../generator.ts';
import type { Consumer } from '../row.ts';
import type { EarlyFilter } from '../source.ts';

/** A filter in the middle of a pipeline. One at its start becomes selection vectors instead. */
export function produceFilter(
  generator: Generator,
  step: Filter,
  consume: Consumer,
  early: readonly EarlyFilter[],
): void {
  const each: Consumer = (row) => {
    const { g } = row;
    const label = g.name('filter');
    g.block(js`${label}:`, () => {
      for (const condition of conjunctsOf(step.condition))
        g.line(js`if (${not(evaluateTest(row, condition))}) break ${label};`);
      consume(row);
    });
  };
  generator.produce(step.input, each, early);
}
