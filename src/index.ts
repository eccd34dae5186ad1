import { LocalDatabase } from './engine/library/database.ts';
import type { Database, OpenOptions } from './engine/library/types.ts';

export type {
  Database,
  OpenOptions,
  Progress,
  QueryOptions,
  QueryResult,
  QueryStats,
  ResultColumn,
} from './engine/library/types.ts';
export { MillraceError } from './runtime/errors.ts';

/** Opens the database in a folder, or an empty one in memory. */
export async function open(options: OpenOptions = {}): Promise<Database> {
  return LocalDatabase.open(options);
}
