import type { Column } from '../../runtime/columns/column.ts';
import type { Lease } from '../../runtime/lease.ts';
import type { ColumnCache } from './column-cache.ts';
import type { Piece } from './encode-column.ts';
import { entriesIn, type ImageShape } from './image.ts';
import type { Pin, StoredImage } from './part.ts';

export type Uniter = (pieces: readonly Piece[], memory: Lease | undefined) => Promise<Column>;

/** A union may take this share of the cache, and must keep its offsets within 32 bits. */
const [CACHE_SHARE, MOST_BYTES] = [1 / 4, 2 ** 30];
const MOST_REMEMBERED = 256;
/** With this many rows for each entry, uniting costs less than it saves one query. */
const ROWS_AN_ENTRY = 64;

function entriesOf(shape: ImageShape): number | undefined {
  if (shape.kind === 'nullable') return entriesOf(shape.inner);
  return shape.kind === 'dictionary' ? entriesIn(shape) : undefined;
}

const kindOf = (shape: ImageShape): ImageShape['kind'] => (shape.kind === 'nullable' ? shape.inner.kind : shape.kind);

/**
 * Each segment has dictionaries of its own, but code is far faster on codes that mean the same in all.
 * So the chunks that a scan reads of a string column are united, and kept in the cache in their place.
 * With large dictionaries that costs as much as a query, so it waits until the same chunks are asked for a second time.
 */
export class Unions {
  readonly #cache: ColumnCache;
  readonly #unite: Uniter;
  readonly #numbers = new WeakMap<StoredImage, number>();
  /** The cache's key for each list of chunks that has been asked for, the oldest first. */
  readonly #keys = new Map<string, object>();
  #lastNumber = 0;

  constructor(cache: ColumnCache, unite: Uniter) {
    this.#cache = cache;
    this.#unite = unite;
  }

  /** The chunks as one column with one dictionary, or undefined if they are better read as they are. */
  of(
    chunks: readonly { readonly image: StoredImage; readonly rows: number }[],
    pin: Pin,
  ): Column | Promise<Column> | undefined {
    const rowsOf = (kind: ImageShape['kind']) =>
      chunks.reduce((sum, { image, rows }) => sum + (kindOf(image.shape) === kind ? rows : 0), 0);
    const bytes = chunks.reduce((sum, { image }) => sum + image.bytes, 0);
    if (rowsOf('dictionary') <= rowsOf('strings') || bytes > Math.min(this.#cache.budget * CACHE_SHARE, MOST_BYTES))
      return undefined;
    const name = chunks.map(({ image }) => this.#numberOf(image)).join();
    const entries = chunks.reduce((sum, { image, rows }) => sum + (entriesOf(image.shape) ?? rows), 0);
    const known = this.#keys.get(name);
    const key = known ?? this.#remember(name);
    if (!known && entries * ROWS_AN_ENTRY > rowsOf('dictionary')) return undefined;
    return this.#cache.obtain(key, bytes, pin, async (memory) => {
      let busy = true;
      try {
        const pieces: Piece[] = [];
        for (const { image, rows } of chunks) pieces.push({ column: await image.load(() => busy), rows });
        return await this.#unite(pieces, memory);
      } finally {
        busy = false;
        for (const { image } of chunks) image.unload?.();
      }
    });
  }

  /** For when the table's parts have changed. */
  clear(): void {
    for (const key of this.#keys.values()) this.#cache.forget(key);
    this.#keys.clear();
  }

  #numberOf(image: StoredImage): number {
    const number = this.#numbers.get(image) ?? ++this.#lastNumber;
    this.#numbers.set(image, number);
    return number;
  }

  #remember(name: string): object {
    for (const [oldest, key] of this.#keys) {
      if (this.#keys.size < MOST_REMEMBERED) break;
      this.#cache.forget(key);
      this.#keys.delete(oldest);
    }
    const key = {};
    this.#keys.set(name, key);
    return key;
  }
}
