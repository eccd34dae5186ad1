import type { View } from '../compiler/analyzer/environment.ts';
import type { ColumnSchema } from '../compiler/analyzer/schema.ts';
import type * as ast from '../compiler/syntax/ast.ts';
import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';
import type { Table } from '../runtime/table.ts';
import { UINT8 } from '../runtime/types/data-type.ts';
import type { MemoryTable } from '../storage/tables/memory.ts';
import { NumbersTable } from '../storage/tables/numbers.ts';
import { rowsTable } from '../storage/tables/rows.ts';

/** A table that a statement made. */
export interface StoredTable {
  readonly columns: readonly ColumnSchema[];
  readonly storage: MemoryTable;
}

const SYSTEM_TABLES = new Map<string, Table>([
  ['one', rowsTable('system.one', [{ name: 'dummy', type: UINT8 }], [[0]])],
  ['numbers', new NumbersTable('system.numbers')],
  ['numbers_mt', new NumbersTable('system.numbers_mt')],
]);

/** The databases, the tables and views in each, and the users' functions. */
export class Catalog {
  readonly functions = new Map<string, ast.Lambda>();
  readonly #databases = new Map<string, Map<string, StoredTable | View>>([['default', new Map()]]);

  clear(): void {
    this.#databases.clear();
  }

  hasDatabase(name: string): boolean {
    return name === 'system' || this.#databases.has(name);
  }

  checkDatabase(name: string): void {
    if (this.hasDatabase(name)) return;
    fail('UNKNOWN_DATABASE', `Unknown database ${name}${suggestion(name, ['system', ...this.#databases.keys()])}`);
  }

  addDatabase(name: string): void {
    if (this.hasDatabase(name)) fail('DATABASE_ALREADY_EXISTS', `Database ${name} already exists`);
    this.#databases.set(name, new Map());
  }

  dropDatabase(name: string): void {
    this.tablesIn(name);
    this.#databases.delete(name);
  }

  /** The tables of a database that can be changed. */
  tablesIn(database: string): Map<string, StoredTable | View> {
    this.checkDatabase(database);
    return this.#databases.get(database) ?? fail('READONLY', `Database ${database} cannot be changed`);
  }

  find(database: string, name: string): StoredTable | View | undefined {
    return this.#databases.get(database)?.get(name);
  }

  entry(database: string, name: string): StoredTable | View {
    const tables = this.tablesIn(database);
    return tables.get(name) ?? unknownTable(database, name, tables.keys());
  }

  stored(database: string, name: string): StoredTable {
    const entry = this.entry(database, name);
    return 'storage' in entry ? entry : fail('NOT_IMPLEMENTED', `${name} is a view, which holds no rows`);
  }

  table(database: string, name: string): Table | View {
    const entry = database === 'system' ? undefined : this.entry(database, name);
    if (entry) return 'storage' in entry ? entry.storage : entry;
    return SYSTEM_TABLES.get(name) ?? unknownTable(database, name, SYSTEM_TABLES.keys());
  }
}

function unknownTable(database: string, name: string, known: Iterable<string>): never {
  return fail(
    'UNKNOWN_TABLE',
    `Unknown table ${database === 'default' ? '' : `${database}.`}${name}${suggestion(name, known)}`,
  );
}
