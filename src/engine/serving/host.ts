import type { Confinement } from '../../storage/objects/location.ts';
import type { Cluster } from '../../storage/outside/native/cluster.ts';
import type { Monitor } from './monitor.ts';

export const GAUGES = {
  HTTPConnection: 'Open HTTP connections.',
  TCPConnection: 'Open connections in the native protocol.',
  MySQLConnection: 'Open connections in the protocol of MySQL.',
  PostgreSQLConnection: 'Open connections in the protocol of PostgreSQL.',
  InterserverConnection: 'Open connections to an interserver port.',
  NamedSession: 'Sessions that clients have named, and that have not timed out.',
};

export type Gauge = keyof typeof GAUGES;

/** What statements know of the server that runs them. */
export interface Host {
  readonly monitor: Monitor;
  gauge(name: Gauge): number;
  readonly confinement: Confinement;
  /** From `remote_servers`. */
  readonly clusters: ReadonlyMap<string, Cluster>;
  /** Whether a user who has the privilege can be shown secrets. */
  readonly showsSecrets: boolean;
  /** Reads the configuration again, and fails if it is bad. */
  reload(): Promise<void>;
}
