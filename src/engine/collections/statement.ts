import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Catalog } from '../catalog/catalog.ts';
import { collectionOfSource } from '../dictionaries/definition.ts';
import type { StatementContext } from '../statements/context.ts';
import { collectionOf } from '../tables/arguments.ts';
import { findEngine } from '../tables/engines.ts';

/** The tables, dictionaries and databases that are defined by the collection. */
function usersOf({ entries, names }: Catalog, collection: string): string[] {
  const tables = entries.filter(({ definition: { engine, dictionary } }) =>
    dictionary
      ? collectionOfSource(dictionary.source) === collection
      : findEngine(engine.name).signature && collectionOf(engine) === collection,
  );
  const databases = [...names.engines].filter(([, engine]) => collectionOf(engine) === collection);
  return [...tables.map(({ database, name }) => `${database}.${name}`), ...databases.map(([name]) => name)];
}

export async function changeCollection(
  { session, environment }: StatementContext,
  statement: ast.CollectionChange,
): Promise<void> {
  const { verb, name } = statement;
  session.principal?.require(`${verb} NAMED COLLECTION`, ['', name]);
  const users =
    verb === 'DROP' && environment.settings.check_named_collection_dependencies ? usersOf(session.catalog, name) : [];
  if (users.length > 0) fail('NAMED_COLLECTION_IS_USED', `Named collection ${name} is used by ${users.join(', ')}`);
  await session.catalog.collections.change(statement);
}
