import { js } from '../../fragments/code.ts';
import { numberOperand, wordsOperand } from '../../fragments/forms.ts';
import { FLOAT64, UINT32, UINT64 } from '../../runtime/types/data-type.ts';
import type { Documented, ScalarFunction, StrictBinding } from '../definition.ts';

const randomWord = (): number => (Math.random() * 4294967296) >>> 0;
const RANDOM_WORD = js`(Math.random() * 4294967296)`;

/** Equal calls in a query share one value, so each takes an ignored argument that tells two apart. */
function generator(about: Omit<Documented, 'arity'>, binding: StrictBinding): ScalarFunction {
  return { ...about, arity: [0, 1], nulls: 'own', nondeterministic: true, exactType: true, bind: () => binding };
}

export const RANDOM_FUNCTIONS: readonly ScalarFunction[] = [
  generator(
    {
      name: 'rand',
      aliases: ['rand32'],
      anyCase: true,
      description: 'A random UInt32.',
      example: ['SELECT rand() < 4294967296', '1'],
    },
    { type: UINT32, run: randomWord, emit: (g) => numberOperand(g, UINT32, js`${RANDOM_WORD} >>> 0`) },
  ),
  generator(
    { name: 'rand64', description: 'A random UInt64.', example: ['SELECT toTypeName(rand64())', 'UInt64'] },
    {
      type: UINT64,
      run: () => (BigInt(randomWord()) << 32n) | BigInt(randomWord()),
      emit: (g) => wordsOperand(g, UINT64, js`${RANDOM_WORD} | 0`, js`${RANDOM_WORD} | 0`),
    },
  ),
  generator(
    {
      name: 'randCanonical',
      description: 'A random Float64 from 0 up to 1.',
      example: ['SELECT randCanonical() < 1', '1'],
    },
    { type: FLOAT64, run: () => Math.random(), emit: (g) => numberOperand(g, FLOAT64, js`Math.random()`) },
  ),
];
