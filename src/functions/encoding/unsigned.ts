import type { DataType } from '../../runtime/types/data-type.ts';
import { illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

export const isNativeUnsigned = (type: DataType): boolean => type.kind === 'Int' && !type.signed && type.bits <= 64;

/** Checks every argument from `first` on. */
export function expectUnsigned(context: BindContext, args: readonly Argument[], first = 0): void {
  const wrong = args.findIndex(({ type }, index) => index >= first && !isNativeUnsigned(type));
  if (wrong >= 0) illegalArgument(context, args, wrong, 'an unsigned integer of up to 64 bits');
}
