/** ClickHouse's hashes, for the functions that are defined in terms of them. */
import { unsignedFromWords } from '../../runtime/kernels/words.ts';
import { threadMachine } from '../../runtime/wasm/word-machine.ts';
import { CITY_64, SIP_64, SIP_128 } from './general.ts';
import { wordsOf } from './hash-values.ts';
import { INT_32, INT_64 } from './integers.ts';
import { type HashAlgorithm, stepRecipe } from './steps.ts';

/** The function gives the hash's words, the lowest first. They last until the thread's next hash. */
export function onBytes(algorithm: HashAlgorithm): (bytes: Uint8Array, start?: number, end?: number) => Int32Array {
  const recipe = stepRecipe(algorithm, 'bytes', true);
  return (bytes, start = 0, end = bytes.length) => {
    const machine = threadMachine();
    machine.run(recipe, bytes, start, end);
    return machine.result;
  };
}

function onInteger(algorithm: HashAlgorithm): (value: bigint) => Int32Array {
  const recipe = stepRecipe(algorithm, 8, true);
  return (value) => {
    const machine = threadMachine();
    machine.kernel(recipe)(...wordsOf(value));
    return machine.result;
  };
}

function asUInt64<Args extends unknown[]>(hash: (...args: Args) => Int32Array): (...args: Args) => bigint {
  return (...args) => {
    const words = hash(...args);
    return unsignedFromWords(words[0], words[1]);
  };
}

export const cityHash64 = asUInt64(onBytes(CITY_64));
export const sipHash64 = asUInt64(onBytes(SIP_64));
export const sipHash128Words = onBytes(SIP_128);
export const intHash64 = asUInt64(onInteger(INT_64));

const intHash32Words = onInteger(INT_32);
export const intHash32 = (value: bigint): number => intHash32Words(value)[0] >>> 0;
