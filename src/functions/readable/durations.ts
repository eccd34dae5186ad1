/** Lengths of time in words. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { formatFloat } from '../../runtime/text/float.ts';
import { type DataType, FLOAT64, STRING } from '../../runtime/types/data-type.ts';
import { constantText, expectKind } from '../arguments.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';

const DAY = 86400;

/** Each with its seconds and its abbreviations, the longest first. */
const UNITS: readonly (readonly [name: string, seconds: number, ...abbreviations: string[]])[] = [
  ['year', 365 * DAY, 'yr', 'y'],
  ['month', 30.5 * DAY, 'mo'],
  ['day', DAY, 'd'],
  ['hour', 3600, 'hr', 'h'],
  ['minute', 60, 'min', 'm'],
  ['second', 1, 'sec', 's'],
  ['millisecond', 1e-3, 'millisec', 'msec', 'ms'],
  ['microsecond', 1e-6, 'microsec', 'usec', 'us', '\xce\xbcsec', '\xce\xbcs', '\xc2\xb5sec', '\xc2\xb5s'],
  ['nanosecond', 1e-9, 'nanosec', 'nsec', 'ns'],
];
const SECONDS = 5;
const WEEK = ['week', 7 * DAY, 'w'] as const;

/** The counts of the units from the one at `largest` to that at `smallest`. */
function countsOf(seconds: number, largest: number, smallest: number): number[] {
  let whole = Math.floor(seconds);
  // Past the seconds, it goes on in whole numbers of the smallest unit.
  let ticks = Math.floor(Math.min(Math.round((seconds - whole) * 1e9), 1e9 - 1) / Math.round(UNITS[smallest][1] * 1e9));
  return UNITS.slice(largest, smallest + 1).map(([, size], i) => {
    if (size >= 1) {
      const count = Math.floor(whole / size);
      whole = count >= 2 ** 63 / 1e9 ? 0 : whole - count * size;
      return count;
    }
    const ticksInUnit = 1000 ** (smallest - largest - i);
    const count = Math.floor(ticks / ticksInUnit);
    ticks -= count * ticksInUnit;
    return i === 0 ? count + whole * Math.round(1 / size) : count;
  });
}

function secondsReader(type: DataType): (value: Numeric) => number {
  if (type.kind !== 'Interval') return doubleReader(type);
  const [, size] =
    [...UNITS.slice(2), WEEK].find(([name]) => name === type.unit.toLowerCase()) ??
    fail('BAD_ARGUMENTS', `An ${type.name} has no fixed length`);
  return (count) => Number(count) * size;
}

function bindDuration(args: readonly Argument[], context: BindContext): StrictBinding {
  const read = secondsReader(expectKind(context, args, 0, 'Int', 'Float', 'Decimal', 'Interval'));
  const unitAt = (index: number) => {
    const name = index < args.length ? constantText(context, args, index) : '';
    const unit = UNITS.findIndex(([known]) => `${known}s` === name);
    return name === ''
      ? undefined
      : unit >= 0
        ? unit
        : fail('BAD_ARGUMENTS', `'${decodeUtf8(name)}' is not a unit such as 'hours'`);
  };
  const largest = unitAt(1) ?? 0;
  const smallest = unitAt(2) ?? (largest > SECONDS ? UNITS.length - 1 : SECONDS);
  if (smallest < largest) fail('BAD_ARGUMENTS', 'The least unit is larger than the greatest');
  return {
    type: STRING,
    run(given: Numeric) {
      const value = read(given);
      if (!Number.isFinite(value)) return formatFloat(value, 64);
      const counts = countsOf(Math.abs(value), largest, smallest);
      const isShown = (i: number) =>
        counts[i] > 0 ||
        (largest + i === (largest > SECONDS ? smallest : SECONDS) && !counts.slice(0, i).some(Boolean));
      const parts = counts.flatMap((count, i) =>
        isShown(i) ? `${formatFloat(count, 64)} ${UNITS[largest + i][0]}${count === 1 ? '' : 's'}` : [],
      );
      const last = parts.pop() ?? '';
      return (value < 0 ? '-' : '') + (parts.length > 0 ? `${parts.join(', ')} and ${last}` : last);
    },
  };
}

const TERM = / *(\d+(?:\.\d+)?) *([^\d ;+,:-]+) *(?:[;+,:-] *)?/y;

function parseDuration(text: string): number {
  const refuse = () => fail('BAD_ARGUMENTS', `Cannot read '${decodeUtf8(text)}' as a length of time`);
  let seconds = 0;
  TERM.lastIndex = 0;
  do {
    const [, count, word] = TERM.exec(text) ?? refuse();
    const [, size] =
      [...UNITS, WEEK].find(([name, , ...others]) => [name, `${name}s`, ...others].includes(word)) ?? refuse();
    seconds += Number(count) * size;
  } while (TERM.lastIndex < text.length);
  return seconds;
}

export const DURATION_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'formatReadableTimeDelta',
    description: "Seconds in words, optionally between a greatest and a least unit, such as 'hours'.",
    example: ['SELECT formatReadableTimeDelta(93784)', '1 day, 2 hours, 3 minutes and 4 seconds'],
    arity: [1, 3],
    bind: bindDuration,
  },
  {
    name: 'parseTimeDelta',
    description: 'The seconds in a text of numbers with units.',
    example: ["SELECT parseTimeDelta('1h 30min')", '5400'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      return { type: FLOAT64, canThrow: true, run: parseDuration };
    },
  },
];
