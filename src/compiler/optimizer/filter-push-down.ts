import { sameType } from '../../runtime/types/data-type.ts';
import type { Column } from '../plan/expression.ts';
import { columnsIn, conjunctsOf, type Expr, isCallOf } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { splitJoinCondition } from '../plan/join-keys.ts';
import { isEndless } from '../plan/statistics.ts';
import { type Definition, isInner, type Join, type Step } from '../plan/step.ts';
import { columnsOf, inputsOf, isStateful, mapInputs } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** A condition on a step's rows as one on its input's rows, if checking it there gives the same result. */
type Crossing = (condition: Expr) => Expr | undefined;

function through(definitions: readonly Definition[], build: ExpressionBuilder): Crossing {
  // A second evaluation of a nondeterministic expression would test one value and pass on another.
  const repeatable = definitions.filter(({ expr }) => !expr.traits.nondeterministic);
  const replacements = new Map<Expr, Expr>(repeatable.map(({ column, expr }) => [column, expr]));
  const substitute = build.substituter(replacements);
  return (condition) =>
    columnsIn(condition).every((column) => replacements.has(column)) ? substitute(condition) : undefined;
}

/** For conditions on the given columns. Where the step drops rows, one that can fail must not see those. */
function on(columns: readonly Expr[], dropsRows = false): Crossing {
  const allowed = new Set(columns);
  return (condition) =>
    (dropsRows && condition.traits.canThrow) || columnsIn(condition).some((column) => !allowed.has(column))
      ? undefined
      : condition;
}

function crossingOf(step: Step, input: Step, build: ExpressionBuilder): Crossing | undefined {
  if (isStateful(step)) return undefined;
  switch (step.kind) {
    case 'project':
      return through(step.definitions, build);
    case 'aggregate':
      // Without keys there is a row even when the input is empty.
      return step.keys.length > 0 ? through(step.keys, build) : undefined;
    case 'union':
      return through(
        step.columns.map((column, i) => ({ column, expr: columnsOf(input)[i] })),
        build,
      );
    case 'sort':
      return step.limit === undefined ? on(columnsOf(input)) : undefined;
    case 'limitBy':
      // Which rows stand for their keys is decided by the rows before them.
      return on(step.keys, step.offset > 0 || step.count === 0);
    case 'window':
      // A frame needs all of its partition. -0 and 0 share one, and a condition could tell them apart.
      return on(step.partitionBy.filter(({ type }) => !/Float/.test(type.name)));
    case 'arrayJoin':
      return on(columnsOf(input), !step.left);
    case 'join':
      // Dropping a row before the join must not leave its partner to be given alone, or with another.
      if (input === step.left) return step.keepsRight === 'none' ? on(columnsOf(input), true) : undefined;
      return step.pairs === 'all' && !step.keepsLeft ? on(columnsOf(input), true) : undefined;
    case 'scan':
    case 'filter':
    case 'mergeAggregates':
    case 'fill':
    case 'limit':
      return undefined;
  }
}

/** `(a AND b) OR (a AND c)` also says `a`, which may be a join's key or be checked much earlier. */
function withFactors(condition: Expr): Expr[] {
  if (!isCallOf(condition, 'or') || condition.traits.nondeterministic) return [condition];
  const [first, ...others] = condition.args.map(conjunctsOf);
  return [...first.filter((part) => !part.traits.canThrow && others.every((parts) => parts.includes(part))), condition];
}

const split = (condition: Expr): Expr[] => conjunctsOf(condition).flatMap(withFactors);

/** What a condition on both sides of a join says of one: of `(a AND x) OR (b AND y)`, that `a OR b`. */
function impliedFor(condition: Expr, crossing: Crossing, build: ExpressionBuilder): Expr[] {
  if (!isCallOf(condition, 'or')) return [];
  const alternatives = condition.args.map((arg) =>
    conjunctsOf(arg).flatMap((part) => (part.traits.nondeterministic ? [] : (crossing(part) ?? []))),
  );
  return alternatives.some(({ length }) => length === 0)
    ? []
    : [
        build.call(
          'or',
          alternatives.map((parts) => build.conjunction(parts)),
        ),
      ];
}

/** As `x = x`, which a correlated subquery leaves behind. It is false only for NULL and NaN. */
function isIdentity(condition: Expr): boolean {
  if (!isCallOf(condition, 'equals')) return false;
  const [a, b] = condition.args;
  return a === b && a.kind === 'column' && /^(Int|String|Date|DateTime|UUID)$/.test(a.type.kind);
}

function filtered(input: Step, conditions: readonly Expr[], build: ExpressionBuilder): Step {
  const open = [...new Set(conditions)].filter((condition) => !isIdentity(condition));
  return open.length === 0 ? input : { kind: 'filter', input, condition: build.conjunction(open) };
}

/** Moves the parts of a join's own condition to the inputs that they are about, where a row that fails is not given alone. */
function relieved(step: Join, build: ExpressionBuilder): Join {
  if (!step.condition) return step;
  const [toLeft, toRight] = [step.left, step.right].map((input) => on(columnsOf(input), true));
  const [left, right, rest]: Expr[][] = [[], [], []];
  for (const part of split(step.condition)) {
    if (part.traits.nondeterministic) rest.push(part);
    else if (toRight(part) && (step.keepsRight === 'none' || step.keepsRight === 'matched')) right.push(part);
    else (toLeft(part) && !step.keepsLeft ? left : rest).push(part);
  }
  const across = splitJoinCondition(rest, step.left, step.right, build);
  return {
    ...step,
    left: filtered(step.left, left, build),
    right: filtered(step.right, right, build),
    keys: [...step.keys, ...across.keys],
    condition: across.rest.length > 0 ? build.conjunction(across.rest) : undefined,
  };
}

/** For an input that nothing else would end: what the conditions say of the columns that its own must equal. */
function carriedOver(step: Join, input: Step, conditions: readonly Expr[], build: ExpressionBuilder): Expr[] {
  if (conditions.length === 0 || !(isInner(step) || (input === step.right && step.keepsRight === 'none'))) return [];
  const { keys } = splitJoinCondition(isInner(step) ? conditions : [], step.left, step.right, build);
  const pairs = [...step.keys, ...keys].map(({ left, right }) => (input === step.left ? [right, left] : [left, right]));
  const equals = pairs.filter(
    ([other, own]) => other.kind === 'column' && other.type.kind === 'Int' && sameType(other.type, own.type),
  );
  const crossing = through(
    equals.map(([column, expr]) => ({ column: column as Column, expr })),
    build,
  );
  const carried = conditions.flatMap((condition) =>
    condition.traits.canThrow || condition.traits.nondeterministic ? [] : (crossing(condition) ?? []),
  );
  return carried.length > 0 && isEndless(input) ? carried : [];
}

/** The step, with the conditions checked on its rows as early as they can be. */
function pushDown(given: Step, conditions: readonly Expr[], build: ExpressionBuilder): Step {
  if (given.kind === 'filter' && !isStateful(given) && !conditions.some(({ traits }) => traits.nondeterministic)) {
    return pushDown(given.input, [...split(given.condition), ...conditions], build);
  }
  const step = given.kind === 'join' ? relieved(given, build) : given;
  const inputs = inputsOf(step).map((input) => ({
    input,
    crossing: conditions.length > 0 ? crossingOf(step, input, build) : undefined,
    moved: step.kind === 'join' ? carriedOver(step, input, conditions, build) : [],
  }));
  const above: Expr[] = [];
  for (const condition of conditions) {
    // A condition that can fail may rely on an earlier one to keep bad rows away, so it never overtakes.
    const held = condition.traits.nondeterministic || (condition.traits.canThrow && above.length > 0);
    const crossed = inputs.map(({ crossing }) => (held ? undefined : crossing?.(condition)));
    if (!crossed.some((moved) => moved)) above.push(condition);
    for (const [i, { crossing, moved }] of inputs.entries()) {
      const implied = step.kind === 'join' && crossing ? impliedFor(condition, crossing, build) : [];
      moved.push(...(crossed[i] ? conjunctsOf(crossed[i]) : implied));
    }
  }
  let next = 0;
  const rebuilt = mapInputs(step, (input) => pushDown(input, inputs[next++].moved, build));
  if (rebuilt.kind !== 'join' || !isInner(rebuilt)) return filtered(rebuilt, above, build);
  const { keys, rest } = splitJoinCondition(above, rebuilt.left, rebuilt.right, build);
  return filtered({ ...rebuilt, keys: [...rebuilt.keys, ...keys] }, rest, build);
}

/** Checks each condition as close to the scan as gives the same rows. An equality across an inner join becomes a key. */
export const filterPushDown: Rule = {
  name: 'filter push-down',
  setting: 'query_plan_filter_push_down',
  apply: (root, build) => pushDown(root, [], build),
};
