import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, isText, STRING } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { expectCount, type Integer, preparing } from './arguments.ts';
import { CHARACTERS } from './characters.ts';
import { printMagnitude } from './printf-floats.ts';
import { checkStringSize } from './text-routine.ts';

/** `%`, flags, a width, a precision, a size and a letter, as in C. */
interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly bits: number;
  readonly letter: string;
}

type Printer = (values: readonly Value[]) => string;

/** A percent sign that begins no conversion is a piece by itself. */
const PIECE = /[^%]+|%%|%(?:1\$)?([-+ #0]*)([1-9]\d*)?(?:\.(\d*))?(hh|h|ll|[ljztL])?([a-zA-Z])|%/g;

/** The characters that count as two columns in a width. */
const WIDE =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3040-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{1f300}-\u{1f64f}\u{1f900}-\u{1f9ff}\u{20000}-\u{3fffd}]/gu;

function aligned(text: string, columns: number, { flags, width }: Conversion): string {
  const spaces = ' '.repeat(Math.max(width - columns, 0));
  return flags.includes('-') ? text + spaces : spaces + text;
}

function alignedNumber(prefix: string, digits: string, allowsZeros: boolean, conversion: Conversion): string {
  const { flags, width } = conversion;
  const fillsWithZeros = allowsZeros && flags.includes('0') && !flags.includes('-');
  const text = prefix + (fillsWithZeros ? digits.padStart(width - prefix.length, '0') : digits);
  return aligned(text, text.length, conversion);
}

function signOf(isNegative: boolean, { flags }: Conversion): string {
  return isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function printText(value: string, conversion: Conversion): string {
  const { precision, width } = conversion;
  const text = precision === undefined ? value : value.slice(0, CHARACTERS.span(value, precision));
  if (width === 0) return text;
  const decoded = decodeUtf8(text);
  return aligned(text, [...decoded].length + (decoded.match(WIDE)?.length ?? 0), conversion);
}

function printInteger(given: Integer, conversion: Conversion): string {
  const { flags, precision, bits, letter } = conversion;
  const value = (letter === 'd' || letter === 'i' ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(given));
  if (letter === 'c') return aligned(String.fromCharCode(Number(value & 255n)), 1, conversion);
  const base = letter === 'o' ? 8 : letter === 'x' || letter === 'X' ? 16 : 10;
  const digits = (value < 0n ? -value : value).toString(base).padStart(precision ?? 0, '0');
  const isMarked = flags.includes('#') && value !== 0n;
  const mark = isMarked && base === 16 ? '0x' : isMarked && base === 8 && digits[0] !== '0' ? '0' : '';
  const text = alignedNumber(signOf(value < 0n, conversion) + mark, digits, precision === undefined, conversion);
  return letter === 'X' ? text.toUpperCase() : text;
}

function printFloat(value: number, conversion: Conversion): string {
  const { flags, precision, letter } = conversion;
  const notation = letter.toLowerCase();
  const special = Number.isFinite(value) ? undefined : Number.isNaN(value) ? 'nan' : 'inf';
  const digits = special ?? printMagnitude(Math.abs(value), notation, precision, flags.includes('#'));
  const text = alignedNumber(signOf(value < 0 || Object.is(value, -0), conversion), digits, !special, conversion);
  return letter === notation ? text : text.toUpperCase();
}

function printerOf(
  [piece, flags, width, precision, size, letter]: RegExpMatchArray,
  type: DataType,
  at: number,
): Printer {
  const letters = isText(type) ? 's' : type.kind === 'Float' ? 'fFeEgGaA' : 'diuoxXc';
  if (letter === undefined || !letters.includes(letter)) {
    fail('BAD_ARGUMENTS', `Function printf cannot write argument ${at + 2}, of type ${type.name}, with '${piece}'`);
  }
  const conversion: Conversion = {
    flags,
    width: Number(width ?? 0),
    precision: precision === undefined ? undefined : Number(precision),
    bits: size === 'hh' ? 8 : size === 'h' ? 16 : 64,
    letter,
  };
  // The margin is for the whole part of a double, which has at most 309 digits.
  checkStringSize(Math.max(conversion.width, isText(type) ? 0 : (conversion.precision ?? 0) + 400));
  const print = isText(type) ? printText : type.kind === 'Float' ? printFloat : printInteger;
  return (values) => print(values[at] as never, conversion);
}

function readFormat(format: string, types: readonly DataType[]): Printer[] {
  const pieces = [...format.matchAll(PIECE)];
  const isConversion = ([piece]: RegExpMatchArray) => piece[0] === '%' && piece !== '%%';
  const count = pieces.filter(isConversion).length;
  if (count !== types.length) {
    fail(
      'NUMBER_OF_ARGUMENTS_DOESNT_MATCH',
      `'${decodeUtf8(format)}' is a format for ${count} values, not ${types.length}`,
    );
  }
  let next = 0;
  return pieces.map((piece) => {
    if (isConversion(piece)) return printerOf(piece, types[next], next++);
    const text = piece[0] === '%%' ? '%' : piece[0];
    return () => text;
  });
}

export const printf: ScalarFunction = {
  name: 'printf',
  description: "A format with numbers and strings written into it, as by C's printf.",
  example: ["SELECT printf('%-5s|%03d|%.2f', 'mill', 7, 2.5)", 'mill |007|2.50'],
  arity: [1, Infinity],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const types = args.slice(1).map((_, i) => {
      const type = expectKind(context, args, i + 1, 'String', 'FixedString', 'Int', 'Float');
      if (type.kind === 'Int') expectCount(context, args, i + 1);
      return type;
    });
    const printersFor = preparing(args[0], (format) => readFormat(format, types));
    return {
      type: STRING,
      canThrow: args[0].constant === undefined,
      run(format: string, ...values: Value[]) {
        let text = '';
        for (const print of printersFor(format)) {
          const piece = print(values);
          checkStringSize(text.length + piece.length);
          text += piece;
        }
        return text;
      },
    };
  },
};
