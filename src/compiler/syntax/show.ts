/** SHOW and EXISTS. Each is called after its verb. */
import type { Exists, Expression, Show, ShowCreate } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseClause, parseExpression } from './expressions.ts';
import { call } from './nodes.ts';
import { parseOutputClauses } from './output-clauses.ts';
import { parseTableName } from './tables.ts';

export function parseAboutOne(cursor: Cursor, at: number, kind: 'exists' | 'showCreate'): Exists | ShowCreate {
  const temporary = cursor.accept('TEMPORARY') || undefined;
  const what =
    (cursor.peek().kind !== 'end' && cursor.acceptOneOf(['TABLE', 'VIEW', 'DICTIONARY', 'DATABASE'])) || 'TABLE';
  return { kind, temporary, what, name: parseTableName(cursor), ...parseOutputClauses(cursor), at };
}

function parsePattern(cursor: Cursor, column: string): Expression | undefined {
  const { at } = cursor.token;
  const negated = cursor.accept('NOT');
  const operator = negated ? cursor.expectOneOf(['LIKE', 'ILIKE']) : cursor.acceptOneOf(['LIKE', 'ILIKE']);
  if (!operator) return undefined;
  const name = negated ? { LIKE: 'notLike', ILIKE: 'notILike' }[operator] : operator.toLowerCase();
  return call(name, [{ kind: 'identifier', parts: [column], at }, parseExpression(cursor)], at);
}

/** A phrase comes before any that begins it. */
const LISTS = [
  'TEMPORARY TABLES',
  'CHANGED SETTINGS',
  'CURRENT ROLES',
  'ENABLED ROLES',
  'ROW POLICIES',
  'SETTINGS PROFILES',
  'NAMED COLLECTIONS',
  'DATABASES',
  'DICTIONARIES',
  'TABLES',
  'COLUMNS',
  'ENGINES',
  'SETTINGS',
  'FUNCTIONS',
  'PROCESSLIST',
  'USERS',
  'ROLES',
  'QUOTAS',
  'QUOTA',
] as const;

function parseListed(cursor: Cursor, at: number): Show['what'] {
  if (cursor.acceptOneOf(['INDEX', 'INDEXES', 'INDICES', 'KEYS'])) return 'INDEXES';
  if (cursor.accept('FIELDS')) return 'COLUMNS';
  if (cursor.accept('POLICIES')) return 'ROW POLICIES';
  if (cursor.accept('PROFILES')) return 'SETTINGS PROFILES';
  return (
    LISTS.find((words) => cursor.acceptAll(...words.split(' '))) ?? cursor.unsupported(`SHOW ${cursor.token.key}`, at)
  );
}

export function parseShow(cursor: Cursor, at: number): Show | Exists | ShowCreate {
  const { key } = cursor.peek(Number(cursor.is('TEMPORARY')));
  if (cursor.accept('CREATE') || /^(TABLE|VIEW|DICTIONARY|DATABASE)$/.test(key))
    return parseAboutOne(cursor, at, 'showCreate');
  cursor.accept('EXTENDED');
  const full = cursor.accept('FULL') || undefined;
  const what = parseListed(cursor, at);
  const parseFrom = () => cursor.acceptOneOf(['FROM', 'IN']) && parseTableName(cursor);
  let from = parseFrom();
  if (what === 'COLUMNS' || what === 'INDEXES') {
    if (!from) return cursor.unexpected('FROM');
    from = { ...from, database: parseFrom()?.table ?? from.database };
  }
  const where = parsePattern(cursor, what === 'COLUMNS' ? 'field' : 'name') ?? parseClause(cursor, 'WHERE');
  return {
    kind: 'show',
    what,
    full,
    from,
    where,
    limit: parseClause(cursor, 'LIMIT'),
    ...parseOutputClauses(cursor),
    at,
  };
}
