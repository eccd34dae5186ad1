/** Ending a pipeline in blocks, and starting one from them. LIMIT works between the two, by cutting blocks. */
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Column } from '../../compiler/plan/expression.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { js } from '../../fragments/code.ts';
import { commonLayout } from '../../runtime/columns/conform.ts';
import { fail } from '../../runtime/errors.ts';
import { appendTo, layoutFor } from '../column-access.ts';
import type { Generator } from '../generator.ts';
import type { Stream } from '../program.ts';
import type { Consumer } from '../row.ts';
import type { Source } from '../source.ts';
import { columnSource } from './scan.ts';

/** What a consumer works out, once `produce` has called it. */
export function whenProduced<Result>(
  produce: (consume: Consumer) => void,
  consume: (...args: Parameters<Consumer>) => Result,
): Result {
  const results: Result[] = [];
  produce((row) => results.push(consume(row)));
  return results.length === 1 ? results[0] : fail('LOGICAL_ERROR', 'An operator must call its consumer once');
}

export function collect(produce: (consume: Consumer) => void, columns: readonly Column[], limit = Infinity): Stream {
  return whenProduced(produce, (row) => {
    const { g, pipeline } = row;
    const layouts = columns.map((column, i) => {
      const operand = row.read(column);
      const layout = layoutFor(operand);
      appendTo(g, js`lane.output.builders[${i}]`, layout, operand);
      return layout;
    });
    g.line(js`${g.hoist('output', js`lane.output`)}.rows++;`);
    pipeline.output = { types: columns.map(({ type }) => type), layouts };
    return { kind: 'pipeline', pipeline: pipeline.index, limit, shape: pipeline.output };
  });
}

export function concatenation(inputs: readonly Stream[]): Stream {
  const [{ shape }] = inputs;
  const layouts = shape.layouts.map((_, i) => inputs.map((input) => input.shape.layouts[i]).reduce(commonLayout));
  return { kind: 'concatenation', inputs, shape: { types: shape.types, layouts } };
}

export function streamOf(generator: Generator, given: Step, limit = Infinity): Stream {
  const step = generator.skipIdle(given);
  if (step.kind === 'limit') {
    const input = streamOf(generator, step.input, step.offset + Math.min(step.limit, limit));
    return { kind: 'slice', input, offset: step.offset, limit: step.limit, shape: input.shape };
  }
  if (step.kind === 'union') return concatenation(step.inputs.map((input) => streamOf(generator, input, limit)));
  if (step.kind === 'project' && /^(limit|union)$/.test(generator.skipIdle(step.input).kind)) {
    const available: readonly unknown[] = columnsOf(step.input);
    const positions = step.definitions.map(({ expr }) => available.indexOf(expr));
    if (!positions.includes(-1)) {
      const input = streamOf(generator, step.input, limit);
      const pick = <Item>(items: readonly Item[]) => positions.map((position) => items[position]);
      return {
        kind: 'select',
        input,
        positions,
        shape: { types: pick(input.shape.types), layouts: pick(input.shape.layouts) },
      };
    }
  }
  return collect((consume) => generator.produce(step, consume), columnsOf(step), limit);
}

/** The start of a pipeline that reads a stream of the step's rows. */
export function streamSource(generator: Generator, stream: Stream, step: Step): Source {
  const pipeline = generator.module.addPipeline(
    { kind: 'stream', stream, maxRows: generator.estimate(step).most },
    true,
  );
  if (step.kind === 'limit' || step.kind === 'union') pipeline.steps.push(describeStep(step));
  return columnSource(pipeline, columnsOf(step), stream.shape.layouts);
}
