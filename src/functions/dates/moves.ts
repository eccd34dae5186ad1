/** addDays, subtractMonths and the like. */
import { INTERVAL_UNITS, type IntervalUnit } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { expectTime } from './date-arguments.ts';
import { bindShift } from './shift.ts';

/** For each unit, what one more and one less make of the start of March 2024. */
const MOVED_SAMPLES: Readonly<Record<IntervalUnit, readonly [string, string]>> = {
  Nanosecond: ['2024-03-01 00:00:00.000000001', '2024-02-29 23:59:59.999999999'],
  Microsecond: ['2024-03-01 00:00:00.000001', '2024-02-29 23:59:59.999999'],
  Millisecond: ['2024-03-01 00:00:00.001', '2024-02-29 23:59:59.999'],
  Second: ['2024-03-01 00:00:01', '2024-02-29 23:59:59'],
  Minute: ['2024-03-01 00:01:00', '2024-02-29 23:59:00'],
  Hour: ['2024-03-01 01:00:00', '2024-02-29 23:00:00'],
  Day: ['2024-03-02 00:00:00', '2024-02-29 00:00:00'],
  Week: ['2024-03-08 00:00:00', '2024-02-23 00:00:00'],
  Month: ['2024-04-01 00:00:00', '2024-02-01 00:00:00'],
  Quarter: ['2024-06-01 00:00:00', '2023-12-01 00:00:00'],
  Year: ['2025-03-01 00:00:00', '2023-03-01 00:00:00'],
};

function byUnit(unit: IntervalUnit, sign: 1 | -1): ScalarFunction {
  const name = `${sign > 0 ? 'add' : 'subtract'}${unit}s`;
  return {
    name,
    description: `Moves a date or time ${sign > 0 ? 'forward' : 'back'} by a number of ${unit.toLowerCase()}s.`,
    example: [`SELECT ${name}(toDateTime('2024-03-01'), 1)`, MOVED_SAMPLES[unit][sign > 0 ? 0 : 1]],
    arity: [2, 3],
    bind(args, context) {
      expectKind(context, args, 1, 'Int', 'Float');
      if (args.length > 2) expectTime(context, args, 0);
      return bindShift(args, unit, sign, context);
    },
  };
}

/** The parser turns dateAdd and dateSub, whose unit is a keyword, into plus and minus. */
function byInterval(name: string, sign: 1 | -1, ofSample: string): ScalarFunction {
  return {
    name,
    anyCase: true,
    description: `Moves a date or time ${sign > 0 ? 'forward' : 'back'} by an interval.`,
    example: [`SELECT ${name}(toDate('2024-03-31'), INTERVAL 1 MONTH)`, ofSample],
    arity: [2, 2],
    bind: (args, context) => bindShift(args, expectKind(context, args, 1, 'Interval').unit, sign, context),
  };
}

export const MOVE_FUNCTIONS: readonly ScalarFunction[] = [
  ...INTERVAL_UNITS.flatMap((unit) => [byUnit(unit, 1), byUnit(unit, -1)]),
  byInterval('addDate', 1, '2024-04-30'),
  byInterval('subDate', -1, '2024-02-29'),
];
