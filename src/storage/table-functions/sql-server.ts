/** mysql() and postgresql() */
import { parametersOf } from '../outside/parameters.ts';
import { SERVER_KINDS, serverSignature } from '../outside/sql/signatures.ts';
import type { TableFunction } from './definition.ts';

export const SQL_SERVER_FUNCTIONS = SERVER_KINDS.map((kind): TableFunction => {
  const signature = serverSignature(kind, 'table');
  const target: TableFunction['target'] = async (args, context) => {
    const parameters = parametersOf(signature, args, context.collection);
    return (await import('../outside/sql/server.ts')).sqlServer(kind, parameters, context).table();
  };
  return {
    name: kind.toLowerCase(),
    arity: [1, Infinity],
    source: signature.privilege,
    signature,
    open: target,
    target,
  };
});
