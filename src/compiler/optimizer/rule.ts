import type { Block } from '../../runtime/columns/column.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Step } from '../plan/step.ts';
import type { CompilerSettings } from '../settings.ts';

/** A rewrite of a whole plan that keeps its columns, its rows and, where it has one, their order. */
export interface Rule {
  readonly name: string;
  /** The setting that switches it off. */
  readonly setting: keyof CompilerSettings;
  apply(root: Step, build: ExpressionBuilder, run: RunPlan): Step;
}

/** For a plan that has to run apart from the one that it came from. It is called only when that one runs. */
export type RunPlan = (plan: Step) => AsyncIterable<Block>;
