/** RENAME, EXCHANGE, ATTACH and DETACH, which change only what the catalog lists. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { listingOf, type Names, SYSTEM, tablesIn } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { StatementContext } from './context.ts';
import { qualifiedName } from './names.ts';

function renameDatabase(names: Names, from: string, to: string): void {
  const tables = tablesIn(names, from);
  if (to === SYSTEM || names.databases.has(to)) fail('DATABASE_ALREADY_EXISTS', `Database ${to} already exists`);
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
    for (const [from, to] of qualified) {
      if (what === 'DATABASE') renameDatabase(names, from[1], to[1]);
      else renameTable(names, from, to, exchange);
    }
  });
}

export async function attachOrDetach(context: StatementContext, statement: ast.Attachment): Promise<void> {
  const { catalog } = context.session;
  const { kind, isDictionary = false, optional, permanently } = statement;
  const name = await context.analyse((scope) => qualifiedName(scope, statement.name));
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
