import { resolve } from 'node:path';
import type { Element } from './element.ts';

export interface KerberosOptions {
  /** The only service for which tickets are taken. */
  readonly principal?: string;
  /** The only realm from which clients are taken. */
  readonly realm?: string;
  readonly keytab?: string;
}

export interface KerberosConfig {
  readonly kerberos?: KerberosOptions;
  /** Why it is off although it has a section. As in ClickHouse, the server starts all the same. */
  readonly kerberosConflict?: string;
}

export function kerberosOf(root: Element, folder: string): KerberosConfig {
  const [section, second] = root.all('kerberos');
  if (!section) return {};
  if (second) return { kerberosConflict: 'there is more than one kerberos section' };
  const names = ['principal', 'realm', 'keytab'];
  section.allowOnly(...names);
  const repeated = names.find((name) => section.all(name).length > 1);
  if (repeated) return { kerberosConflict: `its section has more than one ${repeated}` };
  const [principal, realm, keytab] = names.map((name) => section.string(name) || undefined);
  if (principal && realm) return { kerberosConflict: 'its section has both a principal and a realm' };
  return { kerberos: { principal, realm, keytab: keytab && resolve(folder, keytab) } };
}
