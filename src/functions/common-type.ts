import {
  arrayType,
  type DataType,
  INT64,
  mapType,
  sameType,
  tupleType,
  withoutNull,
} from '../runtime/types/data-type.ts';
import { findSupertype, supertype } from '../runtime/types/supertype.ts';
import type { Value } from '../runtime/types/value.ts';
import type { Argument } from './definition.ts';

/** The type of some constants, with Int64 for each UInt64 in it that is one for the size of its values, if they fit. */
function signedIfFits(type: DataType, values: readonly Value[]): DataType {
  const lists = values as readonly (readonly Value[])[];
  if (type.kind === 'Array') return arrayType(signedIfFits(type.element, lists.flat()));
  if (type.kind === 'Tuple' || type.kind === 'Map') {
    const [{ elements, names }, rows] =
      type.kind === 'Map' ? [type.element, lists.flat() as typeof lists] : [type, lists];
    const parts = elements.map((element, i) =>
      signedIfFits(
        element,
        rows.map((row) => row[i]),
      ),
    );
    return type.kind === 'Map' ? mapType(parts[0], parts[1]) : tupleType(parts, names);
  }
  if (type.name !== 'UInt64') return type;
  const hasFrom = (least: bigint) => values.some((value) => (value as bigint) >= least);
  return hasFrom(2n ** 32n) && !hasFrom(2n ** 63n) ? INT64 : type;
}

/** The supertype of arguments. A UInt64 constant counts as an Int64 if it fits and nothing else works. */
export function commonType(args: readonly Argument[]): DataType {
  return (
    findSupertype(args.map(({ type }) => type)) ??
    supertype(args.map(({ type, constant }) => (constant === undefined ? type : signedIfFits(type, [constant]))))
  );
}

/** The conversion that gives an argument the type, leaving out one that would only add Nullable. */
export function conversionTo(type: DataType, arg: Argument): DataType | undefined {
  if (sameType(withoutNull(arg.type), withoutNull(type))) return undefined;
  return arg.type.kind === 'Nullable' ? type : withoutNull(type);
}

/** For `if` and `coalesce`, where a FixedString that becomes a String keeps its padding. */
export const keepsPadding = (type: DataType, arg: Argument): boolean =>
  withoutNull(type).kind === 'String' && withoutNull(arg.type).kind === 'FixedString';
