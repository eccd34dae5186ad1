import type { Identification } from '../../compiler/syntax/access/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { AccessControl } from './control.ts';
import { findEntity } from './entity.ts';
import { isAllowedHost } from './networks.ts';
import { isOpen, matches } from './passwords.ts';
import type { Principal } from './principal.ts';
import { checkQuotas, type QuotaKeys, spend } from './quotas.ts';

export interface Credentials {
  readonly user: string;
  /** A password as a byte string, or a test of whether the client has shown that it knows what is kept. */
  readonly proof: string | ((kept: Identification) => boolean);
  /** Whether the request began on this machine, and was not passed on by a proxy or a web page. */
  readonly isLocal: boolean;
  readonly keys: QuotaKeys;
}

/** Every refusal reads the same, so that it tells nothing of which users there are. */
export async function authenticate(
  access: AccessControl,
  { user: name, proof, isLocal, keys }: Credentials,
): Promise<Principal> {
  const refuse = () =>
    fail(
      name === 'default' && proof === '' ? 'REQUIRED_PASSWORD' : 'AUTHENTICATION_FAILED',
      "Authentication failed: the password is wrong, or there is no such user, or the user may not connect from here. A user without a password is accepted only on the server's own machine",
    );
  if (!findEntity(access.entities, 'USER', { name })) refuse();
  const principal = access.principal(name);
  const { identified = [], hosts, validUntil } = principal.user;
  if (!(await isAllowedHost(hosts, keys.ip_address))) refuse();

  // The attempt counts as failed until it is known to be good, so that a guess past the limit learns nothing.
  const usages = access.ledger.usagesOf(principal, keys);
  spend(usages, { failed_sequential_authentications: 1 });
  checkQuotas(usages, (resource) => resource === 'failed_sequential_authentications');
  const hasExpired = validUntil !== undefined && Date.parse(`${validUntil}Z`) <= Date.now();
  const proves = typeof proof === 'string' ? (kept: Identification) => matches(kept, proof) : proof;
  if (hasExpired || !identified.some((kept) => proves(kept) && (isLocal || !isOpen(kept)))) refuse();
  for (const { used } of usages) used.failed_sequential_authentications = 0;
  return principal;
}
