import { nameOf } from '../../compiler/analyzer/expressions.ts';
import { analyseColumns, checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { areInferred } from '../../storage/formats/text/notation.ts';
import { transferPartition } from '../alter/partitions.ts';
import { type Listing, type Names, tablesIn } from '../catalog/catalog.ts';
import type { EngineDefinition, QualifiedName, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { NO_DATABASE } from '../session.ts';
import { findEngine } from '../tables/engines.ts';
import { givenEngine } from '../tables/given.ts';
import { proxyFor } from '../tables/proxy.ts';
import { findDatabaseEngine } from '../tables/sql-server.ts';
import { timeSeriesEngine } from '../tables/time-series.ts';
import type { StatementContext } from './context.ts';
import { schemaOf } from './describe.ts';
import {
  analyseEngine,
  checkDefinition,
  constantText,
  requireEngine,
  statementSettings,
  withTableSettings,
} from './engine-clause.ts';
import { insertQuery } from './insert.ts';
import { locatedName, qualifiedName } from './names.ts';
import { checkStorable, checkWritten, withCheckedCodec, withImpliedNull } from './new-columns.ts';

type Creation = Pick<ast.CreateTable, 'ifNotExists' | 'orReplace' | 'attach'>;

/** Whether a table of the name exists and is to be left alone. */
export function isSettled(
  { session }: StatementContext,
  [database, name]: QualifiedName,
  { ifNotExists, orReplace }: Creation,
  names: Names = session.catalog.names,
): boolean {
  const tables: ReadonlyMap<string, Pick<Listing, 'detached'> | TableEntry> =
    database === NO_DATABASE ? session.temporary : tablesIn(names, database);
  const found = tables.get(name);
  if (found && 'detached' in found && found.detached && !ifNotExists)
    fail('TABLE_ALREADY_EXISTS', `Table ${name} already exists, detached`);
  if (!found || orReplace) return false;
  return ifNotExists || fail('TABLE_ALREADY_EXISTS', `Table ${name} already exists`);
}

/** Makes a table or a view, which appears only once it is filled, together with any inner tables. */
export async function addTable(
  context: StatementContext,
  name: QualifiedName,
  definition: TableDefinition,
  creation: Creation,
  fill?: (entry: TableEntry) => Promise<void>,
  inner: ReadonlyMap<string, TableDefinition> = new Map(),
): Promise<void> {
  const { session } = context;
  const temporary = name[0] === NO_DATABASE;
  const entry = await session.catalog.prepare(
    name,
    definition,
    temporary ? 'temporary' : creation.attach ? 'attached' : 'new',
  );
  const entries = [entry];
  let listed = false;
  try {
    for (const [table, own] of inner) entries.push(await session.catalog.prepare([name[0], table], own, 'new'));
    await fill?.(entry);
    if (temporary && !isSettled(context, name, creation)) {
      const replaced = session.temporary.get(name[1]);
      session.temporary.set(name[1], entry);
      listed = true;
      await replaced?.destroy(true);
    } else if (!temporary) {
      await session.catalog.change((names) => {
        if (isSettled(context, name, creation, names)) return;
        for (const made of entries) tablesIn(names, name[0]).set(made.name, { entry: made });
        // If saving the catalog fails, the one on disk may yet list the table, so it is left to the next start.
        listed = true;
      });
    }
  } finally {
    if (!listed) for (const made of entries) await made.destroy(false);
  }
}

/** Makes a temporary table of rows that lie outside the database. */
export function addGivenTable(
  context: StatementContext,
  name: string,
  table: Table,
  orReplace: boolean,
): Promise<void> {
  const engine = { name: givenEngine.name, args: [], settings: [] };
  const definition = { columns: table.fields, constraints: [], engine, timeZone: context.environment.context.timeZone };
  return addTable(context, [NO_DATABASE, name], definition, { orReplace, ifNotExists: false }, async (entry) => {
    entry.state = table;
  });
}

/** The table after AS, if it is one of the catalog. */
function modelOf({ session }: StatementContext, scope: Scope, { as }: ast.CreateTable): TableEntry | undefined {
  const located = as?.kind === 'table' ? locatedName(session, scope, as.name) : undefined;
  return located && session.has(located) ? session.entry(located) : undefined;
}

export async function analyseTable(context: StatementContext, statement: ast.CreateTable): Promise<TableDefinition> {
  const { environment } = context;
  const { as, temporary, comment } = statement;
  const taken = as && statement.columns.length === 0 ? await schemaOf(context, as) : undefined;
  return context.analyse((scope) => {
    const model = modelOf(context, scope, statement)?.definition;
    const inherited =
      model && model.engine.name !== 'View' && !model.dictionary && !temporary ? model.engine : undefined;
    if (model && !inherited && !statement.engine && !temporary)
      fail('INCORRECT_QUERY', 'A table that is made AS a view or a dictionary needs an ENGINE');
    const implied = as?.kind === 'tableFunction' ? proxyFor(scope, as) : inherited;
    const engine =
      implied && !statement.engine
        ? implied
        : analyseEngine(
            context,
            scope,
            statement.engine,
            inherited?.name ??
              environment.settings[temporary ? 'default_temporary_table_engine' : 'default_table_engine'],
            inherited,
          );
    requireEngine(environment, engine);
    const isSorted = engine.orderBy !== undefined && !engine.oldArgs;
    const written = statement.columns.map((column) =>
      scope.at(column.at, () => withImpliedNull(column, environment.settings.data_type_default_nullable)),
    );
    const declared =
      taken?.map((column) => (isSorted ? column : { ...column, ttl: undefined })) ??
      analyseColumns(scope, written).map(withCheckedCodec);
    for (const column of written) checkWritten(scope, column);
    if (!engine.call) declared.forEach(checkStorable);
    if (declared.length > 0 && declared.every(({ kind }) => kind === 'MATERIALIZED' || kind === 'ALIAS'))
      fail('EMPTY_LIST_OF_COLUMNS_PASSED', 'A table needs at least one column that can be inserted into');
    const inferred = declared.length > 0 ? undefined : findEngine(engine.name).inferFields?.(engine, environment);
    const columns =
      (engine.name === 'Merge' ? inferred : inferred?.map(({ name, type }) => ({ name, type }))) ?? declared;
    if (columns.length === 0) fail('INCORRECT_QUERY', 'A table needs at least one column');
    checkDistinctNames(columns.map(({ name }) => name));
    const constraints =
      statement.constraints?.map((constraint) => ({ ...constraint, check: formatExpression(constraint.check) })) ?? [];
    const definition = {
      columns,
      indexes: statement.indexes ?? (isSorted ? model?.indexes : undefined),
      projections: statement.projections ?? (isSorted ? model?.projections : undefined),
      constraints: [...(model?.constraints ?? []), ...constraints],
      engine,
      comment: comment ?? model?.comment,
      notations: inferred && areInferred(inferred) ? inferred.map(({ notation = {} }) => notation) : undefined,
      timeZone: environment.context.timeZone,
    };
    checkDefinition(scope, definition);
    return definition;
  });
}

export async function createTable(outer: StatementContext, statement: ast.CreateTable): Promise<void> {
  const { as, temporary } = statement;
  const context = await outer.withSettings(statementSettings(statement.engine));
  const written = await context.analyse((scope) => qualifiedName(scope, statement.name));
  if (temporary && statement.name.database) fail('BAD_ARGUMENTS', 'A temporary table is in no database');
  const name: QualifiedName = temporary ? [NO_DATABASE, written[1]] : written;
  if (isSettled(context, name, statement)) return;
  if (statement.mustExist) context.session.entry(name);
  if (as?.kind === 'tableFunction' && statement.engine)
    fail('INCORRECT_QUERY', 'A table that is made AS a table function has no engine of its own');
  const model = as && (await context.analyse((scope) => modelOf(context, scope, statement)));
  if ((statement.engine ?? (temporary ? undefined : model?.definition.engine))?.name === timeSeriesEngine.name)
    return (await import('../time-series/create.ts')).createTimeSeries(context, name, statement, model);
  if (statement.targets) fail('INCORRECT_QUERY', 'Only a TimeSeries table has SAMPLES, TAGS and METRICS');
  const fill = async (entry: TableEntry) => {
    if (as?.kind === 'derived' && !statement.empty) await insertQuery(context, entry, as.query);
    else if (as?.kind === 'table' && statement.clones) {
      const all = { kind: 'copyPartition', partition: { kind: 'all' }, other: as.name, at: as.at } as const;
      await transferPartition(context, entry.instance, all);
    }
  };
  await addTable(context, name, await analyseTable(context, statement), statement, fill);
}

/** The server has to answer. */
function analyseDatabaseEngine(
  context: StatementContext,
  { name = '', args, settings }: ast.EngineClause,
): Promise<EngineDefinition> {
  const found = findDatabaseEngine(name);
  return context.analyse((scope) => {
    const engine = {
      name,
      args: args.map((arg) => constantText(scope, arg)),
      settings: withTableSettings(scope, [], settings, found),
    };
    requireEngine(context.environment, engine, found);
    found.tables(context.environment, engine);
    return engine;
  });
}

export async function createDatabase(context: StatementContext, statement: ast.CreateDatabase): Promise<void> {
  const { catalog } = context.session;
  const { engine: clause } = statement;
  const isOwn = /^(Memory|Atomic|Ordinary)$/.test(clause?.name ?? 'Atomic');
  const name = await context.analyse((scope) => nameOf(scope, statement.name));
  if (name === NO_DATABASE) fail('BAD_ARGUMENTS', 'A database needs a name');
  if (statement.ifNotExists && catalog.hasDatabase(name)) return;
  const engine = clause && !isOwn ? await analyseDatabaseEngine(context, clause) : undefined;
  await catalog.change(({ databases, detached, engines }) => {
    if (catalog.hasDatabase(name) || detached.has(name)) {
      if (statement.ifNotExists) return;
      fail('DATABASE_ALREADY_EXISTS', `Database ${name} already exists`);
    }
    databases.set(name, new Map());
    if (engine) engines.set(name, engine);
  });
}
