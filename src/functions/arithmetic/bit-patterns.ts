/** Counting, testing and rearranging the bits of a value. */
import { fail } from '../../runtime/errors.ts';
import { type DataType, intType, isText, STRING, UINT8, UINT16, UINT64 } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { expectKind, expectText, illegalArguments } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { type Numeric, widest } from './numeric.ts';

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function onesInInteger(value: bigint, bits: number): number {
  let count = 0;
  for (let rest = BigInt.asUintN(bits, value); rest > 0n; rest >>= 32n) count += onesIn(Number(rest & 0xffffffffn));
  return count;
}

/** Of the bytes that both strings have. */
function differingBits(a: string, b: string): number {
  let count = 0;
  for (let i = 0; i < a.length && i < b.length; i++) count += onesIn(a.charCodeAt(i) ^ b.charCodeAt(i));
  return count;
}

class WordsCount implements Routine {
  run(low: number, high: number): number {
    return onesIn(low) + onesIn(high);
  }
}

const countType = (bits: number): DataType => (bits < 256 ? UINT8 : UINT16);

function bindCount(args: readonly Argument[], context: BindContext): StrictBinding {
  const type = expectKind(context, args, 0, 'Int', 'Float', 'String', 'FixedString');
  if (type.kind === 'String' || type.kind === 'FixedString') {
    const result = type.kind === 'String' ? UINT64 : UINT16;
    const wrap = integerWrapper(result);
    return { type: result, run: (text: string) => wrap(differingBits(text, '\0'.repeat(text.length))) };
  }
  if (type.kind === 'Float') {
    const cell = type.bits === 32 ? new Float32Array(2) : new Float64Array(1);
    const words = new Int32Array(cell.buffer);
    return {
      type: UINT8,
      run(value: number) {
        cell[0] = value;
        return onesIn(words[0]) + onesIn(words[1]);
      },
    };
  }
  if (type.bits === 64) return routineBinding(UINT8, args, { create: () => new WordsCount() });
  if (type.bits > 64) return { type: countType(type.bits), run: (value: bigint) => onesInInteger(value, type.bits) };
  return { type: UINT8, run: (value: number) => onesIn(value << (32 - type.bits)) };
}

function bindDistance(args: readonly Argument[], context: BindContext): StrictBinding {
  const [left, right] = args.map(({ type }) => type);
  if (left.kind === 'Int' && right.kind === 'Int') {
    const bits = Math.max(widest(left, right), 64);
    return { type: countType(bits), run: (a: Numeric, b: Numeric) => onesInInteger(BigInt(a) ^ BigInt(b), bits) };
  }
  if (!isText(left) || !isText(right)) return illegalArguments(context, args);
  const type = left.kind === 'FixedString' && right.kind === 'FixedString' ? UINT16 : UINT64;
  const wrap = integerWrapper(type);
  const surplus = (a: string, b: string) => differingBits(a.slice(b.length), '\0'.repeat(a.length));
  return { type, run: (a: string, b: string) => wrap(differingBits(a, b) + surplus(a, b) + surplus(b, a)) };
}

function rotation(way: 'Left' | 'Right', output: string): ScalarFunction {
  return {
    name: `bitRotate${way}`,
    description: `Moves an integer's bits ${way.toLowerCase()}, and brings those that fall off in at the other end.`,
    example: [`SELECT bitRotate${way}(129, 1)`, output],
    arity: [2, 2],
    bind(args, context) {
      const [left, right] = [0, 1].map((i) => expectKind(context, args, i, 'Int'));
      const type = intType(widest(left, right), left.signed || right.signed);
      const [wrap, bits] = [integerWrapper(type), BigInt(type.bits)];
      return {
        type,
        run(value: Numeric, count: Numeric) {
          const pattern = BigInt.asUintN(type.bits, BigInt(value));
          const by = (way === 'Left' ? BigInt(count) : -BigInt(count)) & (bits - 1n);
          return wrap((pattern << by) | (pattern >> (bits - by)));
        },
      };
    },
  };
}

function bindTest(args: readonly Argument[], context: BindContext, needsAll: boolean): StrictBinding {
  const [{ bits }] = args.map((_, i) => expectKind(context, args, i, 'Int'));
  const isOutside = (position: unknown) => !(Number(position) >= 0 && Number(position) < bits);
  return {
    type: UINT8,
    canThrow: args.slice(1).some(({ constant }) => isOutside(constant)),
    run(value: Numeric, ...positions: Numeric[]) {
      if (positions.some(isOutside)) fail('PARAMETER_OUT_OF_BOUND', `A bit's position must be from 0 to ${bits - 1}`);
      const isSet = (position: Numeric) =>
        typeof value === 'number' ? (value >> Number(position)) & 1 : (value >> BigInt(position)) & 1n;
      return Number(needsAll ? positions.every(isSet) : positions.some(isSet));
    },
  };
}

function sliceBits(text: string, offset: Numeric, length?: Numeric): string {
  const size = text.length * 8;
  const start = offset > 0 ? Number(offset) - 1 : size + Number(offset);
  const end = length === undefined ? size : length < 0 ? size + Number(length) : start + Number(length);
  const [from, to] = [Math.max(start, 0), Math.min(end, size)];
  let slice = '';
  for (let at = from; at < to; at += 8) {
    const pair = (text.charCodeAt(at >> 3) << 8) | text.charCodeAt((at >> 3) + 1);
    slice += String.fromCharCode((pair >> (8 - (at & 7))) & (0xff00 >> Math.min(to - at, 8)) & 0xff);
  }
  return slice;
}

export const BIT_PATTERN_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'bitCount',
    description: 'How many bits of a number or a string are set.',
    example: ['SELECT bitCount(toUInt64(1023))', '10'],
    arity: [1, 1],
    bind: bindCount,
  },
  {
    name: 'bitHammingDistance',
    description: 'In how many bits two integers, or two strings, differ.',
    example: ['SELECT bitHammingDistance(12, 10)', '2'],
    arity: [2, 2],
    bind: bindDistance,
  },
  rotation('Left', '3'),
  rotation('Right', '192'),
  {
    name: 'bitTest',
    description: 'The bit of an integer at a position, from 0 for the lowest.',
    example: ['SELECT bitTest(12, 2)', '1'],
    arity: [2, 2],
    bind: (args, context) => bindTest(args, context, true),
  },
  {
    name: 'bitTestAll',
    description: "Whether all of an integer's bits at some positions are set.",
    example: ['SELECT bitTestAll(12, 1, 2)', '0'],
    arity: [2, Infinity],
    bind: (args, context) => bindTest(args, context, true),
  },
  {
    name: 'bitTestAny',
    description: "Whether any of an integer's bits at some positions is set.",
    example: ['SELECT bitTestAny(12, 1, 2)', '1'],
    arity: [2, Infinity],
    bind: (args, context) => bindTest(args, context, false),
  },
  {
    name: 'bitSlice',
    description: 'Like `substring`, but counts in bits, and pads the last byte with zeros.',
    example: ["SELECT hex(bitSlice('mill', 5, 12))", 'D690'],
    arity: [2, 3],
    bind(args, context) {
      expectText(context, args, 0);
      for (let i = 1; i < args.length; i++) expectKind(context, args, i, 'Int');
      return { type: STRING, run: sliceBits };
    },
  },
  {
    name: 'byteSwap',
    anyCase: true,
    description: "Reverses the order of an integer's bytes.",
    example: ['SELECT hex(byteSwap(0x0A0B))', '0B0A'],
    arity: [1, 1],
    bind(args, context) {
      const { bits, signed } = expectKind(context, args, 0, 'Int');
      const type = intType(bits, signed);
      const wrap = integerWrapper(type);
      return {
        type,
        run(value: Numeric) {
          let swapped = 0n;
          for (let at = 0n; at < type.bits; at += 8n) swapped = (swapped << 8n) | ((BigInt(value) >> at) & 0xffn);
          return wrap(swapped);
        },
      };
    },
  },
];
