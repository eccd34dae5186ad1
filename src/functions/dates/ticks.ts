/** Times as whole numbers of a fraction of a second. */
import { fail } from '../../runtime/errors.ts';
import { timeZone } from '../../runtime/time/zone.ts';
import { arrayType, dateTime64Type, INT64 } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { checkArrayLength } from '../containers/construct.ts';
import { bindingOf, relabelling } from '../conversion/conversion.ts';
import type { ScalarFunction } from '../definition.ts';
import { instantOf, ownZone } from './clock.ts';
import { expectTime, subjectOf, zoneArgument } from './date-arguments.ts';
import { SAMPLE_TIME } from './parts.ts';
import { floorTicks } from './starts.ts';

const unitOf = (digits: number): bigint => 10n ** BigInt(digits);

function inTicks(prefix: string, scale: number): ScalarFunction[] {
  const unit = scale === 0 ? 'second' : `${prefix.toLowerCase()}second`;
  const fraction = '678000000'.slice(0, scale);
  const shown = `2024-02-29 13:47:29${scale > 0 ? '.' : ''}${fraction}`;
  const to: ScalarFunction = {
    name: `toUnixTimestamp64${prefix}`,
    description: `The ${unit}s since 1970 of a DateTime64.`,
    example: [`SELECT toUnixTimestamp64${prefix}(${SAMPLE_TIME})`, `1709214449${fraction}`],
    arity: [1, 1],
    bind(args, context) {
      const own = expectKind(context, args, 0, 'DateTime64').scale;
      if (own === scale) return bindingOf(INT64, relabelling(INT64));
      const [up, down] = [unitOf(scale), unitOf(own)];
      return { type: INT64, run: (ticks: bigint) => BigInt.asIntN(64, (ticks * up) / down) };
    },
  };
  const from: ScalarFunction = {
    name: `fromUnixTimestamp64${prefix}`,
    description: `The DateTime64 that is so many ${unit}s after 1970. May take a time zone.`,
    example: [`SELECT fromUnixTimestamp64${prefix}(1709214449${fraction})`, shown],
    arity: [1, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'Int');
      const type = dateTime64Type(scale, zoneArgument(context, args, 1));
      return { ...bindingOf(type, relabelling(type)), convert: [INT64] };
    },
  };
  const start: ScalarFunction = {
    name: `toStartOf${prefix}second`,
    description: `Rounds a DateTime64 down to the ${unit}.`,
    example: [`SELECT toStartOf${prefix}second(${SAMPLE_TIME})`, shown],
    arity: [1, 2],
    bind(args, context) {
      const given = expectKind(context, args, 0, 'DateTime64');
      const type = dateTime64Type(Math.max(scale, given.scale), subjectOf(context, args, 0, 1).zoneName);
      return bindingOf(type, floorTicks(given, type.scale, unitOf(type.scale - scale)));
    },
  };
  return scale === 0 ? [to, from] : [to, from, start];
}

function shiftedByZone(way: 'to' | 'from', description: string, output: string): ScalarFunction {
  return {
    name: `${way}UTCTimestamp`,
    aliases: [`${way}_utc_timestamp`],
    description,
    example: [`SELECT ${way}UTCTimestamp(toDateTime('2024-02-29 12:00:00'), 'Asia/Tokyo')`, output],
    arity: [2, 2],
    bind(args, context) {
      const type = expectTime(context, args, 0);
      if (way === 'to' && ownZone(type)) illegalArgument(context, args, 0, 'a time without a zone of its own');
      const zone = timeZone(zoneArgument(context, args, 1) ?? context.timeZone);
      const [instant, wrap, step] = [
        instantOf(type, zone),
        integerWrapper(type),
        unitOf(scaleOf(type)) * (way === 'to' ? -1n : 1n),
      ];
      return {
        type,
        run(value: Numeric) {
          const shifted = BigInt(value) + step * BigInt(zone.offsetAt(instant.run(value)));
          return type.kind === 'DateTime' ? Math.max(0, Math.min(Number(shifted), 2 ** 32 - 1)) : wrap(shifted);
        },
      };
    },
  };
}

const HALF_HOUR = 1800n;

const timeSlots: ScalarFunction = {
  name: 'timeSlots',
  description: 'The starts of the half hours, or of slots of so many seconds, that a time and a duration touch.',
  example: [
    "SELECT timeSlots(toDateTime('2024-02-29 13:47:29'), 900)",
    "['2024-02-29 13:30:00','2024-02-29 14:00:00']",
  ],
  arity: [2, 3],
  bind(args, context) {
    const given = expectTime(context, args, 0);
    for (let i = 1; i < args.length; i++) expectKind(context, args, i, given.kind === 'DateTime' ? 'Int' : 'Decimal');
    const scale = Math.max(...args.map(({ type }) => scaleOf(type)));
    const type = given.kind === 'DateTime' ? given : dateTime64Type(scale, ownZone(given));
    const wrap = integerWrapper(type);
    return {
      type: arrayType(type),
      canThrow: true,
      run(...values: Numeric[]) {
        const [start, duration, size = HALF_HOUR * unitOf(scale)] = values.map(
          (value, i) => BigInt(value) * unitOf(scale - scaleOf(args[i].type)),
        );
        if (size <= 0n) fail('ILLEGAL_COLUMN', 'The size of a slot must be positive');
        const length = Math.max(Number((start + duration) / size - start / size) + 1, 0);
        checkArrayLength(length);
        return Array.from({ length }, (_, i) => wrap((start / size + BigInt(i)) * size));
      },
    };
  },
};

export const TICK_FUNCTIONS: readonly ScalarFunction[] = [
  ...inTicks('Second', 0),
  ...inTicks('Milli', 3),
  ...inTicks('Micro', 6),
  ...inTicks('Nano', 9),
  shiftedByZone('to', "Takes a time as a zone's wall clock, and gives what UTC's then shows.", '2024-02-29 03:00:00'),
  shiftedByZone('from', "Takes a time as UTC's wall clock, and gives what a zone's then shows.", '2024-02-29 21:00:00'),
  timeSlots,
];
