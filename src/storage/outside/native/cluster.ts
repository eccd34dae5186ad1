/** Servers that each hold a share of a table, and the replicas of each. */
import { fail } from '../../../runtime/errors.ts';
import { expandBraces } from '../../objects/patterns.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { type Endpoint, parseEndpoint } from '../endpoints.ts';
import type { Parameters, Signature } from '../parameters.ts';
import { PLAIN_PORT, SECURE_PORT } from './protocol.ts';

export interface Replica extends Endpoint {
  readonly user: string;
  readonly password: string;
  readonly secure: boolean;
}

export interface Shard {
  /** In the order in which they are tried. */
  readonly replicas: readonly Replica[];
  /** Its share of the rows that are inserted. */
  readonly weight: number;
}

export type Cluster = readonly Shard[];

const MOST_ADDRESSES = 1000;

/** A table may be written with its database, in one argument. */
const tablePositions = (first: string | undefined): string[] =>
  first?.includes('.') ? ['table'] : ['database', 'table'];

export const REMOTE_SIGNATURE: Signature = {
  name: 'remote',
  positions: ([, second]) => ['host', ...tablePositions(second), 'user', 'password'],
  keys: [
    ['host', 'addresses_expr', 'host', 'hostname'],
    'port',
    ['user', 'user', 'username'],
    'password',
    'secure',
    ['database', 'database', 'db'],
    'table',
  ],
};

export const CLUSTER_SIGNATURE: Signature = {
  name: 'cluster',
  positions: ([, second]) => ['cluster', ...tablePositions(second)],
  keys: ['cluster', 'database', 'table'],
};

/** Without a table, it is the one row of system.one. */
export function tablePathIn(parameters: Parameters): string[] {
  const [database, table] = [parameters.text('database'), parameters.text('table')];
  if (table === undefined) return database === undefined ? ['system', 'one'] : [database];
  return database === undefined ? table.split(/\.(.*)/s, 2) : [database, table];
}

/** Commas part shards, and bars replicas. Both may stand in braces, as may a range. */
export function clusterAt(parameters: Parameters, context: TableContext, isSecure = false): Cluster {
  const secure = isSecure || parameters.flag('secure');
  const account = { user: parameters.text('user') ?? 'default', password: parameters.text('password') ?? '', secure };
  const port = parameters.integer('port', secure ? SECURE_PORT : PLAIN_PORT);
  const expanded = (text: string, separator: ',' | '|') =>
    partsOf(text, separator).flatMap((part) => expandBraces(part, separator, MOST_ADDRESSES));
  let count = 0;
  return expanded(parameters.required('host'), ',').map((shard) => {
    const addresses = expanded(shard, '|');
    count += addresses.length;
    if (count > MOST_ADDRESSES) fail('BAD_ARGUMENTS', `The pattern stands for more than ${MOST_ADDRESSES} addresses`);
    return {
      weight: 1,
      replicas: addresses.map((address) => ({ ...parseEndpoint(address, port, context), ...account })),
    };
  });
}

/** Cut at each separator that is in no braces. */
function partsOf(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const sign of text) {
    depth += Number(sign === '{') - Number(sign === '}');
    if (sign === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += sign;
  }
  return parts.length <= MOST_ADDRESSES
    ? parts
    : fail('BAD_ARGUMENTS', `The pattern stands for more than ${MOST_ADDRESSES} addresses`);
}
