/** The layouts that ask their source for keys as those are needed. */
import { identityKey, type Value } from '../../runtime/types/value.ts';
import type { Cell, Cells, KeyId } from './cells.ts';
import type { UpdateQueue } from './update-queue.ts';

type Row = readonly Value[];

export interface CacheOptions {
  readonly cells: Cells;
  readonly queue: UpdateQueue;
  /** In milliseconds, for one cell. */
  lifetime(): number;
  /** How long after that it is still given, while it is asked for again. */
  readonly grace: number;
}

const idOf = (key: Row): KeyId => identityKey(key.length === 1 ? key[0] : key);

export class KeyFetcher {
  /** Of the keys that were asked for: all, those that the cache had, and those that the source has. */
  readonly counts = { asked: 0, hits: 0, found: 0 };
  /** The direct layout has none. */
  readonly cache: CacheOptions | undefined;
  readonly #ask: (keys: readonly Row[]) => Promise<readonly Row[]>;
  readonly #refreshing = new Set<KeyId>();

  /** `ask` gives rows that begin with their keys. It may give others too. */
  constructor(ask: (keys: readonly Row[]) => Promise<readonly Row[]>, cache?: CacheOptions) {
    this.#ask = ask;
    this.cache = cache;
  }

  /** The row of each key, with at most one request for those that are not at hand. */
  async rows(keys: readonly Row[]): Promise<(Row | undefined)[]> {
    const ids = keys.map(idOf);
    const byId = new Map<KeyId, Row>();
    for (let i = 0; i < ids.length; i++) byId.set(ids[i], keys[i]);
    const distinct = [...byId];
    const cells = (await this.cache?.cells.read(distinct.map(([id]) => id))) ?? [];
    const now = Date.now();
    const aged = (margin: number) => distinct.filter((_, i) => !(now < (cells[i]?.expiresAt ?? -Infinity) + margin));
    const [expired, mustWait] = [aged(0), aged(this.cache?.grace ?? 0).length > 0];
    const fetched = mustWait ? await this.#update(expired) : undefined;
    if (!mustWait) this.#refresh(expired);
    const known = new Map(distinct.map(([id], i) => [id, (fetched?.get(id) ?? cells[i])?.row]));
    const rows = ids.map((id) => known.get(id));
    this.counts.asked += ids.length;
    this.counts.hits += ids.filter((id) => !fetched?.has(id)).length;
    this.counts.found += rows.filter(Boolean).length;
    return rows;
  }

  async cachedRows(): Promise<Row[]> {
    const cells = (await this.cache?.cells.read(this.cache.cells.ids)) ?? [];
    return cells.flatMap((cell) => (cell?.row ? [cell.row] : []));
  }

  #update(wanted: readonly (readonly [KeyId, Row])[]): Promise<Map<KeyId, Cell>> {
    const { cache } = this;
    const task = async () => {
      const width = wanted[0][1].length;
      const given = await this.#ask(wanted.map(([, key]) => key));
      const rows = new Map(given.toReversed().map((row) => [idOf(row.slice(0, width)), row]));
      const cells = new Map(
        wanted.map(([id]) => [id, { row: rows.get(id), expiresAt: Date.now() + (cache?.lifetime() ?? 0) }]),
      );
      await cache?.cells.write(cells);
      return cells;
    };
    return cache ? cache.queue.run(task) : task();
  }

  /** A failure leaves the old cells. Whoever asks the source takes note of it. */
  #refresh(expired: readonly (readonly [KeyId, Row])[]): void {
    const wanted = expired.filter(([id]) => !this.#refreshing.has(id));
    if (wanted.length === 0) return;
    for (const [id] of wanted) this.#refreshing.add(id);
    const finish = () => {
      for (const [id] of wanted) this.#refreshing.delete(id);
    };
    this.#update(wanted).then(finish, finish);
  }
}
