/** LIMIT and OFFSET. */
import { STRING, UINT64, withoutNull } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import { statisticsOf } from '../plan/statistics.ts';
import type { Step } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseExpression, analyseValue } from './expressions.ts';
import type { Scope } from './scope.ts';

export function analyseCount(scope: Scope, node: ast.Expression | undefined, otherwise: number): number {
  if (!node) return otherwise;
  const { type, value } = analyseValue(scope, node);
  const count = value !== null && /^(Int|Float)$/.test(withoutNull(type).kind) ? Number(value) : Number.NaN;
  if (Number.isNaN(count))
    scope.fail(node.at, 'INVALID_LIMIT_EXPRESSION', `LIMIT and OFFSET take a number, not ${type.name}`);
  if (count < 0 || !Number.isInteger(count))
    scope.fail(node.at, 'NOT_IMPLEMENTED', 'A negative or fractional LIMIT or OFFSET is not supported');
  return count;
}

/** A source with more rows than this is one that only a limit ends. */
const ENDLESS = 1e12;

/** If the limit or the offset is not known until an artefact runs: a filter on the position of each row. */
export function lateLimit(scope: Scope, { limit, offset, withTies }: ast.Select, input: Step): Step | undefined {
  const [count, skipped] = [limit, offset].map((node) =>
    node && scope.build.isAheadOfTime ? analyseExpression(scope, node) : undefined,
  );
  if (withTies || !(count?.traits.late || skipped?.traits.late) || statisticsOf(input).rows > ENDLESS) return undefined;
  // A builder of its own keeps this counter apart from any other in the query.
  const build = scope.build.withContext({ ...scope.build.context });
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
