/**
 * A window sorts its input, with whole partitions in each share of the merge. Once a share is merged,
 * a function for each call walks it and leaves the results in a list of records of their own.
 */
import { describeStep } from '../../compiler/plan/explain.ts';
import { partitionKeys, type Window, type WindowCall } from '../../compiler/plan/window.ts';
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { placeAt, recordArrays } from '../../fragments/record.ts';
import type { Generator } from '../generator.ts';
import type { Pipeline } from '../module.ts';
import type { Source } from '../source.ts';
import { defineCall } from '../window/call.ts';
import { emitBoundaries } from '../window/walk.ts';
import { sortedSource } from './sort.ts';

function keepRecords(pipeline: Pipeline, stride: number): Code {
  const { g } = pipeline;
  return pipeline.keep(g.name('records'), js`new ${g.kernel('Records')}(memory, ${stride})`);
}

function makeRoom(g: Emitter, records: Code, count: Code): void {
  g.line(js`${records}.reset();`);
  g.line(js`${records}.reserve(${count});`);
}

export function windowSource(generator: Generator, step: Window): Source {
  const together = partitionKeys(step);
  const sorted = sortedSource(generator, {
    input: step.input,
    keys: [...together, ...step.orderBy],
    title: 'Sort for a window',
    extra: step.calls.flatMap(({ args }) => args),
    together,
  });
  const { pipeline, record, merged, rowAt } = sorted;
  const { g, load: merge = js`` } = pipeline;
  pipeline.begin(describeStep(step));
  const maxRows = generator.estimate(step.input).most;
  const compile = (call: WindowCall) => {
    const { name, slot, stride } = defineCall(pipeline, step, call, record, maxRows);
    const results = keepRecords(pipeline, stride);
    const arrays = g.within(g.prologue, () => recordArrays(g, g.const('results', results)));
    const read = (position: Code) => slot.load(g, placeAt(arrays, g.const('base', js`${position} * ${stride}`)));
    return { column: call.column, name, results, read };
  };
  const calls = step.calls.map(compile);

  const boundaries = keepRecords(pipeline, 1);
  pipeline.load = pipeline.define('loadWindow', js`runs, index, count`, (load) => {
    const rows = load.const('rows', js`${merge}(lane, runs, index, count)`);
    makeRoom(load, boundaries, rows);
    emitBoundaries(load, step, sorted, load.const('boundaries', js`${boundaries}.words`));
    for (const { name, results } of calls) {
      makeRoom(load, results, rows);
      load.line(js`${name}(lane, ${merged}, ${boundaries}.words, ${results});`);
    }
    load.line(js`return ${rows};`);
  });
  return {
    pipeline,
    rowAt: (position) => rowAt(position).with(calls.map(({ column, read }) => [column, () => read(position)])),
  };
}
