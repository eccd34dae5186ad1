import { fail } from '../../runtime/errors.ts';
import { PACKET_BYTES } from './link.ts';

/** What a connection keeps for its client, within a count and a size. */
export class Shelf<Key, Item> {
  readonly #what: string;
  readonly #most: number;
  readonly #items = new Map<Key, { readonly item: Item; readonly bytes: number }>();
  #bytes = 0;

  constructor(what: string, most: number) {
    this.#what = what;
    this.#most = most;
  }

  keys(): Key[] {
    return [...this.#items.keys()];
  }

  get(key: Key): Item | undefined {
    return this.#items.get(key)?.item;
  }

  set(key: Key, item: Item, bytes: number): void {
    this.delete(key);
    if (this.#items.size >= this.#most || this.#bytes + bytes > 2 * PACKET_BYTES)
      fail(
        'LIMIT_EXCEEDED',
        `A connection keeps at most ${this.#most} ${this.#what}, of ${2 * PACKET_BYTES} bytes in all`,
      );
    this.#items.set(key, { item, bytes });
    this.#bytes += bytes;
  }

  delete(key: Key): void {
    this.#bytes -= this.#items.get(key)?.bytes ?? 0;
    this.#items.delete(key);
  }

  clear(): void {
    this.#items.clear();
    this.#bytes = 0;
  }
}
