import type { Operand } from '../../fragments/operand.ts';
import { codecFor } from '../../fragments/slot.ts';
import type { GeneratorOptions } from '../techniques.ts';
import { countCombinations, DirectGrouping } from './direct.ts';
import type { Grouping } from './grouping.ts';
import { HashedGrouping } from './hashed.ts';

/** An array this small costs next to nothing to clear and to merge. */
const ALWAYS_DIRECT = 4096;
/** The most states in the array of one lane. */
const MOST_DIRECT_STATES = 2 ** 24;
const STATE_BYTES = 8;

/**
 * An array is faster than a hash table for each row, but costs something for each position, used or not.
 * It must also stay within `arrayBytes`, since it cannot spill.
 */
export function chooseGrouping(
  keys: readonly Operand[],
  stateCount: number,
  likelyRows: number,
  { arrayBytes = Infinity, techniques }: GeneratorOptions,
): Grouping {
  if (!techniques.compile_direct_grouping && keys.length > 0) return new HashedGrouping(keys);
  const mostStates = Math.min(arrayBytes / STATE_BYTES, MOST_DIRECT_STATES);
  const codecs = keys.map(codecFor);
  const affordable = Math.max(ALWAYS_DIRECT, Math.min(likelyRows, mostStates / (stateCount + 1)));
  return countCombinations(codecs) <= affordable ? new DirectGrouping(codecs) : new HashedGrouping(keys);
}
