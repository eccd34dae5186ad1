/** Distributed(cluster, database, table[, sharding_key]) */
import { analyseStored, isStored } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import type { Shards } from '../../storage/outside/native/shards.ts';
import { sourceOf, tableSql } from '../../storage/outside/native/source.ts';
import type { EngineDefinition, TableDefinition } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { StatementContext } from '../statements/context.ts';
import { argumentText, type Sink, type TableEngine } from './engine.ts';

const KEY_AT = 3;

const pathOf = ({ args }: EngineDefinition): string[] => args.slice(1, KEY_AT).map(argumentText).filter(Boolean);

async function shardsOf({ args }: EngineDefinition, { tableContext }: SessionEnvironment): Promise<Shards> {
  const cluster = tableContext.cluster(argumentText(args[0]));
  return new (await import('../../storage/outside/native/shards.ts')).Shards(cluster, tableContext);
}

/** The key's remainder by the sum of the weights picks a shard. */
async function sinkOf(context: StatementContext, definition: TableDefinition): Promise<Sink> {
  const { engine } = definition;
  const shards = await shardsOf(engine, context.environment);
  const { cluster } = shards;
  const fields = definition.columns.filter(isStored);
  const open = (shard: number) => shards.sink(cluster[shard], pathOf(engine), fields);
  if (cluster.length === 1) return open(0);
  const key =
    engine.args[KEY_AT] ?? fail('STORAGE_REQUIRES_PARAMETER', 'An insert into several shards needs a sharding key');
  let total = 0;
  const bounds = cluster.map(({ weight }) => {
    total += weight;
    return total;
  });
  const remainder = `modulo(reinterpretAsUInt64(${key}), ${total || fail('BAD_ARGUMENTS', 'Every shard has the weight 0')})`;
  const { partitionedSink } = await import('./external-sink.ts');
  return partitionedSink(
    context.forKeys(definition),
    fields,
    `arrayCount(bound -> bound <= ${remainder}, [${bounds}])`,
    (id) => open(Number(id)),
  );
}

export const distributedEngine: TableEngine = {
  name: 'Distributed',
  arity: [KEY_AT, KEY_AT + 1],
  source: 'REMOTE',
  namesColumnsFrom: KEY_AT,
  inferFields: (engine, environment) =>
    environment.fetch('new table', async () =>
      (await (await shardsOf(engine, environment)).fieldsOf(tableSql(pathOf(engine)))).filter(({ hidden }) => !hidden),
    ),
  check({ engine: { args }, columns }, scope) {
    (scope.environment as SessionEnvironment).tableContext.cluster(argumentText(args[0]));
    if (args.length === KEY_AT) return;
    const names = columns.filter(isStored).map(({ name }) => name);
    const { type } = analyseStored(scope, args[KEY_AT], names, (name) =>
      scope.build.column(name, columns.filter(isStored)[names.indexOf(name)].type),
    );
    if (type.kind !== 'Int') fail('TYPE_MISMATCH', `A sharding key is an integer, not ${type.name}`);
  },
  open: (entry) => ({
    holdsNoRows: true,
    readable(environment) {
      const { engine, columns } = entry.definition;
      const open = async () =>
        (await shardsOf(engine, environment)).table(sourceOf(tableSql(pathOf(engine))), columns.filter(isStored));
      return { table: environment.fetch(JSON.stringify(['Distributed', entry.database, entry.name]), open), columns };
    },
    sink: (context) => sinkOf(context, entry.definition),
  }),
};
