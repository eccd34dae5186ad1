/** The steps of a hash, on plain values. A hash or a key is a list of 32-bit words, the lowest first. */

import { highWordOf, lowWordOf } from '../../runtime/kernels/words.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { floatBits } from '../../runtime/types/floats.ts';
import type { Value } from '../../runtime/types/value.ts';
import { threadMachine } from '../../runtime/wasm/word-machine.ts';
import { type HashAlgorithm, type Source, sourceOf, stepRecipe } from './steps.ts';
import { bytesOfValue, floatWord } from './value-bytes.ts';

export type Words = readonly number[];
/** `before` is the hash so far, and empty for the first value. */
export type Hasher = (value: Value, before: Words, key: Words) => Words;

/** What ClickHouse has fixed as the hashes of no value at all, and of a NULL within a container. */
const NO_VALUE = 0xe28dbde7fe22e41cn;
const NULL_VALUE = 0x5715f196cbea7a40c58ad2da03d9a871n;

export const wordsOf = (value: bigint): number[] => [lowWordOf(value), highWordOf(value)];
const fixedHash = ({ bits }: HashAlgorithm, value: bigint): Words =>
  [value, value >> 64n].flatMap(wordsOf).slice(0, bits / 32);

function stepOf(algorithm: HashAlgorithm, source: Source) {
  const [first, next] = [stepRecipe(algorithm, source, true), stepRecipe(algorithm, source, false)];
  return (given: Words | Uint8Array, before: Words, key: Words): Words => {
    const machine = threadMachine();
    const recipe = before.length === 0 ? first : next;
    if (given instanceof Uint8Array) machine.run(recipe, given, 0, given.length, ...before, ...key);
    else machine.kernel(recipe)(...given, ...before, ...key);
    const hash: number[] = [];
    for (let i = 0; i < algorithm.bits / 32; i++) hash.push(machine.result[i]);
    return hash;
  };
}

function scalarHasher(algorithm: HashAlgorithm, type: DataType): Hasher {
  const source = sourceOf(algorithm, type);
  const step = stepOf(algorithm, source);
  const given = (value: Value): Words | Uint8Array => {
    if (source === 'bytes') return bytesOfValue(type, value);
    if (type.kind === 'Float') return [0, 1].map((index) => floatWord(value as number, floatBits(type), index));
    return typeof value === 'bigint' ? wordsOf(value) : [(value as number) | 0, (value as number) < 0 ? -1 : 0];
  };
  return (value, before, key) => step(given(value), before, key);
}

/** Takes a list with a value of each type. */
export function rowHasher(algorithm: HashAlgorithm, types: readonly DataType[]): Hasher {
  const hashers = types.map((type) => hasherOf(algorithm, type));
  return (values, before, key) => {
    const hash = hashers.reduce((soFar, hasher, i) => hasher((values as Value[])[i], soFar, key), before);
    return hash.length === 0 ? fixedHash(algorithm, NO_VALUE) : hash;
  };
}

function hasherOf(algorithm: HashAlgorithm, type: DataType): Hasher {
  const append = stepOf(algorithm, 'hash');
  switch (type.kind) {
    case 'Tuple':
      return rowHasher(algorithm, type.elements);
    case 'Array':
    case 'Map': {
      const [count, element] = [stepOf(algorithm, 'count'), hasherOf(algorithm, type.element)];
      return (value, before, key) => {
        let hash = count([(value as Value[]).length], before, key);
        for (const item of value as Value[]) hash = append(element(item, [], key), hash, key);
        return hash;
      };
    }
    case 'Nullable': {
      const inner = hasherOf(algorithm, type.inner);
      const [marker, zero] = [fixedHash(algorithm, NULL_VALUE), fixedHash(algorithm, 0n)];
      return (value, before, key) => {
        if (value !== null) return inner(value, before, key);
        return append(algorithm.keyed ? append(zero, marker, key) : marker, before, key);
      };
    }
    default:
      return scalarHasher(algorithm, type);
  }
}
