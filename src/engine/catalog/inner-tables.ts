/** Inner tables are listed like any other, in the database of the table that owns them, and share its fate. */
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Catalog, Names } from './catalog.ts';
import type { QualifiedName } from './definition.ts';
import type { TableEntry } from './entry.ts';

const PREFIX = '.inner_id.';

export const innerName = (kind: TargetKind, uuid: string): string => `${PREFIX}${kind}.${uuid}`;

const innerNames = ({ definition: { targets } }: TableEntry): string[] =>
  targets ? Object.values(targets).flatMap(({ database, name }) => (database === undefined ? [name] : [])) : [];

export const innerTablesOf = (owner: TableEntry): TableEntry[] =>
  innerNames(owner).map((name) => owner.catalog.entry([owner.database, name]));

/** The owner may be detached. */
export function ownerOf({ catalog, database, name }: TableEntry): readonly [TableEntry, TargetKind] | undefined {
  if (!name.startsWith(PREFIX)) return undefined;
  for (const { entry } of catalog.names.databases.get(database)?.values() ?? [])
    if (entry && innerNames(entry).includes(name)) return [entry, name.split('.')[2] as TargetKind];
  return undefined;
}

/** The name, and those of the table's owner or its inner tables. */
export function namesBoundTo(catalog: Catalog, [database, name]: QualifiedName): QualifiedName[] {
  const entry = catalog.names.databases.get(database)?.get(name)?.entry;
  const owner = entry && ownerOf(entry)?.[0];
  return [name, ...(owner ? [owner.name] : entry ? innerNames(entry) : [])].map((table) => [database, table]);
}

/** Completes a change of the names: inner tables move and go with their owners, and in no other way. */
export function followOwners(before: Names, after: Names): void {
  for (const [database, tables] of before.databases) {
    for (const { entry: owner } of tables.values()) {
      if (!owner?.definition.targets) continue;
      const from = after.databases.get(database);
      const to = [...after.databases.values()].find((all) => [...all.values()].some(({ entry }) => entry === owner));
      for (const name of innerNames(owner)) {
        const listing = tables.get(name);
        if (!listing) continue;
        if (to && from?.get(name) !== listing && to.get(name) !== listing)
          fail('HAVE_DEPENDENT_OBJECTS', `${name} is an inner table of ${owner.name}, and goes only with that`);
        if (from === to) continue;
        if (from?.get(name) === listing) from.delete(name);
        to?.set(name, listing);
      }
    }
  }
}
