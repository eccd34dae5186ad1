/** Finding the equalities that a join can hash on. */
import { type DataType, intType, nullable, withoutLowCardinality, withoutNull } from '../../runtime/types/data-type.ts';
import { findSupertype, supertype } from '../../runtime/types/supertype.ts';
import { columnsIn, type Expr, isCallOf } from './expression.ts';
import type { ExpressionBuilder } from './expression-builder.ts';
import type { JoinKey, Step } from './step.ts';
import { columnsOf } from './structure.ts';

const bare = ({ type }: Expr): DataType => withoutLowCardinality(withoutNull(type));

/** Int64 and UInt64 have no supertype, but a join can still compare them. */
function keyType(left: Expr, right: Expr): DataType | undefined {
  const types = [bare(left), bare(right)];
  return (
    findSupertype(types) ??
    (types.every((type) => type.kind === 'Int' && type.bits <= 64) ? intType(128, true) : undefined)
  );
}

/** The two sides, converted to one type. */
export function joinKey(left: Expr, right: Expr, build: ExpressionBuilder): JoinKey {
  const type = keyType(left, right) ?? supertype([bare(left), bare(right)]);
  const convert = (side: Expr) =>
    bare(side).name === type.name ? side : build.cast(side, side.type.kind === 'Nullable' ? nullable(type) : type);
  return { left: convert(left), right: convert(right) };
}

/** Whether an expression is computed from the step's columns, and from at least one. */
export function dependsOnlyOn(step: Step): (expr: Expr) => boolean {
  const own = new Set(columnsOf(step));
  return (expr) => columnsIn(expr).length > 0 && columnsIn(expr).every((column) => own.has(column));
}

/** Keys are equal by identity, under which NaN is itself, -0 is not 0, and a NULL inside a tuple is a value. */
function hashesAsItCompares(type: DataType): boolean {
  return !/Float|Nullable|FixedString/.test(type.name);
}

/**
 * Sorts conditions into keys and the rest. With `asWritten`, as for ON, every equality of the two sides is a
 * key; otherwise only those whose meaning that does not change.
 */
export function splitJoinCondition(
  conditions: readonly Expr[],
  left: Step,
  right: Step,
  build: ExpressionBuilder,
  asWritten = false,
): { keys: JoinKey[]; rest: Expr[] } {
  const [isLeft, isRight] = [dependsOnlyOn(left), dependsOnlyOn(right)];
  const keys: JoinKey[] = [];
  const rest = conditions.filter((condition) => {
    const nullSafe = isCallOf(condition, 'isNotDistinctFrom');
    if (condition.kind !== 'call' || !(nullSafe || isCallOf(condition, 'equals')) || condition.traits.nondeterministic)
      return true;
    const [a, b] = isLeft(condition.args[0]) ? condition.args : condition.args.toReversed();
    const type = isLeft(a) && isRight(b) ? keyType(a, b) : undefined;
    if (!type || !(asWritten || ([type, bare(a), bare(b)].every(hashesAsItCompares) && !condition.traits.canThrow)))
      return true;
    keys.push({ ...joinKey(a, b, build), nullSafe });
    return false;
  });
  return { keys, rest };
}
