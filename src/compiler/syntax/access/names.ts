/** The names in statements about access. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Cursor } from '../cursor.ts';
import { CURRENT_USER, type EntityKind, type EntityName, type ObjectPath, type RoleSet } from './ast.ts';

/** A name, which may be written as a string. */
export function parseEntityName(cursor: Cursor): string {
  const { kind, at } = cursor.token;
  const name = kind === 'string' ? decodeUtf8(cursor.next().text) : cursor.name('a name');
  return name === '' ? cursor.invalid('a name cannot be empty', at) : name;
}

export function parseGrantee(cursor: Cursor): string {
  if (!cursor.acceptOneOf(['CURRENT_USER', 'CURRENTUSER'])) return parseEntityName(cursor);
  cursor.acceptAll('(', ')');
  return CURRENT_USER;
}

export function parseRoleSet(cursor: Cursor): RoleSet {
  if (cursor.accept('NONE')) return { all: false, names: [] };
  const all = cursor.acceptOneOf(['ALL', 'ANY']) !== undefined;
  return { all, names: all && !cursor.accept('EXCEPT') ? [] : cursor.list(parseGrantee) };
}

export function parseObjectPath(cursor: Cursor): ObjectPath {
  const part = () => (cursor.accept('*') ? undefined : parseEntityName(cursor));
  const first = part();
  const qualified = cursor.accept('.');
  const [database, table] = qualified ? [first, part()] : ['', first];
  if (cursor.is('*')) cursor.unsupported('A wildcard in a name');
  if (database === undefined && table !== undefined) cursor.invalid('a table needs its database, not *');
  return [database, table].filter((name) => name !== undefined);
}

/** Gives nothing, and takes nothing, if no kind of entity is named here. */
export function acceptEntityKind(cursor: Cursor): EntityKind | undefined {
  if (cursor.acceptAll('ROW', 'POLICY') || cursor.accept('POLICY')) return 'ROW POLICY';
  if (cursor.acceptAll('SETTINGS', 'PROFILE') || cursor.accept('PROFILE')) return 'SETTINGS PROFILE';
  return cursor.acceptOneOf(['USER', 'ROLE', 'QUOTA']);
}

/** In `a, b ON t, c ON u`, a table goes with every name since the last one. */
export function parseEntityNames(cursor: Cursor, what: EntityKind): EntityName[] {
  if (what !== 'ROW POLICY')
    return cursor.list(what === 'USER' ? parseGrantee : parseEntityName).map((name) => ({ name }));
  const groups = cursor.list(() => {
    const names = cursor.list(parseEntityName);
    cursor.expect('ON');
    const { at } = cursor.token;
    const on = parseObjectPath(cursor);
    if (on.length === 0) cursor.invalid('a row policy is on a table or a database', at);
    return names.map((name) => ({ name, on }));
  });
  return groups.flat();
}
