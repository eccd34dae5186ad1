/** LIMIT and OFFSET. */
import { fail } from '../../runtime/errors.ts';
import { FLOAT64, STRING, UINT64, withoutNull } from '../../runtime/types/data-type.ts';
import type { Column, Expr } from '../plan/expression.ts';
import { isEndless } from '../plan/statistics.ts';
import type { Step } from '../plan/step.ts';
import { passedOn, type SortKey } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseExpression, analyseValue } from './expressions.ts';
import { ownBuilder } from './overflow.ts';
import type { PlanBuilder } from './plan-builder.ts';
import type { Scope } from './scope.ts';
import { planPositions, planTies } from './windows.ts';

/** A whole number of rows, which counts from the end if it is negative, or a share of all rows. */
function analyseCount(scope: Scope, node: ast.Expression | undefined, otherwise: number): number {
  if (!node) return otherwise;
  const { type, value } = analyseValue(scope, node);
  const count = value !== null && /^(Int|Float)$/.test(withoutNull(type).kind) ? Number(value) : Number.NaN;
  if (Number.isNaN(count))
    scope.fail(node.at, 'INVALID_LIMIT_EXPRESSION', `LIMIT and OFFSET take a number, not ${type.name}`);
  if (Number.isInteger(count) ? count > 2 ** 64 || count < -(2 ** 63) : count < 0 || count > 1)
    scope.fail(
      node.at,
      'INVALID_LIMIT_EXPRESSION',
      'LIMIT and OFFSET take a 64-bit integer, or a share between 0 and 1',
    );
  return count;
}

export interface Range {
  readonly limit: number;
  readonly offset: number;
}

const isShare = (count: number): boolean => count > 0 && count < 1;

/** Whether the rows that it keeps can be told without knowing how many there are. */
export const isPlain = ({ limit, offset }: Range): boolean =>
  [limit, offset].every((count) => count >= 0 && !isShare(count));

export function analyseRange(scope: Scope, { limit, offset }: Pick<ast.Select, 'limit' | 'offset'>): Range {
  const range = { limit: analyseCount(scope, limit, Infinity), offset: analyseCount(scope, offset, 0) };
  if (limit && Object.values(range).some(isShare) && Math.min(range.limit, range.offset) < 0)
    scope.fail(limit.at, 'NOT_IMPLEMENTED', 'Of LIMIT and OFFSET, one cannot be a share while the other is negative');
  return range;
}

/** Keeps a range that needs the number of rows: of all, or of each combination of keys. */
function planCountedRange(
  scope: Scope,
  plan: PlanBuilder,
  { limit, offset }: Range,
  keys: readonly Expr[],
  tiedBy?: readonly SortKey[],
): void {
  const { build } = scope;
  const place = keys.length > 0 ? pushNumbered(scope, plan) : undefined;
  const window = { partitionBy: keys, orderBy: tiedBy ?? [] };
  const { position, firstPeer, lastPeer, rows } = planPositions(scope, plan, window);
  const number = (value: number) => build.constant(FLOAT64, value);
  const amount = (count: number) =>
    isShare(count) ? build.call('ceil', [build.call('multiply', [rows, number(count)])]) : number(count);
  const skipped = amount(Math.max(offset, 0));
  const last = build.call('plus', [rows, number(Math.min(offset, 0))]);
  const isCounted =
    limit < 0
      ? build.call('greater', [tiedBy ? lastPeer : position, build.call('plus', [last, number(limit)])])
      : build.call('lessOrEquals', [
          tiedBy && limit > 0 ? firstPeer : position,
          build.call('plus', [skipped, amount(limit)]),
        ]);
  const tests = [build.call('greater', [position, skipped]), build.call('lessOrEquals', [position, last]), isCounted];
  plan.push({ kind: 'filter', input: plan.top, condition: build.conjunction(tests) });
  if (place)
    plan.push({ kind: 'sort', input: plan.top, keys: [{ expr: place, descending: false, nullsFirst: false }] });
}

/** Adds a column that counts the rows from 0. */
export function pushNumbered(scope: Scope, plan: PlanBuilder): Column {
  const column = scope.build.column('row number', UINT64);
  const expr = ownBuilder(scope).call('rowNumberInAllBlocks', []);
  plan.push({
    kind: 'project',
    input: plan.top,
    definitions: [...columnsOf(plan.top).map(passedOn), { column, expr }],
  });
  return column;
}

export function planLimitBy(scope: Scope, plan: PlanBuilder, range: Range, keys: readonly Expr[]): void {
  if (Object.values(range).some(isShare)) fail('NOT_IMPLEMENTED', 'LIMIT BY cannot take a share of the rows');
  if (isPlain(range)) plan.push({ kind: 'limitBy', input: plan.top, keys, count: range.limit, offset: range.offset });
  else planCountedRange(scope, plan, range, keys);
}

/** With `tiedBy`, the rows that tie with the outermost one are kept too. */
export function planLimit(scope: Scope, plan: PlanBuilder, range: Range, tiedBy?: readonly SortKey[]): void {
  const { limit, offset } = range;
  if (!isPlain(range)) planCountedRange(scope, plan, range, [], tiedBy);
  else if (tiedBy) {
    planTies(scope, plan, tiedBy, limit === 0 ? 0 : offset + limit);
    planLimit(scope, plan, { limit: Infinity, offset });
  } else if (limit < Infinity || offset > 0) plan.push({ kind: 'limit', input: plan.top, limit, offset });
}

/** The settings `limit` and `offset` cut the outermost query, and one that names them itself. */
export function rangeFromSettings(scope: Scope, { settings: own }: ast.Select, isOutermost: boolean): Range {
  const heeded = (name: 'limit' | 'offset') =>
    isOutermost || own.some((setting) => setting.name === name) ? Math.floor(scope.environment.settings[name]) : 0;
  return { limit: heeded('limit') || Infinity, offset: heeded('offset') };
}

/** If the limit or the offset is not known until an artefact runs: a filter on the position of each row. */
export function lateLimit(scope: Scope, { limit, offset, withTies }: ast.Select, input: Step): Step | undefined {
  const [count, skipped] = [limit, offset].map((node) =>
    node && scope.build.isAheadOfTime ? analyseExpression(scope, node) : undefined,
  );
  if (withTies || !(count?.traits.late || skipped?.traits.late) || isEndless(input)) return undefined;
  const build = ownBuilder(scope);
  const whole = (expr: Expr) =>
    expr.type.kind === 'Int' && !expr.type.signed
      ? expr
      : build.call('accurateCast', [expr, build.constant(STRING, UINT64.name)]);
  const position = build.call('rowNumberInAllBlocks', []);
  const first = skipped ? whole(skipped) : build.constant(UINT64, 0n);
  const tests = [
    build.call('greaterOrEquals', [position, first]),
    ...(count ? [build.call('less', [build.call('minus', [position, first]), whole(count)])] : []),
  ];
  return { kind: 'filter', input, condition: build.conjunction(tests) };
}
