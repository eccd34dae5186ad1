/** Facts about a value as it is stored or shown. */

import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { ERROR_CODES } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import {
  arrayType,
  type DataType,
  lowCardinality,
  STRING,
  UINT8,
  UINT16,
  UINT64,
} from '../../runtime/types/data-type.ts';
import { floatBits } from '../../runtime/types/floats.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { List } from '../containers/aligned.ts';
import type { Family } from '../family.ts';
import { PART_NAME_FUNCTIONS } from './part-names.ts';
import { VERSION_FUNCTIONS } from './versions.ts';

const OFFSET_BYTES = 8;

/** In ClickHouse's plain columns. */
function sizeOf(type: DataType, value: Value): number {
  switch (type.kind) {
    case 'Nullable':
      return 1 + (type.inner.kind === 'Nothing' ? 0 : sizeOf(type.inner, value ?? defaultValue(type.inner)));
    case 'String':
    case 'AggregateFunction':
      return (value as string).length + OFFSET_BYTES;
    case 'FixedString':
      return type.length;
    case 'Array':
    case 'Map':
      return (value as List).reduce((sum: number, item) => sum + sizeOf(type.element, item), OFFSET_BYTES);
    case 'Tuple':
      return type.elements.reduce((sum, element, i) => sum + sizeOf(element, (value as List)[i]), 0);
    default:
      return (type.kind === 'Float' ? floatBits(type) : (integerShape(type)?.bits ?? 8)) / 8;
  }
}

const digitsOf = (value: Numeric): string => String(value).replace('-', '');

function someDigits(value: Numeric, offset: Numeric, length?: Numeric): bigint {
  if (Number(offset) === 0) fail('ZERO_ARRAY_OR_TUPLE_INDEX', 'Digits are counted from 1');
  const digits = digitsOf(value);
  const start = offset > 0 ? Number(offset) - 1 : digits.length + Number(offset);
  const end = length === undefined ? digits.length : Number(length) + (length < 0 ? digits.length : start);
  return BigInt(digits.slice(Math.max(start, 0), Math.max(end, 0)));
}

export const INTROSPECTION_LIBRARY: Family = [
  ...VERSION_FUNCTIONS,
  ...PART_NAME_FUNCTIONS,
  {
    name: 'currentSchemas',
    aliases: ['current_schemas'],
    description: 'An array of the database in use, for clients of PostgreSQL.',
    example: ['SELECT currentSchemas(true)', "['default']"],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int');
      const constant = [encodeUtf8(context.database)];
      return { type: arrayType(STRING), constant, run: () => constant };
    },
  },
  {
    name: 'connectionId',
    aliases: ['connection_id'],
    anyCase: true,
    description: 'Gives 0, for clients of MySQL.',
    differs: "ClickHouse gives a connection's number over MySQL's protocol.",
    example: ['SELECT connectionId()', '0'],
    arity: [0, 0],
    expand: (_, { constant }) => constant(UINT64, 0n),
  },
  {
    name: 'indexHint',
    description: 'Gives 1, whatever its arguments.',
    differs: 'It skips no granules, so a query sees every row.',
    example: ['SELECT indexHint(1 = 2)', '1'],
    arity: [0, Infinity],
    expand: (_, { constant }) => constant(UINT8, 1),
  },
  {
    name: 'byteSize',
    description: "The bytes that its arguments would take in ClickHouse's uncompressed columns.",
    example: ["SELECT byteSize('mill', toInt32(1))", '16'],
    arity: [0, Infinity],
    nulls: 'own',
    exactType: true,
    bind(args) {
      const run = (...values: Value[]) => BigInt(args.reduce((sum, { type }, i) => sum + sizeOf(type, values[i]), 0));
      const isFixed = args.every(
        ({ type }) => !/^(Nullable|String|AggregateFunction|Array|Map|Tuple)$/.test(type.kind),
      );
      return { type: UINT64, run, constant: isFixed ? run() : undefined };
    },
  },
  {
    name: 'visibleWidth',
    description: "How many characters a value's text has.",
    example: ['SELECT visibleWidth([10, NULL])', '9'],
    arity: [1, 1],
    nulls: 'own',
    bind([{ type }], { timeZone }) {
      const write = plainWriter(type, timeZone);
      return { type: UINT64, run: (value: Value) => BigInt([...decodeUtf8(write(value))].length) };
    },
  },
  {
    name: 'countDigits',
    description: 'How many digits an integer has, or a Decimal with all of its scale.',
    example: ['SELECT countDigits(-1500)', '4'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int', 'Decimal');
      return { type: UINT8, run: (value: Numeric) => digitsOf(value).length };
    },
  },
  {
    name: 'digits',
    description: "Some of an integer's digits, chosen as `substring` chooses bytes.",
    example: ['SELECT digits(20241231, 5, 2)', '12'],
    arity: [2, 3],
    bind(args, context) {
      for (const i of args.keys())
        if (expectKind(context, args, i, 'Int').bits > 64)
          fail('ILLEGAL_TYPE_OF_ARGUMENT', 'digits takes integers of up to 64 bits');
      return { type: UINT64, canThrow: true, run: someDigits };
    },
  },
  {
    name: 'isDecimalOverflow',
    description: 'Whether a Decimal has more digits than its precision, or than the given one.',
    example: ['SELECT isDecimalOverflow(toDecimal32(123.45, 2), 4)', '1'],
    arity: [1, 2],
    bind(args, context) {
      const { precision } = expectKind(context, args, 0, 'Decimal');
      const most = args.length > 1 ? constantInteger(context, args, 1) : precision;
      return { type: UINT8, run: (value: bigint) => Number(value !== 0n && digitsOf(value).length > most) };
    },
  },
  {
    name: 'defaultValueOfArgumentType',
    description: "The default value of its argument's type.",
    example: ['SELECT defaultValueOfArgumentType([7])', '[]'],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind([{ type, declared = type }]) {
      const constant = defaultValue(type);
      return { type: declared, constant, run: () => constant };
    },
  },
  {
    name: 'getSizeOfEnumType',
    description: "How many members its argument's Enum has.",
    example: ["SELECT getSizeOfEnumType(CAST('oats' AS Enum('oats', 'rye')))", '2'],
    arity: [1, 1],
    bind(args, context) {
      const { bits, members } = expectKind(context, args, 0, 'Enum');
      return { type: bits === 8 ? UINT8 : UINT16, constant: members.length, run: () => members.length };
    },
  },
  {
    name: 'errorCodeToName',
    description: "The name of an error's code.",
    differs: 'Knows only the codes that Millrace uses.',
    example: ['SELECT errorCodeToName(62)', 'SYNTAX_ERROR'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int');
      const names = new Map<number, string>(Object.entries(ERROR_CODES).map(([name, code]) => [code, name]));
      return {
        type: lowCardinality(STRING),
        run: (code: Numeric) => names.get(Number(code)) ?? (Number(code) === 0 ? 'OK' : ''),
      };
    },
  },
];
