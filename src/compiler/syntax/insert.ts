import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Expression, Identifier, Insert, Matcher, Query } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { parseOperand } from './operands.ts';
import { parseQuery, startsQuery } from './queries.ts';
import { parseWith } from './select.ts';
import { parseSettingsClause } from './settings.ts';
import { parseTableFunction, parseTableReference } from './tables.ts';
import { isName } from './token.ts';

const BEFORE_DATA = /[ \t\f]*\r?\n?/y;

/** Data begins after the blanks that follow the format's name, and one line break. A semicolon there means none. */
export function inlineDataStart(sql: string, formatEnd: number): number | undefined {
  BEFORE_DATA.lastIndex = formatEnd;
  BEFORE_DATA.test(sql);
  return sql[BEFORE_DATA.lastIndex] === ';' ? undefined : BEFORE_DATA.lastIndex;
}

function parseInsertedColumn(cursor: Cursor): Identifier | Matcher {
  const column = parseOperand(cursor);
  if (column.kind === 'identifier' || column.kind === 'matcher') return column;
  return cursor.invalid("expected a column's name", column.at);
}

function parseCell(cursor: Cursor): Expression | undefined {
  if (!cursor.is('DEFAULT') || ![',', ')'].includes(cursor.peek().key)) return parseExpression(cursor);
  cursor.next();
  return undefined;
}

/** The commas between rows are optional. With no rows, they are to come from elsewhere. */
function parseValues(cursor: Cursor): Insert['source'] {
  if (cursor.atEnd()) return { kind: 'format', format: 'Values', data: '' };
  const rows: (Expression | undefined)[][] = [];
  while (!cursor.atEnd()) {
    cursor.expect('(');
    rows.push(cursor.listUntil(')', parseCell));
    cursor.accept(',');
  }
  return { kind: 'values', rows };
}

function parseSource(cursor: Cursor): Insert['source'] {
  if (cursor.acceptAll('FROM', 'INFILE')) {
    const path = decodeUtf8(cursor.string("a file's path"));
    const compression = cursor.accept('COMPRESSION') ? cursor.string('a compression method') : undefined;
    return {
      kind: 'infile',
      path,
      compression,
      format: cursor.accept('FORMAT') ? cursor.name("a format's name") : undefined,
    };
  }
  if (startsQuery(cursor) || cursor.is('(')) {
    const query = parseQuery(cursor);
    // It is the format of input(), which is not supported, and otherwise says nothing.
    if (cursor.accept('FORMAT')) cursor.name("a format's name");
    return { kind: 'query', query };
  }
  if (cursor.expectOneOf(['VALUES', 'FORMAT', 'SELECT']) !== 'FORMAT' || cursor.accept('VALUES')) {
    return parseValues(cursor);
  }
  const { token } = cursor;
  if (!isName(token)) cursor.unexpected("a format's name");
  const start = inlineDataStart(cursor.sql, token.end);
  if (start === undefined) cursor.next();
  else cursor.skipRest();
  return { kind: 'format', format: token.text, data: start === undefined ? '' : cursor.sql.slice(start) };
}

/** Called after INSERT. */
export function parseInsert(cursor: Cursor, at: number): Insert {
  cursor.expect('INTO');
  if (!['(', '.', 'VALUES', 'SELECT'].includes(cursor.peek().key)) cursor.accept('TABLE');
  const table = cursor.accept('FUNCTION') ? parseTableFunction(cursor) : parseTableReference(cursor);
  const partitionBy = cursor.acceptAll('PARTITION', 'BY') ? parseExpression(cursor) : undefined;
  const hasColumns = cursor.is('(') && !startsQuery(cursor, 1) && cursor.peek().key !== '(';
  const columns = hasColumns && cursor.accept('(') ? cursor.listUntil(')', parseInsertedColumn) : undefined;
  return {
    kind: 'insert',
    table,
    partitionBy,
    columns,
    settings: parseSettingsClause(cursor),
    source: parseSource(cursor),
    at,
  };
}

/** Whether the WITH clause that starts here belongs to an INSERT. */
export function leadsToInsert(cursor: Cursor): boolean {
  for (let [ahead, depth] = [1, 0]; ; ahead++) {
    const { kind, key } = cursor.peek(ahead);
    if (kind === 'end' || kind === 'error' || key === ';' || (depth === 0 && key === 'SELECT')) return false;
    if (depth === 0 && key === 'INSERT') return cursor.peek(ahead + 1).key === 'INTO';
    depth += Number(key === '(') - Number(key === ')');
  }
}

/** `WITH ... INSERT INTO t SELECT`, which is `INSERT INTO t WITH ... SELECT`. */
export function parseInsertAfterWith(cursor: Cursor): Insert {
  const definitions = parseWith(cursor);
  const { at } = cursor.token;
  cursor.expect('INSERT');
  const insert = parseInsert(cursor, at);
  if (insert.source.kind !== 'query') return cursor.invalid('an INSERT after WITH needs a SELECT', at);
  const defined = (query: Query): Query => {
    if (query.kind !== 'select') return { ...query, left: defined(query.left) };
    if (query.with.length + query.commonTables.length > 0) cursor.invalid('an INSERT may have only one WITH', query.at);
    return { ...query, ...definitions };
  };
  return { ...insert, source: { ...insert.source, query: defined(insert.source.query) } };
}
