/** Passwords are kept only as hashes, of the kinds that ClickHouse's configuration and protocols use. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Identification } from '../../compiler/syntax/access/ast.ts';
import { fail } from '../../runtime/errors.ts';

const digest = (algorithm: string, bytes: Uint8Array): Buffer => createHash(algorithm).update(bytes).digest();

function hashOf(password: string, { method, salt = '' }: Omit<Identification, 'secret'>): Buffer {
  const bytes = Buffer.from(password + salt, 'latin1');
  return method === 'sha256_password' ? digest('sha256', bytes) : digest('sha1', digest('sha1', bytes));
}

function givenHash(method: Identification['method'], { secret, salt }: Identification, digits: number): Identification {
  if (secret.length !== digits || /[^\da-f]/i.test(secret))
    fail('BAD_ARGUMENTS', `The hash for ${method} is ${digits} hexadecimal digits`);
  return { method, secret: secret.toLowerCase(), salt };
}

/** What to keep of what was written. */
export function hashed(written: Identification): Identification {
  const { method, secret } = written;
  if (method === 'no_password' || method === 'kerberos') return written;
  if (method === 'sha256_hash') return givenHash('sha256_password', written, 64);
  if (method === 'double_sha1_hash') return givenHash('double_sha1_password', written, 40);
  const salt = method === 'sha256_password' ? randomBytes(32).toString('hex') : undefined;
  return { method, salt, secret: hashOf(secret, { method, salt }).toString('hex') };
}

/** The password is a byte string. */
export function matches(kept: Identification, password: string): boolean {
  if (kept.method === 'kerberos') return false;
  return kept.method === 'no_password' || timingSafeEqual(hashOf(password, kept), Buffer.from(kept.secret, 'hex'));
}

/** Whether it proves nothing: there is no password, or the empty one. */
export const isOpen = (kept: Identification): boolean => matches(kept, '');

/** MySQL's `mysql_native_password`: the proof is SHA1(password) XOR SHA1(challenge, SHA1(SHA1(password))). */
export function isProvedBy(kept: Identification, challenge: Uint8Array, proof: Uint8Array): boolean {
  if (kept.method === 'no_password') return true;
  if (kept.method === 'sha256_password' || proof.length !== 20) return false;
  const twice = Buffer.from(kept.secret, 'hex');
  const once = digest('sha1', Buffer.concat([challenge, twice])).map((byte, i) => byte ^ proof[i]);
  return timingSafeEqual(digest('sha1', once), twice);
}
