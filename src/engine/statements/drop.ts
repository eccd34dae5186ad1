import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { StatementContext } from './context.ts';
import { qualifiedName } from './names.ts';

export async function drop(context: StatementContext, { what, names, ifExists }: ast.Drop): Promise<void> {
  const { catalog } = context.session;
  if (what === 'FUNCTION') fail('NOT_IMPLEMENTED', 'DROP FUNCTION is not supported');
  await context.analyse((scope) => {
    for (const written of names) {
      const [database, name] = qualifiedName(scope, written);
      if (ifExists && !(what === 'DATABASE' ? catalog.hasDatabase(name) : catalog.find(database, name))) continue;
      scope.at(written.at, () => {
        if (what === 'DATABASE') return catalog.dropDatabase(name);
        catalog.stored(database, name);
        if (what === 'VIEW') fail('INCORRECT_QUERY', `${name} is a table, not a view`);
        return catalog.tablesIn(database).delete(name);
      });
    }
  });
}

export async function truncate(context: StatementContext, { name, ifExists }: ast.Truncate): Promise<void> {
  const { catalog } = context.session;
  const table = await context.analyse((scope) =>
    scope.at(name.at, () => catalog[ifExists ? 'find' : 'stored'](...qualifiedName(scope, name))),
  );
  await table?.storage.truncate();
}
