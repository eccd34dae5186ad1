import { isStored } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { REDIS_SIGNATURE } from '../../storage/outside/redis/signature.ts';
import type { RedisTable } from '../../storage/outside/redis/table.ts';
import { update } from '../alter/rows.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { StatementContext } from '../statements/context.ts';
import { storedParameters } from './arguments.ts';
import type { TableEngine } from './engine.ts';
import { fill } from './insertion.ts';

function keyOf({ engine: { primaryKey = [] }, columns }: TableDefinition): number {
  const key = columns
    .filter(isStored)
    .findIndex(({ name }) => formatExpression({ kind: 'identifier', parts: [name], at: 0 }) === primaryKey[0]);
  return primaryKey.length === 1 && key >= 0
    ? key
    : fail('BAD_ARGUMENTS', 'Engine Redis needs one column as its PRIMARY KEY');
}

async function tableOf(definition: TableDefinition, environment: SessionEnvironment): Promise<RedisTable> {
  const parameters = storedParameters(REDIS_SIGNATURE, definition.engine, environment);
  const { redisTable } = await import('../../storage/outside/redis/table.ts');
  return redisTable(parameters, environment.tableContext, definition.columns.filter(isStored), keyOf(definition));
}

/** The rows are read, then written back or removed in one transaction. */
async function mutate(
  context: StatementContext,
  definition: TableDefinition,
  action: ast.AlterActionOf<'update' | 'delete'>,
): Promise<void> {
  if (action.partition) fail('BAD_ARGUMENTS', 'A Redis table has no partitions');
  const table = await tableOf(definition, context.environment);
  const values = action.kind === 'update' ? update(definition, action).values : undefined;
  const fields = values
    ? definition.columns.filter(isStored)
    : [definition.columns.filter(isStored)[keyOf(definition)]];
  const list = fields.map(({ name }) => values?.get(name) ?? quoteName(name));
  const root = await context.planOwn(
    `SELECT ${list.join(', ')} FROM source WHERE ${formatExpression(action.where)}`,
    table,
    fields,
  );
  await fill(context, await (values ? table.sink() : table.remover()), context.run(root));
}

export const redisEngine: TableEngine = {
  name: 'Redis',
  arity: [1, Infinity],
  keys: 'primary',
  source: 'REDIS',
  signature: REDIS_SIGNATURE,
  check(definition) {
    keyOf(definition);
    if (definition.columns.some(({ kind }) => kind === 'MATERIALIZED'))
      fail('NOT_IMPLEMENTED', 'A Redis table cannot have a MATERIALIZED column');
  },
  open: (entry) => ({
    readable(environment) {
      const { definition, database, name } = entry;
      return {
        table: environment.fetch(JSON.stringify(['Redis', database, name]), () => tableOf(definition, environment)),
        columns: definition.columns,
      };
    },
    sink: async ({ environment }) => (await tableOf(entry.definition, environment)).sink(),
    truncate: async ({ environment }) => (await tableOf(entry.definition, environment)).flush(),
    mutate: (context, action) => mutate(context, entry.definition, action),
  }),
};
