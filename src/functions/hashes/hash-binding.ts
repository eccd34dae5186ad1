import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { wideFromWords } from '../../runtime/kernels/words.ts';
import { type DataType, isText, UINT64 } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Argument, StrictBinding } from '../definition.ts';
import { hashRoutine } from './hash-operands.ts';
import { rowHasher, type Words, wordsOf } from './hash-values.ts';
import type { HashAlgorithm } from './steps.ts';

const resultWords = new Int32Array(4);
const resultBytes = new Uint8Array(resultWords.buffer);

function resultOf(type: DataType, hash: Words): Value {
  if (hash.length === 1) return hash[0] >>> 0;
  resultWords.set(hash);
  if (isText(type)) return byteString(resultBytes);
  return wideFromWords(resultWords, 0, hash.length, integerShape(type)?.signed ?? false);
}

function expectKey({ type }: Argument): void {
  if (type.kind === 'Tuple' && type.elements.length === 2 && type.elements.every(({ name }) => name === UINT64.name))
    return;
  fail('BAD_ARGUMENTS', `The key must be a Tuple(UInt64, UInt64), not ${type.name}`);
}

/** Hashes all the arguments together, to a type that has the algorithm's width. */
export function hashBinding(algorithm: HashAlgorithm, args: readonly Argument[], type: DataType): StrictBinding {
  const keyCount = algorithm.keyed ? Math.min(1, args.length) : 0;
  if (keyCount > 0) expectKey(args[0]);
  const types = args.slice(keyCount).map((arg) => arg.type);
  const hasher = rowHasher(algorithm, types);
  return {
    type,
    routine: hashRoutine(algorithm, types, type),
    run(...values: Value[]) {
      const key = keyCount > 0 ? (values.shift() as bigint[]).flatMap(wordsOf) : [];
      return resultOf(type, hasher(values, [], key));
    },
  };
}
