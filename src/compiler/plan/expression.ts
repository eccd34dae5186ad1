import type { ResolvedFunction } from '../../functions/resolve.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

/** A typed expression. An ExpressionBuilder makes each once, so equal expressions are the same object. */
export type Expr = Column | Constant | Call | Lambda;

interface Node {
  readonly id: number;
  readonly type: DataType;
  /** The value, if it is known to be the same for every row. */
  readonly constant?: Value;
  readonly traits: Traits;
}

/** What holds of some call in an expression. */
export interface Traits {
  readonly nondeterministic: boolean;
  readonly stateful: boolean;
  readonly canThrow: boolean;
  /** More than a few instructions. */
  readonly costly: boolean;
  /** Its value is not known until an artefact runs. */
  readonly late: boolean;
}

/** One step defines a column, and the steps above pass it on as the same object. Its name is only for display. */
export interface Column extends Node {
  readonly kind: 'column';
  readonly name: string;
  /** Defined by the lambda around it, not by a step. */
  readonly parameter?: true;
}

export interface Constant extends Node {
  readonly kind: 'constant';
  readonly constant: Value;
}

export interface Call extends Node {
  readonly kind: 'call';
  readonly function: ResolvedFunction;
  readonly args: readonly Expr[];
}

/** Only ever an argument of a call. Its type is that of its result. */
export interface Lambda extends Node {
  readonly kind: 'lambda';
  readonly parameters: readonly Column[];
  readonly body: Expr;
}

/** Visits each distinct subexpression once, parents first. Returning false skips a node's arguments. */
export function visit(roots: readonly Expr[], enter: (expr: Expr) => boolean | undefined): void {
  const seen = new Set<Expr>();
  const pending = roots.toReversed();
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (seen.has(expr)) continue;
    seen.add(expr);
    if (enter(expr) === false) continue;
    if (expr.kind === 'lambda') pending.push(expr.body);
    if (expr.kind !== 'call') continue;
    for (let i = expr.args.length - 1; i >= 0; i--) pending.push(expr.args[i]);
  }
}

const USED = new WeakMap<Expr, readonly Column[]>();

/** The columns that an expression reads. */
export function columnsIn(expr: Expr): readonly Column[] {
  if (expr.kind === 'lambda') return columnsIn(expr.body).filter((column) => !expr.parameters.includes(column));
  if (expr.kind !== 'call') return expr.kind === 'column' ? [expr] : [];
  let used = USED.get(expr);
  if (!used) {
    used = [...new Set(expr.args.flatMap(columnsIn))];
    USED.set(expr, used);
  }
  return used;
}

export function isCallOf<Name extends string>(expr: Expr, name: Name): expr is Call & { readonly of?: Name } {
  return expr.kind === 'call' && expr.function.definition.name === name;
}

/** The conditions that must all hold for this one to, in the order in which they are checked. */
export function conjunctsOf(condition: Expr): Expr[] {
  return isCallOf(condition, 'and') ? condition.args.flatMap(conjunctsOf) : [condition];
}
