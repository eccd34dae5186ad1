import { sameType } from '../../runtime/types/data-type.ts';
import { describeExpression } from '../plan/explain.ts';
import { type Column, columnsIn, conjunctsOf, type Expr } from '../plan/expression.ts';
import { passedOn, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type { Scope } from './scope.ts';
import { joinSubquery } from './subquery-joins.ts';

/** Stacks the steps of one SELECT, and makes analysed expressions computable on top of the stack. */
export class PlanBuilder {
  readonly #scope: Scope;
  #top: Step;
  #available: ReadonlySet<Expr>;
  /** Every column that has been on top. Any other belongs to an outer query. */
  #own: Set<Expr>;
  /** The expressions that a step below has already computed. */
  #computed = new Map<Expr, Expr>();

  constructor(scope: Scope, from: Step) {
    this.#scope = scope;
    this.#top = from;
    this.#available = new Set(columnsOf(from));
    this.#own = new Set(this.#available);
  }

  get top(): Step {
    return this.#top;
  }

  push(step: Step): void {
    this.#top = step;
    this.#available = new Set(columnsOf(step));
    for (const column of this.#available) this.#own.add(column);
  }

  /** Pushes an aggregation. Above it, only what `results` lists can be computed from the columns below. */
  aggregated(step: Step, results: ReadonlyMap<Expr, Expr>): void {
    this.push(step);
    this.#computed = new Map(results);
  }

  /** From here on, the column stands for another: a deferred call's, where `group_by_use_nulls` has changed its type. */
  replace(column: Column, by: Column): void {
    this.#computed.set(column, by);
  }

  /** A second stack, on a step that gives the same columns for other rows. */
  fork(top: Step): PlanBuilder {
    const fork = new PlanBuilder(this.#scope, top);
    fork.#own = new Set(this.#own);
    fork.#computed = new Map(this.#computed);
    return fork;
  }

  /** The expressions over the top step's columns, after adding the steps that their deferred calls need. */
  lower(exprs: readonly Expr[], clause: string, at: number): Expr[] {
    const rewrite = this.#scope.build.rewriter((expr) => {
      const computed = this.#computed.get(expr);
      if (!computed && this.#isSettled(expr)) return this.#scope.build.folded(expr);
      if (computed || expr.kind !== 'column' || expr.parameter || this.#available.has(expr)) return computed;
      return this.#provide(expr, clause, at);
    });
    return exprs.map(rewrite);
  }

  /** A constant, such as `toTypeName(x)`, does not need the columns that it mentions. A deferred call still needs its step. */
  #isSettled(expr: Expr): boolean {
    if (expr.constant === undefined) return false;
    const missing = columnsIn(expr).filter((column) => !this.#available.has(column) && !this.#computed.has(column));
    return missing.length > 0 && !missing.some((column) => this.#scope.deferred.has(column));
  }

  #provide(column: Column, clause: string, at: number): Expr {
    const scope = this.#scope;
    const deferred = scope.deferred.get(column);
    if (!deferred && !this.#own.has(column)) return column;
    if (!deferred)
      return scope.fail(
        at,
        'NOT_AN_AGGREGATE',
        `Column ${column.name} is neither under an aggregate function nor a GROUP BY key`,
      );
    if (deferred.kind !== 'arrayJoin' && deferred.kind !== 'subquery') {
      return scope.fail(deferred.at, 'ILLEGAL_AGGREGATION', `${column.name} cannot be used in ${clause}`);
    }
    const inputs = this.lower(deferred.inputs, clause, at);
    if (inputs.flatMap(columnsIn).some(({ parameter }) => parameter)) {
      scope.fail(
        deferred.at,
        'BAD_ARGUMENTS',
        "A lambda's parameter cannot be used here, where a value is needed for each row",
      );
    }
    if (deferred.kind === 'subquery') {
      this.push(scope.at(deferred.at, () => joinSubquery(this.#top, column, deferred, inputs, scope.build)));
      return column;
    }
    const [expr] = inputs;
    const type = expr.type.kind === 'Array' ? expr.type.element : column.type;
    const element = sameType(type, column.type) ? column : scope.build.column(column.name, type);
    if (element !== column) this.replace(column, element);
    this.push({ kind: 'arrayJoin', input: this.#top, arrays: [{ column: element, expr }], left: false });
    return element;
  }

  /** Conditions with subqueries come last, so that their joins see few rows. */
  filter(condition: Expr, clause: string, at: number): void {
    const joins = (part: Expr) => this.#scope.deferredIn([part]).some(({ kind }) => kind === 'subquery');
    const conjuncts = conjunctsOf(condition);
    const firstJoin = conjuncts.findIndex(joins);
    const early = conjuncts.filter((part, i) => !joins(part) && (i < firstJoin || !part.traits.canThrow));
    const groups =
      firstJoin < 0
        ? [[condition]]
        : [early, ...conjuncts.filter((part) => !early.includes(part)).map((part) => [part])];
    for (const group of groups.filter(({ length }) => length > 0)) {
      const lowered = this.#scope.build.conjunction(this.lower(group, clause, at));
      this.push({ kind: 'filter', input: this.#top, condition: lowered });
    }
  }

  /** Computes the expressions now, so that later steps share one value of each. */
  pin(exprs: readonly Expr[], clause: string, at: number): void {
    const fresh = [...new Set(exprs)].filter(
      (expr) => expr.kind === 'call' && expr.constant === undefined && !this.#computed.has(expr),
    );
    if (fresh.length === 0) return;
    const added = this.lower(fresh, clause, at).map((expr) => {
      return { column: this.#scope.build.column(describeExpression(expr), expr.type, expr.constant), expr };
    });
    this.push({ kind: 'project', input: this.#top, definitions: [...columnsOf(this.#top).map(passedOn), ...added] });
    for (const [i, expr] of fresh.entries()) this.#computed.set(expr, added[i].column);
  }
}
