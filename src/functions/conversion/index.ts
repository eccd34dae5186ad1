import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import {
  dateTimeType,
  fixedStringType,
  INTERVAL_UNITS,
  type IntervalUnit,
  intervalType,
  nullable,
  STRING,
} from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, expectText } from '../arguments.ts';
import { inZone } from '../dates/clock.ts';
import { zoneArgument } from '../dates/date-arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { bindCast, CAST_FUNCTIONS } from './cast.ts';
import { textAttempt } from './text.ts';
import { TO_TYPE_FUNCTIONS } from './to-type.ts';

const toText: ScalarFunction = {
  name: 'toString',
  description: 'The text of any value. A time is shown in the zone given, or in its own.',
  example: ["SELECT toString(toDateTime(0), 'Asia/Tokyo')", '1970-01-01 09:00:00'],
  arity: [1, 2],
  bind(args, context) {
    const [{ type }, zone] = args;
    if (!zone) return bindCast(args, STRING, context);
    if (!type.kind.startsWith('DateTime')) {
      fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Function toString takes no time zone for ${type.name}`);
    }
    expectText(context, args, 1);
    const writerIn = (name: string) => plainWriter(name ? inZone(type, decodeUtf8(name)) : type, context.timeZone);
    if (typeof zone.constant === 'string') return { type: STRING, run: writerIn(zone.constant) };
    return { type: STRING, canThrow: true, run: (value: Value, name: string) => writerIn(name)(value) };
  },
};

const MAX_FIXED_LENGTH = 0xffffff;

const toFixedString: ScalarFunction = {
  name: 'toFixedString',
  description: 'Pads a string with zero bytes to a FixedString of the given length.',
  example: ["SELECT length(toFixedString('ab', 5))", '5'],
  arity: [2, 2],
  bind(args, context) {
    const length = constantInteger(context, args, 1);
    if (length < 1 || length > MAX_FIXED_LENGTH) {
      fail('ARGUMENT_OUT_OF_BOUND', `The length of a FixedString must be from 1 to ${MAX_FIXED_LENGTH}`);
    }
    return bindCast(args, fixedStringType(length), context);
  },
};

function toInterval(unit: IntervalUnit): ScalarFunction {
  return {
    name: `toInterval${unit}`,
    description: `An interval of so many ${unit.toLowerCase()}s. Also \`INTERVAL n ${unit.toUpperCase()}\`.`,
    example: [`SELECT toTypeName(toInterval${unit}(2))`, `Interval${unit}`],
    arity: [1, 1],
    bind: (args, context) => bindCast(args, intervalType(unit), context),
  };
}

function parsedType(args: readonly Argument[], context: BindContext) {
  expectText(context, args, 0);
  return dateTimeType(zoneArgument(context, args, 1));
}

const BEST_EFFORT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'parseDateTimeBestEffort',
    description: 'Reads a time in any common spelling: ISO 8601, mail headers, day first, or a Unix timestamp.',
    example: ["SELECT parseDateTimeBestEffort('Thu, 29 Feb 2024 12:30:00 +0100')", '2024-02-29 11:30:00'],
    arity: [1, 2],
    bind: (args, context) => bindCast(args, parsedType(args, context), context),
  },
  {
    name: 'parseDateTimeBestEffortOrNull',
    description: 'Like parseDateTimeBestEffort, but gives NULL for text that does not parse.',
    example: ["SELECT parseDateTimeBestEffortOrNull('soon')", '\\N'],
    arity: [1, 2],
    bind: (args, context) => bindCast(args, nullable(parsedType(args, context)), context),
  },
  {
    name: 'parseDateTimeBestEffortOrZero',
    description: 'Like parseDateTimeBestEffort, but gives the start of 1970 for text that does not parse.',
    example: ["SELECT parseDateTimeBestEffortOrZero('soon')", '1970-01-01 00:00:00'],
    arity: [1, 2],
    bind(args, context) {
      const type = parsedType(args, context);
      const attempt = textAttempt(args[0].type, type, context, 'reject');
      return { type, run: (text: string) => attempt(text) ?? 0 };
    },
  },
];

export const CONVERSION_FUNCTIONS: readonly ScalarFunction[] = [
  ...CAST_FUNCTIONS,
  ...TO_TYPE_FUNCTIONS,
  toText,
  toFixedString,
  ...INTERVAL_UNITS.map(toInterval),
  ...BEST_EFFORT_FUNCTIONS,
];
