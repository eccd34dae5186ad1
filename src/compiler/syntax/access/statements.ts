/** The statements about access. Each is called after its verb, and those that accept take nothing unless it is theirs. */
import { refuseCluster } from '../create.ts';
import type { Cursor } from '../cursor.ts';
import { parseOutputClauses } from '../output-clauses.ts';
import { parseColumnNames } from '../tables.ts';
import type { AccessStatement, DefineEntities, DropEntities, Grant, GrantedPrivilege, ShowAccess } from './ast.ts';
import { parseClauses } from './clauses.ts';
import { acceptEntityKind, parseEntityNames, parseGrantee, parseObjectPath, parseRoleSet } from './names.ts';

export function acceptDefinition(
  cursor: Cursor,
  at: number,
  verb: 'CREATE' | 'ALTER',
  replaces = false,
): DefineEntities | undefined {
  const what = acceptEntityKind(cursor);
  if (!what) return undefined;
  const optional = verb === 'CREATE' ? cursor.acceptAll('IF', 'NOT', 'EXISTS') : cursor.acceptAll('IF', 'EXISTS');
  const orReplace = replaces || (verb === 'CREATE' && cursor.acceptAll('OR', 'REPLACE'));
  const names = parseEntityNames(cursor, what);
  refuseCluster(cursor);
  return {
    kind: 'defineEntities',
    verb,
    what,
    names,
    optional,
    orReplace,
    clauses: parseClauses(cursor, what, verb),
    at,
  };
}

export function acceptDrop(cursor: Cursor, at: number): DropEntities | undefined {
  const what = acceptEntityKind(cursor);
  if (!what) return undefined;
  const optional = cursor.acceptAll('IF', 'EXISTS');
  const names = parseEntityNames(cursor, what);
  refuseCluster(cursor);
  return { kind: 'dropEntities', what, names, optional, at };
}

export function acceptSetRole(cursor: Cursor, at: number): AccessStatement | undefined {
  if (cursor.acceptAll('DEFAULT', 'ROLE')) {
    const clauses = { defaultRoles: parseRoleSet(cursor) };
    cursor.expect('TO');
    const names = parseEntityNames(cursor, 'USER');
    return {
      kind: 'defineEntities',
      verb: 'ALTER',
      what: 'USER',
      names,
      optional: false,
      orReplace: false,
      clauses,
      at,
    };
  }
  if (cursor.peek().key === '=' || !cursor.accept('ROLE')) return undefined;
  return { kind: 'setRole', roles: cursor.accept('DEFAULT') ? undefined : parseRoleSet(cursor), at };
}

export function acceptShow(cursor: Cursor, at: number): ShowAccess | undefined {
  if (cursor.accept('GRANTS')) {
    const names = cursor.accept('FOR') ? cursor.list(parseGrantee).map((name) => ({ name })) : [];
    return { kind: 'showAccess', shows: 'GRANTS', what: 'USER', names, ...parseOutputClauses(cursor), at };
  }
  // `SHOW CREATE user.name` is about a table.
  if (cursor.peek(2).key === '.' || !cursor.accept('CREATE')) return undefined;
  const what = acceptEntityKind(cursor);
  if (!what) {
    cursor.skip(-1);
    return undefined;
  }
  const names = cursor.atEnd() || cursor.is('FORMAT') ? [] : parseEntityNames(cursor, what);
  return { kind: 'showAccess', shows: 'CREATE', what, names, ...parseOutputClauses(cursor), at };
}

/** Whether ON comes before the grantees do. */
function hasPrivileges(cursor: Cursor, end: string): boolean {
  for (let ahead = 0, depth = 0; ; ahead++) {
    const { key, kind } = cursor.peek(ahead);
    depth += Number(key === '(') - Number(key === ')');
    if (kind === 'end' || kind === 'error') return false;
    if (depth === 0 && (key === 'ON' || key === end)) return key === 'ON';
  }
}

function parsePrivileges(cursor: Cursor): GrantedPrivilege[] {
  const listed = cursor.list(() => {
    const words: string[] = [];
    while (cursor.token.kind === 'word' && !cursor.is('ON')) words.push(cursor.next().key);
    if (words.length === 0) cursor.unexpected('a privilege');
    return { privilege: words.join(' '), columns: parseColumnNames(cursor) };
  });
  cursor.expect('ON');
  const on = parseObjectPath(cursor);
  return listed.map((privilege) => ({ ...privilege, on }));
}

export function parseGrant(cursor: Cursor, at: number, revokes: boolean): Grant {
  refuseCluster(cursor);
  const end = revokes ? 'FROM' : 'TO';
  let option = revokes && ['GRANT', 'ADMIN'].some((word) => cursor.acceptAll(word, 'OPTION', 'FOR'));
  const privileges = hasPrivileges(cursor, end) ? cursor.list(parsePrivileges).flat() : [];
  const roles = privileges.length > 0 ? undefined : parseRoleSet(cursor);
  cursor.expect(end);
  const grantees = parseRoleSet(cursor);
  if (!revokes && (grantees.all || roles?.all)) cursor.invalid('GRANT names each of its roles and grantees', at);
  option ||= !revokes && cursor.acceptAll('WITH', roles ? 'ADMIN' : 'GRANT', 'OPTION');
  const replaces = !revokes && cursor.acceptAll('WITH', 'REPLACE', 'OPTION');
  return { kind: 'grant', revokes, privileges, roles, grantees, option, replaces, at };
}
