import { join, resolve } from 'node:path';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import type { Instance } from '../../functions/definition.ts';
import { fail, type MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { SegmentCache } from '../../storage/objects/remote/segment-cache.ts';
import { ColumnCache } from '../../storage/parts/column-cache.ts';
import type { AccessControl } from '../access/control.ts';
import { NamedCollections } from '../collections/collections.ts';
import { type CollectionStore, localStore } from '../collections/store.ts';
import type { Dictionary } from '../dictionaries/dictionary.ts';
import { machineMemory } from '../limits/machine.ts';
import { PlanCache } from '../plan-cache.ts';
import type { Host } from '../serving/host.ts';
import type { StatementState } from '../statement-state.ts';
import type { SelectPlan } from '../statements/select.ts';
import type { EngineDefinition, QualifiedName, TableDefinition } from './definition.ts';
import { TableEntry } from './entry.ts';
import { type CatalogDocument, DataFolder } from './folder.ts';
import { followOwners } from './inner-tables.ts';

/** A name in a database. A table whose definition cannot be read keeps its name, so that it can be mended or dropped. */
export type Listing = (
  | { readonly entry: TableEntry }
  | { readonly entry?: undefined; readonly id: number; readonly damage: MillraceError }
) & { readonly detached?: 'for now' | 'permanently' };

/** The names, as a change sees and leaves them. */
export interface Names {
  readonly databases: Map<string, Map<string, Listing>>;
  /** The databases that are set aside until ATTACH, or until the folder is next opened. */
  readonly detached: Names['databases'];
  /** Of the databases whose tables are another server's. Those list none. */
  readonly engines: Map<string, EngineDefinition>;
  readonly functions: Map<string, ast.Lambda>;
}

export const SYSTEM = 'system';
const CACHE_SHARE = 1 / 4;
const REMOTE_CACHE_BYTES = 2 ** 30;
/** One for the process, so that its databases never make the same ID. functions/uuid/sequences.ts names the places. */
const SEQUENCES = new BigUint64Array(new SharedArrayBuffer(3 * BigUint64Array.BYTES_PER_ELEMENT));

export function tablesIn({ databases }: Names, database: string): Map<string, Listing> {
  if (database === SYSTEM) fail('READONLY', `Database ${SYSTEM} cannot be changed`);
  return (
    databases.get(database) ??
    fail('UNKNOWN_DATABASE', `Unknown database ${database}${suggestion(database, [SYSTEM, ...databases.keys()])}`)
  );
}

export function unknownTable([database, name]: QualifiedName, known: Iterable<string>): never {
  return fail(
    'UNKNOWN_TABLE',
    `Unknown table ${database === 'default' || database === '' ? '' : `${database}.`}${name}${suggestion(name, known)}`,
  );
}

/** The listing of a table that is attached. */
export function listingOf(names: Names, name: QualifiedName): Listing {
  const tables = tablesIn(names, name[0]);
  const listing = tables.get(name[1]);
  if (listing?.detached) fail('UNKNOWN_TABLE', `Table ${name[1]} is detached`);
  return listing ?? unknownTable(name, tables.keys());
}

const listingsIn = ({ databases, detached }: Names): Listing[] =>
  [...databases.values(), ...detached.values()].flatMap((tables) => [...tables.values()]);

/** The databases, the tables and views in each, and the users' functions. */
export class Catalog {
  readonly cache: ColumnCache;
  readonly instance: Instance;
  readonly plans = new PlanCache<StatementState, SelectPlan>();
  readonly collections: NamedCollections;
  /** Those of a server's configuration. */
  dictionaries: ReadonlyMap<string, Dictionary> = new Map();
  /** Opens the cache of remote objects, if there is one. */
  remoteCache: (() => Promise<SegmentCache>) | undefined;
  /** The server, if one serves it. */
  host: Host | undefined;
  mergesStopped = false;
  /** Counts the changes to the definition of a table. */
  redefinitions = 0;
  readonly #disk: DataFolder | undefined;
  readonly #changes = new Mutex();
  #names: Names = {
    databases: new Map([['default', new Map()]]),
    detached: new Map(),
    engines: new Map(),
    functions: new Map(),
  };
  #access: Promise<AccessControl> | undefined;

  private constructor(
    disk: DataFolder | undefined,
    store: CollectionStore,
    cacheBytes: number,
    uuid: string = crypto.randomUUID(),
  ) {
    this.collections = new NamedCollections(store);
    this.instance = { uuid, sequences: SEQUENCES };
    this.#disk = disk;
    this.cache = new ColumnCache(cacheBytes);
    this.cacheRemoteObjects();
  }

  /** By default they are kept in the database's folder, or without one not at all. */
  cacheRemoteObjects(path = this.#disk && join(this.#disk.root, 'cache'), bytes = REMOTE_CACHE_BYTES): void {
    let opened: Promise<SegmentCache> | undefined;
    const folder = path && bytes > 0 ? resolve(path) : undefined;
    this.remoteCache =
      folder === undefined
        ? undefined
        : () => {
            opened ??= import('../../storage/objects/remote/segment-cache.ts').then(({ SegmentCache }) =>
              SegmentCache.open(folder, bytes),
            );
            return opened;
          };
  }

  /** In memory without a path. */
  static async open(path: string | undefined, cacheBytes = machineMemory() * CACHE_SHARE): Promise<Catalog> {
    if (path === undefined) return new Catalog(undefined, await localStore(undefined), cacheBytes);
    const disk = await DataFolder.open(path);
    try {
      const document = await disk.recover();
      const catalog = new Catalog(disk, await localStore(disk.root), cacheBytes, document.uuid);
      await catalog.#load(disk, document);
      return catalog;
    } catch (error) {
      await disk.close();
      throw error;
    }
  }

  get names(): Names {
    return this.#names;
  }

  /** The users and their rights, which are read on first use. */
  access(): Promise<AccessControl> {
    this.#access ??= import('../access/control.ts').then(({ AccessControl }) => AccessControl.open(this.#disk?.root));
    return this.#access;
  }

  /** Every table that can be used. */
  get entries(): TableEntry[] {
    const listings = [...this.#names.databases.values()].flatMap((tables) => [...tables.values()]);
    return listings.flatMap(({ entry, detached }) => (entry && !detached ? [entry] : []));
  }

  hasDatabase(name: string): boolean {
    return name === SYSTEM || this.#names.databases.has(name);
  }

  checkDatabase(name: string): void {
    if (name !== SYSTEM) tablesIn(this.#names, name);
  }

  has([database, name]: QualifiedName): boolean {
    const listing = this.#names.databases.get(database)?.get(name);
    return listing !== undefined && !listing.detached;
  }

  entry(name: QualifiedName): TableEntry {
    const listing = listingOf(this.#names, name);
    if (listing.entry) return listing.entry;
    return fail('CORRUPTED_DATA', `Table ${name[1]} cannot be opened: ${listing.damage.message}`);
  }

  /** A table that a change may then list. Until it does, the caller must destroy it on failure. */
  prepare(
    name: QualifiedName,
    definition: TableDefinition,
    how: 'new' | 'attached' | 'temporary',
  ): Promise<TableEntry> {
    return TableEntry.create(this, how === 'temporary' ? undefined : this.#disk, name, definition, how === 'attached');
  }

  /** Edits a copy of the names and makes it current, durably, all at once. Tables that it no longer lists are destroyed. */
  async change(edit: (names: Names) => void): Promise<void> {
    const unlisted = await this.#changes.run(async () => {
      const before = this.#names;
      const names = {
        databases: new Map([...before.databases].map(([name, tables]) => [name, new Map(tables)])),
        detached: new Map(before.detached),
        engines: new Map(before.engines),
        functions: new Map(before.functions),
      };
      edit(names);
      followOwners(before, names);
      for (const [database, { name }] of names.engines) {
        if (!names.databases.has(database)) names.engines.delete(database);
        else if (tablesIn(names, database).size > 0)
          fail('NOT_IMPLEMENTED', `The tables of database ${database} are made in ${name}`);
      }
      await this.#disk?.saveCatalog(documentOf(names, this.instance));
      this.#names = names;
      for (const [database, tables] of names.databases) {
        for (const [name, { entry }] of tables) if (entry) [entry.database, entry.name] = [database, name];
      }
      const kept = new Set(listingsIn(names).map((listing) => listing.entry ?? listing.id));
      return listingsIn(before).filter((listing) => !kept.has(listing.entry ?? listing.id));
    });
    this.startStreams();
    for (const listing of unlisted)
      await (listing.entry ? listing.entry.destroy(true) : this.#disk?.removeTable(listing.id, undefined));
  }

  /** Lets the tables that feed their views by themselves begin or stop doing so. */
  startStreams(): void {
    for (const { entry } of listingsIn(this.#names)) entry?.instance.watchViews?.();
  }

  async close(): Promise<void> {
    await this.#changes.run(async () => {});
    // One buffer may pass its rows to another.
    const buffers = this.entries.filter(({ instance }) => instance.flush);
    for (const { instance } of buffers.flatMap(() => buffers)) await instance.flush?.().catch(() => {});
    await Promise.all([...this.dictionaries.values()].map((dictionary) => dictionary.close()));
    // Streams write to other tables, so they end first.
    await Promise.all(listingsIn(this.#names).map(({ entry }) => entry?.instance.watchViews && entry.close()));
    this.collections.store.close?.();
    for (const { entry } of listingsIn(this.#names)) await entry?.close();
    this.#names = { databases: new Map(), detached: new Map(), engines: new Map(), functions: new Map() };
    this.cache.clear();
    await this.#disk?.close();
  }

  async #load(disk: DataFolder, { databases, functions }: CatalogDocument): Promise<void> {
    this.#names.databases.clear();
    for (const { name: database, engine, tables } of databases) {
      if (engine) this.#names.engines.set(database, engine);
      const listings = new Map<string, Listing>();
      for (const { name, id, detached } of tables) {
        const opened = await TableEntry.load(this, disk, database, name, id).then(
          (entry) => ({ entry }),
          (error) => ({ id, damage: toMillraceError(error) }),
        );
        listings.set(name, { ...opened, detached: detached ? 'permanently' : undefined });
      }
      this.#names.databases.set(database, listings);
    }
    for (const [name, sql] of functions) this.#names.functions.set(name, parseExpression(sql) as ast.Lambda);
  }
}

function documentOf({ databases, detached, engines, functions }: Names, { uuid }: Instance): CatalogDocument {
  return {
    uuid,
    databases: [...databases, ...detached].map(([database, tables]) => ({
      name: database,
      engine: engines.get(database),
      tables: [...tables].map(([name, listing]) => ({
        name,
        id: (listing.entry ? listing.entry.id : listing.id) ?? 0,
        detached: listing.detached === 'permanently' || undefined,
      })),
    })),
    functions: [...functions].map(([name, lambda]) => [name, formatExpression(lambda)]),
  };
}
