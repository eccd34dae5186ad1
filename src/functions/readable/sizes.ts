/** Sizes and quantities, with a unit that keeps the number short. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { nullable, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import { fixedText } from '../conversion/fixed-point.ts';
import type { ScalarFunction } from '../definition.ts';

const PREFIXES = [...'KMGTPEZY'];
const BINARY = [' B', ...PREFIXES.map((prefix) => ` ${prefix}iB`)];
const DECIMAL = [' B', ...PREFIXES.map((prefix) => ` ${prefix}B`)];
const ILLIONS =
  'm b tr quadr quint sext sept oct non dec undec duodec tredec quattuordec quindec sexdec septendec octodec novemdec vigint';
const QUANTITIES = ['', ' thousand', ...ILLIONS.split(' ').map((stem) => ` ${stem}illion`)];
const MOST_DIGITS = 100;

function withUnit(
  what: string,
  description: string,
  base: number,
  units: readonly string[],
  output: string,
): ScalarFunction {
  return {
    name: `formatReadable${what}`,
    aliases: what === 'Size' ? ['FORMAT_BYTES'] : [],
    description: `${description}, to two digits or the given number.`,
    example: [`SELECT formatReadable${what}(3500000)`, output],
    arity: [1, 2],
    bind(args, context) {
      const read = doubleReader(expectKind(context, args, 0, 'Int', 'Float', 'Decimal'));
      if (args.length > 1) expectKind(context, args, 1, 'Int');
      return {
        type: STRING,
        run(given: Numeric, digits: Numeric = 2) {
          let [value, unit] = [read(given), 0];
          for (; unit + 1 < units.length && Math.abs(value) >= base; unit++) value /= base;
          return fixedText(value, Math.max(0, Math.min(Number(digits), MOST_DIGITS))) + units[unit];
        },
      };
    },
  };
}

const SIZE = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(?:([kmgtpe])(i?))?b$/i;

function parseSize(text: string): bigint | undefined {
  const [, number, prefix = '', binary] = SIZE.exec(text) ?? [];
  const size = Math.ceil(Number(number) * (binary ? 1024 : 1000) ** (PREFIXES.indexOf(prefix.toUpperCase()) + 1));
  return Number(number) >= 0 && size < 2 ** 64 ? BigInt(size) : undefined;
}

function sizeParser(suffix: '' | 'OrNull' | 'OrZero', remark: string): ScalarFunction {
  const refuse = (text: string) =>
    fail(SIZE.test(text) ? 'BAD_ARGUMENTS' : 'CANNOT_PARSE_NUMBER', `Cannot read '${decodeUtf8(text)}' as a size`);
  const otherwise = { '': refuse, OrNull: () => null, OrZero: () => 0n }[suffix];
  return {
    name: `parseReadableSize${suffix}`,
    description: `The bytes in a size such as \`2 MB\` or \`1.5 KiB\`${remark}.`,
    example: [`SELECT parseReadableSize${suffix}('1.5 KiB')`, '1536'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const type = suffix === 'OrNull' ? nullable(UINT64) : UINT64;
      return { type, canThrow: suffix === '', run: (text: string) => parseSize(text) ?? otherwise(text) };
    },
  };
}

export const SIZE_FUNCTIONS: readonly ScalarFunction[] = [
  withUnit('Size', 'Bytes in powers of 1,024', 1024, BINARY, '3.34 MiB'),
  withUnit('DecimalSize', 'Bytes in powers of 1,000', 1000, DECIMAL, '3.50 MB'),
  withUnit('Quantity', 'A number in thousands, millions and so on', 1000, QUANTITIES, '3.50 million'),
  sizeParser('', ''),
  sizeParser('OrNull', ', or NULL'),
  sizeParser('OrZero', ', or 0'),
];
