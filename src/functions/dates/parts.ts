/** The functions that take a number out of a date or time. */
import { SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import { type DataType, INT64, UINT8, UINT16, UINT32, UINT64 } from '../../runtime/types/data-type.ts';
import { constantInteger } from '../arguments.ts';
import { scaleOf } from '../arithmetic/numeric.ts';
import { bindingOf, relabelling } from '../conversion/conversion.ts';
import type { ScalarFunction } from '../definition.ts';
import {
  DATE_DIGITS,
  DAY_OF_MONTH,
  DAY_OF_YEAR,
  daysIntoWeek,
  HOUR,
  ISO_WEEK,
  ISO_YEAR,
  MINUTE,
  MONDAY,
  MONTH,
  QUARTER,
  SECOND,
  SUNDAY,
  YEAR,
} from './calendar-steps.ts';
import { dayOf, fractionOf, wallClockOf } from './clock.ts';
import { expectTime, type Subject, subjectOf, withTextAsTime } from './date-arguments.ts';
import { chain, floorDivide, type Measure, measured, plus, resultOf, type Step, sum, times } from './steps.ts';

/** The time in the examples of this folder. */
export const SAMPLE_TIME = "toDateTime64('2024-02-29 13:47:29.678', 3)";

export interface Part {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly description: string;
  readonly ofSample: number;
  readonly type: DataType;
  readonly needsTime?: true;
  measure(subject: Subject): Measure;
}

export const ofDay = (...steps: readonly Step[]) => ({
  measure: ({ type, zone }: Subject) => measured(dayOf(type, zone), ...steps),
});

const ofClock = (step: Step) => ({
  measure: ({ type, zone }: Subject) => measured(wallClockOf(type, zone), step),
});

/** The fraction of a second, in so many digits. */
export function fractionIn(digits: number, type: DataType): Measure {
  const scale = scaleOf(type);
  return measured(
    fractionOf(scale),
    scale > digits ? floorDivide(10 ** (scale - digits)) : times(10 ** (digits - scale)),
  );
}

const DATE_AND_TIME_DIGITS = sum(
  sum(chain(floorDivide(SECONDS_PER_DAY), DATE_DIGITS, times(1e6)), chain(HOUR, times(1e4))),
  sum(chain(MINUTE, times(100)), SECOND),
);

export function part({ name, aliases, description, ofSample, type, needsTime, measure }: Part): ScalarFunction {
  return {
    name,
    aliases,
    description,
    example: [`SELECT ${name}(${SAMPLE_TIME})`, String(ofSample)],
    arity: [1, 2],
    bind(args, context) {
      const [{ type: given }] = args;
      // The part of an interval that has that very unit is its count.
      if (
        given.kind === 'Interval' &&
        [`to${given.unit}`, `to${given.unit}OfMonth`, given.unit === 'Week' && 'toISOWeek'].includes(name)
      )
        return bindingOf(INT64, relabelling(INT64));
      if (needsTime) expectTime(context, args, 0);
      return bindingOf(type, resultOf(measure(subjectOf(context, args, 0, 1)), type));
    },
  };
}

const PARTS: readonly Part[] = [
  {
    name: 'toYear',
    aliases: ['YEAR'],
    description: 'The year of a date.',
    ofSample: 2024,
    type: UINT16,
    ...ofDay(YEAR),
  },
  {
    name: 'toQuarter',
    aliases: ['QUARTER'],
    description: 'The quarter of a date, from 1 to 4.',
    ofSample: 1,
    type: UINT8,
    ...ofDay(QUARTER),
  },
  {
    name: 'toMonth',
    aliases: ['MONTH'],
    description: 'The month of a date, from 1 to 12.',
    ofSample: 2,
    type: UINT8,
    ...ofDay(MONTH),
  },
  {
    name: 'toDayOfYear',
    aliases: ['DAYOFYEAR'],
    description: 'The day of the year, from 1 to 366.',
    ofSample: 60,
    type: UINT16,
    ...ofDay(DAY_OF_YEAR),
  },
  {
    name: 'toDayOfMonth',
    aliases: ['DAY', 'DAYOFMONTH'],
    description: 'The day of the month, from 1 to 31.',
    ofSample: 29,
    type: UINT8,
    ...ofDay(DAY_OF_MONTH),
  },
  {
    name: 'toISOWeek',
    description: 'The ISO 8601 week of a date, from 1 to 53.',
    ofSample: 9,
    type: UINT8,
    ...ofDay(ISO_WEEK),
  },
  {
    name: 'toISOYear',
    description: "The year that a date's ISO 8601 week belongs to.",
    ofSample: 2024,
    type: UINT16,
    ...ofDay(ISO_YEAR),
  },
  {
    name: 'toYYYYMM',
    description: 'The year and month as one number.',
    ofSample: 202402,
    type: UINT32,
    ...ofDay(DATE_DIGITS, floorDivide(100)),
  },
  {
    name: 'toYYYYMMDD',
    description: 'The year, month and day as one number.',
    ofSample: 20240229,
    type: UINT32,
    ...ofDay(DATE_DIGITS),
  },
  {
    name: 'toYYYYMMDDhhmmss',
    description: 'The date and time as one number.',
    ofSample: 20240229134729,
    type: UINT64,
    ...ofClock(DATE_AND_TIME_DIGITS),
  },
  {
    name: 'toHour',
    aliases: ['HOUR'],
    description: 'The hour of a time, from 0 to 23.',
    ofSample: 13,
    type: UINT8,
    needsTime: true,
    ...ofClock(HOUR),
  },
  {
    name: 'toMinute',
    aliases: ['MINUTE'],
    description: 'The minute of a time, from 0 to 59.',
    ofSample: 47,
    type: UINT8,
    needsTime: true,
    ...ofClock(MINUTE),
  },
  {
    name: 'toSecond',
    aliases: ['SECOND'],
    description: 'The second of a time, from 0 to 59.',
    ofSample: 29,
    type: UINT8,
    needsTime: true,
    ...ofClock(SECOND),
  },
  {
    name: 'toMillisecond',
    aliases: ['MILLISECOND'],
    description: 'The millisecond of a time, from 0 to 999.',
    ofSample: 678,
    type: UINT16,
    needsTime: true,
    measure: ({ type }) => fractionIn(3, type),
  },
];

const toDayOfWeek: ScalarFunction = {
  name: 'toDayOfWeek',
  aliases: ['DAYOFWEEK'],
  description: 'The day of the week. By the mode, Monday is 1 (0, the default) or 0 (1), or Sunday is 0 (2) or 1 (3).',
  example: [`SELECT toDayOfWeek(${SAMPLE_TIME})`, '4'],
  arity: [1, 3],
  bind(args, context) {
    const mode = args.length > 1 ? constantInteger(context, args, 1) & 3 : 0;
    const { measure } = ofDay(daysIntoWeek(mode < 2 ? MONDAY : SUNDAY), plus(mode === 0 || mode === 3 ? 1 : 0));
    const [timed, convert] = withTextAsTime(args);
    return { ...bindingOf(UINT8, resultOf(measure(subjectOf(context, timed, 0, 2)), UINT8)), convert };
  },
};

export const PART_FUNCTIONS: readonly ScalarFunction[] = [...PARTS.map(part), toDayOfWeek];
