/** Computing aggregates in two aggregations, of which the second combines the results of the first. */
import { UINT8 } from '../../runtime/types/data-type.ts';
import { type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { statisticsOf } from '../plan/statistics.ts';
import { type Aggregate, type AggregateCall, passedOn, type Step } from '../plan/step.ts';
import { Calls, isPlainInteger } from './calls.ts';

/** Past this many rows threads share a sum of floats, so its last digits vary anyway. */
const UNREPEATABLE_ROWS = 1_000_000;

function isDivisible({ function: { signature }, args }: AggregateCall, rows: number): boolean {
  if (signature.name === 'count') return args.length === 0;
  if (!/^(min|max|sum|avg)$/.test(signature.name)) return false;
  const { kind, name } = args[0].type;
  if (/^m/.test(signature.name)) return !/Float/.test(name);
  return (
    isPlainInteger(args[0]) ||
    (kind === 'Float' && rows > UNREPEATABLE_ROWS) ||
    (kind === 'Decimal' && signature.name === 'sum')
  );
}

export function canRegroup({ keys, aggregates, input }: Aggregate): boolean {
  const exprs = [...keys.map(({ expr }) => expr), ...aggregates.flatMap(({ args }) => args)];
  const { rows } = statisticsOf(input);
  return aggregates.every((call) => isDivisible(call, rows)) && !exprs.some(({ traits }) => traits.nondeterministic);
}

/** The aggregation, grouped first by `sources`. `place` is given that first aggregation, and returns the second's input. */
export function regrouped(
  step: Aggregate,
  sources: readonly Column[],
  build: ExpressionBuilder,
  place: (first: Aggregate) => Step,
): Step {
  const firstKeys = sources.map((source) => ({ column: build.column(source.name, source.type), expr: source }));
  const onKeys = build.substituter(new Map<Expr, Expr>(firstKeys.map(({ column, expr }) => [expr, column])));
  const [inner, outer] = [new Calls([], build, false), new Calls([], build, step.keys.length === 0)];
  const rows = () => inner.column('count', []);
  const result = (name: string, arg: Expr): Expr => {
    if (name === 'count') return outer.column('sum', [rows()]);
    if (name === 'avg') return build.call('divide', [result('sum', arg), result('count', arg)]);
    const followsFromKeys = columnsIn(arg).every((column) => sources.includes(column));
    if (!followsFromKeys || (name === 'sum' && !isPlainInteger(arg)))
      return outer.column(name, [inner.column(name, [arg])]);
    return outer.column(name, [name === 'sum' ? build.call('multiply', [onKeys(arg), rows()]) : onKeys(arg)]);
  };
  const results = step.aggregates.map(({ column, function: { signature }, args }) => ({
    column,
    expr: build.cast(result(signature.name, args[0]), column.type),
  }));
  // Without keys an aggregation gives a row even for no input, which would count as a group and have a least value.
  const hasRows = firstKeys.length === 0 && build.call('notEquals', [rows(), build.constant(UINT8, 0)]);
  const placed = place({ kind: 'aggregate', input: step.input, keys: firstKeys, aggregates: inner.all });
  const input: Step = hasRows ? { kind: 'filter', input: placed, condition: hasRows } : placed;
  const keys = step.keys.map(({ column, expr }) => ({ column, expr: onKeys(expr) }));
  return {
    kind: 'project',
    input: { kind: 'aggregate', input, keys, aggregates: outer.all },
    definitions: [...keys.map(({ column }) => passedOn(column)), ...results],
  };
}
