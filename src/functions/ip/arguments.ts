/** What the address functions ask of their arguments. */
import { bytesOf } from '../../runtime/bytes.ts';
import { ipv6FromBytes } from '../../runtime/text/addresses.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

export const isBinaryIPv6 = (type: DataType): boolean => type.kind === 'FixedString' && type.length === 16;

export function expectIPv4(context: BindContext, args: readonly Argument[]): void {
  const [{ type }] = args;
  if (type.kind === 'IPv4' || (type.kind === 'Int' && !type.signed && type.bits <= 32)) return;
  illegalArgument(context, args, 0, 'an IPv4 or a UInt32');
}

/** Checks the first argument, and gives a way to get its values as those of an IPv6. */
export function ipv6Argument(context: BindContext, args: readonly Argument[]): (value: Value) => bigint {
  const [{ type }] = args;
  if (type.kind === 'IPv6') return (value) => value as bigint;
  if (!isBinaryIPv6(type)) illegalArgument(context, args, 0, 'an IPv6 or a FixedString(16)');
  return (value) => ipv6FromBytes(bytesOf(value as string));
}

export function expectUInt8(context: BindContext, args: readonly Argument[], index: number): void {
  const { type } = args[index];
  if (type.kind !== 'Int' || type.signed || type.bits !== 8) illegalArgument(context, args, index, 'a UInt8');
}
