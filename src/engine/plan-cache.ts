import { LruCache } from '../runtime/lru-cache.ts';

/** Something that analysis found to be so. It is asked again, of a later statement's state. */
export type Premise<State> = (state: State) => boolean;

interface Entry<State, Plan> {
  readonly plan: Plan;
  readonly premises: readonly Premise<State>[];
}

const CAPACITY = 256;

/**
 * Plans by their text, each used again while all its premises hold. A plan reaches the rows of its tables, which
 * must not outlast a DROP, so it is held weakly: it lasts until the next full garbage collection.
 */
export class PlanCache<State, Plan> {
  readonly #entries = new LruCache<string, WeakRef<Entry<State, Plan>>>(CAPACITY);

  find(key: string, state: State): Plan | undefined {
    const entry = this.#entries.get(key)?.deref();
    return entry?.premises.every((holds) => holds(state)) ? entry.plan : undefined;
  }

  keep(key: string, plan: Plan, premises: readonly Premise<State>[]): void {
    this.#entries.delete(key);
    this.#entries.obtain(key, () => new WeakRef({ plan, premises }));
  }
}
