import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import {
  fixedStringType,
  INTERVAL_UNITS,
  type IntervalUnit,
  intervalType,
  STRING,
} from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, expectText } from '../arguments.ts';
import { inZone } from '../dates/clock.ts';
import type { ScalarFunction } from '../definition.ts';
import { bindCast, CAST_FUNCTIONS } from './cast.ts';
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
    return {
      type: STRING,
      canThrow: true,
      run: (value: Value, name: string) =>
        writerIn(name || fail('ILLEGAL_TYPE_OF_ARGUMENT', 'A time zone in a column cannot be empty'))(value),
    };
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

export const CONVERSION_FUNCTIONS: readonly ScalarFunction[] = [
  ...CAST_FUNCTIONS,
  ...TO_TYPE_FUNCTIONS,
  toText,
  toFixedString,
  ...INTERVAL_UNITS.map(toInterval),
];
