/** How values of two types are compared. */
import type { Code } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitRelation, type Relation } from '../../fragments/order.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import {
  type DataType,
  FLOAT64,
  INT64,
  isNumber,
  isTemporal,
  isText,
  STRING,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { findSupertype, supertype } from '../../runtime/types/supertype.ts';
import { compareValues, type Value } from '../../runtime/types/value.ts';
import { expectComparable, illegalArguments } from '../arguments.ts';
import { scaledUp } from '../arithmetic/decimal.ts';
import { doubleReader, emitDouble, type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { conversion, exactConversion } from '../conversion/convert.ts';
import type { Argument, BindContext } from '../definition.ts';

export interface Comparer {
  /** As a binding's `convert`. */
  readonly convert?: readonly (DataType | undefined)[];
  /** Negative, zero or positive; NaN if the values have no order, and null if a tuple holds a NULL. */
  order(a: Value, b: Value): number | null;
  emit?(g: Emitter, relation: Relation, a: Operand, b: Operand): Code | undefined;
  readonly nullable?: boolean;
}

function scalarOrder(a: Value, b: Value): number {
  const [x, y] = [a, b] as (Numeric | string)[];
  return x < y ? -1 : x > y ? 1 : x <= y ? 0 : Number.NaN;
}

const DIRECT: Comparer = { order: scalarOrder, emit: emitRelation };
const converted = (...convert: (DataType | undefined)[]): Comparer => ({ convert, order: scalarOrder });

/** Numbers, and types that compare with numbers as the number that they store. */
const isNumeric = (type: DataType): boolean =>
  isNumber(type) || /^(DateTime|DateTime64|Time|Time64|Enum|IPv4|Interval)$/.test(type.kind);

export function comparerFor(args: readonly Argument[], context: BindContext): Comparer {
  const [left, right] = args.map(({ type }) => type);
  if (left.kind === 'Nothing' || right.kind === 'Nothing') return DIRECT;
  for (const index of args.keys()) expectComparable(context, args, index);
  if (isText(left) && isText(right)) {
    return left.kind === 'String' && right.kind === 'String' ? DIRECT : { order: paddedOrder };
  }
  if (isText(left) !== isText(right)) {
    const target = isText(left) ? typeForText(args[0], right, context) : typeForText(args[1], left, context);
    if (!target) return { order: () => Number.NaN };
    if (target === STRING) return converted(STRING, STRING);
    return isText(left) ? converted(target, undefined) : converted(undefined, target);
  }
  if (left.kind === 'Tuple' && right.kind === 'Tuple')
    return tupleComparer(args, left.elements, right.elements, context);
  if (isTemporal(left) && isTemporal(right) && left.kind.startsWith('DateTime') !== right.kind.startsWith('DateTime')) {
    const common = supertype([left, right]);
    return converted(common, common);
  }
  if (left.kind === 'Interval' && right.kind === 'Interval' && left.unit !== right.unit) {
    const common = supertype([left, right]);
    return converted(common, common);
  }
  if ((isNumeric(left) && isNumeric(right)) || (isTemporal(left) && isTemporal(right)))
    return numberComparer(left, right);
  const common = findSupertype([left, right]) ?? illegalArguments(context, args);
  if (left.name !== common.name || right.name !== common.name) return converted(common, common);
  return common.kind === 'Array' || common.kind === 'Map' ? { order: compareValues } : DIRECT;
}

/** A FixedString's padding of zero bytes does not count. */
function paddedOrder(a: Value, b: Value): number {
  const length = Math.max((a as string).length, (b as string).length);
  return scalarOrder((a as string).padEnd(length, '\0'), (b as string).padEnd(length, '\0'));
}

/** A literal that an Enum lacks matches nothing, or by a setting is an error. */
export function absentMember(type: DataType, literal: Value, { settings }: BindContext): undefined {
  if (!settings.validate_enum_literals_in_operators) return undefined;
  return fail('UNKNOWN_ELEMENT_OF_ENUM', `${type.name} has no member ${decodeUtf8(String(literal))}`);
}

/** A constant string is read as the type that it is compared with. One that an Enum lacks has no order in it. */
function typeForText({ type, constant }: Argument, other: DataType, context: BindContext): DataType | undefined {
  if (constant === undefined) return supertype([type, other]);
  if (other.kind === 'Enum')
    return other.members.some(([name]) => name === constant) ? other : absentMember(other, constant, context);
  const target = other.kind === 'Int' && other.bits < 64 && !other.bool ? INT64 : other;
  if (target.kind !== 'Float' && exactConversion(type, target, context)(constant) === undefined) {
    const code = /^Date(32)?$/.test(other.kind)
      ? 'CANNOT_PARSE_DATE'
      : isTemporal(other)
        ? 'CANNOT_PARSE_DATETIME'
        : 'TYPE_MISMATCH';
    fail(code, `Cannot read the string '${decodeUtf8(constant as string)}' as ${other.name}`);
  }
  return target;
}

function numberComparer(left: DataType, right: DataType): Comparer {
  const scale = Math.max(scaleOf(left), scaleOf(right));
  const digits = [scale - scaleOf(left), scale - scaleOf(right)];
  if (digits.every((count) => count === 0)) return DIRECT;
  if (left.kind === 'Float' || right.kind === 'Float') {
    const [readLeft, readRight] = [doubleReader(left), doubleReader(right)];
    const asFloat = (g: Emitter, operand: Operand) => numberOperand(g, FLOAT64, emitDouble(g, operand));
    return {
      order: (a, b) => scalarOrder(readLeft(a as Numeric), readRight(b as Numeric)),
      emit: (g, relation, a, b) => emitRelation(g, relation, asFloat(g, a), asFloat(g, b)),
    };
  }
  const [leftFactor, rightFactor] = digits.map((count) => 10n ** BigInt(count));
  return {
    order: (a, b) => scalarOrder(BigInt(a as Numeric) * leftFactor, BigInt(b as Numeric) * rightFactor),
    emit(g, relation, a, b) {
      const [x, y] = [scaledUp(g, a, digits[0]), scaledUp(g, b, digits[1])];
      return x && y && emitRelation(g, relation, { type: INT64, ...x }, { type: INT64, ...y });
    },
  };
}

/** Tuples compare field by field, each pair by its own rules. */
function tupleComparer(
  args: readonly Argument[],
  left: readonly DataType[],
  right: readonly DataType[],
  context: BindContext,
): Comparer {
  if (left.length !== right.length) illegalArguments(context, args);
  const fields = left.map((_, i) => {
    const pair = [left, right].map((types, side) => {
      const constant = (args[side].constant as readonly Value[] | undefined)?.[i];
      return { type: withoutNull(types[i]), constant: constant ?? undefined };
    });
    return selfConverting(pair, context);
  });
  return {
    nullable: [...left, ...right].some(({ kind }) => kind === 'Nullable') || fields.some((field) => field.nullable),
    order(a, b) {
      const [x, y] = [a, b] as (readonly Value[])[];
      const orders = fields.map((field, i) => (x[i] === null || y[i] === null ? null : field.order(x[i], y[i])));
      return orders.includes(null) ? null : (orders.find((order) => order !== 0) ?? 0);
    },
  };
}

/** A comparer that does its own conversions. */
export function selfConverting(args: readonly Argument[], context: BindContext): Comparer {
  const comparer = comparerFor(args, context);
  const { convert } = comparer;
  if (!convert) return comparer;
  const types = args.map(({ type }, i) => convert[i] ?? type);
  const [first, second] = args.map(({ type }, i) => conversion(type, types[i], context).run);
  const inner = comparerFor(
    types.map((type) => ({ type })),
    context,
  );
  return { nullable: inner.nullable, order: (a, b) => inner.order(first(a), second(b)) };
}
