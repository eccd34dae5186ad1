import type { Operand } from '../../fragments/operand.ts';
import { codecFor } from '../../fragments/slot.ts';
import { countCombinations, DirectGrouping } from './direct.ts';
import type { Grouping } from './grouping.ts';
import { HashedGrouping } from './hashed.ts';

/** An array this small costs next to nothing to clear and to merge. */
const ALWAYS_DIRECT = 4096;
/** The most states in the array of one lane. */
const MOST_DIRECT_STATES = 2 ** 24;
const STATE_BYTES = 8;

let mostStates = MOST_DIRECT_STATES;

/** Generates code whose arrays take no more than about this many bytes each. A hash table can spill; an array cannot shrink. */
export function withArraysUpTo<Result>(bytes: number, generate: () => Result): Result {
  mostStates = Math.min(bytes / STATE_BYTES, MOST_DIRECT_STATES);
  try {
    return generate();
  } finally {
    mostStates = MOST_DIRECT_STATES;
  }
}

/** An array is faster than a hash table for each row, but costs something for each position, used or not. */
export function chooseGrouping(keys: readonly Operand[], stateCount: number, likelyRows: number): Grouping {
  const codecs = keys.map(codecFor);
  const affordable = Math.max(ALWAYS_DIRECT, Math.min(likelyRows, mostStates / (stateCount + 1)));
  return countCombinations(codecs) <= affordable ? new DirectGrouping(codecs) : new HashedGrouping(keys);
}
