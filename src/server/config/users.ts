/** The users, roles, profiles and quotas of a configuration, as entities. */
import {
  type HostRule,
  type Identification,
  type ProfileElement,
  QUOTA_RESOURCES,
  type SettingRule,
} from '../../compiler/syntax/access/ast.ts';
import { parseExpression, parseStatement } from '../../compiler/syntax/parse.ts';
import { type Entity, entityNamed } from '../../engine/access/entity.ts';
import { rulesOf } from '../../engine/access/granting.ts';
import { type GrantRule, withRule } from '../../engine/access/grants.ts';
import { checkHostRule } from '../../engine/access/networks.ts';
import { hashed } from '../../engine/access/passwords.ts';
import { checkRules } from '../../engine/settings.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Element } from './element.ts';

const PASSWORDS = new Map<string, Identification['method']>([
  ['password', 'plaintext_password'],
  ['password_sha256_hex', 'sha256_hash'],
  ['password_double_sha1_hex', 'double_sha1_hash'],
  ['no_password', 'no_password'],
  ['kerberos', 'kerberos'],
]);

const HOSTS = new Map<string, HostRule['kind']>([
  ['ip', 'IP'],
  ['host', 'NAME'],
  ['host_regexp', 'REGEXP'],
]);

const WRITABILITY = { readonly: 'CONST', const: 'CONST', changeable_in_readonly: 'CHANGEABLE_IN_READONLY' } as const;

const USER_PARTS = [
  'networks',
  'profile',
  'quota',
  'default_database',
  'databases',
  'grants',
  'allow_databases',
  'access_management',
  'named_collection_control',
  'show_named_collections',
  'show_named_collections_secrets',
];

function constraintOf(element: Element): SettingRule {
  element.allowOnly('min', 'max', ...Object.keys(WRITABILITY));
  const writability = Object.entries(WRITABILITY).find(([name]) => element.child(name))?.[1];
  return { name: element.name, min: element.string('min'), max: element.string('max'), writability };
}

function profileOf(element: Element): Entity {
  const settings = element.children.flatMap((child): ProfileElement[] => {
    if (child.name === 'profile') return [{ profile: child.text }];
    const rules =
      child.name === 'constraints' ? child.children.map(constraintOf) : [{ name: child.name, value: child.text }];
    child.reading(() => checkRules(rules));
    return rules;
  });
  return { kind: 'SETTINGS PROFILE', name: element.name, settings };
}

function quotaOf(element: Element, users: readonly Element[]): Entity {
  element.allowOnly('interval', 'keyed', 'keyed_by_ip', 'keyed_by_forwarded_ip');
  const intervals = element.all('interval').map((interval) => {
    interval.allowOnly('duration', 'randomize', ...QUOTA_RESOURCES);
    const limits = QUOTA_RESOURCES.flatMap((resource) =>
      interval.child(resource) ? [[resource, interval.integer(resource)]] : [],
    );
    const seconds = interval.integer('duration') || interval.invalid('needs a duration of at least a second');
    return { seconds, randomized: interval.flag('randomize') ?? false, limits: Object.fromEntries(limits) };
  });
  const own = element.child('keyed') ? (['client_key', 'user_name'] as const) : (['user_name'] as const);
  const forwarded = element.child('keyed_by_forwarded_ip') && (['forwarded_ip_address', 'ip_address'] as const);
  const names = users.filter((user) => user.string('quota') === element.name).map(({ name }) => name);
  return {
    kind: 'QUOTA',
    name: element.name,
    intervals,
    keyedBy: element.child('keyed_by_ip') ? ['ip_address'] : (forwarded ?? own),
    appliesTo: { all: false, names },
  };
}

/** What `<grants><query>GRANT …</query></grants>` gives. */
function rightsOf(element: Element): Pick<Entity, 'grants' | 'roles'> {
  const statements = element.within('grants').map((query) =>
    query.reading(() => {
      const statement = parseStatement(
        query.text.replace(
          /;?\s*(?=(WITH\s+(GRANT|ADMIN)\s+OPTION)?;?$)/i,
          /^REVOKE/i.test(query.text) ? ' FROM x ' : ' TO x ',
        ),
      );
      if (statement.kind !== 'grant' || (statement.revokes && statement.roles))
        return fail('BAD_ARGUMENTS', 'it must be a GRANT, or a REVOKE of privileges, without grantees');
      return { ...statement, rules: rulesOf(statement, 'default') };
    }),
  );
  return {
    grants: statements.flatMap(({ rules }) => rules).reduce(withRule, []),
    roles: statements.flatMap(({ roles, option }) => roles?.names.map((name) => ({ name, admin: option })) ?? []),
  };
}

/** A user without `<grants>` may do everything but manage access and collections, in any database or in those that are listed. */
function plainRights(user: Element): GrantRule[] {
  const manages = user.flag('access_management') ?? false;
  const rule = (privilege: string, path: string[], revokes = false): GrantRule => ({
    privilege,
    path,
    revokes,
    option: manages && !revokes,
  });
  const databases = user.child('allow_databases')?.children.map(({ text }) => text);
  const granted = databases
    ? [rule('CREATE TEMPORARY TABLE', []), ...databases.map((name) => rule('ALL', [name]))]
    : [rule('ALL', [])];
  const controls = user.flag('named_collection_control') ?? manages;
  return [
    ...granted,
    ...(manages ? [] : [rule('ACCESS MANAGEMENT', [], true)]),
    ...(controls && !databases ? [] : [rule('NAMED COLLECTION ADMIN', [], !controls)]),
    ...(user.flag('show_named_collections') && !controls ? [rule('SHOW NAMED COLLECTIONS', [])] : []),
    ...((user.flag('show_named_collections_secrets') ?? manages) || !controls
      ? []
      : [rule('SHOW NAMED COLLECTIONS SECRETS', [], true)]),
  ];
}

function identificationOf(user: Element): Identification {
  const [given, second] = user.children.filter(({ name }) => PASSWORDS.has(name));
  if (second || (!given && user.name !== 'default'))
    user.invalid(`needs exactly one of ${[...PASSWORDS.keys()].join(', ')}`);
  if (!given) return { method: 'no_password', secret: '' };
  given.allowOnly(...(given.name === 'kerberos' ? ['realm'] : []));
  return given.reading(() =>
    hashed({
      method: PASSWORDS.get(given.name) ?? 'no_password',
      secret: encodeUtf8(given.string('realm') ?? given.text),
    }),
  );
}

function hostsOf(networks: Element): HostRule[] {
  networks.allowOnly(...HOSTS.keys());
  return networks.children.map((child) => {
    const rule = { kind: HOSTS.get(child.name) ?? 'IP', value: child.text };
    child.reading(() => checkHostRule(rule));
    return rule;
  });
}

function userOf(user: Element): Entity {
  user.allowOnly(...PASSWORDS.keys(), ...USER_PARTS);
  if (user.child('grants') && (user.child('access_management') || user.child('allow_databases')))
    user.invalid('has grants, so it cannot have access_management or allow_databases too');
  const networks = user.child('networks');
  return {
    kind: 'USER',
    name: user.name,
    identified: [identificationOf(user)],
    hosts: networks && hostsOf(networks),
    defaultDatabase: user.string('default_database'),
    settings: user.all('profile').map(({ text }) => ({ profile: text })),
    ...(user.child('grants') ? rightsOf(user) : { grants: plainRights(user) }),
  };
}

function policiesOf(user: Element): Entity[] {
  return user.within('databases').flatMap((database) =>
    database.children.map((table): Entity => {
      const filter = table.required('filter');
      filter.reading(() => parseExpression(filter.text));
      const on = [database, table].map(({ name, attributes }) => attributes.get('name') ?? name);
      return {
        kind: 'ROW POLICY',
        name: user.name,
        on,
        filter: `${filter.text}\n`,
        appliesTo: { all: false, names: [user.name] },
      };
    }),
  );
}

export function entitiesOf(root: Element): Entity[] {
  const users = root.within('users');
  const entities = [
    ...users.map(userOf),
    ...users.flatMap(policiesOf),
    ...root.within('roles').map((role): Entity => ({ kind: 'ROLE', name: role.name, ...rightsOf(role) })),
    ...root.within('profiles').map(profileOf),
    ...root.within('quotas').map((quota) => quotaOf(quota, users)),
  ];
  // A misspelt name must not leave a user without the limits that were meant.
  const check = (kind: Entity['kind'], name: string) =>
    (name === 'default' && kind !== 'ROLE') || entityNamed(entities, kind, { name });
  for (const { settings = [], roles = [] } of entities) {
    for (const element of settings) if ('profile' in element) check('SETTINGS PROFILE', element.profile);
    for (const { name } of roles) check('ROLE', name);
  }
  for (const user of users) check('QUOTA', user.string('quota') ?? 'default');
  return entities;
}
