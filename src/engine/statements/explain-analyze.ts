import { explainProgram } from '../../codegen/explain.ts';
import { canGenerateCode } from '../../codegen/link.ts';
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { inputsOf } from '../../compiler/plan/structure.ts';
import { type Measured, Profile } from '../profile.ts';
import { runPlan } from '../run-plan.ts';
import type { StatementContext } from './context.ts';

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const timed = (milliseconds: number): string => `${Math.max(milliseconds, 0).toFixed(2)} ms`;

function describePipeline({ rowsIn, rowsOut, busyMs, lanes }: Measured): string {
  if (lanes === 0) return ': not run';
  return `: ${counted(rowsIn, 'row')} in, ${counted(rowsOut, 'row')} out, ${timed(busyMs)} on ${counted(lanes, 'thread')}`;
}

function describeSteps(step: Step, profile: Profile, indent = ''): string[] {
  const { rowsOut, busyMs } = profile.of(step);
  const inputs = inputsOf(step);
  const own = inputs.reduce((left, input) => left - profile.of(input).busyMs, busyMs);
  return [
    `${indent}${describeStep(step)}: ${counted(rowsOut, 'row')} out, ${timed(own)}`,
    ...inputs.flatMap((input) => describeSteps(input, profile, `${indent}  `)),
  ];
}

/** Runs the plan, drops its rows, and tells what each pipeline did, or each step if it was interpreted. */
export async function measuredRun({ environment, execution }: StatementContext, root: Step): Promise<string[]> {
  const { settings } = environment;
  const execution_mode = settings.execution_mode === 'auto' && canGenerateCode() ? 'compiled' : settings.execution_mode;
  const profile = new Profile();
  execution.profile = profile;
  const [startedAt, compiledBefore] = [performance.now(), execution.compileMs];
  let rows = 0;
  for await (const block of runPlan(root, { ...settings, execution_mode }, execution)) rows += block.rows;
  const runMs = performance.now() - startedAt - (execution.compileMs - compiledBefore);
  const program = profile.programs.get(root);
  return [
    ...(program ? explainProgram(program, (spec) => describePipeline(profile.of(spec))) : describeSteps(root, profile)),
    `Total: ${counted(rows, 'row')}, planned in ${timed(execution.planMs)}, compiled in ${timed(execution.compileMs)}, run in ${timed(runMs)}`,
  ];
}
