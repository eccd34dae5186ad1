/** One pipeline stores the right input, and the left input's pipeline looks each of its rows up. */
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Join } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { type Code, js } from '../../fragments/code.ts';
import { testOperand } from '../../fragments/forms.ts';
import { placeAt } from '../../fragments/record.ts';
import type { Generator } from '../generator.ts';
import { defaultOperand, mayMatch, Probe } from '../join/probe.ts';
import { MATCHED, openIndex, type StoredSide, storeRight } from '../join/stored-side.ts';
import { type Consumer, Row } from '../row.ts';
import { type EarlyFilter, emitLoop, type Source } from '../source.ts';
import { collect, concatenation, streamSource, whenProduced } from './stream.ts';

function store(generator: Generator, step: Join): StoredSide {
  return whenProduced(
    (consume) => generator.produce(step.right, consume),
    (row) => storeRight(row, step, generator.estimate(step.left).likely),
  );
}

function produceLeft(
  generator: Generator,
  step: Join,
  stored: StoredSide,
  consume: Consumer,
  early: readonly EarlyFilter[],
): void {
  const own: EarlyFilter = { exprs: step.keys.map(({ left }) => left), test: (g, keys) => mayMatch(g, stored, keys) };
  generator.produce(step.left, consume, step.filtersLeft ? [own, ...early] : early);
}

/** For a join that gives no right row on its own. */
export function produceJoin(generator: Generator, step: Join, consume: Consumer, early: readonly EarlyFilter[]): void {
  const stored = store(generator, step);
  produceLeft(generator, step, stored, (row) => new Probe(row, step, stored).emit(consume), early);
}

/** The stored rows that are given on their own. It runs once every left row has been looked up. */
function rightRows(generator: Generator, step: Join, stored: StoredSide, after: number | undefined): Source {
  const pipeline = generator.module.addPipeline({ kind: 'stored', table: stored.table, after }, false);
  const { g } = pipeline;
  pipeline.begin(`Stored rows, ${step.keepsRight}`);
  const kept = pipeline.keep(g.name('first'), js`0`);
  pipeline.load = pipeline.define('load', js`[stored], index, count`, (load) => {
    load.line(js`${kept} = Math.floor((index * stored.count) / count);`);
    load.line(js`return Math.floor(((index + 1) * stored.count) / count) - ${kept};`);
  });
  const [index, first] = [openIndex(g, stored), g.hoist('first', kept)];
  const placeOf = (position: Code) =>
    placeAt(index, g.const('base', js`(${first} + ${position}) * ${stored.table.stride}`));
  const matched = (position: Code) =>
    stored.state ? js`(${placeOf(position).at(stored.state)} === ${MATCHED})` : js`false`;
  return {
    pipeline,
    holdsRow:
      step.keepsRight === 'all'
        ? undefined
        : (position) => (step.keepsRight === 'matched' ? matched(position) : js`!${matched(position)}`),
    rowAt(position) {
      const place = placeOf(position);
      return new Row(pipeline, [
        ...columnsOf(step.left).map((column) => [column, () => defaultOperand(g, column)] as const),
        ...columnsOf(step.right).map((column) => [column, () => stored.load(g, place, column)] as const),
        ...(step.mark ? [[step.mark, () => testOperand(g, matched(position))] as const] : []),
      ]);
    },
  };
}

/** For a join that gives right rows on their own. Those and the pairs come from different pipelines. */
export function joinSource(generator: Generator, step: Join): Source {
  const stored = store(generator, step);
  const probe = (row: Row, consume: Consumer) => {
    row.pipeline.begin(describeStep(step));
    new Probe(row, step, stored).emit(consume);
    return row.pipeline.index;
  };
  if (step.pairs === 'none') {
    const marking = whenProduced(
      (consume) => produceLeft(generator, step, stored, consume, []),
      (row) => probe(row, () => {}),
    );
    return rightRows(generator, step, stored, marking);
  }
  const pairs = collect(
    (consume) => produceLeft(generator, step, stored, (row) => probe(row, consume), []),
    columnsOf(step),
  );
  const alone = collect(
    (consume) => emitLoop(rightRows(generator, step, stored, undefined), [], consume),
    columnsOf(step),
  );
  return streamSource(generator, concatenation([pairs, alone]), step);
}
