import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Expression, Identifier, Insert, Matcher } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { parseOperand } from './operands.ts';
import { parseQuery, startsQuery } from './queries.ts';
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
    if (cursor.is('FORMAT')) cursor.unsupported('FORMAT after INSERT SELECT');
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
