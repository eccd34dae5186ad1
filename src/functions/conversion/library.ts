import { fail } from '../../runtime/errors.ts';
import { INTERVAL_UNITS, intervalType, STRING } from '../../runtime/types/data-type.ts';
import { constantText, expectKind, expectText } from '../arguments.ts';
import { type Numeric, scaleOf } from '../arithmetic/numeric.ts';
import type { Family } from '../family.ts';
import { bindCast } from './cast.ts';
import { fixedText, scaledText } from './fixed-point.ts';
import { REINTERPRETATIONS } from './reinterpret.ts';

export const CONVERSION_LIBRARY: Family = [
  ...REINTERPRETATIONS,
  {
    name: 'toDecimalString',
    description: 'A number as text, with so many digits after the point.',
    example: ['SELECT toDecimalString(2.5, 3)', '2.500'],
    arity: [2, 2],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Int', 'Float', 'Decimal');
      expectKind(context, args, 1, 'Int');
      const most = type.kind === 'Float' ? 60 : 77;
      return {
        type: STRING,
        canThrow: true,
        run(value: Numeric, digits: Numeric) {
          if (digits < 0 || digits > most)
            fail('CANNOT_PRINT_FLOAT_OR_DOUBLE_NUMBER', `The number of digits must be from 0 to ${most}`);
          return type.kind === 'Float'
            ? fixedText(Number(value), Number(digits))
            : scaledText(BigInt(value), scaleOf(type), Number(digits));
        },
      };
    },
  },
  {
    name: 'toStringCutToZero',
    description: 'A string up to its first zero byte.',
    example: ["SELECT toStringCutToZero('mill\\0race')", 'mill'],
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      return { type: STRING, run: (text: string) => text.split('\0', 1)[0] };
    },
  },
  {
    name: 'toInterval',
    description: 'An interval of so many of the named unit.',
    example: ["SELECT toDate('2024-02-28') + toInterval(2, 'day')", '2024-03-01'],
    arity: [2, 2],
    bind(args, context) {
      const name = constantText(context, args, 1).toLowerCase();
      const unit =
        INTERVAL_UNITS.find((known) => known.toLowerCase() === name) ??
        fail('BAD_ARGUMENTS', `'${name}' is not a unit of time`);
      return bindCast(args, intervalType(unit), context);
    },
  },
];
