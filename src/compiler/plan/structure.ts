/** Reading and rebuilding steps of any kind. */
import { fail } from '../../runtime/errors.ts';
import type { Column, Expr } from './expression.ts';
import { mapFillExpressions } from './fill.ts';
import type { Definition, JoinKey, Step } from './step.ts';
import { mapWindowExpressions } from './window.ts';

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
    case 'join':
      return [...columnsOf(step.left), ...columnsOf(step.right), ...(step.mark ? [step.mark] : [])];
    case 'union':
      return step.columns;
    case 'window':
      return [...columnsOf(step.input), ...defined(step.calls)];
    case 'filter':
    case 'mergeAggregates':
    case 'sort':
    case 'fill':
    case 'limit':
    case 'limitBy':
      return columnsOf(step.input);
  }
}

export function inputsOf(step: Step): readonly Step[] {
  if (step.kind === 'join') return [step.left, step.right];
  if (step.kind === 'union') return step.inputs;
  return step.kind === 'scan' ? [] : [step.input];
}

/** The step over changed inputs; the same object if none changes. */
export function mapInputs(step: Step, change: (input: Step) => Step): Step {
  const before = inputsOf(step);
  const inputs = before.map((input) => change(input));
  if (step.kind === 'scan' || inputs.every((input, i) => input === before[i])) return step;
  if (step.kind === 'join') return { ...step, left: inputs[0], right: inputs[1] };
  if (step.kind === 'union') return { ...step, inputs };
  const [input] = inputs;
  if (step.kind !== 'mergeAggregates') return { ...step, input };
  return input.kind === 'aggregate'
    ? { ...step, input }
    : fail('LOGICAL_ERROR', 'A merge must read a partial aggregation');
}

/** The step with each of its own expressions changed. */
export function mapExpressions(step: Step, change: (expr: Expr) => Expr): Step {
  const redefine = (list: readonly Definition[]) => list.map(({ column, expr }) => ({ column, expr: change(expr) }));
  switch (step.kind) {
    case 'scan':
    case 'union':
    case 'mergeAggregates':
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
    case 'join': {
      const rekey = <Key extends JoinKey>(key: Key): Key => ({
        ...key,
        left: change(key.left),
        right: change(key.right),
      });
      const { keys, asof, condition } = step;
      return { ...step, keys: keys.map(rekey), asof: asof && rekey(asof), condition: condition && change(condition) };
    }
    case 'window':
      return mapWindowExpressions(step, change);
    case 'fill':
      return mapFillExpressions(step, change);
    case 'limitBy':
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

/** A copy that a plan can hold beside the original. It has the same columns, so a projection must rename them. */
export function copyOf(step: Step): Step {
  return transformUp(step, (inner) => ({ ...inner }));
}
