import { nameOf } from '../../compiler/analyzer/expressions.ts';
import { analyseQuery, fieldsOf } from '../../compiler/analyzer/query.ts';
import { analyseColumns, checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { failAt } from '../../compiler/syntax/source.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { MemoryTable } from '../../storage/tables/memory.ts';
import type { Catalog } from '../catalog.ts';
import type { StatementContext } from './context.ts';
import { schemaOf } from './describe.ts';
import { insertInto } from './insert.ts';
import { qualifiedName } from './names.ts';

function checkEngine(sql: string, { engine, as, temporary, at }: ast.CreateTable): void {
  const name = engine?.name ?? (temporary || (!engine && as?.kind === 'table') ? 'Memory' : 'MergeTree');
  if (name !== 'Memory') {
    failAt(
      sql,
      engine?.at ?? at,
      'UNKNOWN_STORAGE',
      `Table engine ${name} is not supported; the only one is Memory${suggestion(name, ['Memory'])}`,
    );
  }
  if (
    engine &&
    (engine.args.length > 0 ||
      engine.orderBy ||
      engine.primaryKey ||
      engine.partitionBy ||
      engine.sampleBy ||
      engine.ttl)
  ) {
    failAt(sql, engine.at, 'BAD_ARGUMENTS', 'The Memory engine takes no arguments and no keys');
  }
}

/** Whether a table of the name exists and is to be left alone. */
function isSettled(
  catalog: Catalog,
  database: string,
  name: string,
  statement: ast.CreateTable | ast.CreateView,
): boolean {
  if (statement.orReplace || !catalog.tablesIn(database).has(name)) return false;
  return statement.ifNotExists || fail('TABLE_ALREADY_EXISTS', `Table ${name} already exists`);
}

export async function createView(context: StatementContext, statement: ast.CreateView): Promise<void> {
  const { catalog, database: current } = context.session;
  const { query, columns } = statement;
  await context.analyse((scope) => {
    const [database, name] = qualifiedName(scope, statement.name);
    if (isSettled(catalog, database, name, statement)) return;
    const given = fieldsOf(analyseQuery(scope, query));
    const fields = columns.length > 0 ? analyseColumns(scope, columns) : given;
    checkDistinctNames(fields.map((field) => field.name));
    catalog.tablesIn(database).set(name, { sql: context.sql, query, database: current, fields });
  });
}

export async function createTable(outer: StatementContext, statement: ast.CreateTable): Promise<void> {
  const { as, engine } = statement;
  checkEngine(outer.sql, statement);
  const context = await outer.withSettings(engine?.settings ?? []);
  const { catalog } = context.session;
  const [database, name] = await context.analyse((scope) => qualifiedName(scope, statement.name));
  const settled = () => isSettled(catalog, database, name, statement);
  if (settled()) return;
  if (as?.kind === 'tableFunction')
    fail('NOT_IMPLEMENTED', 'CREATE TABLE AS a table function is not supported: use AS SELECT');

  const columns =
    as && statement.columns.length === 0
      ? await schemaOf(context, as)
      : await context.analyse((scope) => analyseColumns(scope, statement.columns));
  if (columns.length === 0) fail('INCORRECT_QUERY', 'A table needs at least one column');
  checkDistinctNames(columns.map((column) => column.name));
  const table = {
    columns,
    storage: new MemoryTable(
      name,
      columns.map((column) => ({ name: column.name, type: column.type })),
    ),
  };
  // The table appears only once it is filled.
  if (as?.kind === 'derived' && !statement.empty)
    await insertInto(context, table, undefined, { kind: 'query', query: as.query });
  if (!settled()) catalog.tablesIn(database).set(name, table);
}

export async function createDatabase(context: StatementContext, statement: ast.CreateDatabase): Promise<void> {
  const { catalog } = context.session;
  const engine = statement.engine?.name ?? 'Memory';
  if (!/^(Memory|Atomic|Ordinary)$/.test(engine)) fail('NOT_IMPLEMENTED', `Database engine ${engine} is not supported`);
  const name = await context.analyse((scope) => nameOf(scope, statement.name));
  if (!(statement.ifNotExists && catalog.hasDatabase(name))) catalog.addDatabase(name);
}
