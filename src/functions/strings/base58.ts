/** Bitcoin's Base58: the bytes as one big number, after a `1` for each leading zero byte. */
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectText } from '../arguments.ts';
import type { BindContext, ScalarFunction } from '../definition.ts';
import { constantUnsigned } from './arguments.ts';
import { cannotDecode } from './rfc4648.ts';
import { unary } from './unary.ts';

const DIGITS = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
const BYTE_DIGITS = String.fromCharCode(...Array(256).keys());
/** A limb times either base stays within 31 bits. */
const LIMB = { 58: { digits: 3, size: 58 ** 3 }, 256: { digits: 2, size: 256 ** 2 } };

/** Rewrites a number in other digits, and keeps its leading zeros. Undefined if it has a character that is no digit. */
function rebase(text: string, from: string, to: string): string | undefined {
  const { digits, size } = LIMB[to.length as keyof typeof LIMB];
  const limbs: number[] = [];
  let zeros = 0;
  for (const character of text) {
    let carry = from.indexOf(character);
    if (carry < 0) return undefined;
    if (carry === 0 && limbs.length === 0) zeros++;
    for (let i = 0; i < limbs.length; i++) {
      const sum = limbs[i] * from.length + carry;
      carry = (sum / size) | 0;
      limbs[i] = sum - carry * size;
    }
    if (carry > 0) limbs.push(carry);
  }
  let number = '';
  for (const [i, limb] of limbs.entries()) {
    const isHighest = i === limbs.length - 1;
    for (let rest = limb, place = 0; isHighest ? rest > 0 : place < digits; place++) {
      number = to[rest % to.length] + number;
      rest = (rest / to.length) | 0;
    }
  }
  return to[0].repeat(zeros) + number;
}

/** The work grows with the square of the length, so a setting bounds it. */
function isTooLong(text: string, { settings }: BindContext): boolean {
  const most = settings.function_base58_max_input_size;
  return most > 0 && text.length > most;
}

function refuseLength(text: string, { name }: BindContext): never {
  const reason = `${text.length} bytes, which is over function_base58_max_input_size`;
  return fail('TOO_LARGE_STRING_SIZE', `Function ${name} cannot take ${reason}`);
}

const base58Encode = unary(
  {
    name: 'base58Encode',
    description: "A string's bytes in Base58, with Bitcoin's digits.",
    example: ["SELECT base58Encode('mill')", '3oD4Xu'],
    fixedString: 'taken',
  },
  (_, context) => ({
    type: STRING,
    canThrow: true,
    run: (text: string) =>
      isTooLong(text, context) ? refuseLength(text, context) : (rebase(text, BYTE_DIGITS, DIGITS) as string),
  }),
);

function decoder(name: string, throws: boolean, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}('3oD4Xu')`, 'mill'],
    arity: [1, 2],
    bind(args, context) {
      expectText(context, args, 0);
      const size = args.length > 1 ? constantUnsigned(context, args, 1) : 0;
      const isSized = size === 32 || size === 64;
      return {
        type: STRING,
        canThrow: throws,
        run(text: string) {
          if (isTooLong(text, context)) return throws ? refuseLength(text, context) : '';
          const decoded = rebase(text, DIGITS, BYTE_DIGITS);
          if (decoded !== undefined && (!isSized || decoded.length === size)) return decoded;
          return throws ? cannotDecode(text, isSized ? `${size} bytes in Base58` : 'Base58') : '';
        },
      };
    },
  };
}

export const BASE58_FUNCTIONS = [
  base58Encode,
  decoder('base58Decode', true, 'The bytes that Base58 stands for. A second argument of 32 or 64 requires so many.'),
  decoder('tryBase58Decode', false, 'Like `base58Decode`, but gives an empty string in place of failing.'),
];
