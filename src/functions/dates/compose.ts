/** Dates and times from numbers, and with one part changed. */
import { fail } from '../../runtime/errors.ts';
import { formatDate } from '../../runtime/text/write.ts';
import * as calendar from '../../runtime/time/calendar.ts';
import {
  DATE,
  DATE32,
  DATETIME,
  type DataType,
  dateTime64Type,
  dateTimeType,
  INT32,
  nullable,
  STRING,
} from '../../runtime/types/data-type.ts';
import { integerLimits, integerWrapper } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import { doubleReader, type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { scaleArgument } from '../conversion/targets.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { fractionOf, isDay, wallClockOf, zoneOf } from './clock.ts';
import { DAYS_BEFORE_1970 } from './counts.ts';
import { expectTemporal, zoneArgument } from './date-arguments.ts';
import { dayFrom, partsReader } from './make.ts';

const { SECONDS_PER_DAY, MIN_DATE32, MAX_DATE32 } = calendar;
const [LEAST_TICKS, MOST_TICKS] = integerLimits({ bits: 64, signed: true });
const within = (value: number, least: number, greatest: number): number => Math.max(least, Math.min(greatest, value));

/** The wall clock's seconds, from a year, month, day, hour, minute and second. NaN if they make no time. */
function localFrom([year, month, day, ...time]: readonly number[]): number {
  if (!time.every((part) => part >= 0 && part <= 99)) return Number.NaN;
  return dayFrom([Math.min(year, 9999), month, day]) * SECONDS_PER_DAY + time[0] * 3600 + time[1] * 60 + time[2];
}

/** Gives the value of a type for a wall time and ticks past it, kept within the type's range. */
function composer(type: DataType, context: BindContext): (local: number, ticks?: number) => Value {
  const [zone, perSecond] = [zoneOf(type, context), 10n ** BigInt(scaleOf(type))];
  return (local, ticks = 0) => {
    const days = Math.floor(local / SECONDS_PER_DAY);
    if (isDay(type))
      return type.kind === 'Date' ? within(days, 0, calendar.MAX_DATE) : within(days, MIN_DATE32, MAX_DATE32);
    const seconds = zone.toUtc(within(local, calendar.MIN_SECONDS, calendar.MAX_SECONDS));
    if (type.kind === 'DateTime') return within(seconds, 0, calendar.MAX_DATETIME);
    const exact = BigInt(seconds) * perSecond + BigInt(ticks);
    return exact < LEAST_TICKS ? LEAST_TICKS : exact > MOST_TICKS ? MOST_TICKS : exact;
  };
}

const [EARLIEST, LATEST] = [MIN_DATE32 * SECONDS_PER_DAY, (MAX_DATE32 + 1) * SECONDS_PER_DAY - 1];

function timeType(args: readonly Argument[], context: BindContext, scaleAt: number): DataType {
  return dateTime64Type(
    args.length > scaleAt ? scaleArgument(context, args, scaleAt, 9) : 3,
    zoneArgument(context, args, scaleAt + 1),
  );
}

const makeDateTime64: ScalarFunction = {
  name: 'makeDateTime64',
  description:
    'A DateTime64 from a year, month, day, hour, minute and second, and optionally ticks, a scale and a time zone.',
  example: ['SELECT makeDateTime64(2024, 2, 29, 13, 47, 29, 5, 2)', '2024-02-29 13:47:29.05'],
  arity: [6, 9],
  bind(args, context) {
    const [read, type] = [partsReader(args, context, 7), timeType(args, context, 7)];
    const [compose, mostTicks] = [composer(type, context), 10 ** scaleOf(type) - 1];
    return {
      type,
      run(...values: Numeric[]) {
        const parts = read(values);
        const local = localFrom(parts.slice(0, 6));
        if (local > LATEST) return compose(LATEST, mostTicks);
        return local >= EARLIEST ? compose(local, within(parts[6] || 0, 0, mostTicks)) : compose(EARLIEST);
      },
    };
  },
};

function fromDigits(target: 'Date' | 'Date32' | 'DateTime' | 'DateTime64'): ScalarFunction {
  const hasTime = target.startsWith('DateTime');
  const name = `YYYYMMDD${hasTime ? 'hhmmss' : ''}To${target}`;
  return {
    name,
    anyCase: true,
    description: `A ${target} from a number of its digits.`,
    example: [
      `SELECT ${name}(20240229${hasTime ? '134729' : ''})`,
      `2024-02-29${hasTime ? ' 13:47:29' : ''}${target === 'DateTime64' ? '.000' : ''}`,
    ],
    arity: [1, target === 'DateTime64' ? 3 : hasTime ? 2 : 1],
    bind(args, context) {
      const read = doubleReader(expectKind(context, args, 0, 'Int', 'Float', 'Decimal'));
      const type =
        target === 'DateTime64'
          ? timeType(args, context, 1)
          : hasTime
            ? dateTimeType(zoneArgument(context, args, 1))
            : target === 'Date'
              ? DATE
              : DATE32;
      const compose = composer(type, context);
      return {
        type,
        canThrow: args[0].type.kind === 'Float',
        run(given: Numeric) {
          const value = read(given);
          if (!Number.isFinite(value)) fail('BAD_ARGUMENTS', `${name} takes a finite number`);
          const digits = (type.kind === 'DateTime64' ? Math.floor(value) : Math.round(value)) * (hasTime ? 1 : 1e6);
          const local = localFrom(
            [1e10, 1e8, 1e6, 1e4, 100, 1].map((unit, i) => Math.floor(digits / unit) % (i === 0 ? Infinity : 100)),
          );
          if (isDay(type)) return compose(local) === local / SECONDS_PER_DAY ? compose(local) : 0;
          if (type.kind === 'DateTime') return Number.isNaN(local) ? 0 : compose(local);
          return compose(
            Number.isNaN(local) ? EARLIEST : within(local, EARLIEST, LATEST),
            Math.round((value - digits) * 10 ** scaleOf(type)),
          );
        },
      };
    },
  };
}

const CHANGES: readonly (readonly [part: string, least: number, greatest: number, output: string])[] = [
  ['Year', 0, 9999, '2000-05-20 10:20:30'],
  ['Month', 1, 12, '2024-07-20 10:20:30'],
  ['Day', 1, 31, '2024-05-07 10:20:30'],
  ['Hour', 0, 23, '2024-05-20 07:20:30'],
  ['Minute', 0, 59, '2024-05-20 10:07:30'],
  ['Second', 0, 59, '2024-05-20 10:20:07'],
];

function changing([part, least, greatest, output]: (typeof CHANGES)[number], position: number): ScalarFunction {
  return {
    name: `change${part}`,
    description: `A date or time with another ${part.toLowerCase()}.`,
    example: [`SELECT change${part}(toDateTime('2024-05-20 10:20:30'), ${position === 0 ? 2000 : 7})`, output],
    arity: [2, 2],
    bind(args, context) {
      const given = expectTemporal(context, args, 0);
      expectKind(context, args, 1, 'Int');
      const type = position < 3 || !isDay(given) ? given : given.kind === 'Date' ? DATETIME : dateTime64Type(3);
      const [clock, fraction, compose] = [
        wallClockOf(given, zoneOf(given, context)),
        fractionOf(scaleOf(given)),
        composer(type, context),
      ];
      return {
        type,
        run(value: Value, wanted: Numeric) {
          if (position === 0 && wanted > greatest) return compose(Infinity, 10 ** scaleOf(type) - 1);
          if (wanted < least || wanted > greatest) return compose(-Infinity);
          const local = clock.run(value);
          const days = Math.floor(local / SECONDS_PER_DAY);
          const time = local - days * SECONDS_PER_DAY;
          const date = [calendar.yearOf(days), calendar.monthOf(days), calendar.dayOfMonthOf(days)];
          const parts = [...date, Math.floor(time / 3600), Math.floor(time / 60) % 60, time % 60];
          return compose(localFrom(parts.with(position, Number(wanted))), fraction.run(value));
        },
      };
    },
  };
}

function fromDayCount(type: DataType): ScalarFunction {
  const name = `fromDaysSinceYearZero${type === DATE ? '' : '32'}`;
  return {
    name,
    aliases: type === DATE ? ['FROM_DAYS'] : [],
    description: `The ${type.name} that is so many days after the start of the year 0.`,
    example: [`SELECT ${name}(739310)`, '2024-02-29'],
    arity: [1, 1],
    bind(args, context) {
      const { signed } = expectKind(context, args, 0, 'Int');
      const wrap = integerWrapper(type);
      const run = (days: Numeric) =>
        days < 0
          ? fail('ARGUMENT_OUT_OF_BOUND', `${name} cannot take a negative number`)
          : wrap(BigInt(days) - BigInt(DAYS_BEFORE_1970));
      return { type, canThrow: signed, run };
    },
  };
}

/** The modified Julian day of 1970-01-01. */
const JULIAN_1970 = 40_587;

function julianDay(text: string): number | undefined {
  const [year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text)?.slice(1).map(Number) ?? [];
  const isDate = calendar.isPlausibleDay(month, day) && day <= calendar.daysInMonth(year, month);
  return isDate ? calendar.daysFromCivil(year, month, day) + JULIAN_1970 : undefined;
}

function julianText(day: Numeric): string | undefined {
  const days = Number(day) - JULIAN_1970;
  return days >= calendar.MIN_DAYS && days <= calendar.MAX_DAYS ? formatDate(days) : undefined;
}

function julian(suffix: '' | 'OrNull'): ScalarFunction[] {
  const [remark, typed] = suffix ? [', or NULL', nullable] : ['', (type: DataType) => type];
  return [
    {
      name: `toModifiedJulianDay${suffix}`,
      description: `The days since 17 November 1858 of a text \`YYYY-MM-DD\`${remark}.`,
      example: [`SELECT toModifiedJulianDay${suffix}('1858-11-20')`, '3'],
      arity: [1, 1],
      bind(args, context) {
        expectText(context, args, 0);
        const run = (text: string) =>
          julianDay(text) ?? (suffix ? null : fail('CANNOT_PARSE_DATE', 'Expected a date as YYYY-MM-DD'));
        return { type: typed(INT32), canThrow: !suffix, run };
      },
    },
    {
      name: `fromModifiedJulianDay${suffix}`,
      description: `The text of the date that is so many days after 17 November 1858${remark}.`,
      example: [`SELECT fromModifiedJulianDay${suffix}(3)`, '1858-11-20'],
      arity: [1, 1],
      bind(args, context) {
        expectKind(context, args, 0, 'Int');
        const run = (day: Numeric) =>
          julianText(day) ??
          (suffix ? null : fail('CANNOT_FORMAT_DATETIME', `Day ${day} is not in the years 0 to 9999`));
        return { type: typed(STRING), canThrow: !suffix, run };
      },
    },
  ];
}

export const COMPOSING_FUNCTIONS: readonly ScalarFunction[] = [
  makeDateTime64,
  ...(['Date', 'Date32', 'DateTime', 'DateTime64'] as const).map(fromDigits),
  ...CHANGES.map(changing),
  fromDayCount(DATE),
  fromDayCount(DATE32),
  ...julian(''),
  ...julian('OrNull'),
];
