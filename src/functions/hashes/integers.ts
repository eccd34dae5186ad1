/** The hashes of one integer. */
import { INT64, intType } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Word } from '../../runtime/wasm/word-program.ts';
import { illegalArgument } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { intHash32, intHash64 } from './algorithms/integer.ts';
import { hashBinding } from './hash-binding.ts';
import type { HashAlgorithm } from './steps.ts';

/** On the eight bytes of an Int64. */
const onInteger = (bits: 32 | 64, mix: (word: Word) => Word): HashAlgorithm => ({
  bits,
  hash: ({ program }) => [mix(program.start.load())],
});

export const INT_32 = onInteger(32, intHash32);
export const INT_64 = onInteger(64, intHash64);

const KINDS = ['Int', 'Decimal', 'Date', 'Date32', 'DateTime', 'IPv4'];

function integerHash(algorithm: HashAlgorithm, output: string): ScalarFunction {
  const { bits } = algorithm;
  return {
    name: `intHash${bits}`,
    description: `A fast ${bits}-bit hash of an integer.`,
    example: [`SELECT intHash${bits}(7)`, output],
    arity: [1, 1],
    bind(args, context) {
      const [{ type }] = args;
      if (!KINDS.includes(type.kind) || (integerShape(type)?.bits ?? 0) > 64) {
        illegalArgument(context, args, 0, 'an integer of up to 64 bits');
      }
      // Every such value is hashed as an Int64, to which both its operand and its plain value extend their sign.
      return hashBinding(algorithm, [{ type: INT64 }], intType(bits, false));
    },
  };
}

export const INTEGER_HASHES = [integerHash(INT_32, '3844986530'), integerHash(INT_64, '13365811232860260488')];
