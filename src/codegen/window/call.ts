import type { Window, WindowCall } from '../../compiler/plan/window.ts';
import { choose } from '../../fragments/choose.ts';
import { type Code, js } from '../../fragments/code.ts';
import { asBoxed, asDouble, numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { placeAt, RecordLayout, recordArrays } from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import type { Navigation, Standing } from '../../functions/windows/definition.ts';
import { fail } from '../../runtime/errors.ts';
import { MAX_LENGTH } from '../../runtime/memory.ts';
import type { Pipeline } from '../module.ts';
import type { SortRecord } from '../operators/sort.ts';
import { openAggregate } from './aggregate.ts';
import { forEachPartition, forEachRow, type Partition } from './walk.ts';

function navigate(
  { g, read }: Partition,
  { type, origin, direction, leastOffset }: Navigation,
  call: WindowCall,
  at: Standing<Code>,
): Operand {
  const [value, offset, fallback] = call.args;
  const given = read(offset, at.row);
  const plain = given.form === 'number' ? asDouble(g, given) : asBoxed(g, given);
  const other = g.const(
    'other',
    js`${at[origin]} + ${direction} * (${g.kernel('rowOffset')}(${plain}, ${leastOffset}) - ${leastOffset})`,
  );
  const inFrame = {
    test: () => js`${other} >= ${at.frameFirst} && ${other} < ${at.frameEnd}`,
    value: () => read(value, other),
  };
  return choose(g, type, [inFrame], () => read(fallback, at.row));
}

/** Emits what a call does at the start of a partition, and gives what emits its result on a row. */
function openCall(
  pipeline: Pipeline,
  partition: Partition,
  call: WindowCall,
  maxRows: number,
): (at: Standing<Code>) => Operand {
  const { g } = partition;
  const called = call.function;
  switch (called.kind) {
    case 'aggregate':
      return openAggregate(pipeline, partition, called, call, maxRows);
    case 'navigation':
      return (at) => navigate(partition, called, call, at);
    case 'ranking': {
      const range =
        called.type.kind === 'Float' ? undefined : { min: 1, max: Math.max(1, Math.min(maxRows, MAX_LENGTH)) };
      return (at) => numberOperand(g, called.type, g.copy('rank', called.emit(g, at)), range);
    }
  }
}

/** Defines the function that fills a list of results, which has room for them, from a merged share and its boundaries. */
export function defineCall(pipeline: Pipeline, step: Window, call: WindowCall, record: SortRecord, maxRows: number) {
  const layout = new RecordLayout();
  let slot: Slot | undefined;
  const name = pipeline.define('window', js`records, boundaries, results`, (g) => {
    const [records, results] = [recordArrays(g, js`records`), recordArrays(g, js`results`)];
    const boundaries = js`boundaries`;
    forEachPartition(g, js`records.count`, boundaries, (first, size) => {
      const read: Partition['read'] = (expr, row) =>
        record
          .slotOf(expr)
          .load(g, placeAt(records, g.const('base', js`(${first} + ${row}) * ${record.layout.stride}`)));
      const partition = { g, first, size, boundaries, read };
      const resultAt = openCall(pipeline, partition, call, maxRows);
      const [lastFirst, lastEnd] = [g.let('lastFirst', js`-1`), g.let('lastEnd', js`-1`)];
      forEachRow(partition, step.orderBy, call.frame, (at) => {
        const baseOf = () => g.const('base', js`(${first} + ${at.row}) * ${layout.stride}`);
        const compute = () => {
          const result = resultAt(at);
          slot = new Slot(layout, result);
          slot.store(g, placeAt(results, baseOf()), result);
        };
        if (call.function.kind !== 'aggregate') return compute();
        // An aggregate of the same frame is the same, and the two records can share its strings.
        const repeat = () => {
          const base = baseOf();
          g.for(base, js`${base} + ${layout.stride}`, (i) =>
            g.line(js`${results.words}[${i}] = ${results.words}[${i} - ${layout.stride}];`),
          );
        };
        g.if(js`${at.frameFirst} !== ${lastFirst} || ${at.frameEnd} !== ${lastEnd}`, compute, repeat);
        g.line(js`${lastFirst} = ${at.frameFirst};`);
        g.line(js`${lastEnd} = ${at.frameEnd};`);
      });
    });
  });
  return { name, slot: slot ?? fail('LOGICAL_ERROR', 'A window call gave no result'), stride: layout.stride };
}
