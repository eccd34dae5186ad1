/** Kerberos over HTTP (RFC 4559). The system's GSS-API library checks the ticket, and keeps it from being replayed. */
import { access, constants } from 'node:fs/promises';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { loadDriver } from '../../storage/outside/drivers.ts';
import type { Service } from '../service.ts';

interface Acceptor {
  step(token: string): Promise<unknown>;
  readonly username: string;
  readonly targetName: string;
  readonly response: string | null;
}

/** It is optional, so its declarations may be missing too. */
const PACKAGE = 'kerberos';
const INHERITED_KEYTAB = process.env.KRB5_KTNAME;
const BASE64 = /^[A-Za-z\d+/]{4,65536}={0,2}$/;

export interface Ticket {
  /** The primary part of the client's principal. */
  readonly user: string;
  /** A byte string. */
  readonly realm: string;
  /** What proves the server to the client. */
  readonly response?: string;
}

/** The library has no other way of being told. */
function useKeytab(keytab: string | undefined): void {
  const wanted = keytab ? `FILE:${keytab}` : INHERITED_KEYTAB;
  if (wanted === process.env.KRB5_KTNAME) return;
  if (wanted === undefined) delete process.env.KRB5_KTNAME;
  else process.env.KRB5_KTNAME = wanted;
}

export async function acceptTicket({ config: { kerberos }, log }: Service, token: string): Promise<Ticket> {
  if (!kerberos) return fail('AUTHENTICATION_FAILED', 'Kerberos is not enabled on this server');
  const refuse = (reason: string): never => {
    log.write('warning', `A Kerberos ticket is refused: ${reason}`);
    return fail('AUTHENTICATION_FAILED', "The Kerberos ticket is not accepted. The server's log says why");
  };
  if (token.length % 4 !== 0 || !BASE64.test(token)) refuse('it is not in base64, or is too long');
  const library: { default: { initializeServer(service: string): Promise<Acceptor> } } = await loadDriver(
    PACKAGE,
    () => import(PACKAGE),
  );
  if (kerberos.keytab) await access(kerberos.keytab, constants.R_OK).catch((error: Error) => refuse(error.message));
  useKeytab(kerberos.keytab);
  // Without a service, any key of the keytab may open the ticket, and the acceptor tells whose it was.
  const acceptor = await library.default.initializeServer('');
  await acceptor.step(token).catch((error: Error) => refuse(error.message));
  const { username, targetName, response } = acceptor;
  // A name with an escaped character could be read in two ways.
  const [, user, realm] = /^([^\\/@]+)(?:\/[^\\@]*)?@([^\\@]+)$/.exec(username) ?? refuse(`its client is ${username}`);
  const { principal } = kerberos;
  if (principal && principal !== (principal.includes('@') ? targetName : targetName.replace(/@[^@]*$/, '')))
    refuse(`it is for ${targetName}`);
  if (kerberos.realm && kerberos.realm !== realm) refuse(`it is from the realm ${realm}`);
  return { user, realm: encodeUtf8(realm), response: response ?? undefined };
}
