import { splitEndpoint } from '../../storage/outside/endpoints.ts';
import type { Cluster, Replica, Shard } from '../../storage/outside/native/cluster.ts';
import { PLAIN_PORT, SECURE_PORT } from '../../storage/outside/native/protocol.ts';
import type { Element } from './element.ts';

function replicaOf(element: Element): Replica {
  const [host, secure] = [element.required('host').text, element.flag('secure') ?? false];
  const port = element.integer('port', 65_535) ?? (secure ? SECURE_PORT : PLAIN_PORT);
  const endpoint = element.reading(() => splitEndpoint(/^[^[].*:|^:/.test(host) ? `[${host}]` : host, port));
  return { ...endpoint, secure, user: element.string('user') ?? 'default', password: element.string('password') ?? '' };
}

/** A node is a shard of one replica. */
function shardOf(element: Element): Shard {
  const priorityOf = (replica: Element) => replica.integer('priority') ?? 1;
  const replicas =
    element.name === 'node' ? [element] : element.all('replica').sort((a, b) => priorityOf(a) - priorityOf(b));
  if (replicas.length === 0) element.invalid('needs a replica');
  return { weight: element.integer('weight', 2 ** 16) ?? 1, replicas: replicas.map(replicaOf) };
}

export function clustersOf(root: Element): Map<string, Cluster> {
  return new Map(
    root.within('remote_servers').map((cluster) => {
      cluster.allowOnly('shard', 'node');
      return [
        cluster.name,
        cluster.children.length > 0 ? cluster.children.map(shardOf) : cluster.invalid('needs a shard'),
      ];
    }),
  );
}
