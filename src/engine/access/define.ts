/** CREATE, ALTER and DROP of users, roles, row policies, quotas and profiles. */
import {
  type Clauses,
  CURRENT_USER,
  type DefineEntities,
  type DropEntities,
  type EntityKind,
  type EntityName,
  type HostRule,
  type RoleSet,
} from '../../compiler/syntax/access/ast.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainReader } from '../../runtime/text/read.ts';
import { dateTime64Type } from '../../runtime/types/data-type.ts';
import { changeSettings, checkRules, valuesIn } from '../settings.ts';
import type { StatementContext } from '../statements/context.ts';
import { describeEntity, type Entity, entityNamed, findEntity, following, granteeNamed, isGrantee } from './entity.ts';
import { checkHostRule } from './networks.ts';
import { hashed } from './passwords.ts';

export function userName({ session }: StatementContext, name: string): string {
  if (name !== CURRENT_USER) return name;
  return session.principal?.name ?? fail('UNKNOWN_USER', 'There is a current user only on a server');
}

export function resolvedName(context: StatementContext, { name, on }: EntityName): EntityName {
  return { name: userName(context, name), on: on && [on[0] || context.session.database, ...on.slice(1)] };
}

export function changeable(entity: Entity): Entity {
  if (!entity.configured) return entity;
  return fail(
    'ACCESS_STORAGE_READONLY',
    `The ${describeEntity(entity.kind, entity)} is in the configuration, which SQL cannot change`,
  );
}

export function requireRoleAdmin({ session: { principal } }: StatementContext, role: string): void {
  if (!principal?.administers(role)) principal?.require('ROLE ADMIN');
}

/** In UTC, and absent for `infinity`. */
function expiryOf(text: string, timeZone: string): string | undefined {
  if (text.toLowerCase() === 'infinity') return undefined;
  const seconds =
    plainReader(dateTime64Type(0), timeZone)(encodeUtf8(text)) ??
    fail('BAD_ARGUMENTS', 'VALID UNTIL takes a date and time');
  return new Date(Number(seconds) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

/** Refuses what makes no sense, and names the users that the sets stand for. */
function checked(context: StatementContext, entities: readonly Entity[], clauses: Clauses): Clauses {
  const { settings = [], hosts = [], addHosts = [] } = clauses;
  for (const rule of [...hosts, ...addHosts]) checkHostRule(rule);
  for (const element of settings)
    if ('profile' in element) entityNamed(entities, 'SETTINGS PROFILE', { name: element.profile });
  const rules = settings.filter((element) => 'name' in element);
  checkRules(rules);
  // Nobody gives another what they may not set themselves.
  changeSettings(context.environment.settings, valuesIn(rules));
  const sets = (['appliesTo', 'grantees', 'defaultRoles'] as const).flatMap((key): [string, RoleSet][] => {
    const set = clauses[key];
    return set
      ? [[key, { ...set, names: set.names.map((name) => granteeNamed(entities, userName(context, name)).name) }]]
      : [];
  });
  return { ...clauses, ...Object.fromEntries(sets) };
}

function altered(context: StatementContext, entity: Entity, clauses: Clauses): Entity {
  const { renameTo: name = entity.name, identified, addHosts, dropHosts, validUntil, intervals, ...replaced } = clauses;
  let changed: Entity = { ...entity, ...replaced, name };
  if (identified) changed = { ...changed, identified: identified.map(hashed) };
  if (validUntil !== undefined)
    changed = { ...changed, validUntil: expiryOf(validUntil, context.environment.context.timeZone) };
  if (addHosts || dropHosts) {
    const isKept = ({ kind, value }: HostRule) =>
      !dropHosts?.some((dropped) => dropped.kind === kind && dropped.value === value);
    changed = { ...changed, hosts: [...(changed.hosts ?? [{ kind: 'ANY' }]).filter(isKept), ...(addHosts ?? [])] };
  }
  if (intervals) {
    const others =
      entity.intervals?.filter(({ seconds }) => !intervals.some((interval) => interval.seconds === seconds)) ?? [];
    changed = {
      ...changed,
      intervals: [...others, ...intervals.filter(({ limits }) => limits)].sort((a, b) => a.seconds - b.seconds),
    };
  }
  const { defaultRoles, roles = [] } = changed;
  const lacking =
    clauses.defaultRoles?.all === false &&
    defaultRoles?.names.find((role) => !roles.some((granted) => granted.name === role));
  if (lacking) fail('SET_NON_GRANTED_ROLE', `Role ${lacking} has not been granted to ${name}`);
  return changed;
}

function checkFree(entities: readonly Entity[], kind: EntityKind, name: EntityName): void {
  const kinds = isGrantee({ kind }) ? (['USER', 'ROLE'] as const) : [kind];
  const taken = kinds.find((other) => findEntity(entities, other, name));
  if (taken) fail('ACCESS_ENTITY_ALREADY_EXISTS', `The ${describeEntity(taken, name)} already exists`);
}

/** A new user is granted its default roles. */
function blank(
  context: StatementContext,
  entities: readonly Entity[],
  kind: EntityKind,
  name: EntityName,
  { defaultRoles }: Clauses,
): Entity {
  if (kind !== 'USER') return { kind, ...name };
  const roles = (defaultRoles?.all === false ? defaultRoles.names : []).map((role) => {
    requireRoleAdmin(context, role);
    return { name: entityNamed(entities, 'ROLE', { name: role }).name, admin: false };
  });
  return { kind, ...name, identified: [{ method: 'no_password', secret: '' }], roles };
}

function defineOne(
  context: StatementContext,
  entities: readonly Entity[],
  statement: DefineEntities,
  name: EntityName,
): readonly Entity[] {
  const { verb, what, optional, orReplace } = statement;
  const { principal } = context.session;
  principal?.require(`${verb} ${what}`, name.on);
  if (orReplace) principal?.require(`DROP ${what}`, name.on);
  const found = findEntity(entities, what, name);
  if (optional && (verb === 'CREATE') === (found !== undefined)) return entities;
  const clauses = checked(context, entities, statement.clauses);
  if (verb === 'CREATE') {
    const others = found && orReplace ? entities.filter((entity) => entity !== changeable(found)) : entities;
    checkFree(others, what, name);
    return [...others, altered(context, blank(context, entities, what, name, clauses), clauses)];
  }
  const before = changeable(entityNamed(entities, what, name));
  const after = altered(context, before, clauses);
  if (after.name !== before.name) checkFree(entities, what, after);
  return entities.map((entity) => following(entity === before ? after : entity, before, after.name));
}

export async function defineEntities(context: StatementContext, statement: DefineEntities): Promise<void> {
  const access = await context.session.catalog.access();
  await access.change((entities) =>
    statement.names.reduce(
      (changed, name) => defineOne(context, changed, statement, resolvedName(context, name)),
      entities,
    ),
  );
}

export async function dropEntities(context: StatementContext, { what, names, optional }: DropEntities): Promise<void> {
  const dropOne = (entities: readonly Entity[], written: EntityName) => {
    const name = resolvedName(context, written);
    context.session.principal?.require(`DROP ${what}`, name.on);
    if (optional && !findEntity(entities, what, name)) return entities;
    const dropped = changeable(entityNamed(entities, what, name));
    return entities.filter((entity) => entity !== dropped).map((entity) => following(entity, dropped, undefined));
  };
  await (await context.session.catalog.access()).change((entities) => names.reduce(dropOne, entities));
}
