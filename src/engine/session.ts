import type { Table } from '../runtime/table.ts';
import type { ByteSource } from '../storage/byte-source.ts';
import type { TableContext } from '../storage/table-functions/definition.ts';
import type { Catalog } from './catalog.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';

/** Data that comes with the statements, as the command line's standard input does. */
export interface SessionInput {
  /** For an `INSERT ... FORMAT` that has no data of its own. */
  readonly source: ByteSource;
  /** The same as the table `table`. */
  open(context: TableContext): Promise<Table>;
}

/** What lasts from one statement to the next. */
export class Session {
  readonly catalog: Catalog;
  settings: Settings = DEFAULT_SETTINGS;
  database = 'default';
  /** From `SET param_name`, as text. */
  readonly parameters = new Map<string, string>();
  input: SessionInput | undefined;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }
}
