import type { Operand } from '../../fragments/operand.ts';
import { codecFor } from '../../fragments/slot.ts';
import { countCombinations, DirectGrouping } from './direct.ts';
import type { Grouping } from './grouping.ts';
import { HashedGrouping } from './hashed.ts';

/** An array this small costs next to nothing to clear and to merge. */
const ALWAYS_DIRECT = 4096;
/** The most states in the array of one lane. */
const MOST_DIRECT_STATES = 2 ** 24;

/** An array is faster than a hash table for each row, but costs something for each position, used or not. */
export function chooseGrouping(keys: readonly Operand[], stateCount: number, likelyRows: number): Grouping {
  const codecs = keys.map(codecFor);
  const affordable = Math.max(ALWAYS_DIRECT, Math.min(likelyRows, MOST_DIRECT_STATES / (stateCount + 1)));
  return countCombinations(codecs) <= affordable ? new DirectGrouping(codecs) : new HashedGrouping(keys);
}
