/** RENAME, EXCHANGE, ATTACH and DETACH, which change only what the catalog lists. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { type Catalog, listingOf, type Names, SYSTEM, tablesIn } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { StatementContext } from './context.ts';
import { qualifiedName } from './names.ts';

function renameDatabase(names: Names, from: string, to: string): void {
  const tables = tablesIn(names, from);
  if (to === SYSTEM || names.databases.has(to) || names.detached.has(to))
    fail('DATABASE_ALREADY_EXISTS', `Database ${to} already exists`);
  if ([...tables.values()].some(({ entry }) => entry?.definition.view?.source)) {
    fail('NOT_IMPLEMENTED', `Database ${from} has a materialized view, which names its tables by their database`);
  }
  names.databases.delete(from);
  names.databases.set(to, tables);
  const engine = names.engines.get(from);
  if (engine) names.engines.set(to, engine);
}

function renameTable(names: Names, from: QualifiedName, to: QualifiedName, exchange: boolean): void {
  const [moved, displaced] = [listingOf(names, from), exchange ? listingOf(names, to) : undefined];
  if (!exchange && tablesIn(names, to[0]).has(to[1])) fail('TABLE_ALREADY_EXISTS', `Table ${to[1]} already exists`);
  if (displaced) tablesIn(names, from[0]).set(from[1], displaced);
  else tablesIn(names, from[0]).delete(from[1]);
  tablesIn(names, to[0]).set(to[1], moved);
}

/** Renames all or none. */
export async function rename(context: StatementContext, { what, exchange, pairs }: ast.Rename): Promise<void> {
  const qualified = await context.analyse((scope) =>
    pairs.map(({ from, to }) => [qualifiedName(scope, from), qualifiedName(scope, to)]),
  );
  await context.session.catalog.change((names) => {
    for (const [i, [from, to]] of qualified.entries()) {
      const tables = names.databases.get(from[what === 'DATABASE' ? 1 : 0]);
      if (pairs[i].ifExists && !(what === 'DATABASE' ? tables : tables?.has(from[1]))) continue;
      if (what === 'DATABASE') renameDatabase(names, from[1], to[1]);
      else renameTable(names, from, to, exchange);
    }
  });
}

async function attachOrDetachDatabase(
  catalog: Catalog,
  name: string,
  { kind, optional, permanently }: ast.Attachment,
): Promise<void> {
  if (optional && catalog.hasDatabase(name) === (kind === 'attach')) return;
  const entries = kind === 'detach' ? catalog.entries.filter(({ database }) => database === name) : [];
  if (
    permanently ||
    catalog.names.engines.has(name) ||
    entries.some(({ definition, instance }) => definition.targets || instance.watchViews)
  )
    fail('NOT_IMPLEMENTED', `Database ${name} cannot be detached in this way`);
  for (const { instance } of entries) await instance.flush?.();
  for (const { instance } of entries) await instance.detach?.();
  await catalog.change((names) => {
    const { databases, detached } = names;
    if (kind === 'attach' && catalog.hasDatabase(name))
      fail('DATABASE_ALREADY_EXISTS', `Database ${name} is attached already`);
    const [from, to] = kind === 'detach' ? [databases, detached] : [detached, databases];
    to.set(name, (kind === 'attach' && detached.get(name)) || tablesIn(names, name));
    from.delete(name);
  });
}

export async function attachOrDetach(context: StatementContext, statement: ast.Attachment): Promise<void> {
  const { catalog } = context.session;
  const { kind, what, optional, permanently } = statement;
  const isDictionary = what === 'DICTIONARY';
  const name = await context.analyse((scope) => qualifiedName(scope, statement.name));
  if (what === 'DATABASE') return attachOrDetachDatabase(catalog, name[1], statement);
  const known = catalog.names.databases.get(name[0])?.get(name[1])?.entry;
  if (kind === 'detach' && !isDictionary) await known?.instance.detach?.();
  await catalog.change((names) => {
    const tables = tablesIn(names, name[0]);
    if (optional && catalog.has(name) === (kind === 'attach')) return;
    const definition = tables.get(name[1])?.entry?.definition;
    if (definition?.dictionary && !isDictionary)
      fail('CANNOT_DETACH_DICTIONARY_AS_TABLE', `${name[1]} is a dictionary: use ${kind.toUpperCase()} DICTIONARY`);
    if (definition && !definition.dictionary && isDictionary) fail('INCORRECT_QUERY', `${name[1]} is not a dictionary`);
    if (kind === 'detach') {
      tables.set(name[1], { ...listingOf(names, name), detached: permanently ? 'permanently' : 'for now' });
      return;
    }
    const listing =
      tables.get(name[1]) ?? fail('CANNOT_GET_CREATE_TABLE_QUERY', `There is no detached table ${name[1]}`);
    if (!listing.detached) fail('TABLE_ALREADY_EXISTS', `Table ${name[1]} is attached already`);
    tables.set(name[1], { ...listing, detached: undefined });
  });
}
