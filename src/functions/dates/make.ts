/** Dates and times from their parts. Parts that make none give the start of 1970. */
import {
  daysFromCivil,
  isPlausibleDay,
  MAX_DATE,
  MAX_DATE32,
  MAX_DATETIME,
  MIN_DATE32,
  SECONDS_PER_DAY,
} from '../../runtime/time/calendar.ts';
import { DATE, DATE32, type DataType, dateTimeType } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { zoneOf } from './clock.ts';
import { zoneArgument } from './date-arguments.ts';

/** Reads the first `count` arguments, which are numbers of any type, as whole numbers. */
export function partsReader(args: readonly Argument[], context: BindContext, count: number) {
  const readers = args
    .slice(0, count)
    .map((_, i) => doubleReader(expectKind(context, args, i, 'Int', 'Float', 'Decimal')));
  return (values: readonly Numeric[]) => readers.map((read, i) => Math.trunc(read(values[i])));
}

/** NaN if the parts make no day. Without a third part, the second is the day of the year. */
export function dayFrom([year, second, third]: readonly number[]): number {
  const isValid = third === undefined ? second >= 1 && second <= 365 : isPlausibleDay(second, third);
  if (!isValid || !(year >= 0 && year <= 9999)) return Number.NaN;
  return third === undefined ? daysFromCivil(year, 1, second) : daysFromCivil(year, second, third);
}

function dateMaker(type: DataType, first: number, last: number): ScalarFunction {
  return {
    name: `make${type.name}`,
    anyCase: true,
    description: `A ${type.name} from a year, month and day, or from a year and a day of the year.`,
    example: [`SELECT make${type.name}(2024, 2, 29)`, '2024-02-29'],
    arity: [2, 3],
    bind(args, context) {
      const read = partsReader(args, context, 3);
      return {
        type,
        run(...values: Numeric[]) {
          const days = dayFrom(read(values));
          return days >= first && days <= last ? days : 0;
        },
      };
    },
  };
}

const makeDateTime: ScalarFunction = {
  name: 'makeDateTime',
  anyCase: true,
  description: 'A DateTime from a year, month, day, hour, minute and second, and optionally a time zone.',
  example: ['SELECT makeDateTime(2024, 2, 29, 13, 47, 29)', '2024-02-29 13:47:29'],
  arity: [6, 7],
  bind(args, context) {
    const read = partsReader(args, context, 6);
    const type = dateTimeType(zoneArgument(context, args, 6));
    const zone = zoneOf(type, context);
    return {
      type,
      run(...values: Numeric[]) {
        const [year, month, day, ...time] = read(values);
        const days = dayFrom([Math.min(year, 9999), month, day]);
        if (Number.isNaN(days) || !time.every((part) => part >= 0 && part <= 99)) return 0;
        const local = days * SECONDS_PER_DAY + time[0] * 3600 + time[1] * 60 + time[2];
        return Math.max(0, Math.min(MAX_DATETIME, zone.toUtc(local)));
      },
    };
  },
};

export const MAKE_FUNCTIONS = [dateMaker(DATE, 0, MAX_DATE), dateMaker(DATE32, MIN_DATE32, MAX_DATE32), makeDateTime];
