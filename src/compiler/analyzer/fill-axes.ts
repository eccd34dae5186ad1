/** FROM, TO, STEP and STALENESS, in the units of the key that they fill. */

import { UNIT_SIZES } from '../../functions/dates/units.ts';
import type { ResolvedFunction } from '../../functions/resolve.ts';
import { fail } from '../../runtime/errors.ts';
import type { Axis, Stride, Tick } from '../../runtime/kernels/gap-filler.ts';
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import {
  type DataType,
  INT64,
  type IntervalUnit,
  isNumber,
  isTemporal,
  withoutLowCardinality,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { isBFloat16 } from '../../runtime/types/floats.ts';
import { integerLimits, integerShape, usesBigInt } from '../../runtime/types/integers.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type * as ast from '../syntax/ast.ts';
import type { TypedValue } from './environment.ts';
import { analyseExpression } from './expressions.ts';
import type { OrderKey } from './ordering.ts';
import type { Scope } from './scope.ts';

const invalid = (message: string): never => fail('INVALID_WITH_FILL_EXPRESSION', message);

const scaleOf = (type: DataType): number => ('scale' in type ? type.scale : 0);

function constantOf(scope: Scope, node: ast.Expression, clause: string): TypedValue {
  const { type, constant } = analyseExpression(scope, node);
  if (constant === undefined || !(isNumber(type) || isTemporal(type) || type.kind === 'Interval')) {
    return invalid(`WITH FILL ${clause} takes a constant number, date, time or interval`);
  }
  return { type, value: constant };
}

/** A count of units of 10^-scale as the key's plain value, unless that would lose digits. */
function rescaled(count: bigint, scale: number, key: DataType): Tick | undefined {
  const [product, divisor] = [count * 10n ** BigInt(scaleOf(key)), 10n ** BigInt(scale)];
  if (product % divisor !== 0n) return undefined;
  return usesBigInt(key) ? product / divisor : Number(product / divisor);
}

/** A bare number counts a date's days and a time's seconds. */
function ticksOf({ type, value }: TypedValue, key: DataType): Tick | undefined {
  if (type.kind === 'Interval' || (isTemporal(type) && type.kind !== key.kind)) return undefined;
  if (key.kind === 'Float') return Number.isNaN(value) ? undefined : Number(value) / 10 ** scaleOf(type);
  if (type.kind !== 'Float') return rescaled(BigInt(value as Tick), scaleOf(type), key);
  const scaled = (value as number) * 10 ** scaleOf(key);
  const ticks = scaleOf(key) > 0 ? Math.round(scaled) : scaled;
  return Number.isInteger(ticks) ? rescaled(BigInt(ticks), scaleOf(key), key) : undefined;
}

/** An interval's length in the key's units, if it has one: months vary, and so do the days of a time zone. */
function fixedLength(count: bigint, unit: IntervalUnit, key: DataType): Tick | undefined {
  const size = UNIT_SIZES[unit];
  const countsDays = key.kind === 'Date' || key.kind === 'Date32';
  if (size.of === 'months' || (size.of === 'days' && !countsDays)) return undefined;
  if (size.of === 'days') return Number(count) * size.count;
  const [length, scale] = size.of === 'digits' ? [count, size.count] : [count * BigInt(size.count), 0];
  const ticks = rescaled(length, scale, key);
  const units = countsDays ? Number(ticks) / SECONDS_PER_DAY : ticks;
  if (units === undefined || !Number.isInteger(Number(units)))
    invalid(`${key.name} cannot move by ${count} of the unit ${unit}`);
  return units;
}

/** The function that adds a calendar unit to the key. */
function moveOf({ build }: Scope, unit: IntervalUnit, key: DataType): ResolvedFunction {
  const call = build.call(`add${unit}s`, [build.column('key', key), build.column('amount', INT64)]);
  return call.kind === 'call' ? call.function : fail('LOGICAL_ERROR', 'Expected a call');
}

/** Adds to `moves` the functions that the axis needs. */
export function analyseAxis(
  scope: Scope,
  { expr, descending, nullsFirst, item }: OrderKey,
  moves: ResolvedFunction[],
): Axis {
  const key = withoutNull(withoutLowCardinality(expr.type));
  if (isBFloat16(key)) invalid('WITH FILL cannot step through a BFloat16');
  if (!isNumber(key) && !isTemporal(key)) invalid(`WITH FILL needs a number, date or time, not ${key.name}`);
  const shape = integerShape(key);
  const [least, most] = shape ? integerLimits(shape) : [-Infinity, Infinity];
  const ticks = (given: TypedValue, clause: string) =>
    ticksOf(given, key) ?? invalid(`WITH FILL ${clause} does not fit ${key.name}`);

  const bound = (node: ast.Expression | undefined, clause: string): Tick | undefined => {
    const value = node && ticks(constantOf(scope, node, clause), clause);
    if (value === undefined) return undefined;
    const outside =
      clause === 'FROM'
        ? value < least || value > most || Math.abs(Number(value)) === Infinity
        : value < 0 && least === 0n;
    return outside ? invalid(`WITH FILL ${clause} is outside the range of ${key.name}`) : value;
  };
  const stride = (given: TypedValue, clause: string): Stride => {
    const { type, value } = given;
    if (Number(value) * (descending ? -1 : 1) < 0)
      invalid(`WITH FILL ${clause} goes against the direction of the sort`);
    if (type.kind !== 'Interval') return { amount: ticks(given, clause) };
    if (!isTemporal(key)) invalid(`An interval in WITH FILL ${clause} needs a date or time, not ${key.name}`);
    const amount = fixedLength(value as bigint, type.unit, key);
    return amount === undefined
      ? { amount: value as bigint, move: moves.push(moveOf(scope, type.unit, key)) - 1 }
      : { amount };
  };

  const written = item.fill ?? {};
  const [from, to] = [bound(written.from, 'FROM'), bound(written.to, 'TO')];
  const step = stride(
    written.step ? constantOf(scope, written.step, 'STEP') : { type: INT64, value: descending ? -1n : 1n },
    'STEP',
  );
  const staleness = written.staleness && stride(constantOf(scope, written.staleness, 'STALENESS'), 'STALENESS');
  if (Number(step.amount) === 0) invalid('WITH FILL STEP cannot be zero');
  if (staleness && from !== undefined) invalid('WITH FILL cannot have both FROM and STALENESS');
  if (from !== undefined && to !== undefined && (descending ? from < to : from > to))
    invalid('WITH FILL TO comes before FROM');
  const isFloat32 = key.kind === 'Float' && key.bits === 32;
  return {
    descending,
    nullsFirst,
    from,
    to,
    step,
    staleness,
    last: descending ? least : most,
    isFloat32,
    blank: defaultValue(expr.type),
  };
}
