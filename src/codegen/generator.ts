/** Cuts a plan into pipelines at its breakers, and has each operator emit its part of one. */
import { describeStep } from '../compiler/plan/explain.ts';
import { conjunctsOf } from '../compiler/plan/expression.ts';
import type { Scan, Step } from '../compiler/plan/step.ts';
import type { ScanShape } from '../runtime/table.ts';
import { estimateRows, type RowEstimate } from './estimate.ts';
import { ModuleBuilder } from './module.ts';
import { aggregateSource } from './operators/aggregate.ts';
import { produceArrayJoin } from './operators/array-join.ts';
import { produceDistinct } from './operators/distinct.ts';
import { produceFilter } from './operators/filter.ts';
import { produceProject } from './operators/project.ts';
import { scanSource } from './operators/scan.ts';
import { sortSource } from './operators/sort.ts';
import { streamOf, streamSource } from './operators/stream.ts';
import type { Program } from './program.ts';
import type { Consumer } from './row.ts';
import { emitLoop, type Source } from './source.ts';

export class Generator {
  readonly module = new ModuleBuilder();
  readonly shapeOf: (scan: Scan) => ScanShape;

  constructor(shapeOf: (scan: Scan) => ScanShape) {
    this.shapeOf = shapeOf;
  }

  estimate(step: Step): RowEstimate {
    return estimateRows(step, this.shapeOf);
  }

  /** A limit that no input can reach needs no code. */
  skipIdle(step: Step): Step {
    const idle = step.kind === 'limit' && step.offset === 0 && this.estimate(step.input).most <= step.limit;
    return idle ? this.skipIdle(step.input) : step;
  }

  /** Emits the loop in which the step's rows reach the consumer. */
  produce(given: Step, consume: Consumer): void {
    const step = this.skipIdle(given);
    const noted: Consumer = (row) => {
      row.pipeline.steps.push(describeStep(step));
      consume(row);
    };
    switch (step.kind) {
      case 'filter': {
        // A stateful condition would not stay in step with the rest of the loop if it ran ahead over a batch.
        const source = step.condition.traits.nondeterministic ? undefined : this.#sourceOf(this.skipIdle(step.input));
        if (source) emitLoop(source, conjunctsOf(step.condition), noted);
        else produceFilter(this, step, noted);
        break;
      }
      case 'project':
        produceProject(this, step, noted);
        break;
      case 'arrayJoin':
        produceArrayJoin(this, step, noted);
        break;
      case 'distinct':
        produceDistinct(this, step, noted);
        break;
      default:
        emitLoop(this.#startAt(step), [], consume);
    }
  }

  #sourceOf(step: Step): Source | undefined {
    const starts = step.kind === 'scan' || step.kind === 'aggregate' || step.kind === 'sort' || step.kind === 'limit';
    return starts ? this.#startAt(step) : undefined;
  }

  /** The start of a new pipeline, after generating those that it depends on. */
  #startAt(step: Extract<Step, { kind: 'scan' | 'aggregate' | 'sort' | 'limit' }>): Source {
    switch (step.kind) {
      case 'scan':
        return scanSource(this, step);
      case 'aggregate':
        return aggregateSource(this, step);
      case 'sort':
        return sortSource(this, step);
      case 'limit':
        return streamSource(this, streamOf(this, step), step);
    }
  }
}

export function generateProgram(root: Step, shapeOf: (scan: Scan) => ScanShape): Program {
  const generator = new Generator(shapeOf);
  const result = streamOf(generator, root);
  return { ...generator.module.finish(), result };
}
