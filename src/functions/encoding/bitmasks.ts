/** The set bits of an integer, the lowest first. */
import { arrayType, type IntType, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Integer } from '../strings/arguments.ts';

function setBits({ bits }: IntType, value: Integer): bigint[] {
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(2);
  const positions: bigint[] = [];
  for (let bit = 0; bit < digits.length; bit++)
    if (digits[digits.length - 1 - bit] === '1') positions.push(BigInt(bit));
  return positions;
}

/** In the integer's own type, so the sign bit is negative. */
function powersOf(type: IntType): (value: Integer) => Integer[] {
  const wrap = integerWrapper(type);
  return (value) => setBits(type, value).map((bit) => wrap(1n << bit));
}

export const BITMASK_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'bitPositionsToArray',
    description: "The positions of an integer's set bits, counted from 0.",
    example: ['SELECT bitPositionsToArray(22)', '[1,2,4]'],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Int');
      return { type: arrayType(UINT64), run: (value: Integer) => setBits(type, value) };
    },
  },
  {
    name: 'bitmaskToArray',
    description: 'The powers of two that add up to an integer.',
    example: ['SELECT bitmaskToArray(22)', '[2,4,16]'],
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, 'Int');
      return { type: arrayType(type), run: powersOf(type) };
    },
  },
  {
    name: 'bitmaskToList',
    description: 'The powers of two that add up to an integer, as text with commas between them.',
    example: ['SELECT bitmaskToList(22)', '2,4,16'],
    arity: [1, 1],
    bind(args, context) {
      const powers = powersOf(expectKind(context, args, 0, 'Int'));
      return { type: STRING, run: (value: Integer) => powers(value).join() };
    },
  },
];
