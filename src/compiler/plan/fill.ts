import type { ResolvedFunction } from '../../functions/resolve.ts';
import type { Axis } from '../../runtime/kernels/gap-filler.ts';
import { describeExpression } from './explain.ts';
import type { Column, Expr } from './expression.ts';
import type { Definition, Step } from './step.ts';

/**
 * ORDER BY ... WITH FILL: adds rows to its sorted input. Gives the input's columns, none of which is
 * constant. In an added row, those that are not listed here have default values.
 */
export interface Fill {
  readonly kind: 'fill';
  readonly input: Step;
  /** Not zero on just the last row of the input, which stands for its end and is not passed on. */
  readonly sentinel: Column;
  /** Rows that differ in these are filled apart. */
  readonly prefix: readonly Column[];
  readonly keys: readonly Column[];
  /** One for each key. */
  readonly axes: readonly Axis[];
  /** The functions with which the axes add calendar units. */
  readonly moves: readonly ResolvedFunction[];
  /** Each is computed from the row before, added or not, or from default values at first. Its column may have been pruned. */
  readonly interpolations: readonly Definition[];
  /** Rows after this many are not needed. The step may still give some. */
  readonly limit?: number;
}

export function mapFillExpressions(step: Fill, change: (expr: Expr) => Expr): Fill {
  // These are read as columns, and so are shown to `change` but stay what they are.
  for (const column of [step.sentinel, ...step.prefix, ...step.keys]) change(column);
  return { ...step, interpolations: step.interpolations.map(({ column, expr }) => ({ column, expr: change(expr) })) };
}

export function describeFill({ prefix, keys, interpolations, limit }: Fill): string {
  const list = (exprs: readonly Expr[]) => exprs.map(describeExpression).join(', ');
  const interpolated = interpolations.map(({ column, expr }) => `${column.name} AS ${describeExpression(expr)}`);
  return [
    `Fill${limit === undefined ? '' : ` (first ${limit})`}`,
    prefix.length > 0 ? ` by ${list(prefix)}` : '',
    `: ${list(keys)}`,
    interpolated.length > 0 ? ` interpolating ${interpolated.join(', ')}` : '',
  ].join('');
}
