/** A table that is made AS a table function. It stands for that call, which its users must be allowed to make. */
import { analyseFrom } from '../../compiler/analyzer/from.ts';
import { expandView, fitted } from '../../compiler/analyzer/readings.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { tableLines } from '../../compiler/syntax/format-query.ts';
import { fail } from '../../runtime/errors.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import type { TableEngine } from './engine.ts';
import { hasParameters, viewOf } from './view.ts';

export function proxyFor(scope: Scope, call: ast.TableFunction): EngineDefinition {
  const [sql] = tableLines(call);
  if (hasParameters(sql)) scope.fail(call.at, 'NOT_IMPLEMENTED', 'A table cannot keep the value of a parameter');
  analyseFrom(scope, call);
  return { name: proxyEngine.name, args: [], settings: [], call: sql };
}

/** The call, and the text that its positions refer to. */
export function proxiedCall({ call }: EngineDefinition): readonly [sql: string, call: ast.TableFunction] | undefined {
  if (call === undefined) return undefined;
  const { sql, query } = viewOf(`SELECT * FROM ${call}`, '', []);
  return query.kind === 'select' && query.from?.kind === 'tableFunction' ? [sql, query.from] : undefined;
}

export const proxyEngine: TableEngine = {
  name: 'Proxy',
  arity: [0, 0],
  check: ({ engine }) =>
    void (engine.call ?? fail('INCORRECT_QUERY', 'Make a Proxy with CREATE TABLE ... AS function()')),
  open: (entry) => ({
    readable() {
      const { engine, columns } = entry.definition;
      const view = viewOf(`SELECT * FROM ${engine.call}`, entry.database, []);
      return { fields: columns, plan: (scope) => fitted(scope, expandView(scope, view), columns) };
    },
  }),
};
