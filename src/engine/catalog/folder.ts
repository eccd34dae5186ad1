/**
 * A database's folder on disk:
 *
 *   catalog.json       the folder's UUID, the databases, the number of each table, and the users' functions
 *   access.json        the users, roles and the like that SQL has made, if there are any
 *   collections.json   the named collections that SQL has made, if there are any
 *   tables/N.json      a table's definition, its folder, and its list of parts
 *   data/DB/TABLE/     its files
 *   cache/             segments of remote objects, which may be deleted
 *   locks/
 *
 * Every change is the atomic replacement of one JSON file. Whatever those do not mention is left over
 * from a crash, and is removed on opening.
 */
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { readDocument, writeDocument } from '../../storage/durable/document.ts';
import { discard, makeFolder, UNFINISHED } from '../../storage/durable/files.ts';
import { lockFolder } from '../../storage/durable/lock.ts';
import type { EngineDefinition, StoredDefinition } from './definition.ts';

export interface CatalogDocument {
  /** A folder that lacks one is given it on opening. */
  readonly uuid?: string;
  readonly databases: readonly {
    readonly name: string;
    /** Set if its tables are another server's. */
    readonly engine?: EngineDefinition;
    readonly tables: readonly { readonly name: string; readonly id: number; readonly detached?: boolean }[];
  }[];
  /** Each lambda as SQL. */
  readonly functions: readonly (readonly [name: string, lambda: string])[];
}

export interface TableDocument {
  readonly definition: StoredDefinition;
  /** Below `data/`. */
  readonly folder: readonly string[];
  /** The folder was there before the table, so it must survive if the table never comes to be. */
  readonly adopted?: boolean;
  /** The engine's own. */
  readonly state?: unknown;
}

const EMPTY: CatalogDocument = { databases: [{ name: 'default', tables: [] }], functions: [] };

/** As ClickHouse escapes a name for a file. */
export function escapedName(name: string): string {
  const percent = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return name.replace(/\W+/gu, (run) => [...Buffer.from(run)].map(percent).join(''));
}

/** A name that every file system takes. Clipping may make two the same. */
const escaped = (name: string): string => escapedName(name).slice(0, 120) || '%';

export class DataFolder {
  readonly root: string;
  readonly #unlock: () => Promise<void>;
  /** In lower case, since a file system may not tell cases apart. */
  readonly #claimed = new Set<string>();
  #lastId = 0;

  private constructor(root: string, unlock: () => Promise<void>) {
    this.root = root;
    this.#unlock = unlock;
  }

  static async open(path: string): Promise<DataFolder> {
    const root = resolve(path);
    return new DataFolder(root, await lockFolder(root));
  }

  /** The catalog, after clearing away the tables that it does not list. */
  async recover(): Promise<CatalogDocument> {
    const [path, tables] = [join(this.root, 'catalog.json'), join(this.root, 'tables')];
    const files = await readdir(tables).catch(() => []);
    const stored = await readDocument<CatalogDocument>(path);
    if (!stored && files.some((file) => /^\d+\.json$/.test(file)))
      fail('CORRUPTED_DATA', `${path} is missing, but the folder has tables`);
    const catalog = stored?.uuid ? stored : { ...(stored ?? EMPTY), uuid: crypto.randomUUID() };
    if (catalog !== stored) await this.saveCatalog(catalog);
    await makeFolder(tables);
    const listed = new Set(stored?.databases.flatMap((database) => database.tables.map(({ id }) => id)));
    this.#lastId = [...listed].reduce((a, b) => Math.max(a, b), 0);
    for (const file of files) {
      const id = Number(/^(\d+)\.json$/.exec(file)?.[1]);
      if (file.endsWith(`.json${UNFINISHED}`)) await discard(join(tables, file));
      if (!id || listed.has(id)) continue;
      const orphan = await this.readTable(id).catch(() => undefined);
      await this.removeTable(id, orphan?.adopted ? undefined : orphan?.folder);
    }
    return catalog;
  }

  saveCatalog(catalog: CatalogDocument): Promise<void> {
    return writeDocument(join(this.root, 'catalog.json'), catalog);
  }

  newId(): number {
    return ++this.#lastId;
  }

  /** A folder that no other table has. Unless it is to be adopted, it does not exist yet. */
  claimFolder(database: string, table: string, adopt: boolean): string[] {
    for (let attempt = 1; ; attempt++) {
      const folder = [escaped(database), escaped(table) + (attempt > 1 ? `.${attempt}` : '')];
      if (this.#claimed.has(folder.join('/').toLowerCase()) || (!adopt && existsSync(this.pathOf(folder)))) continue;
      this.#claimed.add(folder.join('/').toLowerCase());
      return folder;
    }
  }

  pathOf(folder: readonly string[]): string {
    if (folder.length !== 2 || folder.some((name) => !/^[\w%][\w%.]*$/.test(name)))
      fail('CORRUPTED_DATA', `${folder.join('/')} is not a table's folder`);
    return join(this.root, 'data', ...folder);
  }

  async readTable(id: number): Promise<TableDocument> {
    const path = this.#documentOf(id);
    const document = (await readDocument<TableDocument>(path)) ?? fail('CORRUPTED_DATA', `${path} is missing`);
    this.#claimed.add(document.folder.join('/').toLowerCase());
    return document;
  }

  saveTable(id: number, document: TableDocument): Promise<void> {
    return writeDocument(this.#documentOf(id), document);
  }

  /** The document goes last, since it is what leads to the folder. */
  async removeTable(id: number, folder: readonly string[] | undefined): Promise<void> {
    if (folder) await discard(this.pathOf(folder));
    await discard(this.#documentOf(id));
    if (folder) this.#claimed.delete(folder.join('/').toLowerCase());
  }

  close(): Promise<void> {
    return this.#unlock();
  }

  #documentOf(id: number): string {
    return join(this.root, 'tables', `${id}.json`);
  }
}
