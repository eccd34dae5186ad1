/** Bytes as hexadecimal or binary digits, and back. A digit holds 4 bits or 1. */
import { byteString, bytesOf } from '../../runtime/bytes.ts';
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

const ZERO = 0x30;
const MOST_BYTES = 2 ** 30;

const tables: { [Bits in DigitBits]?: Uint16Array } = {};

/** The digits of every byte in turn, two to an entry. */
function digitPairs(bits: DigitBits): Uint16Array {
  const digitsOf = (_: unknown, byte: number) => byte.toString(2 ** bits).padStart(8 / bits, '0');
  tables[bits] ??= new Uint16Array(bytesOf(Array.from({ length: 256 }, digitsOf).join('').toUpperCase()).buffer);
  return tables[bits];
}

class DigitsOfBytes implements Routine {
  readonly #table: Uint16Array;
  readonly #pairsEach: number;
  #pairs = new Uint16Array(128);
  bytes = new Uint8Array(this.#pairs.buffer);
  readonly start = 0;
  end = 0;

  constructor(bits: DigitBits) {
    this.#table = digitPairs(bits);
    this.#pairsEach = 4 / bits;
  }

  #grow(): void {
    if (this.end > MOST_BYTES) fail('TOO_LARGE_STRING_SIZE', `Cannot make a string of ${this.end} digits`);
    this.#pairs = new Uint16Array(Math.min(this.end, MOST_BYTES / 2));
    this.bytes = new Uint8Array(this.#pairs.buffer);
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const each = this.#pairsEach;
    this.end = 2 * each * (end - start);
    if (this.end > this.bytes.length) this.#grow();
    const table = this.#table;
    const pairs = this.#pairs;
    for (let place = 0; place < each; place++) {
      for (let i = start, at = place; i < end; i++, at += each) pairs[at] = table[bytes[i] * each + place];
    }
  }
}

/** Two's complement, the highest byte first, without leading zero bytes. */
class DigitsOfInteger implements Routine {
  readonly #digits: DigitsOfBytes;
  readonly #cell = new DataView(new ArrayBuffer(8));
  readonly #cellBytes = new Uint8Array(this.#cell.buffer);
  readonly #size: number;
  bytes: Uint8Array;
  readonly start = 0;
  end = 0;

  constructor(bits: DigitBits, size: number) {
    this.#digits = new DigitsOfBytes(bits);
    this.#size = size;
    this.bytes = this.#digits.bytes;
  }

  run(low: number, high = 0): void {
    this.#cell.setInt32(0, high);
    this.#cell.setInt32(4, low);
    let first = 8 - this.#size;
    while (first < 7 && this.#cellBytes[first] === 0) first++;
    this.#digits.run(this.#cellBytes, first, 8);
    this.bytes = this.#digits.bytes;
    this.end = this.#digits.end;
  }
}

/** ClickHouse does not check the digits: anything else counts as -1 in hexadecimal, and as 1 in binary. */
class BytesOfDigits implements Routine {
  readonly #scratch = new Scratch();
  readonly #bits: DigitBits;
  bytes: Uint8Array = this.#scratch.bytes;
  readonly start = 0;
  end = 0;

  constructor(bits: DigitBits) {
    this.#bits = bits;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const bits = this.#bits;
    const into = this.#scratch.reserve(end - start);
    let size = 0;
    let byte = 0;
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
