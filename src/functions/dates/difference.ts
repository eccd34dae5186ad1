/** The time between two dates or times. */
import { js } from '../../fragments/code.ts';
import { numberOperand } from '../../fragments/forms.ts';
import { fail } from '../../runtime/errors.ts';
import { dayOfMonthOf, monthNumberOf, SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import { INT64, type IntervalUnit } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantText } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { MONTH_NUMBER, WEEK_NUMBER } from './calendar-steps.ts';
import { dayOf, instantOf, isDay, wallClockOf } from './clock.ts';
import { type Subject, subjectOf } from './date-arguments.ts';
import { fractionIn } from './parts.ts';
import { floorDivide, type Measure, measured, plus } from './steps.ts';
import { UNIT_SIZES, unitNamed } from './units.ts';

const ABBREVIATIONS = new Map<string, IntervalUnit>([
  ['ns', 'Nanosecond'],
  ['us', 'Microsecond'],
  ['u', 'Microsecond'],
  ['ms', 'Millisecond'],
  ['ss', 'Second'],
  ['s', 'Second'],
  ['mi', 'Minute'],
  ['n', 'Minute'],
  ['hh', 'Hour'],
  ['h', 'Hour'],
  ['dd', 'Day'],
  ['d', 'Day'],
  ['wk', 'Week'],
  ['ww', 'Week'],
  ['mm', 'Month'],
  ['m', 'Month'],
  ['qq', 'Quarter'],
  ['q', 'Quarter'],
  ['yy', 'Year'],
  ['yyyy', 'Year'],
]);

function readArguments(args: readonly Argument[], context: BindContext): readonly [IntervalUnit, Subject[]] {
  const name = constantText(context, args, 0).toLowerCase();
  const unit = ABBREVIATIONS.get(name) ?? unitNamed(name.replace(/s$/, ''));
  const own = [1, 2].map((index) => subjectOf(context, args, index, 3));
  // A date has no zone, so it is seen in that of the first argument.
  const subjects = own.map((subject) => (isDay(subject.type) ? { ...subject, zone: own[0].zone } : subject));
  return [unit ?? fail('BAD_ARGUMENTS', `'${name}' is not a unit of time`), subjects];
}

/** Reads a value as a count of fractions of a second with so many digits, on the scale that `seconds` measures. */
function ticksReader(seconds: Measure, { type }: Subject, digits: number): (value: Value) => bigint {
  const [fraction, perSecond] = [fractionIn(digits, type), 10n ** BigInt(digits)];
  return (value) => BigInt(seconds.run(value)) * perSecond + BigInt(fraction.run(value));
}

/** Numbers the units consecutively. */
function unitNumber({ type, zone }: Subject, unit: IntervalUnit): Measure {
  const { of, count } = UNIT_SIZES[unit];
  if (of === 'months') return measured(dayOf(type, zone), MONTH_NUMBER, floorDivide(count));
  if (unit === 'Week') return measured(dayOf(type, zone), WEEK_NUMBER);
  if (of === 'days') return measured(dayOf(type, zone), floorDivide(count));
  // In a zone such as India's, an hour starts at half past in UTC.
  const phase = unit === 'Hour' ? Math.abs(zone.offsetAt(0) % count) : 0;
  return measured(instantOf(type, zone), plus({ bound: phase }), floorDivide(count));
}

function bindBoundaries(args: readonly Argument[], context: BindContext): StrictBinding {
  const [unit, subjects] = readArguments(args, context);
  const size = UNIT_SIZES[unit];
  if (size.of === 'digits') {
    const [from, to] = subjects.map((subject) =>
      ticksReader(instantOf(subject.type, subject.zone), subject, size.count),
    );
    return { type: INT64, run: (_: Value, start: Value, end: Value) => BigInt.asIntN(64, to(end) - from(start)) };
  }
  const [from, to] = subjects.map((subject) => unitNumber(subject, unit));
  return {
    type: INT64,
    cheap: true,
    run: (_: Value, start: Value, end: Value) => BigInt(to.run(end) - from.run(start)),
    emit(g, operands) {
      const [start, end] = [from.emit(g, operands[1]), to.emit(g, operands[2])];
      const range = { min: end.range.min - start.range.max, max: end.range.max - start.range.min };
      return numberOperand(g, INT64, js`${end.value} - ${start.value}`, range);
    },
  };
}

const NANOSECONDS_PER_SECOND = 1_000_000_000n;
const NANOSECONDS_PER_DAY = BigInt(SECONDS_PER_DAY) * NANOSECONDS_PER_SECOND;

/** Nanoseconds on a clock whose months all have 31 days, so that whole months are a quotient. */
function evenMonthsReader(subject: Subject): (value: Value) => bigint {
  const ticks = ticksReader(wallClockOf(subject.type, subject.zone), subject, 9);
  const day = dayOf(subject.type, subject.zone);
  return (value) => {
    const days = day.run(value);
    return ticks(value) + BigInt(monthNumberOf(days) * 31 + dayOfMonthOf(days) - days) * NANOSECONDS_PER_DAY;
  };
}

function bindAge(args: readonly Argument[], context: BindContext): StrictBinding {
  const [unit, subjects] = readArguments(args, context);
  const { of, count } = UNIT_SIZES[unit];
  const [from, to] = subjects.map((subject) => {
    if (of === 'months') return evenMonthsReader(subject);
    return ticksReader((of === 'days' ? wallClockOf : instantOf)(subject.type, subject.zone), subject, 9);
  });
  const lengths = { seconds: NANOSECONDS_PER_SECOND, days: NANOSECONDS_PER_DAY, months: 31n * NANOSECONDS_PER_DAY };
  const length = of === 'digits' ? 10n ** BigInt(9 - count) : lengths[of] * BigInt(count);
  return {
    type: INT64,
    run: (_: Value, start: Value, end: Value) => BigInt.asIntN(64, (to(end) - from(start)) / length),
  };
}

export const DIFFERENCE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'dateDiff',
    anyCase: true,
    aliases: ['date_diff', 'timestampDiff', 'timestamp_diff'],
    description: 'How many boundaries of a unit lie between two dates or times.',
    example: ["SELECT dateDiff('month', toDate('2024-01-31'), toDate('2024-02-01'))", '1'],
    arity: [3, 4],
    bind: bindBoundaries,
  },
  {
    name: 'age',
    anyCase: true,
    description: 'How many whole units lie between two dates or times.',
    example: ["SELECT age('month', toDate('2024-01-31'), toDate('2024-02-01'))", '0'],
    arity: [3, 4],
    bind: bindAge,
  },
];
