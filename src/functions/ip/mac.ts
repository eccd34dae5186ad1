/** Hardware addresses, written as six pairs of hexadecimal digits. */
import { STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';

const SAMPLE = '02:00:5E:10:00:01';

function parsing(name: string, pairs: number, description: string, output: string): ScalarFunction {
  return {
    name,
    description: `${description} as a number, or 0 if it is too short.`,
    example: [`SELECT hex(${name}('${SAMPLE}'))`, output],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      return {
        type: UINT64,
        run(text: string) {
          const length = pairs * 3 - 1;
          const digits = text.slice(0, length).replace(/(..)./gs, '$1');
          return text.length >= length && text.length <= SAMPLE.length && /^[\da-f]+$/i.test(digits)
            ? BigInt(`0x${digits}`)
            : 0n;
        },
      };
    },
    differs: 'A character that is no hexadecimal digit gives 0.',
  };
}

export const MAC_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'MACNumToString',
    description: 'The low 48 bits of a number as a MAC address.',
    example: ['SELECT MACNumToString(0x02005E100001)', SAMPLE],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'Int');
      const digitsOf = (value: Numeric) =>
        BigInt.asUintN(48, BigInt(value)).toString(16).toUpperCase().padStart(12, '0');
      return { type: STRING, run: (value: Numeric) => digitsOf(value).replace(/(..)(?!$)/g, '$1:') };
    },
  },
  parsing('MACStringToNum', 6, 'A MAC address', '02005E100001'),
  parsing('MACStringToOUI', 3, "A MAC address's first three bytes", '02005E'),
];
