import type { Column } from '../../runtime/columns/column.ts';
import { type Lease, release, takeLease } from '../../runtime/lease.ts';
import type { Pin } from './part.ts';

/** Puts a column in memory under the lease. Without one, it is left to the garbage collector. */
type Loader = (lease: Lease | undefined) => Promise<Column>;

interface Entry {
  readonly bytes: number;
  readonly lease: Lease | undefined;
  readonly loading: Promise<Column>;
  column?: Column;
  pins: Pin[];
}

/** Smaller images are left to the garbage collector: a slab each would be mostly empty. */
const LEAST_POOLED = 1 << 17;
/** Each pooled image takes a lease, and there are only so many. */
const MOST_ENTRIES = 30_000;

/**
 * The columns that were read from disk most recently. What a query has pinned stays, even past the
 * budget. The memory of the rest is reused, since the garbage collector would be too slow to bound it.
 */
export class ColumnCache {
  readonly budget: number;
  bytes = 0;
  /** In the order of their last use. */
  readonly #entries = new Map<object, Entry>();
  readonly #unwanted = new Set<object>();

  constructor(budget: number) {
    this.budget = budget;
  }

  obtain(key: object, bytes: number, pin: Pin, load: Loader): Column | Promise<Column> {
    const entry = this.#entries.get(key) ?? this.#load(key, bytes, load);
    entry.pins = [...entry.pins.filter((other) => other !== pin && other()), pin];
    this.#unwanted.delete(key);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.column ?? entry.loading;
  }

  /** Drops an entry that will not be asked for again: now or, if it is in use, when room is next made. */
  forget(key: object): void {
    if (this.#entries.has(key)) this.#unwanted.add(key);
    this.#dropIfFree(key);
  }

  /** Makes room for this many more bytes, as far as pins allow. */
  trim(needed = 0): void {
    for (const key of this.#unwanted) this.#dropIfFree(key);
    for (const key of this.#entries.keys()) {
      if (this.bytes + needed <= this.budget && this.#entries.size < MOST_ENTRIES) return;
      this.#dropIfFree(key);
    }
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.forget(key);
  }

  #load(key: object, bytes: number, load: Loader): Entry {
    this.trim(bytes);
    const lease = bytes < LEAST_POOLED ? undefined : takeLease();
    const entry: Entry = {
      bytes,
      lease,
      pins: [],
      loading: load(lease),
    };
    this.bytes += bytes;
    entry.loading.then(
      (column) => {
        entry.column = column;
      },
      () => this.#drop(key, entry),
    );
    return entry;
  }

  #dropIfFree(key: object): void {
    const entry = this.#entries.get(key);
    if (entry?.column && !entry.pins.some((pin) => pin())) this.#drop(key, entry);
  }

  #drop(key: object, { bytes, lease }: Entry): void {
    this.#unwanted.delete(key);
    this.#entries.delete(key);
    this.bytes -= bytes;
    if (lease) release(lease);
  }
}
