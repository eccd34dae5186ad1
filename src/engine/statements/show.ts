/** SHOW and EXISTS. A list is a query of a system table. */

import type * as ast from '../../compiler/syntax/ast.ts';
import { clause, formatExpression, phrase } from '../../compiler/syntax/format-expression.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import { createStatement, engineLines } from '../catalog/show-create.ts';
import { NO_DATABASE } from '../session.ts';
import { hasSystemTable } from '../system/index.ts';
import { findDatabaseEngine } from '../tables/sql-server.ts';
import { viewOf } from '../tables/view.ts';
import type { Rows, StatementContext } from './context.ts';
import { entryNamed, locatedName, qualifiedName } from './names.ts';
import { planSelect, selectedRows } from './select.ts';

async function selectOwn(outer: StatementContext, sql: string, { settings, format }: ast.OutputClauses): Promise<Rows> {
  const context = (await outer.withSettings(settings)).forSql(sql);
  return selectedRows(
    await planSelect(context, { kind: 'query', query: viewOf(sql, '', []).query, format, settings: [], at: 0 }),
    context.execution,
  );
}

const COLUMN_FACTS = `name AS field, type, if(startsWith(replaceOne(type, 'LowCardinality(', ''), 'Nullable('), 'YES', 'NO') AS \`null\`,
  trimBoth(concat(if(is_in_primary_key, 'PRI', ''), ' ', if(is_in_sorting_key, 'SOR', ''))) AS key,
  if(default_kind IN ('DEFAULT', 'MATERIALIZED', 'ALIAS'), default_expression, NULL) AS default, '' AS extra`;

/** In MySQL's layout. */
const indexFacts = (chosen: string): string => `
  SELECT name AS \`table\`, 1 AS non_unique, 'PRIMARY' AS key_name, toUInt64(place) AS seq_in_index, pk_col,
    toNullable('A') AS collation, 0 AS cardinality, NULL AS sub_part, NULL AS packed, NULL AS \`null\`,
    'PRIMARY' AS index_type, '' AS comment, '' AS index_comment, 'YES' AS visible, '' AS expression
  FROM system.tables ARRAY JOIN splitByString(', ', primary_key) AS pk_col, arrayEnumerate(splitByString(', ', primary_key)) AS place
  WHERE ${chosen} AND primary_key != ''
  UNION ALL
  SELECT \`table\`, 1, name, 1, '', NULL, 0, NULL, NULL, NULL, upper(type), '', '', 'YES', expr
  FROM system.data_skipping_indices WHERE ${chosen}`;

const tableOf = (what: string): string => `system.${what.toLowerCase().replace(' ', '_')}`;

/** The columns to show, the rows to choose from, and their order if that is not by name. */
function listOf(
  { what, full }: ast.Show,
  [database, table]: QualifiedName,
): readonly [columns: string, rows: string, order?: string] {
  switch (what) {
    case 'DATABASES':
      return ['name', 'system.databases'];
    case 'TABLES':
      return [full ? 'name, engine' : 'name', `(SELECT * FROM system.tables WHERE database = ${quoteString(table)})`];
    case 'DICTIONARIES':
      return ['name', `(SELECT * FROM system.dictionaries WHERE database = ${quoteString(table)})`];
    case 'TEMPORARY TABLES':
      return ['name', '(SELECT * FROM system.tables WHERE is_temporary)'];
    case 'COLUMNS':
      return [
        '*',
        `(SELECT ${COLUMN_FACTS}${full ? ", NULL AS collation, comment, '' AS privileges" : ''} FROM system.columns WHERE database = ${quoteString(database)} AND \`table\` = ${quoteString(table)})`,
        'field',
      ];
    case 'INDEXES':
      return [
        '*',
        `(${indexFacts(`database = ${quoteString(database)} AND \`table\` = ${quoteString(table)}`)})`,
        'index_type, expression, seq_in_index',
      ];
    case 'ENGINES':
      return ['*', 'system.table_engines'];
    case 'SETTINGS':
    case 'CHANGED SETTINGS':
      return ['name, type, value', `(SELECT * FROM system.settings WHERE ${what === 'SETTINGS' ? 1 : 'changed'})`];
    case 'FUNCTIONS':
      return ['*', 'system.functions'];
    case 'PROCESSLIST':
      return ['*', 'system.processes', 'elapsed DESC'];
    case 'QUOTA':
      return ['*', 'system.quota_usage', 'duration'];
    case 'CURRENT ROLES':
    case 'ENABLED ROLES':
      return ['*', tableOf(what), 'role_name'];
    case 'NAMED COLLECTIONS':
    case 'USERS':
    case 'ROLES':
    case 'ROW POLICIES':
    case 'QUOTAS':
    case 'SETTINGS PROFILES':
      return ['name', tableOf(what)];
  }
}

export async function show(context: StatementContext, statement: ast.Show): Promise<Rows> {
  const { session } = context;
  const { what, from, where, limit } = statement;
  const name = from
    ? await context.analyse((scope) => locatedName(session, scope, from))
    : (['', session.database] as const);
  if (what === 'TABLES' || what === 'DICTIONARIES') session.catalog.checkDatabase(name[1]);
  context.environment.state.shownDatabase = name[what === 'COLUMNS' || what === 'INDEXES' ? 0 : 1];
  const [columns, rows, order = 'name'] = listOf(statement, name);
  return selectOwn(
    context,
    phrase(
      `SELECT ${columns} FROM ${rows}`,
      clause('WHERE', where),
      `ORDER BY ${order}`,
      limit && `LIMIT ${formatExpression(limit)}`,
    ),
    statement,
  );
}

export async function showCreate(context: StatementContext, statement: ast.ShowCreate): Promise<Rows> {
  const { session } = context;
  const { what, format } = statement;
  const name = await context.analyse((scope) => locatedName(session, scope, statement.name));
  if (what === 'DATABASE') {
    session.catalog.checkDatabase(name[1]);
    const engine = session.catalog.names.engines.get(name[1]);
    const shown = engine ? engineLines(engine, findDatabaseEngine(engine.name)).join('\n') : 'Atomic';
    return context.textRows(['statement'], [[`CREATE DATABASE ${quoteName(name[1])}\nENGINE = ${shown}`]], format);
  }
  if (!(await context.analyse(() => context.environment.has(name))))
    fail('CANNOT_GET_CREATE_TABLE_QUERY', `There is no definition of a table ${name[1]}`);
  const entry = await entryNamed(context, statement.name);
  if (what === 'VIEW' && !entry.definition.view) fail('BAD_ARGUMENTS', `${name[1]} is a table, not a view`);
  if (what === 'DICTIONARY' && !entry.definition.dictionary) fail('BAD_ARGUMENTS', `${name[1]} is not a dictionary`);
  return context.textRows(['statement'], [[createStatement(entry)]], format);
}

export async function exists(context: StatementContext, statement: ast.Exists): Promise<Rows> {
  const { session } = context;
  const listed = await context.analyse((scope) => qualifiedName(scope, statement.name));
  const name: QualifiedName = statement.temporary ? [NO_DATABASE, listed[1]] : listed;
  const isSystemTable = name[0] === SYSTEM && (await hasSystemTable(name[1]));
  const isTable = statement.what === 'TABLE' && (await context.analyse(() => context.environment.has(name)));
  const found = {
    DICTIONARY: () => session.has(name) && session.entry(name).definition.dictionary !== undefined,
    DATABASE: () => session.catalog.hasDatabase(name[1]),
    TABLE: () => isTable || isSystemTable,
    VIEW: () => session.has(name) && session.entry(name).definition.view !== undefined,
  }[statement.what]();
  return selectOwn(context, `SELECT ${Number(found)} AS result`, statement);
}
