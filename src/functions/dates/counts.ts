/** Dates and times as counts: of weeks in the year, and of units since some origin. */
import { js } from '../../fragments/code.ts';
import { MAX_DATE, SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import { DATE, type DataType, dateTimeType, INT32, UINT8, UINT16, UINT32 } from '../../runtime/types/data-type.ts';
import { constantInteger } from '../arguments.ts';
import { bindingOf } from '../conversion/conversion.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import {
  DAY_OF_MONTH,
  DAY_OF_YEAR,
  daysIntoWeek,
  FIRST_DAY_OF_MONTH_NUMBER,
  floorFrom,
  MONDAY,
  MONTH_NUMBER,
  SUNDAY,
  WEEK_NUMBER,
  YEAR,
} from './calendar-steps.ts';
import { dayOf, instantOf, toLocal, toUtc, wallClockOf } from './clock.ts';
import { expectTime, isExtended, type Subject, subjectOf, withTextAsTime } from './date-arguments.ts';
import { fractionIn, ofDay, type Part, part, SAMPLE_TIME } from './parts.ts';
import { bindDay, bindExtended, dateStart } from './starts.ts';
import {
  chain,
  clamp,
  floorDivide,
  floorTo,
  less,
  type Measure,
  measured,
  modulo,
  plus,
  resultOf,
  type Step,
  sum,
  times,
  whole,
} from './steps.ts';

/** Days from the start of the year 0 to 1970. */
export const DAYS_BEFORE_1970 = 719_528;

const NEGATED: Step = {
  run: (value) => 0 - value,
  emit: (g, { value, range }) => whole(g, js`0 - ${value}`, -range.max, -range.min),
};

/** By the mode: which day of a week decides its year. That is the first, the one in the middle, or the last. */
const DECIDING_DAYS = [0, 3, 0, 3, 3, 0, 3, 0, 6, 6];

const firstDayIn = (mode: number): number => (mode % 2 === 0 ? SUNDAY : MONDAY);
const decidingDay = (mode: number): Step => chain(floorFrom(firstDayIn(mode), 7), plus(DECIDING_DAYS[mode]));
const weekInItsYear = (mode: number): Step => chain(decidingDay(mode), DAY_OF_YEAR, plus(6), floorDivide(7));

function week(mode: number): Step {
  if (mode & 2 || mode >= 8) return weekInItsYear(mode);
  // These count within the date's own year, from a week 0.
  return chain(
    sum(DAY_OF_YEAR, chain(daysIntoWeek(firstDayIn(mode)), NEGATED)),
    plus(DECIDING_DAYS[mode] + 6),
    floorDivide(7),
  );
}

function byMode(about: Omit<Documented, 'arity'>, type: DataType, stepFor: (mode: number) => Step): ScalarFunction {
  return {
    ...about,
    arity: [1, 3],
    bind(args, context) {
      const given = args.length > 1 ? constantInteger(context, args, 1) : 0;
      const mode = given & (given & 8 ? 9 : 7);
      const [timed, convert] = withTextAsTime(args);
      const measure = ofDay(stepFor(mode)).measure(subjectOf(context, timed, 0, 2));
      const binding =
        type === DATE ? bindDay(measure, timed[0].type, context) : bindingOf(type, resultOf(measure, type));
      return { ...binding, convert };
    },
  };
}

const ofInstant = (...steps: readonly Step[]) => ({
  measure: ({ type, zone }: Subject) => measured(instantOf(type, zone), ...steps),
});

function hoursOf({ type, zone }: Subject): Measure {
  const isRegular = [0, 2 ** 31].every((at) => zone.offsetAt(at) % 3600 === 0);
  // Where hours do not start with UTC's, ClickHouse counts from the local midnight that ends the first day of 1970.
  return measured(
    instantOf(type, zone),
    plus({ bound: isRegular ? 0 : SECONDS_PER_DAY - zone.offsetAt(0) }),
    floorDivide(3600),
  );
}

/** Weeks and days of a DateTime64 are counted in 16 bits, which wrap, as in ClickHouse. */
const wrapping = ({ measure }: Pick<Part, 'measure'>): Pick<Part, 'measure'> => ({
  measure: (subject) =>
    subject.type.kind === 'DateTime64' ? measured(measure(subject), modulo(2 ** 16)) : measure(subject),
});

const relative = (unit: string, origin: string, ofSample: number, type: DataType, measure: Pick<Part, 'measure'>) =>
  part({
    name: `toRelative${unit}Num`,
    description: `How many ${unit.toLowerCase()}s have passed since ${origin}.`,
    ofSample,
    type,
    measure: (subject) => measured(measure.measure(subject), clamp(0, Infinity)),
  });

function ofTime(
  about: Omit<Documented, 'arity'>,
  measure: (subject: Subject) => Measure,
  isRounding = false,
): ScalarFunction {
  return {
    ...about,
    arity: [1, 2],
    bind(args, context) {
      expectTime(context, args, 0);
      const subject = subjectOf(context, args, 0, 1);
      if (isRounding && isExtended(subject.type, context)) return bindExtended(measure(subject), subject);
      const type = dateTimeType(subject.zoneName);
      return bindingOf(type, resultOf(measure(subject), type));
    },
  };
}

const ISO_MODE = 3;
const ISO_YEAR_START = sum(floorFrom(MONDAY, 7), chain(weekInItsYear(ISO_MODE), plus(-1), times(7), NEGATED));

export const COUNT_FUNCTIONS: readonly ScalarFunction[] = [
  relative('Year', 'the year 0', 2024, UINT16, ofDay(YEAR)),
  relative('Quarter', 'the year 0', 8096, UINT32, ofDay(MONTH_NUMBER, floorDivide(3))),
  relative('Month', 'the month before the year 0', 24290, UINT32, ofDay(MONTH_NUMBER, plus(1))),
  relative('Week', 'the last Monday of 1969', 2826, UINT32, wrapping(ofDay(WEEK_NUMBER))),
  relative('Day', '1970', 19782, UINT32, wrapping(ofDay())),
  relative('Hour', '1970', 474781, UINT32, { measure: hoursOf }),
  relative('Minute', '1970', 28486907, UINT32, ofInstant(floorDivide(60))),
  relative('Second', '1970', 1709214449, UINT32, ofInstant()),
  part({
    name: 'toYearNumSinceEpoch',
    description: 'How many years have passed since 1970.',
    ofSample: 54,
    type: UINT16,
    ...ofDay(YEAR, plus(-1970)),
  }),
  part({
    name: 'toMonthNumSinceEpoch',
    description: 'How many months have passed since 1970.',
    ofSample: 649,
    type: UINT32,
    ...ofDay(MONTH_NUMBER, plus(-1970 * 12)),
  }),
  part({
    name: 'toDaysSinceYearZero',
    aliases: ['TO_DAYS'],
    description: 'How many days have passed since the year 0 began.',
    ofSample: 739310,
    type: UINT32,
    ...ofDay(plus(DAYS_BEFORE_1970)),
  }),
  part({
    name: 'toDaysInMonth',
    description: "How many days a date's month has.",
    ofSample: 29,
    type: UINT8,
    ...ofDay(MONTH_NUMBER, plus(1), FIRST_DAY_OF_MONTH_NUMBER, plus(-1), DAY_OF_MONTH),
  }),
  part({
    name: 'toMicrosecond',
    aliases: ['MICROSECOND'],
    description: "The microseconds past a time's second.",
    ofSample: 678000,
    type: UINT32,
    needsTime: true,
    measure: ({ type }) => fractionIn(6, type),
  }),
  part({
    name: 'toNanosecond',
    aliases: ['NANOSECOND'],
    description: "The nanoseconds past a time's second.",
    ofSample: 678000000,
    type: UINT32,
    needsTime: true,
    measure: ({ type }) => fractionIn(9, type),
  }),
  part({
    name: 'timezoneOffset',
    aliases: ['timeZoneOffset'],
    description: "How many seconds a time's zone is ahead of UTC at that time.",
    ofSample: 0,
    type: INT32,
    needsTime: true,
    measure: ({ type, zone }) => measured(instantOf(type, zone), less(toLocal(zone)), NEGATED),
  }),
  byMode(
    {
      name: 'toWeek',
      aliases: ['week'],
      description:
        "The week of the year, by one of MySQL's modes 0 to 7, or by 8 or 9, where the first week has 1 January.",
      example: [`SELECT toWeek(${SAMPLE_TIME})`, '8'],
    },
    UINT8,
    week,
  ),
  byMode(
    {
      name: 'toYearWeek',
      aliases: ['yearweek'],
      description: "A week's year and number as one number, by the modes of toWeek.",
      example: [`SELECT toYearWeek(${SAMPLE_TIME}, 3)`, '202409'],
    },
    UINT32,
    (mode) => sum(chain(decidingDay(mode), YEAR, times(100)), weekInItsYear(mode)),
  ),
  byMode(
    {
      name: 'toLastDayOfWeek',
      description: 'The Saturday that ends the week, or the Sunday if the mode is odd.',
      example: [`SELECT toLastDayOfWeek(${SAMPLE_TIME})`, '2024-03-02'],
    },
    DATE,
    (mode) => chain(floorFrom(firstDayIn(mode), 7), plus(6)),
  ),
  dateStart(
    'toStartOfISOYear',
    'first day of the ISO 8601 year',
    '2024-01-01',
    ({ type, zone }) => measured(dayOf(type, zone), ISO_YEAR_START),
    ISO_YEAR_START.run(MAX_DATE),
  ),
  ofTime(
    {
      name: 'timeSlot',
      description: 'Rounds a time down to the half hour.',
      example: [`SELECT timeSlot(${SAMPLE_TIME})`, '2024-02-29 13:30:00'],
    },
    ofInstant(floorTo(1800)).measure,
    true,
  ),
  ofTime(
    {
      name: 'toTimeWithFixedDate',
      description: 'The same time of day on 2 January 1970.',
      example: [`SELECT toTimeWithFixedDate(${SAMPLE_TIME})`, '1970-01-02 13:47:29'],
    },
    ({ type, zone }) => measured(wallClockOf(type, zone), modulo(SECONDS_PER_DAY), plus(SECONDS_PER_DAY), toUtc(zone)),
  ),
];
