import { optimize } from '../../compiler/optimizer/optimize.ts';
import type { Row } from '../../compiler/plan/evaluate.ts';
import type { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import { passedOn, type Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import type { Execution } from '../execution.ts';
import { runPlan } from '../run-plan.ts';
import type { Settings } from '../settings.ts';

/** Optimises and runs the plans that a statement needs besides its own. */
export class SubqueryRunner {
  readonly settings: Settings;
  readonly execution: Execution;
  readonly #build: ExpressionBuilder;

  constructor(build: ExpressionBuilder, settings: Settings, execution: Execution) {
    this.#build = build;
    this.settings = settings;
    this.execution = execution;
  }

  /** The projection holds the columns in their order, which rules below it are free to change. */
  optimised(plan: Step): Step {
    return optimize(
      { kind: 'project', input: plan, definitions: columnsOf(plan).map(passedOn) },
      this.#build,
      this.settings,
      (other) => this.blocks(other),
    );
  }

  /** A block is valid until the next is asked for. */
  blocks(plan: Step): AsyncGenerator<Block> {
    return runPlan(this.optimised(plan), this.settings, this.execution);
  }

  async rows(plan: Step): Promise<Row[]> {
    const types = columnsOf(plan).map(({ type }) => type);
    const batches: Row[][] = [];
    for await (const block of this.blocks(plan)) batches.push(blockToRows(block, types));
    return batches.flat();
  }
}
