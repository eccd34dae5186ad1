/**
 * A loop cannot wait. So a call that has to ask another server becomes a column of its step's input: that input runs as
 * a plan of its own, and the answers for each of its blocks are fetched together.
 */
import { type Call, type Column, columnsIn, conjunctsOf, type Expr, visit } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { passedOn, type Step } from '../plan/step.ts';
import {
  columnsOf,
  expressionsOf,
  inputsOf,
  mapExpressions,
  mapInputs,
  stepsIn,
  transformUp,
} from '../plan/structure.ts';

/** An innermost call that fetches. */
interface Found {
  readonly call: Call;
  /** Its argument. If that depends on a lambda's parameters, an array of all that it will be for one row. */
  readonly keys: Expr;
  readonly isList: boolean;
  /** The expression in which it was found, with another in its place. */
  replace(answer: Expr): Expr;
}

function fetches(expr: Expr, build: ExpressionBuilder): boolean {
  let found = false;
  visit([expr], (inner) => {
    found ||= inner.kind === 'call' && build.fetchers.has(inner.function.definition.name);
    return !found;
  });
  return found;
}

function findIn(expr: Expr, build: ExpressionBuilder): Found | undefined {
  if (expr.kind !== 'call' || !fetches(expr, build)) return undefined;
  // From the last, so that the arrays of a lambda come before it.
  const at = expr.args.findLastIndex((arg) => fetches(arg, build));
  const arg = expr.args[at];
  const inner = arg && findIn(arg.kind === 'lambda' ? arg.body : arg, build);
  if (!inner) return { call: expr, keys: expr.args[0], isList: false, replace: (answer) => answer };
  const wrapped = (body: Expr) => (arg.kind === 'lambda' ? build.lambda(arg.parameters, body) : body);
  const replace = (answer: Expr) => build.withArguments(expr, expr.args.with(at, wrapped(inner.replace(answer))));
  if (arg.kind !== 'lambda' || !columnsIn(inner.keys).some((column) => arg.parameters.includes(column)))
    return { ...inner, replace };
  const each = build.call('arrayMap', [wrapped(inner.keys), ...expr.args.slice(1)]);
  return { ...inner, keys: inner.isList ? build.call('arrayFlatten', [each]) : each, isList: true, replace };
}

/** Without those that a join only tests. */
function readableColumns(step: Step): readonly Column[] {
  const tested = new Set(
    stepsIn(step).flatMap((inner) => (inner.kind === 'join' && inner.testsOnly ? columnsOf(inner.right) : [])),
  );
  return columnsOf(step).filter((column) => !tested.has(column));
}

/** The step with one such call less, if it has one whose argument comes from one input. */
function withOneFetched(step: Step, build: ExpressionBuilder): Step | undefined {
  for (const expr of expressionsOf(step)) {
    const found = findIn(expr, build);
    const input =
      found && inputsOf(step).find((any) => columnsIn(found.keys).every((column) => columnsOf(any).includes(column)));
    const fetcher = found && build.fetchers.get(found.call.function.definition.name);
    if (!found || !input || !fetcher) continue;
    const { call, isList } = found;
    const [passed, keys] = [readableColumns(input), build.column('keys', found.keys.type)];
    const table = fetcher(
      { kind: 'project', input, definitions: [...passed.map(passedOn), { column: keys, expr: found.keys }] },
      isList,
    );
    const answers = build.column('answers', table.fields[passed.length + 1].type);
    const reads = [...passed, keys, answers].map((column, field) => ({ column, field }));
    const answer = isList
      ? build.call('arrayElement', [answers, build.call('indexOf', [keys, call.args[0]])])
      : answers;
    const change = isList
      ? (other: Expr) => (other === expr ? found.replace(answer) : other)
      : build.substituter(new Map([[call, answer]]));
    return mapInputs(mapExpressions(step, change), (other) =>
      other === input ? { kind: 'scan', table, reads } : other,
    );
  }
  return undefined;
}

function withAllFetched(step: Step, build: ExpressionBuilder): Step {
  const conditions = step.kind === 'filter' ? conjunctsOf(step.condition) : [];
  const first = conditions.findIndex((condition) => fetches(condition, build));
  let changed = step;
  // The rows that earlier conditions drop need no answers.
  if (step.kind === 'filter' && first > 0) {
    const input = { ...step, condition: build.conjunction(conditions.slice(0, first)) };
    changed = { ...step, input, condition: build.conjunction(conditions.slice(first)) };
  }
  for (let next = withOneFetched(changed, build); next; next = withOneFetched(next, build)) changed = next;
  if (changed === step || step.kind === 'project' || step.kind === 'aggregate') return changed;
  return { kind: 'project', input: changed, definitions: readableColumns(step).map(passedOn) };
}

export function fetchAhead(root: Step, build: ExpressionBuilder): Step {
  return build.fetchers.size === 0 ? root : transformUp(root, (step) => withAllFetched(step, build));
}
