import { decodeUtf8 } from '../../runtime/bytes.ts';
import { timeZone } from '../../runtime/time/zone.ts';
import { constantText } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';
import { ownZone } from './clock.ts';

/** The zone that an optional argument names. An empty name is the same as none. */
export function zoneArgument(context: BindContext, args: readonly Argument[], index: number): string | undefined {
  const name = index < args.length ? constantText(context, args, index) : '';
  return name === '' ? undefined : timeZone(decodeUtf8(name)).name;
}

/** The zone that an optional argument names, or else that of the argument at `subject`. */
export function chosenZone(
  context: BindContext,
  args: readonly Argument[],
  index: number,
  subject = 0,
): string | undefined {
  return zoneArgument(context, args, index) ?? ownZone(args[subject].type);
}
