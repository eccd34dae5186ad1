import type { Signature } from '../parameters.ts';

export const SERVER_KINDS = ['MySQL', 'PostgreSQL'] as const;
export type ServerKind = (typeof SERVER_KINDS)[number];

const COMMON: Signature['keys'] = [
  ['host', 'addresses_expr', 'host', 'hostname'],
  'port',
  ['user', 'user', 'username'],
  'password',
  ['database', 'database', 'db'],
  'table',
  ['ssl_mode', 'ssl_mode', 'sslmode'],
];

/** Each read has a connection of its own, so what tunes a pool has no effect. */
const POOL = [
  'connection_pool_size',
  'connection_max_tries',
  'connection_wait_timeout',
  'connection_auto_close',
  'use_table_cache',
];

const OWN = {
  MySQL: { table: ['replace_query', 'on_duplicate_clause'], database: [] },
  PostgreSQL: { table: ['schema', 'on_conflict'], database: ['schema', 'use_table_cache'] },
};

export function serverSignature(
  kind: ServerKind,
  of: 'table' | 'database',
): Signature & { readonly privilege: string } {
  return {
    name: kind,
    privilege: kind === 'MySQL' ? 'MYSQL' : 'POSTGRES',
    positions: () => ['host', 'database', ...(of === 'table' ? ['table'] : []), 'user', 'password', ...OWN[kind][of]],
    keys: [...COMMON, ...OWN[kind].table, ...POOL],
  };
}
