import { describeExpression } from '../plan/explain.ts';
import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { AggregateCall, Definition, Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type { Scope } from './scope.ts';

/** Stacks the steps of one SELECT, and makes analysed expressions computable on top of the stack. */
export class PlanBuilder {
  readonly #scope: Scope;
  #top: Step;
  #available: ReadonlySet<Expr>;
  /** The expressions that a step below has already computed. */
  readonly #computed = new Map<Expr, Expr>();
  #aggregated = false;

  constructor(scope: Scope, from: Step) {
    this.#scope = scope;
    this.#top = from;
    this.#available = new Set(columnsOf(from));
  }

  get top(): Step {
    return this.#top;
  }

  push(step: Step): void {
    this.#top = step;
    this.#available = new Set(columnsOf(step));
  }

  /** The expressions over the top step's columns, after adding the steps that their deferred calls need. */
  lower(exprs: readonly Expr[], clause: string, at: number): Expr[] {
    const rewrite = this.#scope.build.rewriter((expr) => {
      const computed = this.#computed.get(expr);
      if (!computed && this.#isSettled(expr)) return this.#scope.build.folded(expr);
      if (computed || expr.kind !== 'column' || this.#available.has(expr)) return computed;
      return this.#provide(expr, clause, at);
    });
    return exprs.map(rewrite);
  }

  /** A constant, such as `toTypeName(x)`, does not need the columns that it mentions. A deferred call still needs its step. */
  #isSettled(expr: Expr): boolean {
    if (expr.constant === undefined) return false;
    const missing = columnsIn(expr).filter((column) => !this.#available.has(column));
    return missing.length > 0 && !missing.some((column) => this.#scope.deferred.has(column));
  }

  #provide(column: Column, clause: string, at: number): Expr {
    const scope = this.#scope;
    const deferred = scope.deferred.get(column);
    if (deferred?.kind === 'aggregate') {
      return scope.fail(
        deferred.at,
        'ILLEGAL_AGGREGATION',
        `Aggregate function ${column.name} cannot be used in ${clause}`,
      );
    }
    if (deferred) {
      const [expr] = this.lower([deferred.array], clause, at);
      this.push({ kind: 'arrayJoin', input: this.#top, arrays: [{ column, expr }], left: false });
      return column;
    }
    if (!this.#aggregated) return scope.fail(at, 'LOGICAL_ERROR', `Column ${column.name} is out of reach`);
    return scope.fail(
      at,
      'NOT_AN_AGGREGATE',
      `Column ${column.name} is neither under an aggregate function nor a GROUP BY key`,
    );
  }

  filter(condition: Expr, clause: string, at: number): void {
    const [lowered] = this.lower([condition], clause, at);
    this.push({ kind: 'filter', input: this.#top, condition: lowered });
  }

  aggregate(given: readonly Expr[], calls: readonly (AggregateCall & { readonly at: number })[], at: number): void {
    const distinct = [...new Set(given)];
    const keys = this.lower(distinct, 'GROUP BY', at).map((expr) => this.#define(expr));
    const aggregates = calls.map((call) => ({
      column: call.column,
      function: call.function,
      args: this.lower(call.args, 'another aggregate function', call.at),
    }));
    this.push({ kind: 'aggregate', input: this.#top, keys, aggregates });
    this.#computed.clear();
    for (const [i, key] of distinct.entries()) if (key.constant === undefined) this.#computed.set(key, keys[i].column);
    this.#aggregated = true;
  }

  /** Computes the expressions now, so that later steps share one value of each. */
  pin(exprs: readonly Expr[], clause: string, at: number): void {
    const fresh = [...new Set(exprs)].filter(
      (expr) => expr.kind === 'call' && expr.constant === undefined && !this.#computed.has(expr),
    );
    if (fresh.length === 0) return;
    const added = this.lower(fresh, clause, at).map((expr) => this.#define(expr));
    const kept = columnsOf(this.#top).map((column) => ({ column, expr: column }));
    this.push({ kind: 'project', input: this.#top, definitions: [...kept, ...added] });
    for (const [i, expr] of fresh.entries()) this.#computed.set(expr, added[i].column);
  }

  #define(expr: Expr): Definition {
    return { column: this.#scope.build.column(describeExpression(expr), expr.type, expr.constant), expr };
  }
}
