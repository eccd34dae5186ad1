/** Bytes as hexadecimal or binary digits, and back. A digit holds 4 bits or 1. */
import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { swapHalves } from '../../runtime/text/addresses.ts';
import { hexDigit } from '../../runtime/text/read-address.ts';
import { type DataType, IPV6, isText, STRING } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { bytesOfValue } from '../hashes/value-bytes.ts';
import { type Routine, routineBinding } from '../routine.ts';

type DigitBits = 1 | 4;

const [ZERO, BEFORE_LETTERS] = [0x30, 0x41 - 10];
const MOST_BYTES = 2 ** 30;

/** Gives the position after the byte's digits. */
function writeByte(byte: number, bits: DigitBits, into: Uint8Array, at: number): number {
  let next = at;
  for (let shift = 8 - bits; shift >= 0; shift -= bits) {
    const digit = (byte >> shift) & ((1 << bits) - 1);
    // Branch-free, since the digits of a hash are unpredictable: the mask is all ones above 9.
    into[next++] = digit + ZERO + (((9 - digit) >> 31) & (BEFORE_LETTERS - ZERO));
  }
  return next;
}

abstract class DigitsRoutine {
  protected readonly scratch = new Scratch();
  protected readonly bits: DigitBits;
  bytes: Uint8Array = this.scratch.bytes;
  readonly start = 0;
  end = 0;

  constructor(bits: DigitBits) {
    this.bits = bits;
  }
}

class DigitsOfBytes extends DigitsRoutine implements Routine {
  run(bytes: Uint8Array, start: number, end: number): void {
    const size = ((end - start) * 8) / this.bits;
    if (size > MOST_BYTES) fail('TOO_LARGE_STRING_SIZE', `Cannot make a string of ${size} digits`);
    const into = this.scratch.reserve(size);
    let at = 0;
    for (let i = start; i < end; i++) at = writeByte(bytes[i], this.bits, into, at);
    this.bytes = into;
    this.end = at;
  }
}

/** Two's complement, the highest byte first, without leading zero bytes. */
class DigitsOfInteger extends DigitsRoutine implements Routine {
  readonly #size: number;

  constructor(bits: DigitBits, size: number) {
    super(bits);
    this.#size = size;
  }

  run(low: number, high = 0): void {
    let at = 0;
    for (let i = this.#size - 1; i >= 0; i--) {
      const byte = ((i < 4 ? low : high) >>> (8 * (i & 3))) & 0xff;
      if (byte !== 0 || at > 0 || i === 0) at = writeByte(byte, this.bits, this.bytes, at);
    }
    this.end = at;
  }
}

/** ClickHouse does not check the digits: anything else counts as -1 in hexadecimal, and as 1 in binary. */
class BytesOfDigits extends DigitsRoutine implements Routine {
  run(bytes: Uint8Array, start: number, end: number): void {
    const { bits } = this;
    const into = this.scratch.reserve(end - start);
    let [size, byte] = [0, 0];
    for (let i = start; i < end; i++) {
      byte = (byte << bits) + (bits === 4 ? hexDigit(bytes[i]) : +(bytes[i] !== ZERO));
      // Bytes are counted from the end, so the first may have fewer digits.
      if ((Math.imul(end - i - 1, bits) & 7) !== 0) continue;
      // In binary, such a short first byte is dropped if it is zero and others follow.
      if (bits === 4 || byte !== 0 || i - start >= 7 || i === end - 1) into[size++] = byte;
      byte = 0;
    }
    this.bytes = into;
    this.end = size;
  }
}

function shownBytes(type: DataType, value: Value): Uint8Array {
  if (type.kind === 'UUID') return bytesOfValue(IPV6, swapHalves(value as bigint));
  const bytes = bytesOfValue(type, value);
  if (type.kind !== 'Int') return bytes;
  const highest = bytes.findLastIndex((byte) => byte !== 0);
  return bytes.subarray(0, Math.max(highest, 0) + 1).reverse();
}

const INTEGER_KINDS = ['Int', 'Date', 'DateTime', 'IPv4'] as const;
const OTHER_KINDS = ['String', 'FixedString', 'Float', 'Decimal', 'UUID', 'IPv6', 'AggregateFunction'] as const;

function writer(about: Omit<Documented, 'arity'>, bits: DigitBits): ScalarFunction {
  return {
    ...about,
    anyCase: true,
    arity: [1, 1],
    bind(args, context) {
      const type = expectKind(context, args, 0, ...INTEGER_KINDS, ...OTHER_KINDS);
      if (isText(type)) return routineBinding(STRING, args, { create: () => new DigitsOfBytes(bits) });
      const size = (integerShape(type)?.bits ?? 0) / 8;
      if (size <= 8 && INTEGER_KINDS.some((kind) => kind === type.kind)) {
        return routineBinding(STRING, args, { create: () => new DigitsOfInteger(bits, size) });
      }
      const digits = new DigitsOfBytes(bits);
      return {
        type: STRING,
        run(value: Value) {
          const bytes = shownBytes(type, value);
          digits.run(bytes, 0, bytes.length);
          return byteString(digits.bytes, 0, digits.end);
        },
      };
    },
  };
}

function reader(about: Omit<Documented, 'arity'>, bits: DigitBits): ScalarFunction {
  return {
    ...about,
    anyCase: true,
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      return routineBinding(STRING, args, { create: () => new BytesOfDigits(bits) });
    },
  };
}

const ORDER = "an integer's from the highest, a float's or a Decimal's from the lowest";

export const DIGIT_FUNCTIONS = [
  writer(
    {
      name: 'hex',
      description: `A value's bytes in hexadecimal: ${ORDER}.`,
      example: ["SELECT hex('Hi'), hex(256)", '4869\t0100'],
    },
    4,
  ),
  writer(
    { name: 'bin', description: `A value's bytes in binary: ${ORDER}.`, example: ['SELECT bin(6)', '00000110'] },
    1,
  ),
  reader(
    {
      name: 'unhex',
      description: 'The bytes that pairs of hexadecimal digits stand for.',
      example: ["SELECT unhex('4869')", 'Hi'],
    },
    4,
  ),
  reader(
    {
      name: 'unbin',
      description: 'The bytes that groups of eight binary digits stand for.',
      example: ["SELECT unbin('0100100001101001')", 'Hi'],
    },
    1,
  ),
];
