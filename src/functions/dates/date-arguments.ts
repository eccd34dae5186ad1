import { decodeUtf8 } from '../../runtime/bytes.ts';
import { type TimeZone, timeZone } from '../../runtime/time/zone.ts';
import { type DataType, dateTime64Type, isText } from '../../runtime/types/data-type.ts';
import { constantText, expectKind } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';
import { ownZone } from './clock.ts';

/** The zone that an optional argument names. An empty name is the same as none. */
export function zoneArgument(context: BindContext, args: readonly Argument[], index: number): string | undefined {
  const name = index < args.length ? constantText(context, args, index) : '';
  return name === '' ? undefined : timeZone(decodeUtf8(name)).name;
}

export function expectTemporal(context: BindContext, args: readonly Argument[], index: number): DataType {
  return expectKind(context, args, index, 'Date', 'Date32', 'DateTime', 'DateTime64');
}

export function expectTime(context: BindContext, args: readonly Argument[], index: number): DataType {
  return expectKind(context, args, index, 'DateTime', 'DateTime64');
}

/** A date or time that a function works on, and the zone to see it in. */
export interface Subject {
  readonly type: DataType;
  readonly zone: TimeZone;
  /** The zone that a result's type names; none if it is the session's. */
  readonly zoneName: string | undefined;
}

/** The argument at `index`, in the zone that the optional argument at `zoneIndex` names, or else in its own. */
export function subjectOf(context: BindContext, args: readonly Argument[], index: number, zoneIndex: number): Subject {
  const type = expectTemporal(context, args, index);
  const zoneName = zoneArgument(context, args, zoneIndex) ?? ownZone(type);
  return { type, zoneName, zone: timeZone(zoneName ?? context.timeZone) };
}

/** Whether the type holds times before 1970. */
export const reachesBack = ({ kind }: DataType): boolean => kind === 'Date32' || kind === 'DateTime64';

/** Whether rounding a value of the type gives a type of the same reach. */
export const isExtended = (type: DataType, { settings }: BindContext): boolean =>
  settings.enable_extended_results_for_datetime_functions && reachesBack(type);

/** Where the first argument is text, the arguments once it is read as a time, and the `convert` that asks for that. */
export function withTextAsTime(args: readonly Argument[]): readonly [readonly Argument[], (readonly DataType[])?] {
  if (!isText(args[0].type)) return [args];
  const type = dateTime64Type(3);
  return [args.with(0, { type }), [type]];
}
