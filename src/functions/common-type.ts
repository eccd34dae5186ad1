import { type DataType, INT64, sameType, withoutNull } from '../runtime/types/data-type.ts';
import { findSupertype, supertype } from '../runtime/types/supertype.ts';
import type { Argument } from './definition.ts';

/** The supertype of arguments. A UInt64 constant counts as an Int64 if it fits and nothing else works. */
export function commonType(args: readonly Argument[]): DataType {
  const fitsSigned = ({ type, constant }: Argument) =>
    type.name === 'UInt64' && typeof constant === 'bigint' && constant < 2n ** 63n;
  return (
    findSupertype(args.map(({ type }) => type)) ?? supertype(args.map((arg) => (fitsSigned(arg) ? INT64 : arg.type)))
  );
}

/** The conversion that gives an argument the type, leaving out one that would only add Nullable. */
export function conversionTo(type: DataType, arg: Argument): DataType | undefined {
  if (sameType(withoutNull(arg.type), withoutNull(type))) return undefined;
  return arg.type.kind === 'Nullable' ? type : withoutNull(type);
}
