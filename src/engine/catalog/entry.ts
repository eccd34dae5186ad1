import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { discard, makeFolder, writing } from '../../storage/durable/files.ts';
import type { Dictionary } from '../dictionaries/dictionary.ts';
import type { TableInstance } from '../tables/engine.ts';
import { findEngine } from '../tables/engines.ts';
import type { Catalog } from './catalog.ts';
import { fromStoredDefinition, type TableDefinition, toStoredDefinition } from './definition.ts';
import type { DataFolder } from './folder.ts';

/** Where a durable table is kept. */
interface Place {
  readonly disk: DataFolder;
  readonly id: number;
  readonly folder: readonly string[];
}

/** A table or view of the catalog: its name, its definition, and what keeps both. */
export class TableEntry {
  readonly catalog: Catalog;
  database: string;
  name: string;
  definition: TableDefinition;
  /** What its engine last saved. */
  state: unknown;
  dropped = false;
  /** If it is one, once that has been used. */
  dictionary: Dictionary | undefined;
  readonly #place: Place | undefined;
  readonly #saves = new Mutex();
  #adopted = false;
  #instance: TableInstance | undefined;
  #temporaryFolder: Promise<string> | undefined;

  constructor(catalog: Catalog, database: string, name: string, definition: TableDefinition, place?: Place) {
    this.catalog = catalog;
    this.database = database;
    this.name = name;
    this.definition = definition;
    this.#place = place;
  }

  /** A new table, which the catalog does not list yet. With `adopt`, it takes over the folder of its name. */
  static async create(
    catalog: Catalog,
    disk: DataFolder | undefined,
    [database, name]: readonly string[],
    definition: TableDefinition,
    adopt: boolean,
  ): Promise<TableEntry> {
    const place = disk && { disk, id: disk.newId(), folder: disk.claimFolder(database, name, adopt) };
    const entry = new TableEntry(catalog, database, name, definition, place);
    entry.#adopted = adopt;
    await entry.save(definition, undefined);
    return entry;
  }

  static async load(
    catalog: Catalog,
    disk: DataFolder,
    database: string,
    name: string,
    id: number,
  ): Promise<TableEntry> {
    const { definition, folder, adopted = false, state } = await disk.readTable(id);
    const entry = new TableEntry(catalog, database, name, fromStoredDefinition(definition), { disk, id, folder });
    [entry.state, entry.#adopted] = [state, adopted];
    await entry.instance.recover?.();
    return entry;
  }

  get id(): number | undefined {
    return this.#place?.id;
  }

  /** Its folder, if it lasts. That need not exist yet. */
  get path(): string | undefined {
    return this.#place?.disk.pathOf(this.#place.folder);
  }

  get instance(): TableInstance {
    this.#instance ??= findEngine(this.definition.engine.name).open(this);
    return this.#instance;
  }

  /** Its folder, made if need be. A table that does not last gets a temporary one. */
  async folder(): Promise<string> {
    const { path } = this;
    if (path) await makeFolder(path);
    this.#temporaryFolder ??= path ? undefined : writing(tmpdir(), () => mkdtemp(join(tmpdir(), 'millrace-')));
    return path ?? (this.#temporaryFolder as Promise<string>);
  }

  /** Changes the definition and the state together, durably. */
  save(definition: TableDefinition, state: unknown): Promise<void> {
    return this.#saves.run(async () => {
      if (this.dropped) fail('UNKNOWN_TABLE', `Table ${this.name} has been dropped`);
      const place = this.#place;
      await place?.disk.saveTable(place.id, {
        definition: toStoredDefinition(definition),
        folder: place.folder,
        adopted: this.#adopted || undefined,
        state,
      });
      if (definition !== this.definition) this.catalog.redefinitions++;
      [this.definition, this.state] = [definition, state];
    });
  }

  /** Ends its background work, and frees what does not last. */
  async close(): Promise<void> {
    await this.dictionary?.close();
    await this.#instance?.close?.();
    await this.#saves.run(async () => {});
    const temporary = await this.#temporaryFolder?.catch(() => undefined);
    if (temporary) await discard(temporary);
  }

  /** Removes all of it, once the catalog does not list it. An adopted folder is spared if the table was never listed. */
  async destroy(wasListed: boolean): Promise<void> {
    this.dropped = true;
    await this.close();
    const place = this.#place;
    const remove = async () =>
      place?.disk.removeTable(place.id, wasListed || !this.#adopted ? place.folder : undefined);
    await (this.#instance?.whenUnread ? this.#instance.whenUnread(remove) : remove());
  }
}
