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

/** Opens an empty database in memory. */
export async function open(options: OpenOptions = {}): Promise<Database> {
  return new LocalDatabase(options);
}
