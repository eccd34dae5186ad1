/** Where a cache keeps what it has been told of each key. */
import { randomUUID } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { Mutex } from '../../runtime/mutex.ts';
import type { identityKey, Value } from '../../runtime/types/value.ts';
import { discard, makeFolder, writing } from '../durable/files.ts';

export type KeyId = ReturnType<typeof identityKey>;

export interface Cell {
  /** The key's parts, then the attributes. Absent if the source does not have the key. */
  readonly row?: readonly Value[];
  /** In milliseconds since 1970. */
  readonly expiresAt: number;
}

export interface Cells {
  readonly count: number;
  /** From 0 to 1. */
  readonly fullness: number;
  readonly ids: readonly KeyId[];
  read(ids: readonly KeyId[]): Promise<(Cell | undefined)[]>;
  write(cells: ReadonlyMap<KeyId, Cell>): Promise<void>;
  close(): Promise<void>;
}

/** The cell that has gone unused longest makes room. */
export class MemoryCells implements Cells {
  readonly #cells = new Map<KeyId, Cell>();
  readonly #capacity: number;

  constructor(wanted: number) {
    this.#capacity = 2 ** Math.ceil(Math.log2(wanted));
  }

  get count(): number {
    return this.#cells.size;
  }

  get fullness(): number {
    return this.count / this.#capacity;
  }

  get ids(): KeyId[] {
    return [...this.#cells.keys()];
  }

  async read(ids: readonly KeyId[]): Promise<(Cell | undefined)[]> {
    return ids.map((id) => {
      const cell = this.#cells.get(id);
      if (cell) this.#touch(id, cell);
      return cell;
    });
  }

  async write(cells: ReadonlyMap<KeyId, Cell>): Promise<void> {
    for (const [id, cell] of cells) this.#touch(id, cell);
    for (const oldest of this.#cells.keys()) {
      // A Map has no room for many more.
      if (this.count <= Math.min(this.#capacity, 2 ** 23)) break;
      this.#cells.delete(oldest);
    }
  }

  async close(): Promise<void> {}

  #touch(id: KeyId, cell: Cell): void {
    this.#cells.delete(id);
    this.#cells.set(id, cell);
  }
}

interface Page {
  readonly start: number;
  readonly length: number;
  readonly ids: readonly KeyId[];
}

/** Pages of cells in a file that is written round and round, with the index in memory. The file has no name, and ends with it. */
export class DiskCells implements Cells {
  readonly #index = new Map<KeyId, Page>();
  /** The oldest first. */
  readonly #pages = new Set<Page>();
  readonly #turns = new Mutex();
  readonly #folder: string;
  readonly #fileBytes: number;
  readonly #pageBytes: number;
  #file: FileHandle | undefined;
  #isClosed = false;
  /** How many bytes have been written or passed over, in all rounds. */
  #position = 0;

  constructor(folder: string, fileBytes: number, pageBytes: number) {
    this.#folder = folder;
    this.#fileBytes = fileBytes;
    this.#pageBytes = pageBytes;
  }

  get count(): number {
    return this.#index.size;
  }

  get fullness(): number {
    return Math.min(this.#position / this.#fileBytes, 1);
  }

  get ids(): KeyId[] {
    return [...this.#index.keys()];
  }

  read(ids: readonly KeyId[]): Promise<(Cell | undefined)[]> {
    return this.#turns.run(async () => {
      const found = new Map<KeyId, Cell>();
      for (const page of new Set(ids.map((id) => this.#index.get(id)))) {
        if (!page) continue;
        const bytes = Buffer.alloc(page.length);
        await this.#file?.read(bytes, 0, page.length, page.start % this.#fileBytes);
        for (const [i, cell] of (deserialize(bytes) as Cell[]).entries())
          if (this.#index.get(page.ids[i]) === page) found.set(page.ids[i], cell);
      }
      return ids.map((id) => found.get(id));
    });
  }

  write(cells: ReadonlyMap<KeyId, Cell>): Promise<void> {
    return this.#turns.run(() => writing(this.#folder, () => this.#append([...cells])));
  }

  close(): Promise<void> {
    return this.#turns.run(async () => {
      this.#isClosed = true;
      this.#index.clear();
      await this.#file?.close();
      this.#file = undefined;
    });
  }

  async #append(cells: readonly (readonly [KeyId, Cell])[]): Promise<void> {
    const bytes = serialize(cells.map(([, cell]) => cell));
    if (bytes.length > this.#pageBytes && cells.length > 1) {
      const share = Math.ceil(cells.length / Math.ceil(bytes.length / this.#pageBytes));
      for (let from = 0; from < cells.length; from += share) await this.#append(cells.slice(from, from + share));
      return;
    }
    const size = this.#fileBytes;
    if (bytes.length > size || this.#isClosed) return;
    if ((this.#position % size) + bytes.length > size) this.#position += size - (this.#position % size);
    const page = { start: this.#position, length: bytes.length, ids: cells.map(([id]) => id) };
    this.#position += bytes.length;
    for (const old of this.#pages) {
      if (old.start + size >= this.#position) break;
      this.#pages.delete(old);
      for (const id of old.ids) if (this.#index.get(id) === old) this.#index.delete(id);
    }
    this.#file ??= await this.#create();
    for (let done = 0; done < bytes.length; )
      done += (await this.#file.write(bytes, done, bytes.length - done, (page.start % size) + done)).bytesWritten;
    this.#pages.add(page);
    for (const id of page.ids) this.#index.set(id, page);
  }

  async #create(): Promise<FileHandle> {
    await makeFolder(this.#folder);
    const path = join(this.#folder, `millrace-${randomUUID()}`);
    const file = await open(path, 'wx+', 0o600);
    await discard(path);
    return file;
  }
}
