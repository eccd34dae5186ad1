import { nameOf } from '../../compiler/analyzer/expressions.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { Session } from '../session.ts';
import type { StatementContext } from './context.ts';

/** A name in the catalog, which a temporary table does not hide. */
export function qualifiedName(scope: Scope, { database, table }: ast.TableName): QualifiedName {
  return [database ? nameOf(scope, database) : scope.build.context.database, nameOf(scope, table)];
}

export function locatedName(session: Session, scope: Scope, { database, table }: ast.TableName): QualifiedName {
  return session.locate(database && nameOf(scope, database), nameOf(scope, table), scope.build.context.database);
}

export function entryNamed(context: StatementContext, name: ast.TableName): Promise<TableEntry> {
  const { session } = context;
  return context.analyse((scope) =>
    scope.at(name.at, () => context.environment.entry(locatedName(session, scope, name))),
  );
}
