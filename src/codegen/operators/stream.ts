/** Ending a pipeline in blocks, and starting one from them. LIMIT works between the two, by cutting blocks. */
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Column, Expr } from '../../compiler/plan/expression.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { js } from '../../fragments/code.ts';
import { commonLayout } from '../../runtime/columns/conform.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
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

interface Forwarding {
  /** For each output, the column of the scan that it is, if any. */
  readonly positions: readonly (number | undefined)[];
  readonly layouts: readonly Layout[];
}

/** Where every row of a scan is given, the columns that are left as they are can be copied whole, still encoded. */
function forwardingOf(generator: Generator, step: Step): Forwarding | undefined {
  let [below, exprs]: [Step, readonly Expr[]] = [step, columnsOf(step)];
  for (; below.kind === 'project'; below = below.input) {
    const { definitions } = below;
    exprs = exprs.map((expr) => definitions.find(({ column }) => column === expr)?.expr ?? expr);
  }
  if (below.kind !== 'scan') return undefined;
  const read: readonly Expr[] = columnsOf(below);
  return {
    positions: exprs.map((expr) => (read.includes(expr) ? read.indexOf(expr) : undefined)),
    layouts: generator.shapeOf(below).layouts,
  };
}

export function collect(
  produce: (consume: Consumer) => void,
  columns: readonly Column[],
  limit = Infinity,
  forwarding?: Forwarding,
): Stream {
  return whenProduced(produce, (row) => {
    const { g, pipeline } = row;
    const layouts = columns.map((column, i) => {
      const source = forwarding?.positions[i];
      if (forwarding && source !== undefined) return forwarding.layouts[source];
      const operand = row.read(column);
      const layout = layoutFor(operand);
      appendTo(g, js`lane.output.builders[${i}]`, layout, operand);
      return layout;
    });
    g.line(js`${g.hoist('output', js`lane.output`)}.rows++;`);
    pipeline.output = { types: columns.map(({ type }) => type), layouts, forwarded: forwarding?.positions };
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
    const tallied = generator.options.tallies ? step.tallied : undefined;
    const needed = tallied === 'all' ? Infinity : step.offset + Math.min(step.limit, limit);
    const input = streamOf(generator, step.input, needed);
    return { kind: 'slice', input, offset: step.offset, limit: step.limit, tallied, shape: input.shape };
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
  return collect(
    (consume) => generator.produce(step, consume),
    columnsOf(step),
    limit,
    limit === Infinity && generator.options.techniques.compile_column_forwarding
      ? forwardingOf(generator, step)
      : undefined,
  );
}

/** The start of a pipeline that reads a stream of the step's rows. */
export function streamSource(generator: Generator, stream: Stream, step: Step): Source {
  const pipeline = generator.module.addPipeline(
    { kind: 'stream', stream, maxRows: generator.estimate(step).most },
    true,
  );
  if (step.kind === 'limit' || step.kind === 'union') pipeline.begin(describeStep(step));
  return columnSource(pipeline, columnsOf(step), stream.shape.layouts);
}
