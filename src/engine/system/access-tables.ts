/** The system tables about users and their rights. */
import { type EntityKind, type HostRule, QUOTA_RESOURCES, type RoleSet } from '../../compiler/syntax/access/ast.ts';
import { entityNameText } from '../../compiler/syntax/access/format.ts';
import { type Entity, includes, isGrantee } from '../access/entity.ts';
import type { Usage } from '../access/quotas.ts';
import { SHOWING } from '../access/showing.ts';
import type { SessionEnvironment } from '../environment.ts';
import { type Columns, listing } from './definition.ts';

const accessOf = (environment: SessionEnvironment) =>
  environment.prepare('access', () => environment.state.session.catalog.access());

const shown = (is: (entity: Entity) => boolean) => (environment: SessionEnvironment) =>
  accessOf(environment).entities.filter(
    (entity) => is(entity) && (environment.state.session.principal?.holds(SHOWING[entity.kind], entity.on) ?? true),
  );

function entities(kind: EntityKind, columns: Columns<Entity>) {
  return listing(
    shown((entity) => entity.kind === kind),
    {
      name: ['String', (entity) => (entity.on ? entityNameText(entity) : entity.name)],
      storage: ['String', ({ configured }) => (configured ? 'users_xml' : 'local_directory')],
      ...columns,
    },
  );
}

function setColumns(prefix: string, of: (entity: Entity) => RoleSet): Columns<Entity> {
  return {
    [`${prefix}_all`]: ['UInt8', (entity) => of(entity).all],
    [`${prefix}_list`]: ['Array(String)', (entity) => (of(entity).all ? [] : of(entity).names)],
    [`${prefix}_except`]: ['Array(String)', (entity) => (of(entity).all ? of(entity).names : [])],
  };
}

const APPLIES_TO = setColumns('apply_to', ({ appliesTo = { all: false, names: [] } }) => appliesTo);

const hostsOf = (...kinds: HostRule['kind'][]) =>
  [
    'Array(String)',
    ({ hosts = [{ kind: 'ANY' }] }: Entity) =>
      hosts
        .filter(({ kind }) => kinds.includes(kind))
        .map(({ kind, value }) => value ?? (kind === 'ANY' ? '::/0' : 'localhost')),
  ] as const;

const GRANTEE: Columns<{ readonly grantee: Entity }> = {
  user_name: ['Nullable(String)', ({ grantee }) => (grantee.kind === 'USER' ? grantee.name : null)],
  role_name: ['Nullable(String)', ({ grantee }) => (grantee.kind === 'ROLE' ? grantee.name : null)],
};

const isDefaultRole = ({ defaultRoles }: Entity, role: string): boolean =>
  !defaultRoles || includes(defaultRoles, [role]);

function ownRoles(which: 'current' | 'enabled') {
  const items = ({
    state: {
      session: { principal },
    },
  }: SessionEnvironment) =>
    (principal?.enabledRoles ?? []).flatMap(({ name }) =>
      principal && (which === 'enabled' || principal.currentRoles.includes(name)) ? [{ name, principal }] : [],
    );
  return listing(items, {
    role_name: ['String', ({ name }) => name],
    with_admin_option: ['UInt8', ({ name, principal }) => principal.administers(name)],
    is_default: ['UInt8', ({ name, principal }) => isDefaultRole(principal.user, name)],
  });
}

const USAGE: Columns<Usage> = {
  quota_name: ['String', ({ quota }) => quota],
  quota_key: ['String', ({ key }) => key],
  end_time: ['DateTime', ({ endsAt }) => Math.floor(endsAt / 1000)],
  duration: ['UInt32', ({ seconds }) => seconds],
  ...Object.fromEntries(
    QUOTA_RESOURCES.flatMap((resource) => {
      const [type, round] = resource === 'execution_time' ? ['Float64', Number] : ['UInt64', Math.round];
      return [
        [resource, [type, ({ used }: Usage) => round(used[resource] ?? 0)]],
        [`max_${resource}`, [`Nullable(${type})`, ({ limits }: Usage) => round(limits[resource] ?? 0) || null]],
      ];
    }),
  ),
};

function ownUsages({ state: { session, execution } }: SessionEnvironment): readonly Usage[] {
  return (
    [...(session.catalog.host?.monitor.processes.values() ?? [])]
      .find((process) => process.execution === execution)
      ?.usages() ?? []
  );
}

export const ACCESS_TABLES = {
  users: entities('USER', {
    auth_type: ['Array(String)', ({ identified = [] }) => identified.map(({ method }) => method)],
    host_ip: hostsOf('ANY', 'IP'),
    host_names: hostsOf('LOCAL', 'NAME'),
    host_names_regexp: hostsOf('REGEXP'),
    host_names_like: hostsOf('LIKE'),
    ...setColumns('default_roles', ({ defaultRoles = { all: true, names: [] } }) => defaultRoles),
    default_database: ['String', ({ defaultDatabase = '' }) => defaultDatabase],
  }),
  roles: entities('ROLE', {}),
  row_policies: entities('ROW POLICY', {
    short_name: ['String', ({ name }) => name],
    database: ['String', ({ on }) => on?.[0] ?? ''],
    table: ['String', ({ on }) => on?.[1] ?? ''],
    select_filter: ['Nullable(String)', ({ filter }) => filter || null],
    is_restrictive: ['UInt8', ({ restrictive = false }) => restrictive],
    ...APPLIES_TO,
  }),
  quotas: entities('QUOTA', {
    keys: ['Array(String)', ({ keyedBy = [] }) => keyedBy],
    durations: ['Array(UInt32)', ({ intervals = [] }) => intervals.map(({ seconds }) => seconds)],
    ...APPLIES_TO,
  }),
  settings_profiles: entities('SETTINGS PROFILE', {
    num_elements: ['UInt64', ({ settings = [] }) => settings.length],
    ...APPLIES_TO,
  }),
  grants: listing(
    (environment) =>
      shown(isGrantee)(environment).flatMap((grantee) => (grantee.grants ?? []).map((rule) => ({ grantee, ...rule }))),
    {
      ...GRANTEE,
      access_type: ['String', ({ privilege }) => privilege],
      database: ['Nullable(String)', ({ path }) => path[0] ?? null],
      table: ['Nullable(String)', ({ path }) => path[1] ?? null],
      column: ['Nullable(String)', ({ path }) => path[2] ?? null],
      is_partial_revoke: ['UInt8', ({ revokes }) => revokes],
      grant_option: ['UInt8', ({ option }) => option],
    },
  ),
  role_grants: listing(
    (environment) =>
      shown(isGrantee)(environment).flatMap((grantee) => (grantee.roles ?? []).map((role) => ({ grantee, ...role }))),
    {
      ...GRANTEE,
      granted_role_name: ['String', ({ name }) => name],
      granted_role_is_default: ['UInt8', ({ grantee, name }) => isDefaultRole(grantee, name)],
      with_admin_option: ['UInt8', ({ admin }) => admin],
    },
  ),
  current_roles: ownRoles('current'),
  enabled_roles: ownRoles('enabled'),
  quota_usage: listing(ownUsages, USAGE),
  quotas_usage: listing(
    (environment) =>
      environment.state.session.principal?.holds(SHOWING.QUOTA) ? accessOf(environment).ledger.all : [],
    USAGE,
  ),
};
