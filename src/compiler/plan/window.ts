import type { ResolvedAggregate } from '../../functions/resolve-aggregate.ts';
import type { Navigation, Ranking } from '../../functions/windows/definition.ts';
import { describeExpression, describeKey } from './explain.ts';
import type { Column, Expr } from './expression.ts';
import type { SortKey, Step } from './step.ts';

/**
 * The rows that a call looks at. The bounds are inclusive distances from the row, negative before it
 * and infinite where unbounded. ROWS counts rows, and there a row ties with no other. RANGE measures along
 * the one order key: 0 reaches the row's ties, and so does any distance from a NULL or NaN.
 */
export interface Frame {
  readonly unit: 'ROWS' | 'RANGE';
  readonly start: number;
  readonly end: number;
}

export interface WindowCall {
  readonly column: Column;
  readonly name: string;
  readonly function: Ranking | Navigation | ({ readonly kind: 'aggregate' } & ResolvedAggregate);
  readonly args: readonly Expr[];
  readonly frame: Frame;
}

/** Sorts its input by partition and order, and gives the input's columns, then one for each call. */
export interface Window {
  readonly kind: 'window';
  readonly input: Step;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
}

export function partitionKeys({ partitionBy }: Pick<Window, 'partitionBy'>): SortKey[] {
  return partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: false }));
}

export function mapWindowExpressions(step: Window, change: (expr: Expr) => Expr): Window {
  return {
    ...step,
    partitionBy: step.partitionBy.map((expr) => change(expr)),
    orderBy: step.orderBy.map((key) => ({ ...key, expr: change(key.expr) })),
    calls: step.calls.map((call) => ({ ...call, args: call.args.map((arg) => change(arg)) })),
  };
}

function describeBound(distance: number): string {
  if (distance === 0) return 'CURRENT ROW';
  return `${Number.isFinite(distance) ? Math.abs(distance) : 'UNBOUNDED'} ${distance < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
}

function describeCall({ name, args, function: { kind }, frame }: WindowCall): string {
  const call = `${name}(${args.map(describeExpression).join(', ')})`;
  if (kind === 'ranking') return call;
  return `${call} ${frame.unit} BETWEEN ${describeBound(frame.start)} AND ${describeBound(frame.end)}`;
}

export function describeWindow({ partitionBy, orderBy, calls }: Window): string {
  const partition = partitionBy.length > 0 ? ` by ${partitionBy.map(describeExpression).join(', ')}` : '';
  const order = orderBy.length > 0 ? ` in order of ${orderBy.map(describeKey).join(', ')}` : '';
  return `Window${partition}${order}${calls.length > 0 ? `: ${calls.map(describeCall).join(', ')}` : ''}`;
}
