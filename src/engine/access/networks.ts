/** The hosts from which a user may connect. */
import { lookup, lookupService } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import type { HostRule } from '../../compiler/syntax/access/ast.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';

const familyOf = (address: string) => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

/** An IPv4 address that came over an IPv6 socket, as itself. */
export const plainAddress = (address: string): string => address.replace(/^::ffff:(?=\d+\.)/i, '');

export const isLoopback = (address: string): boolean =>
  address === '::1' || (isIP(address) === 4 && address.startsWith('127.'));

/** The length of the prefix that a dotted mask keeps, or NaN if it keeps no prefix. */
function maskLength(mask: string): number {
  const bits = mask
    .split('.')
    .map((byte) => Number(byte).toString(2).padStart(8, '0'))
    .join('');
  return /^(1*)0*$/.exec(bits)?.[1].length ?? Number.NaN;
}

/** An address, alone or with a prefix's length or a mask after a slash. */
function networkOf(text: string): BlockList {
  const [, address = '', after] = /^([^/]+)(?:\/([\d.]+))?$/.exec(text) ?? [];
  const width = isIP(address) === 4 ? 32 : 128;
  const length = after === undefined ? width : isIP(after) ? maskLength(after) : Number(after);
  if (!isIP(address) || !Number.isInteger(length) || length > width)
    fail('BAD_ARGUMENTS', `'${text}' is not an address or a network`);
  const network = new BlockList();
  network.addSubnet(address, length, familyOf(address));
  return network;
}

function patternOf({ kind, value = '' }: HostRule): (text: string) => boolean {
  const source =
    kind === 'LIKE'
      ? value.replace(/\W|_/g, (sign) => (sign === '%' ? '.*' : sign === '_' ? '.' : `\\${sign}`))
      : value;
  const regex = compileRegex(encodeUtf8(`^(?:${source})$`));
  return (text) => regex.test(encodeUtf8(text));
}

export function checkHostRule(rule: HostRule): void {
  if (rule.kind === 'IP') networkOf(rule.value ?? '');
  if (rule.kind === 'REGEXP' || rule.kind === 'LIKE') patternOf(rule);
}

async function resolvesTo(name: string, address: string): Promise<boolean> {
  const found = await lookup(name, { all: true }).catch(() => []);
  return found.some((result) => result.address === address);
}

async function allows(rule: HostRule, address: string): Promise<boolean> {
  const { kind, value = '' } = rule;
  if (kind === 'ANY') return true;
  if (kind === 'LOCAL' || (kind === 'NAME' && value === 'localhost')) return isLoopback(address);
  if (kind === 'IP') return networkOf(value).check(address, familyOf(address));
  if (kind === 'NAME') return resolvesTo(value, address);
  if (kind === 'LIKE' && /^[\d.%_]*$|:/.test(value)) return patternOf(rule)(address);
  // Whoever owns an address chooses its name, so the name has to lead back to it.
  const name = (await lookupService(address, 0).catch(() => undefined))?.hostname;
  return name !== undefined && patternOf(rule)(name) && resolvesTo(name, address);
}

export async function isAllowedHost(rules: readonly HostRule[] | undefined, address: string): Promise<boolean> {
  if (!rules) return true;
  for (const rule of rules) if (await allows(rule, address)) return true;
  return false;
}
