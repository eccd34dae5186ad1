/** Numbers that only rise, whichever thread or query takes them. Each sequence is one word of shared memory. */
import type { QueryContext } from '../definition.ts';

/** Places in the instance's `sequences`. */
export const SNOWFLAKES = 0;
export const UUIDS_OF_NOW = 1;
export const UUIDS_OF_GIVEN_TIMES = 2;

/** Gives the greater of `least()` and one more than the number last given. */
export function sequence({ moment }: QueryContext, place: number, least: () => bigint): () => bigint {
  const { sequences } = moment.instance;
  return () => {
    const floor = least();
    let last = Atomics.load(sequences, place);
    for (;;) {
      const next = last < floor ? floor : last + 1n;
      const found = Atomics.compareExchange(sequences, place, last, next);
      if (found === last) return next;
      last = found;
    }
  };
}

/**
 * The time in milliseconds, above a counter of so many bits. When the counter overflows or the clock is set back, the
 * sequence runs ahead of the clock.
 */
export function clockSequence(context: QueryContext, place: number, counterBits: bigint): () => bigint {
  return sequence(context, place, () => BigInt(Date.now()) << counterBits);
}
