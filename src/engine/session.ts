import type { OwnFunctions } from '../functions/family.ts';
import type { Block } from '../runtime/columns/column.ts';
import type { Table } from '../runtime/table.ts';
import type { Field } from '../runtime/types/data-type.ts';
import type { ByteSource } from '../storage/byte-source.ts';
import type { StandardStreams } from '../storage/objects/streams.ts';
import type { TableContext } from '../storage/table-functions/definition.ts';
import type { Principal } from './access/principal.ts';
import { type Catalog, unknownTable } from './catalog/catalog.ts';
import type { QualifiedName } from './catalog/definition.ts';
import type { TableEntry } from './catalog/entry.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';

/** Data that comes with the statements, as the command line's standard input does. */
export interface SessionInput {
  /** For an `INSERT ... FORMAT` that has no data of its own. */
  readonly source?: ByteSource;
  /** In place of that, for any `INSERT` without data: asks for rows of these fields. */
  readonly receive?: (fields: readonly Field[]) => AsyncGenerator<Block>;
  /** The same as the table `table`. */
  readonly open?: (context: TableContext) => Promise<Table>;
}

/** The database of a temporary table. */
export const NO_DATABASE = '';

const NO_FUNCTIONS: OwnFunctions = { scalars: new Map(), aggregates: new Map() };

/** What lasts from one statement to the next. */
export class Session {
  readonly catalog: Catalog;
  settings: Settings = DEFAULT_SETTINGS;
  database = 'default';
  /** From `SET param_name`, as text. */
  readonly parameters = new Map<string, string>();
  /** Replaced, never changed. */
  own = NO_FUNCTIONS;
  /** A server's client. Without one, the session is that of whoever owns the process, and may do anything. */
  principal: Principal | undefined;
  /** False for what a server's configuration does, which may reach any file and any host. */
  isConfined = true;
  /** From SET ROLE. */
  roles: readonly string[] | undefined;
  input: SessionInput | undefined;
  /** Only the command line has them. */
  streams: StandardStreams | undefined;
  readonly temporary = new Map<string, TableEntry>();

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  /** A name without a database is that of a temporary table, if there is one. */
  locate(database: string | undefined, name: string, current: string): QualifiedName {
    return [database ?? (this.temporary.has(name) ? NO_DATABASE : current), name];
  }

  has(name: QualifiedName): boolean {
    return name[0] === NO_DATABASE ? this.temporary.has(name[1]) : this.catalog.has(name);
  }

  entry(name: QualifiedName): TableEntry {
    if (name[0] !== NO_DATABASE) return this.catalog.entry(name);
    return this.temporary.get(name[1]) ?? unknownTable(name, this.temporary.keys());
  }

  async dropTemporary(name: string): Promise<void> {
    const entry = this.entry([NO_DATABASE, name]);
    this.temporary.delete(name);
    await entry.destroy(true);
  }

  async close(): Promise<void> {
    for (const name of [...this.temporary.keys()]) await this.dropTemporary(name);
  }
}
