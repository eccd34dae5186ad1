import type { PipelineSpec, Program } from '../codegen/program.ts';
import type { Step } from '../compiler/plan/step.ts';

export interface Measured {
  rowsIn: number;
  /** The rows that it gave, or the records that it left. */
  rowsOut: number;
  /** Summed over its lanes. That of a step includes its inputs'. */
  busyMs: number;
  lanes: number;
}

/** What the pipelines of a statement did, or the steps if it was interpreted. */
export class Profile {
  readonly programs = new Map<Step, Program>();
  readonly #measured = new Map<object, Measured>();

  of(part: Step | Omit<PipelineSpec, 'input'>): Measured {
    const measured = this.#measured.get(part) ?? { rowsIn: 0, rowsOut: 0, busyMs: 0, lanes: 0 };
    this.#measured.set(part, measured);
    return measured;
  }
}
