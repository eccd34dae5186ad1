/** toStartOfInterval with an origin. The result has the type of the value. */
import { fail } from '../../runtime/errors.ts';
import { addMonthsToWallClock } from '../../runtime/kernels/time.ts';
import { monthNumberOf, SECONDS_PER_DAY } from '../../runtime/time/calendar.ts';
import type { IntervalUnit } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectConstant, expectKind } from '../arguments.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import { conversion } from '../conversion/convert.ts';
import type { Argument, BindContext, StrictBinding } from '../definition.ts';
import { fractionOf, inZone, isDay, wallClockOf } from './clock.ts';
import { expectTime, type Subject, subjectOf } from './date-arguments.ts';
import { UNIT_SIZES } from './units.ts';

/** Gives the start of a value's interval, both in the type's own ticks. */
type Floor = (ticks: bigint) => bigint;

function floorByMonths({ type, zone }: Subject, origin: Numeric, months: number): Floor {
  const [wallClock, perSecond] = [wallClockOf(type, zone), 10n ** BigInt(scaleOf(type))];
  const [start, fraction] = [wallClock.run(origin), BigInt(fractionOf(scaleOf(type)).run(origin))];
  const wrap = integerWrapper(type);
  const monthOf = (local: number) => monthNumberOf(Math.floor(local / SECONDS_PER_DAY));
  const ticksAfter = (elapsed: number) => {
    const local = addMonthsToWallClock(start, elapsed);
    return isDay(type) ? BigInt(local / SECONDS_PER_DAY) : BigInt(zone.toUtc(local)) * perSecond + fraction;
  };
  return (ticks) => {
    const elapsed = Math.floor((monthOf(wallClock.run(wrap(ticks))) - monthOf(start)) / months) * months;
    return ticksAfter(elapsed) <= ticks ? ticksAfter(elapsed) : ticksAfter(elapsed - months);
  };
}

function floorByTicks({ type }: Subject, origin: Numeric, unit: IntervalUnit, count: number): Floor {
  const size = UNIT_SIZES[unit];
  const digits = scaleOf(type) - (size.of === 'digits' ? size.count : 0);
  if (digits < 0) fail('ILLEGAL_TYPE_OF_ARGUMENT', `${type.name} is too coarse for an interval of ${unit}s`);
  const units = size.of === 'digits' ? 1 : size.count * (size.of === 'days' && !isDay(type) ? SECONDS_PER_DAY : 1);
  const step = BigInt(count) * BigInt(units) * 10n ** BigInt(digits);
  if (unit !== 'Hour') return (ticks) => ticks - ((ticks - BigInt(origin)) % step);
  // As without an origin, intervals of hours start afresh each day.
  const day = BigInt(SECONDS_PER_DAY) * 10n ** BigInt(digits);
  return (ticks) => ticks - (((ticks - BigInt(origin)) % day) % step);
}

export function bindFromOrigin(
  args: readonly Argument[],
  context: BindContext,
  unit: IntervalUnit,
  count: number,
): StrictBinding {
  const subject = subjectOf(context, args, 0, 3);
  const size = UNIT_SIZES[unit];
  if (size.of === 'seconds') expectTime(context, args, 0);
  const originType = expectKind(context, args, 2, subject.type.kind);
  const origin = conversion(originType, subject.type, context).run(expectConstant(context, args, 2)) as Numeric;
  const floor =
    size.of === 'months'
      ? floorByMonths(subject, origin, count * size.count)
      : floorByTicks(subject, origin, unit, count);
  const wrap = integerWrapper(subject.type);
  return {
    type: inZone(subject.type, subject.zoneName),
    canThrow: true,
    run: (value: Numeric) =>
      value < origin ? fail('BAD_ARGUMENTS', 'The origin must not be after the value') : wrap(floor(BigInt(value))),
  };
}
