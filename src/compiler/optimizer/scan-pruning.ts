import { weakened } from '../../runtime/table.ts';
import { hasBounds, nullable, UINT8 } from '../../runtime/types/data-type.ts';
import { compareValues } from '../../runtime/types/value.ts';
import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { isEndless } from '../plan/statistics.ts';
import type { Bounded, Scan, Step } from '../plan/step.ts';
import { transformUp } from '../plan/structure.ts';
import type { Rule } from './rule.ts';
import { conditionOf, membersOf } from './scan-conditions.ts';

const MIRRORED = new Map(
  Object.entries({
    equals: 'equals',
    notEquals: 'notEquals',
    less: 'greater',
    lessOrEquals: 'greaterOrEquals',
    greater: 'less',
    greaterOrEquals: 'lessOrEquals',
  }),
);
const OPPOSITES = new Map(
  Object.entries({ and: 'or', equals: 'notEquals', less: 'greaterOrEquals', greater: 'lessOrEquals' }).flatMap(
    ([a, b]): [string, string][] => [
      [a, b],
      [b, a],
    ],
  ),
);

/** A longer IN list is tested by its least and greatest member. */
const FEW_MEMBERS = 16;

/** Whether a later day or time never gives a smaller result. The wider types are left out: their results can wrap. */
function ascends(name: string, argument: Expr | undefined): boolean {
  return (
    /^to(Date|Year|YYYYMM|YYYYMMDD|StartOf(Year|Quarter|Month))$/.test(name) &&
    /^Date(Time)?$/.test(argument?.type.kind ?? '')
  );
}

/** Turns a condition on rows into one on the bounds of some rows, which holds whenever the first does for one of them. */
class Weakener {
  readonly bounded = new Map<Expr, Bounded>();
  readonly partition: readonly Column[];
  readonly #scan: Scan;
  readonly #build: ExpressionBuilder;
  readonly #inPartition: (expr: Expr) => Expr;

  constructor(scan: Scan, build: ExpressionBuilder) {
    const keys = scan.partitionBy ?? [];
    this.#scan = scan;
    this.#build = build;
    this.partition = keys.map(({ type }) => build.column('partition', type));
    this.#inPartition = build.substituter(new Map(keys.map((key, i) => [key, this.partition[i]])));
  }

  /** Undefined where nothing can be said. */
  weaken(condition: Expr): Expr | undefined {
    if (condition.kind !== 'call' || condition.traits.nondeterministic) return undefined;
    const { name } = condition.function.definition;
    if (name === 'and' || name === 'or') {
      const parts = weakened(
        name === 'or' ? 'OR' : 'AND',
        condition.args.map((arg) => this.weaken(arg)),
      );
      if (!parts) return undefined;
      return parts.length === 1 ? parts[0] : this.#build.call(name, parts);
    }
    if (condition.traits.late) return undefined;
    const exact = this.#inPartition(condition);
    if (!exact.traits.canThrow && columnsIn(exact).every((column) => this.partition.includes(column))) return exact;
    const [a, b] = condition.args;
    if (name === 'in') return this.#membership(a, b);
    if (name === 'has' && isEndless(this.#scan) && a.type.kind === 'Array') return this.#membership(b, a);
    if (name === 'not') return isEndless(this.#scan) ? this.#negated(a) : undefined;
    const mirrored = MIRRORED.get(name);
    if (!mirrored) return undefined;
    return a.constant === undefined ? this.#relation(name, a, b) : this.#relation(mirrored, b, a);
  }

  /** Among integers, what is not less is greater or equal. */
  #negated(condition: Expr): Expr | undefined {
    if (condition.kind !== 'call') return this.#relation('equals', condition, this.#build.constant(UINT8, 0));
    const { name } = condition.function.definition;
    const { args } = condition;
    if (name === 'not') return this.weaken(args[0]);
    const opposite = OPPOSITES.get(name);
    if (!opposite || args.some(({ type }) => type.kind !== 'Int')) return undefined;
    const isConnective = name === 'and' || name === 'or';
    return this.weaken(
      this.#build.call(opposite, isConnective ? args.map((arg) => this.#build.call('not', [arg])) : args),
    );
  }

  /** The bounds of a column, or of a function of it that never descends. */
  #boundsOf(expr: Expr): Bounded | undefined {
    if (expr.kind === 'call') {
      const [first, ...rest] = expr.args;
      const inner =
        ascends(expr.function.definition.name, first) && rest.every(({ constant }) => constant !== undefined)
          ? this.#boundsOf(first)
          : undefined;
      const at = (bound: Expr) => this.#build.withArguments(expr, [bound, ...rest]);
      return inner && { ...inner, least: at(inner.least), greatest: at(inner.greatest) };
    }
    const field = this.#scan.reads.find(({ column }) => column === expr)?.field;
    if (field === undefined || expr.kind !== 'column' || !hasBounds(expr.type)) return undefined;
    const bound = (which: string) => this.#build.column(`${which}(${expr.name})`, nullable(expr.type));
    const bounded = this.bounded.get(expr) ?? {
      field,
      unknown: this.#build.column(`unbounded(${expr.name})`, UINT8),
      least: bound('min'),
      greatest: bound('max'),
    };
    this.bounded.set(expr, bounded);
    return bounded;
  }

  #relation(name: string, value: Expr, other: Expr): Expr | undefined {
    // NaN is outside all bounds, and unequal to everything.
    const bounds =
      other.constant === undefined || (name === 'notEquals' && /Float/.test(value.type.name))
        ? undefined
        : this.#boundsOf(value);
    if (!bounds) return undefined;
    const build = this.#build;
    const test = (relation: string, bound: Expr) => build.call(relation, [bound, other]);
    const { least, greatest, unknown } = bounds;
    let holds = test(name, name.startsWith('less') ? least : greatest);
    if (name === 'equals') holds = build.call('and', [test('lessOrEquals', least), test('greaterOrEquals', greatest)]);
    if (name === 'notEquals') holds = build.call('or', [holds, test(name, least)]);
    return build.call('or', [unknown, holds]);
  }

  #membership(value: Expr, set: Expr): Expr | undefined {
    if (set.constant === undefined) return undefined;
    const listed = membersOf(set, this.#build).filter(({ constant }) => constant !== null);
    const alike = (type: Expr['type']) => type.kind === value.type.kind && /^(Int|String)$/.test(type.kind);
    if (!listed.every(({ type }) => alike(type)) || listed.length === 0) return undefined;
    const constants = listed.sort((x, y) => compareValues(x.constant ?? null, y.constant ?? null));
    const isFew = constants.length <= (isEndless(this.#scan) ? FEW_MEMBERS ** 2 : FEW_MEMBERS);
    const tests = isFew
      ? constants.map((member) => this.#relation('equals', value, member))
      : [
          this.#relation('greaterOrEquals', value, constants[0]),
          this.#relation('lessOrEquals', value, constants[constants.length - 1]),
        ];
    if (!tests.every((test) => test !== undefined)) return undefined;
    return tests.length === 1 ? tests[0] : this.#build.call(isFew ? 'or' : 'and', tests);
  }
}

function pruned(step: Step, build: ExpressionBuilder): Step {
  if (step.kind !== 'filter' || step.input.kind !== 'scan' || step.condition.traits.stateful) return step;
  if (step.input.table.filters)
    return { ...step, input: { ...step.input, condition: conditionOf(step.condition, step.input, build) } };
  if (!step.input.table.prunes) return step;
  const weakener = new Weakener(step.input, build);
  const condition = weakener.weaken(step.condition);
  if (!condition) return step;
  return {
    ...step,
    input: {
      ...step.input,
      pruning: { condition, bounded: [...weakener.bounded.values()], partition: weakener.partition },
    },
  };
}

/** Has a scan skip the partitions and granules in which the filter above it cannot hold, or pass it to its server. The filter stays. */
export const scanPruning: Rule = {
  name: 'scan pruning',
  setting: 'query_plan_prune_scans',
  apply: (root, build) => transformUp(root, (step) => pruned(step, build)),
};
