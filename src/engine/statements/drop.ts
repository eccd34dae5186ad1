import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { listingOf, tablesIn } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import { dependsOn } from '../catalog/dependencies.ts';
import { PartsTable } from '../parts/table.ts';
import { NO_DATABASE, type Session } from '../session.ts';
import { holderOf } from '../tables/view.ts';
import type { StatementContext } from './context.ts';
import { dropFunction } from './functions.ts';
import { entryNamed, locatedName } from './names.ts';

function dropDatabase({ catalog }: Session, name: string, ifExists: boolean): Promise<void> {
  return catalog.change((names) => {
    if (ifExists && !catalog.hasDatabase(name)) return;
    tablesIn(names, name);
    names.databases.delete(name);
  });
}

async function dropTable(
  { session, environment }: StatementContext,
  name: QualifiedName,
  { what, ifExists, ifEmpty }: ast.Drop,
): Promise<void> {
  if (session.catalog.names.engines.has(name[0]))
    fail('NOT_IMPLEMENTED', `The tables of database ${name[0]} are dropped on their own server`);
  if (ifExists && !session.has(name)) return;
  const rows = ifEmpty && holderOf(session.entry(name)).instance;
  if (rows instanceof PartsTable && rows.contents.parts.length > 0)
    fail('TABLE_NOT_EMPTY', `Table ${name[1]} is not empty`);
  if (name[0] === NO_DATABASE) return session.dropTemporary(name[1]);
  await session.catalog.change((names) => {
    if (ifExists && !session.has(name)) return;
    const { entry } = listingOf(names, name);
    if (what === 'VIEW' && entry && !entry.definition.view)
      fail('INCORRECT_QUERY', `${name[1]} is a table, not a view`);
    if (entry && (what === 'DICTIONARY') !== (entry.definition.dictionary !== undefined)) {
      if (what === 'DICTIONARY') fail('INCORRECT_QUERY', `${name[1]} is not a dictionary`);
      fail('CANNOT_DETACH_DICTIONARY_AS_TABLE', `${name[1]} is a dictionary: use DROP DICTIONARY`);
    }
    const reader =
      environment.settings.check_table_dependencies &&
      session.catalog.entries.find((other) => other !== entry && dependsOn(other, name));
    if (reader) fail('HAVE_DEPENDENT_OBJECTS', `${name[1]} is needed by ${reader.database}.${reader.name}`);
    tablesIn(names, name[0]).delete(name[1]);
  });
}

export async function drop(context: StatementContext, statement: ast.Drop): Promise<void> {
  const { session } = context;
  const { what, ifExists, temporary } = statement;
  for (const written of statement.names) {
    const [database, name] = await context.analyse((scope) => locatedName(session, scope, written));
    if (what === 'FUNCTION') await dropFunction(session.catalog, name, ifExists);
    else if (what === 'DATABASE') await dropDatabase(session, name, ifExists);
    else await dropTable(context, [temporary ? NO_DATABASE : database, name], statement);
  }
}

async function truncateDatabase(
  context: StatementContext,
  name: string,
  { every, ifExists }: ast.Truncate,
): Promise<void> {
  const { catalog } = context.session;
  if (ifExists && !catalog.hasDatabase(name)) return;
  if (catalog.names.engines.has(name)) fail('NOT_IMPLEMENTED', `The tables of database ${name} are on another server`);
  if (every === 'DATABASE') return catalog.change((names) => tablesIn(names, name).clear());
  for (const { entry, detached } of tablesIn(catalog.names, name).values())
    if (!detached) await entry?.instance.truncate?.(context);
}

export async function truncate(context: StatementContext, statement: ast.Truncate): Promise<void> {
  const { session } = context;
  const name = await context.analyse((scope) => locatedName(session, scope, statement.name));
  if (statement.every) return truncateDatabase(context, name[1], statement);
  if (statement.ifExists && !session.has(name)) return;
  const { instance, definition } = holderOf(await entryNamed(context, statement.name));
  if (!instance.truncate)
    fail('NOT_IMPLEMENTED', `${name[1]} cannot be truncated: its engine is ${definition.engine.name}`);
  await instance.truncate(context);
}
