/** How often, or with what total weight, each key has come. */
import type { Value } from '../../runtime/types/value.ts';

export type Tally<Key extends Value = Value> = Map<Key, number>;

export function count<Key extends Value>(tally: Tally<Key>, key: Key, weight = 1): Tally<Key> {
  return tally.set(key, (tally.get(key) ?? 0) + weight);
}

export function mergeTallies<Key extends Value>(tally: Tally<Key>, other: Tally<Key>): Tally<Key> {
  for (const [key, weight] of other) count(tally, key, weight);
  return tally;
}
