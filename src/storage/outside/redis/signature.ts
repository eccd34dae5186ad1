import type { Signature } from '../parameters.ts';

/** Each read has a connection of its own, so `pool_size` has no effect. */
export const REDIS_SIGNATURE: Signature = {
  name: 'Redis',
  positions: () => ['host', 'db_index', 'password', 'pool_size'],
  keys: [['host', 'host', 'hostname'], 'port', 'db_index', 'password', 'pool_size'],
};
