/** The part of a filter that another server could apply. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { MillraceError } from '../../runtime/errors.ts';
import { type Condition, type Relation, weakened } from '../../runtime/table.ts';
import { type DataType, STRING, withoutNull } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Scan } from '../plan/step.ts';

const RELATIONS = new Map<string, readonly [plain: Relation, mirrored: Relation]>([
  ['notEquals', ['<>', '<>']],
  ['less', ['<', '>']],
  ['lessOrEquals', ['<=', '>=']],
  ['greater', ['>', '<']],
  ['greaterOrEquals', ['>=', '<=']],
]);

/** Floats are left out, as equal ones can differ, and so are containers. */
const COMPARABLE = /^(Int|Decimal|String|FixedString|Date|Date32|DateTime|DateTime64|UUID|IPv4|IPv6)$/;

/** The constant in a type, if that has exactly its value. */
function exactly(constant: Expr, declared: DataType, build: ExpressionBuilder): Value | undefined {
  const type = withoutNull(fullType(declared));
  if (constant.constant === undefined || !COMPARABLE.test(type.kind) || /Float/.test(constant.type.name))
    return undefined;
  try {
    const cast = build.call('accurateCastOrNull', [constant, build.constant(STRING, encodeUtf8(type.name))]);
    return build.call('equals', [cast, constant]).constant === 1 ? cast.constant : undefined;
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

export function membersOf({ type, constant }: Expr, build: ExpressionBuilder): Expr[] {
  if (type.kind !== 'Tuple' && type.kind !== 'Array') return [build.constant(type, constant ?? null)];
  return (constant as readonly Value[]).map((member, i) =>
    build.constant(type.kind === 'Array' ? type.element : type.elements[i], member),
  );
}

/** A condition that holds for every row that passes the filter. Undefined where nothing can be said. */
export function conditionOf(filter: Expr, scan: Scan, build: ExpressionBuilder): Condition | undefined {
  if (filter.kind !== 'call') return undefined;
  const { name } = filter.function.definition;
  if (name === 'and' || name === 'or') {
    const kind = name === 'and' ? 'AND' : 'OR';
    const parts = weakened(
      kind,
      filter.args.map((arg) => conditionOf(arg, scan, build)),
    );
    return parts && { kind, parts };
  }
  const isMirrored = filter.args[0]?.constant !== undefined;
  const [subject, other] = isMirrored ? filter.args.toReversed() : filter.args;
  const field = scan.reads.find(({ column }) => column === subject)?.field;
  if (field === undefined) return undefined;
  if (name === 'isNull' || name === 'isNotNull') return { kind: name === 'isNull' ? 'IS NULL' : 'IS NOT NULL', field };
  if (other?.constant === undefined) return undefined;
  if (name === 'equals' || name === 'in') {
    const members = name === 'in' ? membersOf(other, build) : [other];
    const values = weakened(
      'OR',
      members.map((member) => exactly(member, subject.type, build)),
    );
    return values && { kind: 'IN', field, values };
  }
  const kind = RELATIONS.get(name)?.[Number(isMirrored)];
  const value = kind && exactly(other, subject.type, build);
  return kind && value !== undefined ? { kind, field, value } : undefined;
}
