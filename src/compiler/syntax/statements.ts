import { acceptDefinition, acceptDrop, acceptSetRole, acceptShow, parseGrant } from './access/statements.ts';
import { parseAlter, parseCreateIndex, parseDelete, parseDropIndex, parseUpdate } from './alter.ts';
import type { Describe, Drop, Explain, Statement, Truncate } from './ast.ts';
import { acceptCollection } from './collections.ts';
import { parseCreate, parseObjectKind, refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { leadsToInsert, parseInsert, parseInsertAfterWith } from './insert.ts';
import { wordSet } from './keywords.ts';
import { parseAttachment, parseCheck, parseKill, parseOptimize, parseRename, parseSystem } from './maintenance.ts';
import { derivedTable } from './nodes.ts';
import { parseOutputClauses } from './output-clauses.ts';
import { parseQuery, startsQuery } from './queries.ts';
import { parseSetting } from './settings.ts';
import { parseAboutOne, parseShow } from './show.ts';
import { parseName, parseTableName, parseTableSource } from './tables.ts';

const VERBS = [
  'EXPLAIN',
  'DESCRIBE',
  'DESC',
  'CREATE',
  'INSERT',
  'DROP',
  'TRUNCATE',
  'SET',
  'USE',
  'ALTER',
  'DELETE',
  'UPDATE',
  'OPTIMIZE',
  'CHECK',
  'RENAME',
  'EXCHANGE',
  'ATTACH',
  'DETACH',
  'REPLACE',
  'SHOW',
  'EXISTS',
  'SYSTEM',
  'KILL',
  'GRANT',
  'REVOKE',
] as const;
const OTHER_VERBS = wordSet('UNDROP BACKUP RESTORE WATCH BEGIN START COMMIT ROLLBACK MOVE EXECUTE');

function parseExplain(cursor: Cursor, at: number): Explain {
  if (cursor.is('QUERY') || cursor.is('ESTIMATE')) {
    cursor.unsupported(cursor.is('QUERY') ? 'EXPLAIN QUERY TREE' : 'EXPLAIN ESTIMATE');
  }
  const what = cursor.acceptOneOf(['AST', 'SYNTAX', 'PLAN', 'PIPELINE', 'CODE', 'ANALYZE', 'COMPARE']) ?? 'PLAN';
  const options = cursor.peek().key === '=' ? cursor.list(parseSetting) : [];
  cursor.descend();
  const statement = parseAnyStatement(cursor);
  cursor.depth--;
  if (!('format' in statement)) return { kind: 'explain', what, options, statement, settings: [], at };
  // The trailing clauses are about the explanation, not about the rows that are never produced.
  const { outfile, format, settings } = statement;
  const explained = { ...statement, outfile: undefined, format: undefined, settings: [] };
  return { kind: 'explain', what, options, statement: explained, outfile, format, settings, at };
}

function parseDescribe(cursor: Cursor, at: number): Describe {
  if (cursor.peek().kind !== 'end') cursor.accept('TABLE');
  const table = startsQuery(cursor) ? derivedTable(parseQuery(cursor), at) : parseTableSource(cursor);
  const alias = cursor.alias(false);
  return { kind: 'describe', table: alias ? { ...table, alias } : table, ...parseOutputClauses(cursor), at };
}

/** Every statement here finishes before it returns, which is all that SYNC asks. */
function parseDropEnding(cursor: Cursor): void {
  refuseCluster(cursor);
  if (!cursor.accept('SYNC')) cursor.acceptAll('NO', 'DELAY');
}

function parseDrop(cursor: Cursor, at: number): Drop {
  const temporary = cursor.accept('TEMPORARY');
  const what = parseObjectKind(cursor, 'DROP');
  const ifExists = cursor.acceptAll('IF', 'EXISTS');
  const ifEmpty = (what === 'TABLE' && cursor.acceptAll('IF', 'EMPTY')) || undefined;
  const isQualified = what !== 'DATABASE' && what !== 'FUNCTION';
  const names = isQualified
    ? cursor.list(parseTableName)
    : [{ at: cursor.token.at, table: parseName(cursor, 'a name') }];
  parseDropEnding(cursor);
  return { kind: 'drop', what, names, ifExists, ifEmpty, temporary, at };
}

function parseTruncate(cursor: Cursor, at: number): Truncate {
  const ofTables = cursor.acceptAll('ALL', 'TABLES', 'FROM') || cursor.acceptAll('TABLES', 'FROM');
  const every = ofTables
    ? 'ALL TABLES FROM'
    : cursor.peek().kind === 'end'
      ? undefined
      : cursor.acceptOneOf(['DATABASE']);
  cursor.accept('TEMPORARY');
  cursor.accept('TABLE');
  const ifExists = cursor.acceptAll('IF', 'EXISTS');
  const name = parseTableName(cursor);
  parseDropEnding(cursor);
  return { kind: 'truncate', every, name, ifExists, at };
}

export function parseAnyStatement(cursor: Cursor): Statement {
  const { key, at } = cursor.token;
  if (key === 'WITH' && leadsToInsert(cursor)) return parseInsertAfterWith(cursor);
  if (key === 'SELECT' || key === 'WITH' || key === 'FROM' || key === '(') {
    return { kind: 'query', query: parseQuery(cursor), ...parseOutputClauses(cursor), at };
  }
  switch (cursor.acceptOneOf(VERBS)) {
    case 'EXPLAIN':
      return parseExplain(cursor, at);
    case 'DESCRIBE':
    case 'DESC':
      return parseDescribe(cursor, at);
    case 'CREATE': {
      if (cursor.accept('INDEX')) return parseCreateIndex(cursor, at);
      const replaces = cursor.acceptAll('OR', 'REPLACE');
      return (
        (replaces ? undefined : acceptCollection(cursor, at, 'CREATE')) ??
        acceptDefinition(cursor, at, 'CREATE', replaces) ??
        parseCreate(cursor, at, replaces ? 'REPLACE' : 'CREATE')
      );
    }
    case 'INSERT':
      return parseInsert(cursor, at);
    case 'DROP':
      if (cursor.accept('INDEX')) return parseDropIndex(cursor, at);
      return acceptCollection(cursor, at, 'DROP') ?? acceptDrop(cursor, at) ?? parseDrop(cursor, at);
    case 'TRUNCATE':
      return parseTruncate(cursor, at);
    case 'SET':
      return acceptSetRole(cursor, at) ?? { kind: 'set', settings: cursor.list(parseSetting), at };
    case 'USE':
      return { kind: 'use', database: parseName(cursor, "a database's name"), at };
    case 'REPLACE': {
      const statement = parseCreate(cursor, at, 'REPLACE');
      return statement.kind === 'createTable' ? { ...statement, mustExist: true } : statement;
    }
    case 'ALTER':
      return acceptCollection(cursor, at, 'ALTER') ?? acceptDefinition(cursor, at, 'ALTER') ?? parseAlter(cursor, at);
    case 'DELETE':
      return parseDelete(cursor, at);
    case 'UPDATE':
      return parseUpdate(cursor, at);
    case 'OPTIMIZE':
      return parseOptimize(cursor, at);
    case 'CHECK':
      return parseCheck(cursor, at);
    case 'RENAME':
    case 'EXCHANGE':
      return parseRename(cursor, at, key === 'EXCHANGE');
    case 'ATTACH':
    case 'DETACH':
      return parseAttachment(cursor, at, key === 'ATTACH' ? 'attach' : 'detach');
    case 'SHOW':
      return acceptShow(cursor, at) ?? parseShow(cursor, at);
    case 'EXISTS':
      return parseAboutOne(cursor, at, 'exists');
    case 'SYSTEM':
      return parseSystem(cursor, at);
    case 'KILL':
      return parseKill(cursor, at);
    case 'GRANT':
    case 'REVOKE':
      return parseGrant(cursor, at, key === 'REVOKE');
    case undefined:
      if (OTHER_VERBS.has(key)) cursor.unsupported(`The ${key} statement`);
      return cursor.unexpected('a statement, such as SELECT', ['SELECT', 'WITH', ...VERBS]);
  }
}
