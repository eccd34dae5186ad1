/** Dates and times as text, in a format of the user's. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { twoDigits } from '../../runtime/text/write.ts';
import {
  dayOfMonthOf,
  dayOfWeekOf,
  dayOfYearOf,
  isoWeekOf,
  isoYearOf,
  MONTH_NAMES,
  monthOf,
  SECONDS_PER_DAY,
  WEEKDAY_NAMES,
  yearOf,
} from '../../runtime/time/calendar.ts';
import { DATETIME, type DataType, dateTime64Type, STRING } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantText, expectKind, expectText } from '../arguments.ts';
import { scaleOf } from '../arithmetic/numeric.ts';
import { bindCast } from '../conversion/cast.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { instantOf, wallClockOf } from './clock.ts';
import { expectTemporal, expectTime, type Subject, subjectOf } from './date-arguments.ts';
import { fractionIn, SAMPLE_TIME } from './parts.ts';

/** A value as the wall clock shows it. */
export interface Moment {
  readonly days: number;
  /** Seconds since midnight. */
  readonly time: number;
  readonly offset: number;
  readonly nanoseconds: number;
  readonly zone: string;
}

export type Field = (moment: Moment) => string;

export const padded = (value: number, width: number): string => String(value).padStart(width, '0');
export const hourOf = ({ time }: Moment): number => (time / 3600) | 0;
export const minuteOf = ({ time }: Moment): number => ((time / 60) | 0) % 60;

function offsetText({ offset }: Moment): string {
  const minutes = (Math.abs(offset) / 60) | 0;
  return `${offset < 0 ? '-' : '+'}${twoDigits((minutes / 60) | 0)}${twoDigits(minutes % 60)}`;
}

/** What follows `%` in a format: a field, or a format that it stands for. The letters are MySQL's. */
const SPECIFIERS = new Map<string, Field | string>(
  Object.entries<Field | string>({
    a: ({ days }) => WEEKDAY_NAMES[dayOfWeekOf(days) - 1].slice(0, 3),
    b: ({ days }) => MONTH_NAMES[monthOf(days) - 1].slice(0, 3),
    c: '%m',
    C: ({ days }) => twoDigits((yearOf(days) / 100) | 0),
    d: ({ days }) => twoDigits(dayOfMonthOf(days)),
    D: '%m/%d/%y',
    e: ({ days }) => String(dayOfMonthOf(days)),
    f: ({ nanoseconds }) => padded(Math.floor(nanoseconds / 1000), 6),
    F: '%Y-%m-%d',
    g: ({ days }) => twoDigits(isoYearOf(days) % 100),
    G: ({ days }) => padded(isoYearOf(days), 4),
    h: (moment) => twoDigits(hourOf(moment) % 12 || 12),
    H: (moment) => twoDigits(hourOf(moment)),
    i: (moment) => twoDigits(minuteOf(moment)),
    I: '%h',
    j: ({ days }) => padded(dayOfYearOf(days), 3),
    k: '%H',
    l: '%h',
    m: ({ days }) => twoDigits(monthOf(days)),
    M: ({ days }) => MONTH_NAMES[monthOf(days) - 1],
    n: '\n',
    p: (moment) => (hourOf(moment) < 12 ? 'AM' : 'PM'),
    Q: ({ days }) => String(Math.ceil(monthOf(days) / 3)),
    r: '%h:%i %p',
    R: '%H:%i',
    s: '%S',
    S: ({ time }) => twoDigits(time % 60),
    t: '\t',
    T: '%H:%i:%S',
    u: ({ days }) => String(dayOfWeekOf(days)),
    V: ({ days }) => twoDigits(isoWeekOf(days)),
    w: ({ days }) => String(dayOfWeekOf(days) % 7),
    W: ({ days }) => WEEKDAY_NAMES[dayOfWeekOf(days) - 1],
    y: ({ days }) => twoDigits(yearOf(days) % 100),
    Y: ({ days }) => padded(yearOf(days), 4),
    z: offsetText,
    '%': () => '%',
  }),
);

/** The specifiers to which the settings give another meaning, for a value of this type. */
function variantsFor({ settings }: BindContext, type: DataType): Readonly<Record<string, Field | string | false>> {
  const bare = settings.formatdatetime_format_without_leading_zeros;
  const single = settings.formatdatetime_f_prints_single_zero;
  const digits = scaleOf(type) || (single ? 1 : 6);
  return {
    c: bare && (({ days }) => String(monthOf(days))),
    e: settings.formatdatetime_e_with_space_padding && (({ days }) => String(dayOfMonthOf(days)).padStart(2)),
    f:
      (single || settings.formatdatetime_f_prints_scale_number_of_digits) &&
      (({ nanoseconds }) => padded(nanoseconds, 9).slice(0, digits)),
    k: bare && ((moment) => String(hourOf(moment))),
    l: bare && ((moment) => String(hourOf(moment) % 12 || 12)),
    M: !settings.formatdatetime_parsedatetime_m_is_month_name && '%i',
  };
}

export function fieldsOf(format: string, variants: ReturnType<typeof variantsFor> = {}): Field[] {
  return (format.match(/%.?|[^%]+/gs) ?? []).flatMap((piece) => {
    if (piece[0] !== '%') return () => piece;
    const field = variants[piece.slice(1)] || SPECIFIERS.get(piece.slice(1));
    if (field !== undefined) return typeof field === 'string' ? fieldsOf(field) : field;
    return fail(
      /%[UvxX]/.test(piece) ? 'NOT_IMPLEMENTED' : 'BAD_ARGUMENTS',
      `'${decodeUtf8(piece)}' is not supported in a format`,
    );
  });
}

function formatter({ type, zone }: Subject, fields: readonly Field[]): (value: Value) => string {
  const [wallClock, instant, fraction] = [wallClockOf(type, zone), instantOf(type, zone), fractionIn(9, type)];
  const needsOffset = fields.includes(offsetText);
  return (value) => {
    const local = wallClock.run(value);
    const days = Math.floor(local / SECONDS_PER_DAY);
    const offset = needsOffset ? zone.offsetAt(instant.run(value)) : 0;
    const moment = {
      days,
      time: local - days * SECONDS_PER_DAY,
      offset,
      nanoseconds: fraction.run(value),
      zone: zone.name,
    };
    let text = '';
    for (const field of fields) text += field(moment);
    return text;
  };
}

export function bindFormat(args: readonly Argument[], context: BindContext, parse = fieldsOf): StrictBinding {
  const fields = parse(constantText(context, args, 1), variantsFor(context, args[0].type));
  if (fields.includes(offsetText)) expectTime(context, args, 0);
  if (args.length < 3 || args[2].constant !== undefined) {
    return { type: STRING, run: formatter(subjectOf(context, args, 0, 2), fields) };
  }
  expectText(context, args, 2);
  const named = (zone: string) => zone || fail('ILLEGAL_TYPE_OF_ARGUMENT', 'A time zone in a column cannot be empty');
  const subjectIn = (zone: string) => subjectOf(context, args.with(2, { type: STRING, constant: named(zone) }), 0, 2);
  expectTemporal(context, args, 0);
  return {
    type: STRING,
    canThrow: true,
    run: (value: Value, _: Value, zone: string) => formatter(subjectIn(zone), fields)(value),
  };
}

export function bindFromTimestamp(args: readonly Argument[], context: BindContext, parse = fieldsOf): StrictBinding {
  if (args.length > 1 && args[0].type.kind !== 'Int') return bindFormat(args, context, parse);
  const { bits } = expectKind(context, args, 0, 'Int');
  if (args.length === 1) return bindCast(args, DATETIME, context);
  const type = bits < 64 ? DATETIME : dateTime64Type(0);
  return { ...bindFormat(args.with(0, { type }), context, parse), convert: [type] };
}

const DATE_NAMES = new Map<string, Field | string>(
  Object.entries<Field | string>({
    year: ({ days }) => String(yearOf(days)),
    quarter: '%Q',
    month: '%M',
    week: ({ days }) => String(isoWeekOf(days)),
    dayofyear: ({ days }) => String(dayOfYearOf(days)),
    day: '%e',
    weekday: '%W',
    hour: (moment) => String(hourOf(moment)),
    minute: (moment) => String(minuteOf(moment)),
    second: ({ time }) => String(time % 60),
  }),
);

export const FORMAT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'formatDateTime',
    aliases: ['DATE_FORMAT'],
    description: "Writes a date or time in a format with MySQL's `%` specifiers.",
    example: [`SELECT formatDateTime(${SAMPLE_TIME}, '%W %e %b, %H:%i')`, 'Thursday 29 Feb, 13:47'],
    arity: [2, 3],
    bind: bindFormat,
  },
  {
    name: 'fromUnixTimestamp',
    aliases: ['FROM_UNIXTIME'],
    description: 'The time of a Unix timestamp, or with a format, its text as formatDateTime writes it.',
    example: ['SELECT fromUnixTimestamp(1700000000)', '2023-11-14 22:13:20'],
    arity: [1, 3],
    bind: bindFromTimestamp,
  },
  {
    name: 'dateName',
    anyCase: true,
    description: 'A part of a date or time as text; a month or weekday by its English name.',
    example: [`SELECT dateName('weekday', ${SAMPLE_TIME})`, 'Thursday'],
    arity: [2, 3],
    bind(args, context) {
      const part = constantText(context, args, 0);
      const field = DATE_NAMES.get(part) ?? fail('BAD_ARGUMENTS', `'${decodeUtf8(part)}' is not a part of a date`);
      if (['hour', 'minute', 'second'].includes(part)) expectTime(context, args, 1);
      const format = formatter(subjectOf(context, args, 1, 2), typeof field === 'string' ? fieldsOf(field) : [field]);
      return { type: STRING, run: (_: Value, value: Value) => format(value) };
    },
  },
  {
    name: 'monthName',
    anyCase: true,
    description: "The English name of a date's month.",
    example: [`SELECT monthName(${SAMPLE_TIME})`, 'February'],
    arity: [1, 1],
    bind: (args, context) => ({ type: STRING, run: formatter(subjectOf(context, args, 0, 1), fieldsOf('%M')) }),
  },
];
