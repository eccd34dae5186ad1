/** remote(), remoteSecure() and cluster() */
import { fail } from '../../runtime/errors.ts';
import {
  CLUSTER_SIGNATURE,
  type Cluster,
  clusterAt,
  REMOTE_SIGNATURE,
  tablePathIn,
} from '../outside/native/cluster.ts';
import { type Parameters, parametersOf, type Signature } from '../outside/parameters.ts';
import type { TableContext, TableFunction } from './definition.ts';

function shardedFunction(
  name: string,
  signature: Signature,
  clusterOf: (parameters: Parameters, context: TableContext) => Cluster,
): TableFunction {
  const target: TableFunction['target'] = async (given, context) => {
    // The name of a cluster may be bare, and is then no collection's.
    const args = signature === CLUSTER_SIGNATURE ? given.map((arg) => ({ ...arg, isBare: false })) : given;
    const parameters = parametersOf(signature, args, context.collection);
    const [cluster, path] = [clusterOf(parameters, context), tablePathIn(parameters)];
    const shards = new (await import('../outside/native/shards.ts')).Shards(cluster, context);
    const fields = await shards.fieldsOf(path);
    return {
      ...shards.table(path, fields),
      sink: async () =>
        cluster.length === 1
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
  return { name, arity: [1, Infinity], source: 'REMOTE', signature, open: target, target };
}

export const REMOTE_FUNCTIONS = [
  shardedFunction('remote', REMOTE_SIGNATURE, clusterAt),
  shardedFunction('remoteSecure', REMOTE_SIGNATURE, (parameters, context) => clusterAt(parameters, context, true)),
  shardedFunction('cluster', CLUSTER_SIGNATURE, (parameters, context) =>
    context.cluster(parameters.required('cluster')),
  ),
];
