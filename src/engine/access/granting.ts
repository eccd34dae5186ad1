/** GRANT, REVOKE and SET ROLE. */
import type { Grant, RoleSet, SetRole } from '../../compiler/syntax/access/ast.ts';
import { privilegesText } from '../../compiler/syntax/access/format.ts';
import { fail } from '../../runtime/errors.ts';
import type { StatementContext } from '../statements/context.ts';
import { changeable, requireRoleAdmin, userName } from './define.ts';
import {
  type Entity,
  entityNamed,
  type GrantedRole,
  granteeNamed,
  includes,
  isGrantee,
  reachedRoles,
} from './entity.ts';
import { asGranted, type GrantRule, leavesAt, withRule } from './grants.ts';
import { isOfCollections, leavesOf, privilegeNamed } from './privileges.ts';

/** What the statement says of privileges. */
export function rulesOf({ privileges, revokes, option }: Grant, database: string): GrantRule[] {
  return privileges.flatMap(({ privilege: written, columns, on }) => {
    const privilege = privilegeNamed(written);
    const isOnCollection = on[0] === '' && privilege !== 'NONE' && leavesOf(privilege).every(isOfCollections);
    const object = isOnCollection ? (on.length > 1 ? on : []) : on.map((name) => name || database);
    if (columns && object.length < 2) fail('INVALID_GRANT', 'Columns need their table');
    return (columns?.map((column) => [...object, column]) ?? [object]).map((path) => {
      if (privilege !== 'NONE' && leavesAt(privilege, path).length === 0)
        fail(
          'INVALID_GRANT',
          `${privilegesText([asGranted(privilege, path)])} cannot be granted: such an object does not have that privilege`,
        );
      return { privilege, path, revokes, option };
    });
  });
}

function rolesAfter(
  before: readonly GrantedRole[],
  roles: RoleSet,
  { revokes, option, replaces }: Grant,
): GrantedRole[] {
  const isNamed = ({ name }: GrantedRole) => includes(roles, [name]);
  if (revokes) return before.flatMap((role) => (isNamed(role) ? (option ? [{ ...role, admin: false }] : []) : [role]));
  const kept = replaces ? [] : before;
  const granted = roles.names.map((name) => ({
    name,
    admin: option || kept.some((role) => role.name === name && role.admin),
  }));
  return [...kept.filter((role) => !isNamed(role)), ...granted];
}

function withRoles(
  context: StatementContext,
  entities: readonly Entity[],
  grantee: Entity,
  roles: RoleSet,
  statement: Grant,
): Entity {
  for (const name of roles.names) entityNamed(entities, 'ROLE', { name });
  if (!statement.revokes && reachedRoles(entities, roles.names).includes(grantee))
    fail('BAD_ARGUMENTS', `Role ${grantee.name} would be granted to itself`);
  const before = grantee.roles ?? [];
  const after = rolesAfter(before, roles, statement);
  for (const role of [...before, ...after]) {
    if (!before.includes(role) || !after.includes(role)) requireRoleAdmin(context, role.name);
  }
  const { defaultRoles: defaults } = grantee;
  const defaultRoles = defaults && {
    ...defaults,
    names: defaults.names.filter((name) => after.some((role) => role.name === name)),
  };
  return { ...grantee, roles: after, defaultRoles };
}

function withPrivileges(
  { session: { principal, database } }: StatementContext,
  grantee: Entity,
  statement: Grant,
): Entity {
  const rules = rulesOf(statement, database);
  const { grants = [] } = grantee;
  for (const { privilege, path } of [...rules, ...(statement.replaces ? grants : [])])
    principal?.require(privilege, path, true);
  return { ...grantee, grants: rules.reduce(withRule, statement.replaces ? [] : grants) };
}

export async function grant(context: StatementContext, statement: Grant): Promise<void> {
  const { catalog, principal } = context.session;
  const { all } = statement.grantees;
  const names = statement.grantees.names.map((name) => userName(context, name));
  await (await catalog.access()).change((entities) => {
    const named = names.map((name) => granteeNamed(entities, name));
    const grantees = all
      ? entities.filter((entity) => isGrantee(entity) && !entity.configured && !named.includes(entity))
      : named;
    return entities.map((entity) => {
      if (!grantees.includes(entity)) return entity;
      if (principal?.user.grantees && !includes(principal.user.grantees, [entity.name]))
        fail('ACCESS_DENIED', `${principal.name}: ${entity.name} is not one of this user's GRANTEES`);
      const { roles } = statement;
      return roles
        ? withRoles(context, entities, changeable(entity), roles, statement)
        : withPrivileges(context, changeable(entity), statement);
    });
  });
}

export async function setRole({ session }: StatementContext, { roles }: SetRole): Promise<void> {
  const principal = session.principal ?? fail('UNKNOWN_USER', 'Roles are switched on only on a server');
  if (roles?.all === false) (await session.catalog.access()).checkGranted(principal, roles.names);
  session.roles =
    roles && (principal.user.roles ?? []).map(({ name }) => name).filter((name) => includes(roles, [name]));
}
