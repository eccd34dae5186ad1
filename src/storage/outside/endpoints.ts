/** Where another server listens, and reaching the first of its replicas that answers. */
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { expandBraces } from '../objects/patterns.ts';
import type { TableContext } from '../table-functions/definition.ts';
import { Line } from './line.ts';
import type { Parameters } from './parameters.ts';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  /** As in `host:port`. */
  readonly text: string;
}

const MOST_REPLICAS = 100;

export function splitEndpoint(written: string, standardPort: number): Endpoint {
  const [, name, port = standardPort] = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(written.trim()) ?? [];
  const text = `${name}:${port}`;
  if (!name || !URL.canParse(`tcp://${text}`))
    fail('BAD_ARGUMENTS', "A server's address is written as host or host:port");
  return { host: name.replace(/^\[|\]$/g, ''), port: Number(port), text };
}

/** Refuses one that a server does not let its clients reach. */
export function parseEndpoint(written: string, standardPort: number, context: TableContext): Endpoint {
  const endpoint = splitEndpoint(written, standardPort);
  if (context.locations().confinement?.allows(new URL(`tcp://${endpoint.text.toLowerCase()}`)) === false)
    fail('UNACCEPTABLE_URL', `${endpoint.text} is not in remote_url_allow_hosts`);
  return endpoint;
}

/** `a|b` and `{a|b}:1` list replicas. So do a dictionary's `replica` sections. */
export function endpointsOf(parameters: Parameters, standardPort: number, context: TableContext): Endpoint[] {
  const [hosts, ports] = [parameters.all('replica.host'), parameters.all('replica.port')];
  if (ports.length > 0 && ports.length !== hosts.length)
    parameters.invalid('port', 'given for every replica, or for none');
  const listed =
    hosts.length > 0
      ? hosts.map((host, i) => (ports[i] ? `${host}:${ports[i]}` : host))
      : expandBraces(parameters.required('host'), '|', MOST_REPLICAS);
  return listed
    .flatMap((text) => text.split('|'))
    .map((text) => parseEndpoint(text, parameters.integer('port', standardPort), context));
}

export function openLine(name: string, code: ErrorName, context: TableContext): Line {
  const { external_storage_connect_timeout_sec: connect, external_storage_rw_timeout_sec: reply } = context.outside;
  return new Line(name, code, { connect, reply }, context.locations().signal);
}

export function connectToAny<Connection, Place extends Endpoint>(
  { title, code }: { readonly title: string; readonly code: ErrorName },
  endpoints: readonly Place[],
  context: TableContext,
  connect: (endpoint: Place, line: Line) => Promise<Connection>,
): Promise<Connection> {
  return firstToAnswer(endpoints, (endpoint) => {
    const line = openLine(`${title} at ${endpoint.text}`, code, context);
    return line.connected(connect(endpoint, line));
  });
}

export async function firstToAnswer<Connection, Place>(
  endpoints: readonly Place[],
  connect: (endpoint: Place) => Promise<Connection>,
): Promise<Connection> {
  const errors: MillraceError[] = [];
  for (const endpoint of endpoints) {
    try {
      return await connect(endpoint);
    } catch (error) {
      if (!(error instanceof MillraceError) || endpoints.length === 1) throw error;
      errors.push(error);
    }
  }
  return fail('ALL_CONNECTION_TRIES_FAILED', errors.map(({ message }) => message).join('; '));
}
