import { nameOf } from '../../compiler/analyzer/expressions.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';

export function qualifiedName(scope: Scope, { database, table }: ast.TableName): [database: string, table: string] {
  return [database ? nameOf(scope, database) : scope.build.context.database, nameOf(scope, table)];
}
