import { columnsIn, conjunctsOf, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Definition, Step } from '../plan/step.ts';
import { columnsOf, isStateful, mapInputs } from '../plan/structure.ts';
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

function crossingOf(step: Step, build: ExpressionBuilder): Crossing | undefined {
  if (isStateful(step)) return undefined;
  switch (step.kind) {
    case 'project':
      return through(step.definitions, build);
    case 'aggregate':
      // Without keys there is a row even when the input is empty.
      return step.keys.length > 0 ? through(step.keys, build) : undefined;
    case 'sort':
      return step.limit === undefined ? (condition) => condition : undefined;
    case 'distinct':
      // Which row stands for its keys is decided by the rows before it.
      return (condition) =>
        columnsIn(condition).every((column) => step.keys.includes(column)) ? condition : undefined;
    case 'arrayJoin': {
      const below = new Set(columnsOf(step.input));
      // An inner join drops the rows whose arrays are empty, and a condition that can fail must not see those.
      const safe = (condition: Expr) => step.left || !condition.traits.canThrow;
      return (condition) =>
        safe(condition) && columnsIn(condition).every((column) => below.has(column)) ? condition : undefined;
    }
    case 'scan':
    case 'filter':
    case 'limit':
      return undefined;
  }
}

/** The step, with the conditions checked on its rows as early as they can be. */
function pushDown(step: Step, conditions: readonly Expr[], build: ExpressionBuilder): Step {
  if (step.kind === 'filter' && !isStateful(step) && !conditions.some(({ traits }) => traits.nondeterministic)) {
    return pushDown(step.input, [...conjunctsOf(step.condition), ...conditions], build);
  }
  const crossing = conditions.length > 0 ? crossingOf(step, build) : undefined;
  const [below, above]: Expr[][] = [[], []];
  for (const condition of conditions) {
    // A condition that can fail may rely on an earlier one to keep bad rows away, so it never overtakes.
    const held = condition.traits.nondeterministic || (condition.traits.canThrow && above.length > 0);
    const moved = held ? undefined : crossing?.(condition);
    if (moved) below.push(...conjunctsOf(moved));
    else above.push(condition);
  }
  const input = mapInputs(step, (inner) => pushDown(inner, below, build));
  return above.length === 0 ? input : { kind: 'filter', input, condition: build.conjunction([...new Set(above)]) };
}

/** Checks each condition as close to the scan as gives the same rows. */
export const filterPushDown: Rule = {
  name: 'filter push-down',
  setting: 'query_plan_filter_push_down',
  apply: (root, build) => pushDown(root, [], build),
};
