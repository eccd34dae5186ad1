/** Cuts a plan into pipelines at its breakers, and has each operator emit its part of one. */
import { describeStep } from '../compiler/plan/explain.ts';
import { columnsIn, conjunctsOf } from '../compiler/plan/expression.ts';
import type { Scan, Step } from '../compiler/plan/step.ts';
import { columnsOf, inputsOf, isStateful } from '../compiler/plan/structure.ts';
import { fail } from '../runtime/errors.ts';
import type { ScanShape } from '../runtime/table.ts';
import { estimateRows, type RowEstimate } from './estimate.ts';
import { ModuleBuilder } from './module.ts';
import { aggregateSource } from './operators/aggregate.ts';
import { produceArrayJoin } from './operators/array-join.ts';
import { produceFill } from './operators/fill.ts';
import { produceFilter } from './operators/filter.ts';
import { joinSource, produceJoin } from './operators/join.ts';
import { produceLimitBy } from './operators/limit-by.ts';
import { produceProject } from './operators/project.ts';
import { scanSource } from './operators/scan.ts';
import { sortSource } from './operators/sort.ts';
import { streamOf, streamSource } from './operators/stream.ts';
import { windowSource } from './operators/window.ts';
import type { Program } from './program.ts';
import type { Consumer } from './row.ts';
import { type EarlyFilter, emitLoop, type Source } from './source.ts';
import type { GeneratorOptions } from './techniques.ts';

export class Generator {
  readonly module: ModuleBuilder;
  readonly shapeOf: (scan: Scan) => ScanShape;
  readonly options: GeneratorOptions;
  /** For the input of a step that is fused into its loop, that step. */
  readonly #fused = new Map<Step, Step>();

  constructor(shapeOf: (scan: Scan) => ScanShape, options: GeneratorOptions) {
    this.module = new ModuleBuilder(options);
    this.options = options;
    this.shapeOf = shapeOf;
  }

  estimate(step: Step): RowEstimate {
    return estimateRows(step, this.shapeOf);
  }

  /** A limit that no input can reach needs no code. */
  skipIdle(step: Step): Step {
    if (step.kind === 'limit' && step.tallied && this.options.tallies) return step;
    // A limit of 0 always has work: it keeps its input from running.
    const idle =
      step.kind === 'limit' && step.offset === 0 && step.limit > 0 && this.estimate(step.input).most <= step.limit;
    return idle ? this.skipIdle(step.input) : step;
  }

  /**
   * Emits the loop in which the step's rows reach the consumer. The early filters only save work: each
   * is applied at the pipeline's start if it can be, and otherwise not at all.
   */
  produce(given: Step, next: Consumer, early: readonly EarlyFilter[] = []): void {
    const step = this.skipIdle(given);
    const passed = isStateful(step) ? [] : early;
    const above = this.#fused.get(given);
    const consume: Consumer = (row) => {
      if (above) row.g.note(describeStep(above));
      next(row);
    };
    const noted: Consumer = (row) => {
      row.pipeline.steps.push(describeStep(step));
      consume(row);
    };
    const source = this.#sourceOf(step);
    if (!source) this.#fused.set(inputsOf(step)[0], step);
    if (source) emitLoop(source, [], consume, applicable(early, step));
    else if (step.kind === 'filter') {
      // A stateful condition would not stay in step with the rest of the loop if it ran ahead over a batch.
      const selects = this.options.techniques.compile_selection_vectors && !step.condition.traits.nondeterministic;
      const below = selects ? this.#sourceOf(this.skipIdle(step.input)) : undefined;
      if (below) emitLoop(below, conjunctsOf(step.condition), noted, applicable(early, step));
      else produceFilter(this, step, noted, passed);
    } else if (step.kind === 'project') produceProject(this, step, noted, passed);
    else if (step.kind === 'arrayJoin') produceArrayJoin(this, step, noted, passed);
    else if (step.kind === 'join') produceJoin(this, step, noted, passed);
    else if (step.kind === 'limitBy') produceLimitBy(this, step, noted);
    else if (step.kind === 'fill') produceFill(this, step, noted);
    else fail('LOGICAL_ERROR', 'Only a merge can read a partial aggregation');
  }

  /** If the step starts a pipeline: that start, after generating the pipelines that it depends on. */
  #sourceOf(step: Step): Source | undefined {
    switch (step.kind) {
      case 'scan':
        return scanSource(this, step);
      case 'mergeAggregates':
        return aggregateSource(this, step.input);
      case 'sort':
        return sortSource(this, step);
      case 'window':
        return windowSource(this, step);
      case 'limit':
      case 'union':
        return streamSource(this, streamOf(this, step), step);
      case 'join':
        return step.keepsRight === 'none' ? undefined : joinSource(this, step);
      case 'filter':
      case 'project':
      case 'arrayJoin':
      case 'aggregate':
      case 'fill':
      case 'limitBy':
        return undefined;
    }
  }
}

function applicable(filters: readonly EarlyFilter[], step: Step): EarlyFilter[] {
  return filters.filter(({ exprs }) => exprs.flatMap(columnsIn).every((column) => columnsOf(step).includes(column)));
}

export function generateProgram(root: Step, shapeOf: (scan: Scan) => ScanShape, options: GeneratorOptions): Program {
  const generator = new Generator(shapeOf, options);
  const result = streamOf(generator, root);
  return { ...generator.module.finish(), result };
}
