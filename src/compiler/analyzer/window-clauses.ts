/** What follows OVER: named windows, their keys and their frames. */
import type { WindowFunction } from '../../functions/windows/definition.ts';
import { fail } from '../../runtime/errors.ts';
import { withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape, rangeFits } from '../../runtime/types/integers.ts';
import type { Expr } from '../plan/expression.ts';
import type { SortKey } from '../plan/step.ts';
import type { Frame } from '../plan/window.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseExpression, analyseList } from './expressions.ts';
import { sortKeyOf } from './ordering.ts';
import type { Scope } from './scope.ts';

export interface WindowKeys {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
}

export interface AnalysedWindow extends WindowKeys {
  /** Absent if none is written. */
  readonly frame?: Frame;
}

export const RUNNING_FRAME: Frame = { unit: 'RANGE', start: -Infinity, end: 0 };

const LONGEST_OFFSET = 2 ** 31 - 2;

/** The window with what it takes from the one that it names, which must be among `visible`. */
function withBase(scope: Scope, window: ast.WindowSpecification, visible: readonly string[]): ast.WindowSpecification {
  const { base: name, partitionBy, orderBy, frame } = window;
  if (name === undefined) return window;
  const named = visible.includes(name) ? scope.windows.get(name) : undefined;
  if (!named) return fail('BAD_ARGUMENTS', `There is no window ${name} before this point`);
  const base = withBase(scope, named, visible.slice(0, visible.indexOf(name)));
  if (partitionBy.length > 0) fail('BAD_ARGUMENTS', `A window that extends ${name} cannot have PARTITION BY`);
  if (orderBy.length > 0 && base.orderBy.length > 0) fail('BAD_ARGUMENTS', `Window ${name} already has ORDER BY`);
  if (base.frame && (frame || orderBy.length > 0))
    fail('BAD_ARGUMENTS', `Window ${name} has a frame, so it cannot be extended`);
  return { partitionBy: base.partitionBy, orderBy: [...base.orderBy, ...orderBy], frame: frame ?? base.frame };
}

function distanceOf(scope: Scope, { side, offset }: ast.FrameBound): number {
  if (side === 'CURRENT') return 0;
  const sign = side === 'PRECEDING' ? -1 : 1;
  if (!offset) return sign * Infinity;
  const { type, constant } = analyseExpression(scope, offset);
  const size = withoutNull(type).kind === 'Int' ? Number(constant ?? -1) : -1;
  if (size < 0 || size > LONGEST_OFFSET) {
    scope.fail(
      offset.at,
      'BAD_ARGUMENTS',
      `The offset of a frame must be a constant integer from 0 to ${LONGEST_OFFSET}`,
    );
  }
  return sign * size + 0;
}

function checkRangeKey(orderBy: readonly SortKey[], distance: number): void {
  if (orderBy.length !== 1) fail('BAD_ARGUMENTS', `RANGE with an offset needs one ORDER BY key, not ${orderBy.length}`);
  const type = withoutNull(orderBy[0].expr.type);
  if (!/^(Int|Float|Date|Date32|DateTime|Enum)$/.test(type.kind)) {
    fail('NOT_IMPLEMENTED', `RANGE with an offset cannot measure along ${type.name}`);
  }
  const shape = integerShape(type);
  const size = Math.abs(distance);
  if (shape && !rangeFits({ min: size, max: size }, shape))
    fail('ARGUMENT_OUT_OF_BOUND', `The offset ${size} does not fit ${type.name}`);
}

const SIDES = ['PRECEDING', 'CURRENT', 'FOLLOWING'];

function analyseFrame(
  scope: Scope,
  written: NonNullable<ast.WindowSpecification['frame']>,
  orderBy: readonly SortKey[],
): Frame {
  const { unit } = written;
  if (unit === 'GROUPS') return fail('NOT_IMPLEMENTED', 'A GROUPS frame is not supported');
  const [start, end] = [distanceOf(scope, written.start), distanceOf(scope, written.end)];
  const reversed = start > end || SIDES.indexOf(written.start.side) > SIDES.indexOf(written.end.side);
  if (reversed || start === Infinity || end === -Infinity) fail('BAD_ARGUMENTS', 'The frame starts after it ends');
  if (unit === 'RANGE' && written.start.offset) checkRangeKey(orderBy, start);
  if (unit === 'RANGE' && written.end.offset) checkRangeKey(orderBy, end);
  return { unit, start, end };
}

export function analyseWindow(scope: Scope, written: ast.WindowSpecification): AnalysedWindow {
  const window = withBase(scope, written, [...scope.windows.keys()]);
  const partitionBy = [...new Set(analyseList(scope, window.partitionBy))];
  const orderBy = window.orderBy.flatMap((item) =>
    analyseList(scope, [item.expression]).map((expr) => sortKeyOf(scope, item, expr)),
  );
  return { partitionBy, orderBy, frame: window.frame && analyseFrame(scope, window.frame, orderBy) };
}

/** The frame that a window function works on. */
export function frameFor(
  { name, wholePartition, needsOrder }: WindowFunction,
  { frame, orderBy }: AnalysedWindow,
): Frame {
  if (needsOrder && orderBy.length === 0) fail('BAD_ARGUMENTS', `The window of ${name} needs ORDER BY`);
  if (!wholePartition) return frame ?? RUNNING_FRAME;
  if (frame && !(wholePartition.includes(frame.unit) && frame.start === -Infinity && frame.end === Infinity)) {
    fail('BAD_ARGUMENTS', `${name} looks at the whole partition, and cannot be given this frame`);
  }
  return { unit: wholePartition[0] ?? 'ROWS', start: -Infinity, end: Infinity };
}
