/** The table engines and the database engines MySQL and PostgreSQL. */
import { isStored } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { Signature } from '../../storage/outside/parameters.ts';
import type { SqlServer } from '../../storage/outside/sql/server.ts';
import { SERVER_KINDS, type ServerKind, serverSignature } from '../../storage/outside/sql/signatures.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { collectionOf, storedParameters } from './arguments.ts';
import type { TableEngine } from './engine.ts';

async function serverOf(
  kind: ServerKind,
  signature: Signature,
  engine: EngineDefinition,
  environment: SessionEnvironment,
): Promise<SqlServer> {
  const parameters = storedParameters(signature, engine, environment);
  return (await import('../../storage/outside/sql/server.ts')).sqlServer(kind, parameters, environment.tableContext);
}

export const SQL_SERVER_ENGINES = SERVER_KINDS.map((kind): TableEngine => {
  const signature = serverSignature(kind, 'table');
  const tableOf = async (engine: EngineDefinition, environment: SessionEnvironment, fields?: readonly Field[]) =>
    (await serverOf(kind, signature, engine, environment)).table(fields);
  return {
    name: kind,
    arity: [1, Infinity],
    source: signature.privilege,
    signature,
    inferFields: (engine, environment) => environment.fetch('new table', () => tableOf(engine, environment)).fields,
    check({ engine }, scope) {
      const parameters = storedParameters(signature, engine, scope.environment as SessionEnvironment);
      for (const key of ['host', 'database', 'table', 'user']) parameters.required(key);
    },
    open: (entry) => ({
      holdsNoRows: true,
      readable(environment) {
        const { engine, columns } = entry.definition;
        const key = JSON.stringify([kind, entry.database, entry.name]);
        return { table: environment.fetch(key, () => tableOf(engine, environment, columns.filter(isStored))), columns };
      },
      sink: async ({ environment }) =>
        (await tableOf(entry.definition.engine, environment, entry.definition.columns.filter(isStored))).sink(),
    }),
  };
});

export interface DatabaseEngine extends Pick<TableEngine, 'source' | 'signature'> {
  /** The columns of each table, or of one. Called during analysis. */
  tables(
    environment: SessionEnvironment,
    engine: EngineDefinition,
    only?: string,
  ): ReadonlyMap<string, readonly Field[]>;
}

export function findDatabaseEngine(name: string): DatabaseEngine {
  const kind =
    SERVER_KINDS.find((known) => known === name) ?? fail('NOT_IMPLEMENTED', `Database engine ${name} is not supported`);
  const signature = serverSignature(kind, 'database');
  return {
    source: signature.privilege,
    signature,
    tables: (environment, engine, only) =>
      environment.fetch(JSON.stringify([engine, only]), async () =>
        (await serverOf(kind, signature, engine, environment)).tables(only),
      ),
  };
}

/** The engine of a database's table: the database's, with the table's name. */
function engineOfTable(engine: EngineDefinition, table: string): EngineDefinition {
  const isInOrder = collectionOf(engine) === undefined && engine.args.length > 1;
  return {
    ...engine,
    args: isInOrder
      ? engine.args.toSpliced(2, 0, quoteString(table)).slice(0, 6)
      : [...engine.args, `table = ${quoteString(table)}`],
  };
}

/** The tables of a database that another server holds, or one of them, as they are now. Any other database has none. */
export function outsideEntries(environment: SessionEnvironment, database: string, only?: string): TableEntry[] {
  const { catalog } = environment.state.session;
  const engine = catalog.names.engines.get(database);
  if (!engine) return [];
  const { timeZone } = environment.context;
  return [...findDatabaseEngine(engine.name).tables(environment, engine, only)].map(([name, fields]) => {
    const columns = fields.map((field) => ({ name: field.name, type: field.type }));
    return new TableEntry(catalog, database, name, {
      columns,
      constraints: [],
      engine: engineOfTable(engine, name),
      timeZone,
    });
  });
}
