/** Between bytes and their numbers. */
import { js } from '../../fragments/code.ts';
import { asBytes, numberOperand } from '../../fragments/forms.ts';
import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { formatUuid } from '../../runtime/text/addresses.ts';
import { type DataType, INT32, STRING } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { Implementation, ScalarFunction } from '../definition.ts';
import type { Integer } from './arguments.ts';

const ascii: ScalarFunction = {
  name: 'ascii',
  anyCase: true,
  description: "The number of a string's first byte; 0 if it is empty.",
  example: ["SELECT ascii('A')", '65'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    return {
      type: INT32,
      cheap: true,
      run: (text: string) => text.charCodeAt(0) || 0,
      emit(g, [text]) {
        const { bytes, start, end } = asBytes(g, text);
        return numberOperand(g, INT32, js`${start} < ${end} ? ${bytes}[${start}] : 0`, { min: 0, max: 255 });
      },
    };
  },
};

const lowByte = (code: Integer): number => (typeof code === 'bigint' ? Number(code & 255n) : code & 255);

const char: ScalarFunction = {
  name: 'char',
  anyCase: true,
  description: 'A string with one byte for each number, which wraps at 256.',
  example: ['SELECT char(104, 105)', 'hi'],
  arity: [0, Infinity],
  bind(args, context) {
    if (args.length === 0) fail('TOO_FEW_ARGUMENTS_FOR_FUNCTION', 'Function char takes at least 1 argument');
    for (const index of args.keys()) expectKind(context, args, index, 'Int', 'Float');
    return { type: STRING, run: (...codes: Integer[]) => byteString(Uint8Array.from(codes, lowByte)) };
  },
};

const hexOfByte = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');

function hexOfText(text: string): string {
  let digits = '';
  for (let i = 0; i < text.length; i++) digits += hexOfByte(text.charCodeAt(i));
  return digits;
}

/** Two's complement, the highest byte first, without leading zero bytes. */
function hexOfInteger(value: Integer, bits: number): string {
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(16).toUpperCase();
  return digits.length % 2 === 0 ? digits : `0${digits}`;
}

const hexOfAllBytes = (value: Integer, bits: number): string => hexOfInteger(value, bits).padStart(bits / 4, '0');

/** The lowest byte first, as the value lies in memory. */
function hexOfMemory(value: Integer, bits: number): string {
  return (hexOfAllBytes(value, bits).match(/../g) ?? []).reverse().join('');
}

function floatBits(value: number, bits: 32 | 64): Integer {
  if (bits === 32) return new Uint32Array(Float32Array.of(value).buffer)[0];
  return new BigUint64Array(Float64Array.of(value).buffer)[0];
}

function hexWriter(type: DataType): Implementation {
  switch (type.kind) {
    case 'String':
    case 'FixedString':
    case 'AggregateFunction':
      return hexOfText;
    case 'Float':
      return (value: number) => hexOfMemory(floatBits(value, type.bits), type.bits);
    case 'Decimal':
      return (value: bigint) => hexOfMemory(value, type.bits);
    case 'UUID':
      return (value: bigint) => formatUuid(value).replaceAll('-', '').toUpperCase();
    case 'IPv6':
      return (value: bigint) => hexOfAllBytes(value, 128);
    default: {
      const bits = integerShape(type)?.bits ?? 32;
      return (value: Integer) => hexOfInteger(value, bits);
    }
  }
}

const HEX_KINDS = [
  'String',
  'FixedString',
  'Int',
  'Float',
  'Decimal',
  'Date',
  'DateTime',
  'UUID',
  'IPv4',
  'IPv6',
  'AggregateFunction',
] as const;

const hex: ScalarFunction = {
  name: 'hex',
  anyCase: true,
  description:
    "A value's bytes in hexadecimal: an integer's from the highest, a float's or a Decimal's from the lowest.",
  example: ["SELECT hex('Hi'), hex(256)", '4869\t0100'],
  arity: [1, 1],
  bind: (args, context) => ({ type: STRING, run: hexWriter(expectKind(context, args, 0, ...HEX_KINDS)) }),
};

/** ClickHouse does not check the digits: anything else counts as -1. */
function digitValue(digit: string): number {
  const value = Number.parseInt(digit, 16);
  return Number.isNaN(value) ? -1 : value;
}

const unhex: ScalarFunction = {
  name: 'unhex',
  anyCase: true,
  description: 'The bytes that pairs of hexadecimal digits stand for.',
  example: ["SELECT unhex('4869')", 'Hi'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    return {
      type: STRING,
      run(text: string) {
        const digits = text.length % 2 === 0 ? text : `0${text}`;
        const bytes = new Uint8Array(digits.length / 2);
        for (let i = 0; i < bytes.length; i++)
          bytes[i] = digitValue(digits[2 * i]) * 16 + digitValue(digits[2 * i + 1]);
        return byteString(bytes);
      },
    };
  },
};

export const CODE_FUNCTIONS = [ascii, char, hex, unhex];
