/** The time at which the query started, time zones, and Unix time. */
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import { timeZone } from '../../runtime/time/zone.ts';
import {
  DATE,
  type DataType,
  dateTime64Type,
  dateTimeType,
  isText,
  STRING,
  UINT32,
} from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { bindCast } from '../conversion/cast.ts';
import { bindingOf, composed, relabelling } from '../conversion/conversion.ts';
import { conversion } from '../conversion/convert.ts';
import { scaleArgument } from '../conversion/targets.ts';
import type { ScalarFunction, StrictBinding } from '../definition.ts';
import { inZone, isDay, zoneOf } from './clock.ts';
import { expectTime, zoneArgument } from './date-arguments.ts';

function fixed(type: DataType, constant: Value): StrictBinding {
  return { type, constant, run: () => constant };
}

function relativeDay(name: string, daysAgo: number, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT toDate(now()) - ${name}()`, String(daysAgo)],
    arity: [0, 0],
    bind: (_, context) =>
      fixed(
        DATE,
        Math.floor(timeZone(context.timeZone).toLocal(context.moment.now / 1000) / SECONDS_PER_DAY) - daysAgo,
      ),
  };
}

export const PRESENT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'now',
    anyCase: true,
    aliases: ['current_timestamp', 'localtimestamp'],
    description: 'The time at which the query started, optionally in a time zone.',
    example: ["SELECT now() > toDateTime('2024-01-01')", '1'],
    arity: [0, 1],
    bind: (args, context) => fixed(dateTimeType(zoneArgument(context, args, 0)), Math.floor(context.moment.now / 1000)),
  },
  {
    name: 'now64',
    anyCase: true,
    description: 'The time at which the query started, to the millisecond, as a DateTime64 of the given scale.',
    example: ['SELECT toTypeName(now64(6))', 'DateTime64(6)'],
    arity: [0, 2],
    bind(args, context) {
      const scale = args.length > 0 ? scaleArgument(context, args, 0, 9) : 3;
      const ticks = (BigInt(Math.floor(context.moment.now)) * 10n ** BigInt(scale)) / 1000n;
      return fixed(dateTime64Type(scale, zoneArgument(context, args, 1)), ticks);
    },
  },
  {
    ...relativeDay('today', 0, 'The date on which the query started.'),
    anyCase: true,
    aliases: ['curdate', 'current_date'],
  },
  relativeDay('yesterday', 1, 'The day before the query started.'),
  {
    name: 'timezone',
    anyCase: true,
    description: "The name of the session's time zone.",
    example: ['SELECT timezone() = timezoneOf(now())', '1'],
    arity: [0, 0],
    bind: (_, context) => fixed(STRING, context.timeZone),
  },
  {
    name: 'timezoneOf',
    aliases: ['timeZoneOf'],
    description: "The name of a time's zone.",
    example: ["SELECT timezoneOf(now('Asia/Tokyo'))", 'Asia/Tokyo'],
    arity: [1, 1],
    bind: (args, context) => fixed(STRING, zoneOf(expectTime(context, args, 0), context).name),
  },
  {
    name: 'toTimezone',
    aliases: ['toTimeZone'],
    description: 'The same instant, shown in another time zone.',
    example: ["SELECT toTimezone(toDateTime(0), 'Asia/Tokyo')", '1970-01-01 09:00:00'],
    arity: [2, 2],
    bind: (args, context) =>
      bindCast(args, inZone(expectTime(context, args, 0), zoneArgument(context, args, 1)), context),
  },
  {
    name: 'toUnixTimestamp',
    description: 'The seconds since 1970 of a time, a date or its text.',
    example: ["SELECT toUnixTimestamp('2023-11-14 22:13:20')", '1700000000'],
    arity: [1, 2],
    bind(args, context) {
      const [{ type }, zone] = [args[0], zoneArgument(context, args, 1)];
      const time = dateTimeType(isText(type) ? zone : undefined);
      if (!isText(type) && !isDay(type)) return bindCast(args, UINT32, context);
      return bindingOf(UINT32, composed(conversion(type, time, context), relabelling(UINT32)));
    },
  },
];
