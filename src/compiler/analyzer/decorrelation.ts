/**
 * Turns a subquery that uses the outer query's columns into one that does not: it is computed for
 * each distinct combination of their values at once, and carries those values up in columns of its own.
 */
import { fail } from '../../runtime/errors.ts';
import { sameType } from '../../runtime/types/data-type.ts';
import { type Column, columnsIn, conjunctsOf, type Expr, isCallOf } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { dependsOnlyOn } from '../plan/join-keys.ts';
import { type Filter, type JoinKey, passedOn, type Step } from '../plan/step.ts';
import { columnsOf, copyOf, expressionsOf, inputsOf, mapExpressions } from '../plan/structure.ts';

const OUTER = new WeakMap<Step, readonly Column[]>();

/** The columns that a plan uses and does not define. */
export function outerColumnsOf(step: Step): readonly Column[] {
  let outer = OUTER.get(step);
  if (!outer) {
    const given = new Set(inputsOf(step).flatMap(columnsOf));
    const used = expressionsOf(step)
      .flatMap(columnsIn)
      .filter((column) => !given.has(column));
    outer = [...new Set([...inputsOf(step).flatMap(outerColumnsOf), ...used])];
    OUTER.set(step, outer);
  }
  return outer;
}

/** A step that no longer uses the outer columns, and its own column for each of them. */
interface Flattened {
  readonly step: Step;
  readonly copies: readonly Column[];
}

class Flattener {
  readonly #outer: readonly Column[];
  readonly #outerRows: Step;
  readonly #build: ExpressionBuilder;

  constructor(outer: readonly Column[], outerRows: Step, build: ExpressionBuilder) {
    this.#outer = outer;
    this.#outerRows = outerRows;
    this.#build = build;
  }

  #isCorrelated(step: Step): boolean {
    return outerColumnsOf(step).some((column) => this.#outer.includes(column));
  }

  #newCopies(): Column[] {
    return this.#outer.map(({ name, type }) => this.#build.column(name, type));
  }

  /** Every row with every combination of outer values. */
  #withDomain(step: Step): Flattened {
    const copies = this.#newCopies();
    const keys = copies.map((column, i) => ({ column, expr: this.#outer[i] }));
    const right: Step = { kind: 'aggregate', input: copyOf(this.#outerRows), keys, aggregates: [] };
    return {
      step: { kind: 'join', left: step, right, keys: [], pairs: 'all', keepsLeft: false, keepsRight: 'none' },
      copies,
    };
  }

  /** Where a filter equates each outer column with something of its own input, that can stand in for it. */
  #withEquals({ input, condition }: Filter): Flattened | undefined {
    if (this.#isCorrelated(input)) return undefined;
    const isOwn = dependsOnlyOn(input);
    const equalities = conjunctsOf(condition)
      .filter((conjunct) => isCallOf(conjunct, 'equals'))
      .flatMap(({ args }) => [args, args.toReversed()]);
    const stands = this.#outer.map((column) => {
      return equalities.find(
        ([a, b]) => a === column && isOwn(b) && sameType(a.type, b.type) && !/Float/.test(a.type.name),
      )?.[1];
    });
    if (!stands.every((expr) => expr !== undefined)) return undefined;
    const copies = this.#newCopies();
    const definitions = [
      ...columnsOf(input).map(passedOn),
      ...copies.map((column, i) => ({ column, expr: stands[i] })),
    ];
    return { step: { kind: 'project', input, definitions }, copies };
  }

  #rebound<Kind extends Step>(step: Kind, copies: readonly Column[]): Kind {
    return mapExpressions(
      step,
      this.#build.substituter(new Map<Expr, Expr>(this.#outer.map((column, i) => [column, copies[i]]))),
    ) as Kind;
  }

  flatten(step: Step): Flattened {
    if (!this.#isCorrelated(step) || step.kind === 'scan') return this.#withDomain(step);
    if (step.kind === 'union') {
      const copies = this.#newCopies();
      const inputs = step.inputs.map((input): Step => {
        const flat = this.flatten(input);
        return { kind: 'project', input: flat.step, definitions: [...columnsOf(input), ...flat.copies].map(passedOn) };
      });
      return { step: { kind: 'union', inputs, columns: [...step.columns, ...copies] }, copies };
    }
    if (step.kind === 'join') {
      if (step.keepsRight !== 'none')
        return fail('NOT_IMPLEMENTED', 'A RIGHT or FULL join cannot use the columns of an outer query');
      const { step: left, copies } = this.flatten(step.left);
      if (!this.#isCorrelated(step.right)) return { step: this.#rebound({ ...step, left }, copies), copies };
      const right = this.flatten(step.right);
      const keys = copies.map((column, i) => ({ left: column, right: right.copies[i], nullSafe: true }));
      return {
        step: this.#rebound({ ...step, left, right: right.step, keys: [...keys, ...step.keys] }, copies),
        copies,
      };
    }
    const { step: input, copies } = (step.kind === 'filter' && this.#withEquals(step)) || this.flatten(step.input);
    switch (step.kind) {
      case 'filter':
      case 'arrayJoin':
      case 'sort':
        return { step: this.#rebound({ ...step, input }, copies), copies };
      case 'project':
        return {
          step: this.#rebound({ ...step, input, definitions: [...step.definitions, ...copies.map(passedOn)] }, copies),
          copies,
        };
      case 'aggregate': {
        const grouped = this.#newCopies();
        const keys = [...step.keys, ...grouped.map((column, i) => ({ column, expr: copies[i] }))];
        return { step: this.#rebound({ ...step, input, keys }, copies), copies: grouped };
      }
      case 'window':
        return {
          step: this.#rebound({ ...step, input, partitionBy: [...copies, ...step.partitionBy] }, copies),
          copies,
        };
      case 'limit':
        return { step: { kind: 'limitBy', input, keys: copies, count: step.limit, offset: step.offset }, copies };
      case 'limitBy':
        return { step: this.#rebound({ ...step, input, keys: [...step.keys, ...copies] }, copies), copies };
      case 'fill':
      case 'mergeAggregates':
        return fail('NOT_IMPLEMENTED', 'WITH FILL cannot use the columns of an outer query');
    }
  }
}

/** The subquery without its use of the outer rows' columns, and the keys on which to join it to those rows. */
export function decorrelate(
  subquery: Step,
  outerRows: Step,
  build: ExpressionBuilder,
): { step: Step; keys: JoinKey[] } {
  const outer = outerColumnsOf(subquery).filter((column) => columnsOf(outerRows).includes(column));
  if (outer.length === 0) return { step: subquery, keys: [] };
  const { step, copies } = new Flattener(outer, outerRows, build).flatten(subquery);
  return { step, keys: outer.map((left, i) => ({ left, right: copies[i], nullSafe: true })) };
}
