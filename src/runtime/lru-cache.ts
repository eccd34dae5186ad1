/** Keeps the entries that were used last. */
export class LruCache<Key, Item> {
  readonly #items = new Map<Key, Item>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** The item for the key, made now if there is none. */
  obtain(key: Key, create: () => Item): Item {
    const item = this.#items.get(key) ?? create();
    this.#items.delete(key);
    this.#items.set(key, item);
    for (const oldest of this.#items.keys()) {
      if (this.#items.size <= this.#capacity) break;
      this.#items.delete(oldest);
    }
    return item;
  }

  get(key: Key): Item | undefined {
    const item = this.#items.get(key);
    return item && this.obtain(key, () => item);
  }

  delete(key: Key): void {
    this.#items.delete(key);
  }
}
