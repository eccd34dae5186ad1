/** Reading and rebuilding steps of any kind. */
import type { Column, Expr } from './expression.ts';
import type { Definition, Step } from './step.ts';

const COLUMNS = new WeakMap<Step, readonly Column[]>();

/** The columns of a step's rows, in order. */
export function columnsOf(step: Step): readonly Column[] {
  let columns = COLUMNS.get(step);
  if (!columns) {
    columns = listColumns(step);
    COLUMNS.set(step, columns);
  }
  return columns;
}

const defined = (list: readonly { readonly column: Column }[]): Column[] => list.map(({ column }) => column);

function listColumns(step: Step): readonly Column[] {
  switch (step.kind) {
    case 'scan':
      return defined(step.reads);
    case 'project':
      return defined(step.definitions);
    case 'arrayJoin':
      return [...columnsOf(step.input), ...defined(step.arrays)];
    case 'aggregate':
      return [...defined(step.keys), ...defined(step.aggregates)];
    case 'filter':
    case 'sort':
    case 'limit':
    case 'distinct':
      return columnsOf(step.input);
  }
}

export function inputsOf(step: Step): readonly Step[] {
  return step.kind === 'scan' ? [] : [step.input];
}

/** The step over changed inputs; the same object if none changes. */
export function mapInputs(step: Step, change: (input: Step) => Step): Step {
  if (step.kind === 'scan') return step;
  const input = change(step.input);
  return input === step.input ? step : { ...step, input };
}

/** The step with each of its own expressions changed. */
export function mapExpressions(step: Step, change: (expr: Expr) => Expr): Step {
  const redefine = (list: readonly Definition[]) => list.map(({ column, expr }) => ({ column, expr: change(expr) }));
  switch (step.kind) {
    case 'scan':
    case 'limit':
      return step;
    case 'filter':
      return { ...step, condition: change(step.condition) };
    case 'project':
      return { ...step, definitions: redefine(step.definitions) };
    case 'arrayJoin':
      return { ...step, arrays: redefine(step.arrays) };
    case 'aggregate': {
      const aggregates = step.aggregates.map((call) => ({ ...call, args: call.args.map((arg) => change(arg)) }));
      return { ...step, keys: redefine(step.keys), aggregates };
    }
    case 'sort':
      return { ...step, keys: step.keys.map((key) => ({ ...key, expr: change(key.expr) })) };
    case 'distinct':
      return { ...step, keys: step.keys.map((key) => change(key)) };
  }
}

export function expressionsOf(step: Step): Expr[] {
  const found: Expr[] = [];
  mapExpressions(step, (expr) => {
    found.push(expr);
    return expr;
  });
  return found;
}

/** Whether the step calls a function that depends on the rows before, and so must see all of them in order. */
export function isStateful(step: Step): boolean {
  return expressionsOf(step).some(({ traits }) => traits.stateful);
}

/** Rebuilds a plan from its leaves up. */
export function transformUp(step: Step, change: (step: Step) => Step): Step {
  return change(mapInputs(step, (input) => transformUp(input, change)));
}

/** Every step of a plan, inputs first. */
export function stepsIn(root: Step): Step[] {
  const steps: Step[] = [];
  const add = (step: Step): void => {
    for (const input of inputsOf(step)) add(input);
    steps.push(step);
  };
  add(root);
  return steps;
}
