/** Rounding down to one of some values. */
import { fail } from '../../runtime/errors.ts';
import { arrayType, type DataType, isNumber, UINT8, UINT16 } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { expectConstant, expectKind, illegalArguments } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';

/** Each step is the least value that it takes in, and its result. Anything below the first is 0. */
function stepped(
  about: Omit<Documented, 'arity'>,
  type: DataType,
  steps: readonly (readonly number[])[],
): ScalarFunction {
  return {
    ...about,
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int', 'Float');
      return { type, run: (value: Numeric) => steps.findLast(([least]) => !(value < least))?.at(-1) ?? 0 };
    },
  };
}

function powerOfTwoBelow(value: Numeric): Numeric {
  if (typeof value === 'bigint') return value > 0n ? 1n << BigInt(value.toString(2).length - 1) : 0n;
  return value > 0 ? 2 ** (31 - Math.clz32(value)) : 0;
}

/** Keeps the sign and the exponent. */
function withoutMantissa(bits: 32 | 64): (value: number) => number {
  const cell = new DataView(new ArrayBuffer(8));
  return (value) => {
    if (bits === 32) cell.setFloat32(0, value);
    else cell.setFloat64(0, value);
    cell.setBigUint64(0, BigInt(cell.getUint16(0) & (bits === 32 ? 0xff80 : 0xfff0)) << 48n);
    return bits === 32 ? cell.getFloat32(0) : cell.getFloat64(0);
  };
}

export const ROUNDING_LIBRARY: Family = [
  stepped(
    {
      name: 'roundAge',
      description: 'An age as its group: 0, 17, 18, 25, 35, 45 or 55.',
      example: ['SELECT roundAge(41)', '35'],
    },
    UINT8,
    [[1, 17], [18], [25], [35], [45], [55]],
  ),
  stepped(
    {
      name: 'roundDuration',
      description: 'Rounds seconds down to a usual duration, from 1 second to 10 hours.',
      example: ['SELECT roundDuration(700)', '600'],
    },
    UINT16,
    [1, 10, 30, 60, 120, 180, 240, 300, 600, 1200, 1800, 3600, 7200, 18000, 36000].map((step) => [step]),
  ),
  {
    name: 'roundToExp2',
    description: 'Rounds towards zero to a power of two. An integer below 1 gives 0.',
    example: ['SELECT roundToExp2(1000)', '512'],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Int', 'Float');
      return { type, run: type.kind === 'Float' ? withoutMantissa(type.bits) : powerOfTwoBelow };
    },
  },
  {
    name: 'roundDown',
    description: 'The greatest element of a constant array that is not above a number, or else the least.',
    example: ['SELECT roundDown(17, [5, 10, 20])', '10'],
    arity: [2, 2],
    bind(args, context) {
      const { element } = expectKind(context, args, 1, 'Array');
      if (!isNumber(args[0].type) || !isNumber(element)) illegalArguments(context, args);
      const type = supertype([args[0].type, element]);
      const bounds = (expectConstant(context, args, 1) as Numeric[]).toSorted((a, b) => (a < b ? -1 : 1));
      if (bounds.length === 0) fail('ILLEGAL_COLUMN', 'The array of roundDown cannot be empty');
      return {
        type,
        convert: [type, arrayType(type)],
        run: (value: Numeric) => bounds.findLast((bound) => bound <= value) ?? bounds[0],
      };
    },
  },
];
