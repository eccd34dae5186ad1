import { columnsIn, conjunctsOf, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { statisticsOf } from '../plan/statistics.ts';
import { isInner, type Join, type JoinKey, type Step } from '../plan/step.ts';
import { columnsOf, expressionsOf, mapInputs, stepsIn } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Inputs with fewer rows than this are joined as written, which also keeps the order that a reader expects. */
const FEW_ROWS = 1000;
/** Choosing among more inputs than this would take longer than it is likely to save. */
const MOST_INPUTS = 32;

const mirrored = (key: JoinKey): JoinKey => ({ ...key, left: key.right, right: key.left });
const rowsOf = (step: Step): number => statisticsOf(step).rows;

/** Inner joins that follow each other, taken apart. */
interface Region {
  readonly inputs: Step[];
  readonly keys: JoinKey[];
  readonly conditions: Expr[];
}

/** An expression that can fail, or is random, must see the very rows that it was written for. */
export const isMovable = (step: Step): boolean =>
  expressionsOf(step).every(({ traits }) => !traits.canThrow && !traits.nondeterministic);

/** Folding may have made one side of a key constant. It would then be due at no other join. */
const linksSides = ({ left, right }: JoinKey): boolean => columnsIn(left).length > 0 && columnsIn(right).length > 0;

const startsRegion = (step: Step): boolean =>
  isMovable(step) &&
  (step.kind === 'filter'
    ? startsRegion(step.input)
    : step.kind === 'join' && isInner(step) && step.keys.every(linksSides));

function gather(step: Step, region: Region): Region {
  if (step.kind === 'filter' && startsRegion(step))
    gather(step.input, region).conditions.push(...conjunctsOf(step.condition));
  else if (step.kind === 'join' && startsRegion(step)) {
    gather(step.left, region);
    gather(step.right, region).keys.push(...step.keys);
    if (step.condition) region.conditions.push(...conjunctsOf(step.condition));
  } else region.inputs.push(step);
  return region;
}

/** Two inputs joined, the smaller stored, with the keys and conditions that they are the first to have the columns for. */
function joined(a: Step, b: Step, { keys, conditions }: Region, build: ExpressionBuilder): Join {
  const [left, right] = rowsOf(b) > Math.max(rowsOf(a), FEW_ROWS) ? [b, a] : [a, b];
  const [inLeft, inRight, inEither] = [[left], [right], [left, right]].map((steps) => {
    const columns = new Set(steps.flatMap(columnsOf));
    return (expr: Expr) => columnsIn(expr).every((column) => columns.has(column));
  });
  const isDue = (...exprs: Expr[]) => exprs.every(inEither) && !exprs.every(inLeft) && !exprs.every(inRight);
  const due = keys.filter((key) => isDue(key.left, key.right)).map((key) => (inLeft(key.left) ? key : mirrored(key)));
  const hashable = due.filter((key) => inLeft(key.left) && inRight(key.right));
  const tests = [
    ...due
      .filter((key) => !hashable.includes(key))
      .map((key) => build.call(key.nullSafe ? 'isNotDistinctFrom' : 'equals', [key.left, key.right])),
    ...conditions.filter((condition) => isDue(condition)),
  ];
  const condition = tests.length > 0 ? build.conjunction(tests) : undefined;
  return { kind: 'join', left, right, keys: hashable, condition, pairs: 'all', keepsLeft: false, keepsRight: 'none' };
}

/** Joins, again and again, the two inputs that give the fewest rows. A cross join is the last resort. */
function reassemble(region: Region, build: ExpressionBuilder): Step {
  let inputs = region.inputs;
  while (inputs.length > 1) {
    const candidates = inputs.flatMap((a, i) => inputs.slice(i + 1).map((b) => joined(a, b, region, build)));
    const keyed = candidates.filter(({ keys }) => keys.length > 0);
    const cost = (join: Join) => Math.max(rowsOf(join), FEW_ROWS);
    const best = (keyed.length > 0 ? keyed : candidates).reduce((least, join) =>
      cost(join) < cost(least) ? join : least,
    );
    const first = inputs.find((input) => input === best.left || input === best.right);
    inputs = inputs.flatMap((input) =>
      input === first ? [best] : input === best.left || input === best.right ? [] : [input],
    );
  }
  return inputs[0];
}

/** An outer, semi or anti join with its sides swapped, if that stores far fewer rows. */
function storingSmaller(step: Join): Join {
  const { left, right, pairs, keepsLeft, keepsRight, mark } = step;
  const sorted = stepsIn(left).some(({ kind }) => kind === 'sort');
  if (sorted || rowsOf(right) < Math.max(rowsOf(left) * 3, FEW_ROWS * 10)) return step;
  const swapped = { ...step, left: right, right: left, keys: step.keys.map(mirrored) };
  if (pairs === 'all')
    return { ...swapped, keepsLeft: keepsRight === 'unmatched', keepsRight: keepsLeft ? 'unmatched' : 'none' };
  if (!step.testsOnly) return step;
  return {
    ...swapped,
    testsOnly: false,
    pairs: 'none',
    keepsLeft: false,
    keepsRight: mark ? 'all' : pairs === 'first' ? 'matched' : 'unmatched',
  };
}

function order(step: Step, build: ExpressionBuilder): Step {
  const region = startsRegion(step) ? gather(step, { inputs: [], keys: [], conditions: [] }) : undefined;
  if (!region || region.inputs.length > MOST_INPUTS) {
    const rebuilt = mapInputs(step, (input) => order(input, build));
    return rebuilt.kind === 'join' ? storingSmaller(rebuilt) : rebuilt;
  }
  const root = reassemble({ ...region, inputs: region.inputs.map((input) => order(input, build)) }, build);
  // A condition that one input has all the columns for is due at no join.
  const local = region.conditions.filter((condition) =>
    region.inputs.some((input) => columnsIn(condition).every((column) => columnsOf(input).includes(column))),
  );
  return local.length === 0 ? root : { kind: 'filter', input: root, condition: build.conjunction(local) };
}

/** Chooses the order of inner joins, and the side that each join stores, from the tables' statistics. */
export const joinOrdering: Rule = {
  name: 'join ordering',
  setting: 'query_plan_order_joins',
  apply: order,
};
