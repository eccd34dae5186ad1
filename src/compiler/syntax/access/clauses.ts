/** The clauses of CREATE and ALTER for users, roles, row policies, quotas and profiles. They come in any order. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Cursor } from '../cursor.ts';
import { parseExpression } from '../expressions.ts';
import { formatExpression } from '../format-expression.ts';
import {
  type Clauses,
  type EntityKind,
  type HostRule,
  type Identification,
  PASSWORD_METHODS,
  type ProfileElement,
  QUOTA_KEYS,
  QUOTA_RESOURCES,
  type QuotaInterval,
  type QuotaResource,
  type SettingRule,
} from './ast.ts';
import { parseEntityName, parseRoleSet } from './names.ts';

export const UNIT_SECONDS = {
  SECOND: 1,
  MINUTE: 60,
  HOUR: 3600,
  DAY: 86_400,
  WEEK: 604_800,
  MONTH: 2_629_746,
  QUARTER: 7_889_238,
  YEAR: 31_556_952,
};

const text = (cursor: Cursor, what: string): string => decodeUtf8(cursor.string(what));

/** One of some words, which are written in any case and given in lower case. */
function acceptWord<Word extends string>(cursor: Cursor, words: readonly Word[]): Word | undefined {
  return words.find((word) => cursor.accept(word.toUpperCase()));
}

function parseIdentification(cursor: Cursor): Identification {
  const { at } = cursor.token;
  const method = cursor.is('BY') ? 'sha256_password' : acceptWord(cursor, PASSWORD_METHODS);
  if (!method) return cursor.fail('NOT_IMPLEMENTED', `A user is identified with ${PASSWORD_METHODS.join(', ')}`, at);
  if (method === 'no_password') return { method, secret: '' };
  if (method === 'kerberos') return { method, secret: cursor.accept('REALM') ? cursor.string('a realm') : '' };
  cursor.expect('BY');
  const secret = cursor.string('a password');
  return {
    method,
    secret,
    salt: method === 'sha256_hash' && cursor.accept('SALT') ? cursor.string('a salt') : undefined,
  };
}

function parseHosts(cursor: Cursor): HostRule[] {
  let kind: HostRule['kind'] | 'NONE' | undefined;
  const rules = cursor.list((): HostRule[] => {
    if (!kind || cursor.token.kind !== 'string')
      kind = cursor.expectOneOf(['ANY', 'NONE', 'LOCAL', 'IP', 'NAME', 'REGEXP', 'LIKE']);
    if (kind === 'NONE') return [];
    return [kind === 'ANY' || kind === 'LOCAL' ? { kind } : { kind, value: text(cursor, 'a host') }];
  });
  return rules.flat();
}

function parseValue(cursor: Cursor): string {
  cursor.accept('=');
  const { kind, key } = cursor.token;
  if (kind === 'string') return text(cursor, 'a value');
  return kind === 'number' || key === 'TRUE' || key === 'FALSE'
    ? cursor.next().text
    : cursor.unexpected('a number or a string');
}

function parseProfileElement(cursor: Cursor): ProfileElement {
  if (cursor.acceptOneOf(['PROFILE', 'INHERIT'])) {
    cursor.acceptOneOf(['PROFILE', '=']);
    return { profile: parseEntityName(cursor) };
  }
  let rule: SettingRule = {
    name: cursor.name("a setting's name"),
    value: cursor.is('=') ? parseValue(cursor) : undefined,
  };
  for (;;) {
    const word = cursor.acceptOneOf(['MIN', 'MAX', 'READONLY', 'CONST', 'WRITABLE', 'CHANGEABLE_IN_READONLY']);
    if (!word) return rule;
    if (word === 'MIN' || word === 'MAX') rule = { ...rule, [word.toLowerCase()]: parseValue(cursor) };
    else rule = { ...rule, writability: word === 'READONLY' ? 'CONST' : word };
  }
}

function parseAmount(cursor: Cursor): number {
  const { at } = cursor.token;
  const amount = Number(parseValue(cursor));
  return amount >= 0 && amount < Infinity ? amount : cursor.invalid('expected a number', at);
}

function parseLimits(cursor: Cursor): QuotaInterval['limits'] {
  if (cursor.acceptAll('NO', 'LIMITS')) return undefined;
  const limits: Partial<Record<QuotaResource, number>> = {};
  if (cursor.acceptAll('TRACKING', 'ONLY')) return limits;
  do {
    cursor.accept('MAX');
    const resource =
      QUOTA_RESOURCES.find(
        (name) => cursor.accept(name.toUpperCase()) || cursor.acceptAll(...name.toUpperCase().split('_')),
      ) ?? cursor.unexpected(`one of ${QUOTA_RESOURCES.join(', ')}`);
    cursor.accept('MAX');
    limits[resource] = parseAmount(cursor);
  } while (cursor.peek().key !== 'FOR' && cursor.accept(','));
  return limits;
}

/** Called after FOR. */
function parseInterval(cursor: Cursor): QuotaInterval {
  const randomized = cursor.accept('RANDOMIZED');
  cursor.accept('INTERVAL');
  const { at } = cursor.token;
  const count = parseAmount(cursor);
  const [, unit] =
    Object.entries(UNIT_SECONDS).find(([name]) => cursor.acceptOneOf([name, `${name}S`])) ??
    cursor.unexpected('a unit of time');
  if (count * unit < 1) cursor.invalid('an interval is at least a second long', at);
  const interval = { seconds: Math.floor(count * unit), randomized, limits: parseLimits(cursor) };
  cursor.accept(',');
  return interval;
}

function parseKeys(cursor: Cursor): Clauses['keyedBy'] {
  return cursor.list(() => acceptWord(cursor, QUOTA_KEYS) ?? cursor.unexpected(`one of ${QUOTA_KEYS.join(', ')}`));
}

/** The words that begin a clause, and how the rest of it is read. */
type Clause = readonly [opening: string, parse: (cursor: Cursor, before: Clauses) => Clauses];

const SETTINGS: Clause = [
  'SETTINGS',
  (cursor) => ({ settings: cursor.accept('NONE') ? [] : cursor.list(parseProfileElement) }),
];
const TO: Clause = ['TO', (cursor) => ({ appliesTo: parseRoleSet(cursor) })];
const filter: Clause[1] = (cursor) => ({
  filter: cursor.accept('NONE') ? '' : formatExpression(parseExpression(cursor)),
});

const CLAUSES: Record<EntityKind, readonly Clause[]> = {
  USER: [
    ['NOT IDENTIFIED', () => ({ identified: [{ method: 'no_password', secret: '' }] })],
    ['IDENTIFIED WITH', (cursor) => ({ identified: cursor.list(parseIdentification) })],
    ['IDENTIFIED', (cursor) => ({ identified: cursor.list(parseIdentification) })],
    ['HOST', (cursor) => ({ hosts: parseHosts(cursor) })],
    ['ADD HOST', (cursor) => ({ addHosts: parseHosts(cursor) })],
    ['DROP HOST', (cursor) => ({ dropHosts: parseHosts(cursor) })],
    ['VALID UNTIL', (cursor) => ({ validUntil: text(cursor, 'a time') })],
    ['DEFAULT ROLE', (cursor) => ({ defaultRoles: parseRoleSet(cursor) })],
    ['DEFAULT DATABASE', (cursor) => ({ defaultDatabase: cursor.accept('NONE') ? '' : parseEntityName(cursor) })],
    ['GRANTEES', (cursor) => ({ grantees: parseRoleSet(cursor) })],
    SETTINGS,
  ],
  ROLE: [SETTINGS],
  'ROW POLICY': [
    ['FOR SELECT', () => ({})],
    ['USING', filter],
    ['AS', (cursor) => ({ restrictive: cursor.expectOneOf(['PERMISSIVE', 'RESTRICTIVE']) === 'RESTRICTIVE' })],
    TO,
  ],
  QUOTA: [
    ['NOT KEYED', () => ({ keyedBy: [] })],
    ['KEYED BY', (cursor) => ({ keyedBy: parseKeys(cursor) })],
    ['KEY BY', (cursor) => ({ keyedBy: parseKeys(cursor) })],
    ['FOR', (cursor, { intervals = [] }) => ({ intervals: [...intervals, parseInterval(cursor)] })],
    TO,
  ],
  'SETTINGS PROFILE': [SETTINGS, TO],
};

const RENAME: Clause = ['RENAME TO', (cursor) => ({ renameTo: parseEntityName(cursor) })];

export function parseClauses(cursor: Cursor, what: EntityKind, verb: 'CREATE' | 'ALTER'): Clauses {
  const known = verb === 'ALTER' ? [RENAME, ...CLAUSES[what]] : CLAUSES[what];
  let clauses: Clauses = {};
  for (;;) {
    const clause = known.find(([opening]) => cursor.acceptAll(...opening.split(' ')));
    if (!clause) return clauses;
    clauses = { ...clauses, ...clause[1](cursor, clauses) };
  }
}
