/** remote(), remoteSecure() and cluster() */
import { fail } from '../../runtime/errors.ts';
import {
  CLUSTER_SIGNATURE,
  type Cluster,
  clusterAt,
  REMOTE_SIGNATURE,
  tablePathIn,
} from '../outside/native/cluster.ts';
import { sourceOf, tableSql } from '../outside/native/source.ts';
import { type Parameters, parametersOf, type Signature } from '../outside/parameters.ts';
import { type TableContext, type TableFunction, textArgument } from './definition.ts';

function shardedFunction(
  name: string,
  signature: Signature,
  clusterOf: (parameters: Parameters, context: TableContext) => Cluster,
): TableFunction {
  const target: TableFunction['target'] = async (given, context) => {
    // The name of a cluster may be bare, and is then no collection's.
    const args = signature === CLUSTER_SIGNATURE ? given.map((arg) => ({ ...arg, isBare: false })) : given;
    const call = args.find(({ isCall }) => isCall);
    // A call takes the place of both the database and the table.
    const parameters = parametersOf(
      signature,
      args.map((arg) => (arg === call ? { ...arg, value: '.' } : arg)),
      context.collection,
    );
    const [cluster, path] = [clusterOf(parameters, context), tablePathIn(parameters)];
    const from = call ? textArgument(name, call) : tableSql(path);
    const shards = new (await import('../outside/native/shards.ts')).Shards(cluster, context);
    const fields = await shards.fieldsOf(from);
    return {
      ...shards.table(sourceOf(from), fields),
      sink: async () =>
        call
          ? fail('NOT_IMPLEMENTED', `${name} cannot insert into a table function`)
          : cluster.length === 1
            ? shards.sink(
                cluster[0],
                path,
                fields.filter(({ hidden }) => !hidden),
              )
            : fail(
                'STORAGE_REQUIRES_PARAMETER',
                'An insert into several shards needs a Distributed table with a sharding key',
              ),
    };
  };
  return { name, arity: [1, Infinity], source: 'REMOTE', signature, carriesCall: true, open: target, target };
}

export const REMOTE_FUNCTIONS = [
  shardedFunction('remote', REMOTE_SIGNATURE, clusterAt),
  shardedFunction('remoteSecure', REMOTE_SIGNATURE, (parameters, context) => clusterAt(parameters, context, true)),
  shardedFunction('cluster', CLUSTER_SIGNATURE, (parameters, context) =>
    context.cluster(parameters.required('cluster')),
  ),
];
