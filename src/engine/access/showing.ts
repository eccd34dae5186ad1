/** SHOW GRANTS, and SHOW CREATE of an entity. */
import {
  CURRENT_USER,
  type EntityKind,
  type Grant,
  type GrantedPrivilege,
  type ShowAccess,
} from '../../compiler/syntax/access/ast.ts';
import { accessLine, pathText } from '../../compiler/syntax/access/format.ts';
import type { Rows, StatementContext } from '../statements/context.ts';
import { resolvedName } from './define.ts';
import { type Entity, entityNamed, granteeNamed } from './entity.ts';
import { asGranted } from './grants.ts';

export const SHOWING: Record<EntityKind, string> = {
  USER: 'SHOW USERS',
  ROLE: 'SHOW ROLES',
  'ROW POLICY': 'SHOW ROW POLICIES',
  QUOTA: 'SHOW QUOTAS',
  'SETTINGS PROFILE': 'SHOW SETTINGS PROFILES',
};

function creationOf(entity: Entity): string {
  const { kind: what, name, on } = entity;
  return accessLine({
    kind: 'defineEntities',
    verb: 'CREATE',
    what,
    names: [{ name, on }],
    optional: false,
    orReplace: false,
    clauses: entity,
    at: 0,
  });
}

/** The statements that would give the same rights, in their order. Neighbouring rules on one object share a line. */
function grantsOf({ name, grants = [], roles = [] }: Entity): string[] {
  const base = { kind: 'grant', grantees: { all: false, names: [name] }, replaces: false, at: 0 } as const;
  const lines: (Grant & { privileges: GrantedPrivilege[] })[] = [];
  for (const { privilege, path, revokes, option } of grants) {
    const [granted, line] = [asGranted(privilege, path), lines.at(-1)];
    const last = line?.privileges.at(-1);
    if (
      !line ||
      !last ||
      line.revokes !== revokes ||
      line.option !== option ||
      pathText(last.on) !== pathText(granted.on)
    )
      lines.push({ ...base, revokes, option, privileges: [granted] });
    else if (last.privilege === privilege && last.columns && granted.columns)
      line.privileges.splice(-1, 1, { ...last, columns: [...last.columns, ...granted.columns] });
    else line.privileges.push(granted);
  }
  for (const option of [false, true]) {
    const names = roles.filter(({ admin }) => admin === option).map((role) => role.name);
    if (names.length > 0) lines.push({ ...base, revokes: false, option, privileges: [], roles: { all: false, names } });
  }
  return lines.map(accessLine);
}

export async function showAccess(outer: StatementContext, statement: ShowAccess): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const { shows, what, format } = statement;
  const { catalog, principal } = context.session;
  const { entities } = await catalog.access();
  const unnamed = what === 'USER' ? [{ name: CURRENT_USER }] : entities.filter(({ kind }) => kind === what);
  const shown = (statement.names.length > 0 ? statement.names : unnamed).map((written) => {
    const name = resolvedName(context, written);
    const own = principal ? [principal.user, ...principal.enabledRoles] : [];
    const entity = shows === 'GRANTS' ? granteeNamed(entities, name.name) : entityNamed(entities, what, name);
    if (!own.includes(entity)) principal?.require(SHOWING[entity.kind], name.on);
    return entity;
  });
  const lines = shows === 'GRANTS' ? shown.flatMap(grantsOf) : shown.map(creationOf);
  return context.textRows(
    [shows === 'GRANTS' ? 'GRANTS' : `CREATE ${what}`],
    lines.map((line) => [line]),
    format,
  );
}
