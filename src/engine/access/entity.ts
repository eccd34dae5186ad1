/** Users, roles, row policies, quotas and profiles. An entity is plain data, and is part of the format on disk. */
import type { EntityKind, EntityName, Identification, Properties, RoleSet } from '../../compiler/syntax/access/ast.ts';
import { entityNameText } from '../../compiler/syntax/access/format.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import type { GrantRule } from './grants.ts';

export interface GrantedRole {
  readonly name: string;
  readonly admin: boolean;
}

export interface Entity extends EntityName, Properties {
  readonly kind: EntityKind;
  /** Any one of them will do. Each secret is a hash. */
  readonly identified?: readonly Identification[];
  readonly grants?: readonly GrantRule[];
  readonly roles?: readonly GrantedRole[];
  /** It comes from the server's configuration, and SQL cannot change it. */
  readonly configured?: true;
}

const UNKNOWN: Record<EntityKind, ErrorName> = {
  USER: 'UNKNOWN_USER',
  ROLE: 'UNKNOWN_ROLE',
  'ROW POLICY': 'UNKNOWN_ROW_POLICY',
  QUOTA: 'UNKNOWN_QUOTA',
  'SETTINGS PROFILE': 'THERE_IS_NO_PROFILE',
};

export const describeEntity = (kind: EntityKind, name: EntityName): string =>
  `${kind.toLowerCase()} ${entityNameText(name)}`;

export const isGrantee = ({ kind }: Pick<Entity, 'kind'>): boolean => kind === 'USER' || kind === 'ROLE';

export function findEntity(
  entities: readonly Entity[],
  kind: EntityKind,
  { name, on }: EntityName,
): Entity | undefined {
  return entities.find(
    (entity) => entity.kind === kind && entity.name === name && JSON.stringify(entity.on) === JSON.stringify(on),
  );
}

export function entityNamed(entities: readonly Entity[], kind: EntityKind, name: EntityName): Entity {
  return findEntity(entities, kind, name) ?? fail(UNKNOWN[kind], `There is no ${describeEntity(kind, name)}`);
}

/** Users and roles share their names. */
export function granteeNamed(entities: readonly Entity[], name: string): Entity {
  return (
    entities.find((entity) => isGrantee(entity) && entity.name === name) ??
    fail('UNKNOWN_ROLE', `There is no user or role ${entityNameText({ name })}`)
  );
}

/** Whether the set has a user, who goes by these names: its own and those of its roles. */
export function includes(set: RoleSet | undefined, names: readonly string[]): boolean {
  return set !== undefined && names.some((name) => set.names.includes(name)) !== set.all;
}

/** The entity after another, which it may mention, has been renamed or, without a new name, dropped. */
export function following(entity: Entity, other: Entity, renamed: string | undefined): Entity {
  const changed = <Item>(
    items: readonly Item[],
    is: (item: Item) => boolean,
    make: (name: string, item: Item) => Item,
  ) => items.flatMap((item) => (is(item) ? (renamed === undefined ? [] : [make(renamed, item)]) : [item]));
  if (other.kind === 'SETTINGS PROFILE' && entity.settings) {
    const settings = changed(
      entity.settings,
      (element) => 'profile' in element && element.profile === other.name,
      (profile) => ({ profile }),
    );
    return { ...entity, settings };
  }
  if (!isGrantee(other)) return entity;
  const inSet = (set: RoleSet | undefined) =>
    set && {
      ...set,
      names: changed(
        set.names,
        (name) => name === other.name,
        (name) => name,
      ),
    };
  return {
    ...entity,
    appliesTo: inSet(entity.appliesTo),
    grantees: inSet(entity.grantees),
    defaultRoles: inSet(entity.defaultRoles),
    roles:
      entity.roles &&
      changed(
        entity.roles,
        ({ name }) => name === other.name,
        (name, role) => ({ ...role, name }),
      ),
  };
}

/** The roles that are named, and those that they have been granted, however indirectly. */
export function reachedRoles(entities: readonly Entity[], names: readonly string[]): Entity[] {
  const [reached, roles] = [new Set(names), [] as Entity[]];
  for (const name of reached) {
    const role = findEntity(entities, 'ROLE', { name });
    if (role) roles.push(role);
    for (const granted of role?.roles ?? []) reached.add(granted.name);
  }
  return roles;
}
