import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { StatementContext } from './context.ts';
import { dropFunction } from './functions.ts';
import { qualifiedName } from './names.ts';

export async function drop(context: StatementContext, { what, names, ifExists }: ast.Drop): Promise<void> {
  const { catalog } = context.session;
  await context.analyse((scope) => {
    for (const written of names) {
      const [database, name] = qualifiedName(scope, written);
      if (what === 'FUNCTION') {
        dropFunction(catalog, name, ifExists);
        continue;
      }
      if (ifExists && !(what === 'DATABASE' ? catalog.hasDatabase(name) : catalog.find(database, name))) continue;
      scope.at(written.at, () => {
        if (what === 'DATABASE') return catalog.dropDatabase(name);
        if ('storage' in catalog.entry(database, name) && what === 'VIEW')
          fail('INCORRECT_QUERY', `${name} is a table, not a view`);
        return catalog.tablesIn(database).delete(name);
      });
    }
  });
}

export async function truncate(context: StatementContext, { name, ifExists }: ast.Truncate): Promise<void> {
  const { catalog } = context.session;
  const table = await context.analyse((scope) => {
    const [database, own] = qualifiedName(scope, name);
    return ifExists && !catalog.find(database, own)
      ? undefined
      : scope.at(name.at, () => catalog.stored(database, own));
  });
  await table?.storage.truncate();
}
