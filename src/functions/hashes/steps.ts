/**
 * How a hash takes in values of any type. Arguments and the fields of tuples are hashed one by one, and each hash is
 * combined with what came before. An array gives its length, and then the hash of each element on its own.
 */

import type { DataType } from '../../runtime/types/data-type.ts';
import { floatBits, isBFloat16 } from '../../runtime/types/floats.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Recipe } from '../../runtime/wasm/word-machine.ts';
import type { Program, Size, Word } from '../../runtime/wasm/word-program.ts';
import { intHash32, intHash64 } from './algorithms/integer.ts';

export interface HashAlgorithm {
  readonly bits: 32 | 64 | 128;
  /** Takes a key of two words. The others are given none. */
  readonly keyed?: true;
  /** Hashes a number of up to 64 bits with intHash64, and not as bytes. */
  readonly mixesIntegers?: true;
  hash(length: Word, key: readonly Word[]): Word[];
  /** By default, the hash of the two hashes' bytes. */
  combine?(before: Word, next: Word): Word;
}

/**
 * What a step hashes, and so what its kernel's first arguments are:
 * - 'bytes': the input; its length
 * - a size: a number's bytes; its two words
 * - 'integer' with a size: the same number, by intHash64
 * - 'count': an array's length; that
 * - 'hash': nothing, as it is a hash already; its words
 *
 * Then come the words of the hash so far, unless the step is the first, and those of the key.
 */
export type Source = 'bytes' | Size | `integer${Size}` | 'count' | 'hash';

/** Dates and the like are numbers to intHash64, but Decimals, DateTime64 and intervals are bytes. */
const MIXED_KINDS: readonly DataType['kind'][] = ['Int', 'Float', 'Enum', 'Date', 'Date32', 'DateTime', 'IPv4'];

/** For a type that has no parts. */
export function sourceOf({ mixesIntegers }: HashAlgorithm, type: DataType): Source {
  const bits = type.kind === 'Float' ? floatBits(type) : integerShape(type)?.bits;
  if (!bits || bits > 64) return 'bytes';
  const size = (bits / 8) as Size;
  return mixesIntegers && MIXED_KINDS.includes(type.kind) && !isBFloat16(type) ? `integer${size}` : size;
}

function hashParameter(p: Program, { bits }: HashAlgorithm): Word[] {
  return bits === 128 ? [p.parameter(64), p.parameter(64)] : [p.parameter(bits)];
}

/** Reads the source's arguments now, and gives a way to hash it once the key is known. */
function readSource(p: Program, algorithm: HashAlgorithm, source: Source): (key: readonly Word[]) => Word[] {
  if (source === 'hash') {
    const hash = hashParameter(p, algorithm);
    return () => hash;
  }
  if (source === 'bytes' || source === 'count') {
    const length = p.parameter(32).resize(64);
    if (source === 'bytes') return (key) => algorithm.hash(length, key);
    if (algorithm.bits === 64) return () => [intHash64(length)];
    return () => (algorithm.bits === 32 ? [intHash32(length)] : [intHash32(length).resize(64), p.word(0)]);
  }
  const number = p.parameter(64);
  if (typeof source === 'string') return () => [intHash64(number.and(256n ** BigInt(source.slice(-1)) - 1n))];
  p.start.store(0, number);
  return (key) => algorithm.hash(p.word(source), key);
}

function writeStep(p: Program, algorithm: HashAlgorithm, source: Source, isFirst: boolean): Word[] {
  const hashSource = readSource(p, algorithm, source);
  const before = isFirst ? undefined : hashParameter(p, algorithm);
  const key = algorithm.keyed ? [p.parameter(64), p.parameter(64)] : [];
  const next = hashSource(key);
  if (!before) return next;
  if (algorithm.combine) return [algorithm.combine(before[0], next[0])];
  p.start.store(0, ...before, ...next);
  return algorithm.hash(p.word(algorithm.bits / 4), key);
}

const recipes = new WeakMap<HashAlgorithm, Map<string, Recipe>>();

/** The same function each time, so that it is compiled once. */
export function stepRecipe(algorithm: HashAlgorithm, source: Source, isFirst: boolean): Recipe {
  const known = recipes.get(algorithm) ?? new Map<string, Recipe>();
  const name = `${source} ${isFirst}`;
  const recipe = known.get(name) ?? ((p: Program) => writeStep(p, algorithm, source, isFirst));
  recipes.set(algorithm, known.set(name, recipe));
  return recipe;
}
