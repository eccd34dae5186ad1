/** Each lane leaves sorted runs of records, and the next pipeline merges them. */
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import type { Sort, SortKey } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitOrder, emitRelation } from '../../fragments/order.ts';
import { type Place, placeAt, type RecordField, RecordLayout, recordArrays } from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import type { Pipeline } from '../module.ts';
import { Row } from '../row.ts';
import { emitRanks } from '../sort-ranks.ts';
import type { Source } from '../source.ts';
import { whenProduced } from './stream.ts';

/** What a step asks of a sort. */
export interface Sorting extends Omit<Sort, 'kind'> {
  /** For EXPLAIN. */
  readonly title: string;
  /** What the records hold beside the keys and the input's columns. */
  readonly extra?: readonly Expr[];
  /** Rows that are equal in these, the first of the keys, must be merged in one share. */
  readonly together?: readonly SortKey[];
}

/** A row as a record. Its sequence number breaks ties, so the result is the same on any number of threads. */
export interface SortRecord {
  readonly layout: RecordLayout;
  readonly slotOf: (expr: Expr) => Slot;
  readonly sequence: RecordField;
}

function emitKeyOrder(g: Emitter, { descending, nullsFirst, collation }: SortKey, left: Operand, right: Operand): Code {
  const [a, b] = descending ? [right, left] : [left, right];
  const special = descending === nullsFirst ? 1 : -1;
  if (!collation) return emitOrder(g, a, b, special);
  const collate = g.keep('collate', (bind) => js`${g.kernel('collatedOrder')}(${bind(collation)})`);
  return g.const('order', js`${collate}(${asBoxed(g, a)}, ${asBoxed(g, b)}, ${special})`);
}

function placeIn(run: Code, base: Code): Place {
  return placeAt({ owner: run, words: js`${run}.words`, doubles: js`${run}.doubles` }, base);
}

/** Defines a Compare on the keys, and then on the sequence if one is given. */
export function defineCompare(
  pipeline: Pipeline,
  keys: readonly SortKey[],
  { slotOf }: SortRecord,
  sequence?: RecordField,
): Code {
  return pipeline.define('compare', js`a, aBase, b, bBase`, (g) => {
    const [a, b] = [placeIn(js`a`, js`aBase`), placeIn(js`b`, js`bBase`)];
    for (const key of keys) {
      const order = emitKeyOrder(g, key, slotOf(key.expr).load(g, a), slotOf(key.expr).load(g, b));
      g.line(js`if (${order} !== 0) return ${order};`);
    }
    if (!sequence) g.line(js`return 0;`);
    else g.line(js`return +(${a.at(sequence)} > ${b.at(sequence)}) - +(${a.at(sequence)} < ${b.at(sequence)});`);
  });
}

function defineOrdering(pipeline: Pipeline, keys: readonly SortKey[], record: SortRecord): Code {
  if (!pipeline.techniques.compile_rank_sorting)
    return js`{ compare: ${defineCompare(pipeline, keys, record, record.sequence)}, rank: () => 0, levels: 0 }`;
  let levels = 0;
  const rank = pipeline.define('rank', js`run, base, level`, (g) => {
    const place = placeIn(js`run`, js`base`);
    levels = emitRanks(g, keys, ({ expr }) => record.slotOf(expr).load(g, place), place.at(record.sequence));
  });
  return js`{ compare: ${defineCompare(pipeline, keys, record, record.sequence)}, rank: ${rank}, levels: ${levels} }`;
}

/** Keeps a Sorter or SortedMerge in the lane. */
function keepSorted(pipeline: Pipeline, kernel: 'Sorter' | 'SortedMerge', step: Sorting, record: SortRecord): Code {
  const { g } = pipeline;
  const { stride, strings } = record.layout;
  const keyFields = step.keys.flatMap(({ expr }) => record.slotOf(expr).fields);
  const keyStrings = strings.filter((offset) => keyFields.some((field) => field.offset === offset));
  const list = (offsets: readonly number[]) => js`[${join(offsets.map((offset) => js`${offset}`))}]`;
  const shape = js`{ stride: ${stride}, strings: ${list(strings)}, keyStrings: ${list(keyStrings)} }`;
  const limit = pipeline.bind(step.limit ?? Infinity);
  const orders = [defineOrdering(pipeline, step.keys, record)];
  if (kernel === 'SortedMerge' && step.together) orders.push(defineCompare(pipeline, step.together, record));
  return pipeline.keep(g.name('sorted'), js`new ${g.kernel(kernel)}(memory, ${shape}, ${limit}, ${join(orders)})`);
}

function emitTally({ g, pipeline }: Row): void {
  const seen = g.within(g.prologue, () => g.let('seen', js`0`));
  g.line(js`${seen}++;`);
  pipeline.afterRows(js`Atomics.add(${pipeline.link({ kind: 'tally' })}, 0, BigInt(${seen}));`);
}

function gather(row: Row, step: Sorting) {
  const { g, pipeline } = row;
  pipeline.begin(step.title);
  const keys = step.keys.map(({ expr }) => evaluate(row, expr));

  // The other columns are read in a scope of their own, which a row enters only if it is to be kept.
  const keeping = g.branch();
  const stored = [
    ...new Set<Expr>([...step.keys.map(({ expr }) => expr), ...columnsOf(step.input), ...(step.extra ?? [])]),
  ];
  const operands = g.within(keeping, () => stored.map((expr) => evaluate(row, expr)));
  const layout = new RecordLayout();
  const sequence = layout.add('double');
  const slots = operands.map((operand) => new Slot(layout, operand));
  const positions = new Map(stored.map((expr, i) => [expr, i]));
  const record: SortRecord = { layout, sequence, slotOf: (expr) => slots[positions.get(expr) ?? 0] };

  const kept = keepSorted(pipeline, 'Sorter', step, record);
  const sorter = g.hoist('sorter', js`${kept}`);
  // With a limit, the sorter is settled as soon as it has enough rows to raise the cutoff.
  const eager = pipeline.expands || step.limit !== undefined;
  g.prologue.statements.push(js`${sorter}.prepare(lane, ${eager ? js`1` : js`to - from`});`);
  const arrays = g.within(g.prologue, () => recordArrays(g, sorter));
  const next = g.within(g.prologue, () => g.let('sequence', js`morsel.sequence`));
  pipeline.afterRows(js`morsel.sequence = ${next};`);

  const label = g.name('ranked');
  g.block(js`${label}:`, () => {
    if (step.limit !== undefined) {
      const cutoff = g.copy('cutoff', js`${sorter}.cutoff`);
      g.if(js`${cutoff} >= 0`, () => {
        const [first] = step.keys;
        // Most rows lose on the first key, and a plain test of that is a branch that the processor predicts.
        if (first && (keys[0].form === 'words' || keys[0].form === 'number') && !keys[0].isNull) {
          const last = record.slotOf(first.expr).load(g, placeAt(arrays, cutoff));
          g.line(js`if (${emitRelation(g, first.descending ? '<' : '>', keys[0], last)}) break ${label};`);
        }
        const order = g.let('order', js`0`);
        for (const [i, key] of step.keys.entries()) {
          const compare = () =>
            g.line(
              js`${order} = ${emitKeyOrder(g, key, keys[i], record.slotOf(key.expr).load(g, placeAt(arrays, cutoff)))};`,
            );
          if (i === 0) compare();
          else g.if(js`${order} === 0`, compare);
        }
        g.line(js`if (${order} >= 0) break ${label};`);
      });
    }
    g.nest([js`{`, keeping]);
  });
  g.within(keeping, () => {
    const place = placeAt(arrays, g.const('base', js`${sorter}.count++ * ${layout.stride}`));
    g.line(js`${place.at(sequence)} = ${next}++;`);
    for (const [i, slot] of slots.entries()) slot.store(g, place, operands[i]);
    if (!eager) return;
    g.line(js`${sorter}.prepare(lane, 1);`);
    g.line(js`${arrays.words} = ${sorter}.words;`);
    g.line(js`${arrays.doubles} = ${sorter}.doubles;`);
  });
  return { record, runs: pipeline.leave(() => js`${kept}.finish(lane)`) };
}

/** The start of a pipeline that merges the sorted rows a share at a time. */
export interface SortedSource extends Source {
  readonly record: SortRecord;
  /** The Records that hold the present share. */
  readonly merged: Code;
}

export function sortedSource(generator: Generator, step: Sorting): SortedSource {
  const { record, runs } = whenProduced(
    (consume) => generator.produce(step.input, consume),
    (row) => {
      if (step.tallied && generator.options.tallies) emitTally(row);
      return gather(row, step);
    },
  );
  const maxShares = step.together?.length === 0 ? 1 : Infinity;
  const pipeline = generator.module.addPipeline({ kind: 'merge', tables: [runs], maxShares }, true);
  pipeline.begin('Merge sorted runs');
  const { g } = pipeline;
  const merged = keepSorted(pipeline, 'SortedMerge', step, record);
  pipeline.load = pipeline.define('load', js`runs, index, count`, (load) =>
    load.line(js`return ${merged}.load(lane, runs, index, count);`),
  );
  const arrays = g.within(g.prologue, () => recordArrays(g, g.const('merged', js`${merged}`)));
  return {
    pipeline,
    record,
    merged,
    rowAt(position) {
      const place = placeAt(arrays, g.const('base', js`${position} * ${record.layout.stride}`));
      return new Row(
        pipeline,
        columnsOf(step.input).map((column) => [column, () => record.slotOf(column).load(g, place)]),
      );
    },
  };
}

export function sortSource(generator: Generator, step: Sort): Source {
  return sortedSource(generator, { ...step, title: describeStep(step) });
}
