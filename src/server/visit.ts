/** What the protocols that keep a connection and a session for each client have in common. */
import type { Socket } from 'node:net';
import { authenticate, type Credentials } from '../engine/access/authenticate.ts';
import type { Principal } from '../engine/access/principal.ts';
import { clipped, type Process } from '../engine/serving/process.ts';
import type { Session } from '../engine/session.ts';
import { changeSettings, type SettingChanges } from '../engine/settings.ts';
import type { Origin } from './layers/origin.ts';
import type { TlsLayer } from './layers/tls.ts';
import type { Service } from './service.ts';
import { actAs, LONGEST_NAME } from './sessions.ts';

/** A connection that has come through its endpoint's layers. */
export interface Visit extends Origin {
  readonly service: Service;
  readonly socket: Socket;
  /** For a protocol that can begin TLS itself, if there is a certificate and no layer has used one. */
  readonly tls?: TlsLayer;
  /** It is told of each request, so that a server which stops can wait for it. */
  track(request: Promise<void>): Promise<void>;
}

/** What a client may send, and in how many seconds, before it is known. */
export const [GREETING_BYTES, GREETING_SECONDS] = [2 ** 16, 10];

export interface Login extends Pick<Credentials, 'user' | 'proof'> {
  readonly database?: string;
}

/** Makes the session the user's. */
export async function logIn(visit: Visit, session: Session, { user, proof, database }: Login): Promise<Principal> {
  const { access, config } = visit.service;
  const keys = { ip_address: visit.address, forwarded_ip_address: visit.forwardedFor };
  const principal = await authenticate(access, { user: user || 'default', proof, isLocal: visit.isLocal, keys });
  if (database) session.catalog.checkDatabase(database);
  session.database = database || principal.user.defaultDatabase || config.defaultDatabase;
  actAs(session, principal);
  return principal;
}

export interface ClientStatement {
  readonly user: string;
  readonly sql: string;
  /** What the client calls itself. */
  readonly program: string;
  readonly id?: string;
  readonly quotaKey?: string;
  readonly changes?: SettingChanges;
}

/** Runs the work with the grants that the user has now, within the quotas and limits, and in system.processes. */
export function runStatement(
  { service: { access, monitor }, address, forwardedFor }: Visit,
  session: Session,
  { user, sql, changes = [], ...named }: ClientStatement,
  work: (process: Process) => Promise<void>,
): Promise<void> {
  const principal = access.principal(user, session.roles);
  actAs(session, principal);
  const [id, userAgent, quotaKey] = [named.id || crypto.randomUUID(), named.program, named.quotaKey ?? ''].map((text) =>
    clipped(text, LONGEST_NAME),
  );
  const keys = { ip_address: address, forwarded_ip_address: forwardedFor, client_key: quotaKey || undefined };
  const submission = {
    id,
    sql,
    database: session.database,
    client: { user, address, userAgent, quotaKey },
    settings: changeSettings(session.settings, changes),
    usages: () => access.ledger.usagesOf(principal, keys),
  };
  return monitor.run(submission, work);
}
