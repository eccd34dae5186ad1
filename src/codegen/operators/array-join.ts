import type { ArrayJoin } from '../../compiler/plan/step.ts';
import { choose } from '../../fragments/choose.ts';
import { type Code, js } from '../../fragments/code.ts';
import { asList, constantOperand } from '../../fragments/forms.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import { emitPolledLoop } from '../polling.ts';
import type { Consumer } from '../row.ts';
import type { EarlyFilter } from '../source.ts';

export function produceArrayJoin(
  generator: Generator,
  step: ArrayJoin,
  consume: Consumer,
  early: readonly EarlyFilter[],
): void {
  const each: Consumer = (row) => {
    const { g, pipeline } = row;
    pipeline.expands = true;
    const lists = step.arrays.map(({ expr }) => asList(g, evaluate(row, expr)));
    const length = g.const('length', js`${lists[0].end} - ${lists[0].start}`);
    for (const { start, end } of lists.slice(1)) {
      g.line(js`if (${end} - ${start} !== ${length}) ${g.kernel('unequalArrays')}();`);
    }
    const elementAt = (index: number, position: Code) => {
      const { type } = step.arrays[index].column;
      const element = () => lists[index].element(g.const('at', js`${lists[index].start} + ${position}`));
      if (!step.left) return element();
      return choose(g, type, [{ test: () => js`${length} > 0`, value: element }], () =>
        constantOperand(g, type, defaultValue(type)),
      );
    };
    emitPolledLoop(g, js`0`, step.left ? g.const('length', js`${length} || 1`) : length, (position) => {
      consume(row.with(step.arrays.map(({ column }, index) => [column, () => elementAt(index, position)])));
    });
  };
  generator.produce(step.input, each, early);
}
