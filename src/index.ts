import { LocalDatabase } from './engine/library/database.ts';
import { checkCompile } from './engine/library/options.ts';
import type { Artefact, CompileOptions, Database, OpenOptions } from './engine/library/types.ts';
import { toMillraceError } from './runtime/errors.ts';

export type {
  AggregateDefinition,
  Artefact,
  CompileOptions,
  Database,
  FunctionDefinition,
  InsertOptions,
  OpenOptions,
  Progress,
  QueryOptions,
  QueryResult,
  QueryStats,
  RegisterOptions,
  ResultColumn,
  RunOptions,
  TableData,
} from './engine/library/types.ts';
export { MillraceError } from './runtime/errors.ts';

/** Opens the database in a folder, or an empty one in memory. */
export async function open(options: OpenOptions = {}): Promise<Database> {
  const database = await LocalDatabase.open(options);
  database.session.catalog.startStreams();
  return database;
}

/** Turns a `.sql` file of schemas and named queries into an ES module that needs nothing else. */
export async function compile(file: string, options: CompileOptions = {}): Promise<Artefact> {
  checkCompile(file, options);
  const { compileFile } = await import('./engine/artefacts/compile.ts');
  return compileFile(file, options).catch((error) => Promise.reject(toMillraceError(error)));
}
