import { fail } from '../../runtime/errors.ts';
import { sameType } from '../../runtime/types/data-type.ts';
import { columnsIn } from './expression.ts';
import type { Step } from './step.ts';
import { columnsOf, expressionsOf, inputsOf, stepsIn } from './structure.ts';

/** Fails if a change left a step that reads a missing column or mistypes its own, or altered the plan's output. */
export function checkPlan(root: Step, before: Step, change: string): void {
  const broken = (problem: string) => fail('LOGICAL_ERROR', `After ${change}, ${problem}`);
  const [output, expected] = [columnsOf(root), columnsOf(before)];
  if (output.length !== expected.length || output.some((column, i) => column !== expected[i])) {
    broken('the plan gives other columns');
  }
  for (const step of stepsIn(root)) {
    const available = new Set(inputsOf(step).flatMap(columnsOf));
    const missing = expressionsOf(step)
      .flatMap(columnsIn)
      .find((column) => !available.has(column));
    if (missing) broken(`a ${step.kind} step reads ${missing.name}, which its input lacks`);
    if (new Set(columnsOf(step)).size < columnsOf(step).length) broken(`a ${step.kind} step gives a column twice`);
    const typesOf = (input: Step) =>
      columnsOf(input)
        .map(({ type }) => type.name)
        .join();
    if (step.kind === 'union' && step.inputs.some((input) => typesOf(input) !== typesOf(step)))
      broken("a union's inputs differ");
    const definitions = step.kind === 'project' ? step.definitions : step.kind === 'aggregate' ? step.keys : [];
    const mistyped = definitions.find(({ column, expr }) => !sameType(column.type, expr.type));
    if (mistyped) broken(`${mistyped.column.name} is computed as ${mistyped.expr.type.name}`);
  }
}
