/** The FROM clause. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type {
  DerivedTable,
  Expression,
  Join,
  Name,
  Query,
  TableExpression,
  TableFunction,
  TableName,
  TableReference,
} from './ast.ts';
import { parseArguments } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseClause, parseExpression } from './expressions.ts';
import { asterisk, derivedTable, selectFrom } from './nodes.ts';
import { parseParameter } from './operands.ts';
import { continueQuery, parseQuery, startsQuery, startsSetOperator } from './queries.ts';
import { isName } from './token.ts';

export type SingleTable = TableReference | TableFunction | DerivedTable;

const JOIN_TYPES = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'CROSS', 'PASTE'] as const;
const STRICTNESSES = ['ALL', 'ANY', 'SEMI', 'ANTI', 'ASOF', 'ONLY'] as const;

const startsJoin = (key: string): boolean => ['JOIN', ...JOIN_TYPES, ...STRICTNESSES].includes(key);

export function parseName(cursor: Cursor, what: string): Name {
  return cursor.is('{') ? parseParameter(cursor) : cursor.name(what);
}

export function parseTableName(cursor: Cursor): TableName {
  const { at } = cursor.token;
  const first = parseName(cursor, "a table's name");
  return cursor.accept('.')
    ? { database: first, table: parseName(cursor, "a table's name"), at }
    : { table: first, at };
}

export function parseTableReference(cursor: Cursor): TableReference {
  const { kind, at } = cursor.token;
  const name = kind === 'string' ? { table: decodeUtf8(cursor.next().text), at } : parseTableName(cursor);
  return { kind: 'table', name, at };
}

export function parseTableFunction(cursor: Cursor): TableFunction {
  const { at } = cursor.token;
  const name = cursor.name('a table function');
  return { kind: 'tableFunction', name, args: cursor.parenthesised(parseArguments), at };
}

export function parseColumnNames(cursor: Cursor): string[] | undefined {
  if (!cursor.is('(')) return undefined;
  return cursor.parenthesised(() => cursor.list(() => cursor.name("a column's name")));
}

/** What parentheses hold in FROM: a query, joined tables, or the rows of a VALUES. */
function parseInnerQuery(cursor: Cursor): Query {
  if (startsQuery(cursor)) return parseQuery(cursor);
  const { index } = cursor;
  const { at } = cursor.token;
  if (cursor.is('EXPLAIN')) cursor.unsupported('EXPLAIN in a subquery');
  if (cursor.is('VALUES') && cursor.peek().key === '(') {
    cursor.next();
    return selectFrom(
      asterisk(at),
      { kind: 'tableFunction', name: 'values', args: cursor.list(parseExpression), at },
      at,
    );
  }
  const inner = parseTables(cursor);
  if (inner.kind === 'derived' && !inner.alias) {
    return startsSetOperator(cursor) ? continueQuery(cursor, inner.query) : inner.query;
  }
  if (inner.kind !== 'join' && inner.kind !== 'arrayJoin') {
    cursor.skip(index - cursor.index);
    cursor.expect('SELECT');
  }
  return selectFrom(asterisk(at), inner, at);
}

/** A table, a table function or a subquery, without its alias. */
export function parseTableSource(cursor: Cursor): SingleTable {
  const { token } = cursor;
  if (isName(token) && cursor.peek().key === '(') return parseTableFunction(cursor);
  if (!cursor.is('(')) return parseTableReference(cursor);
  cursor.descend();
  const query = cursor.parenthesised(parseInnerQuery);
  cursor.depth--;
  return derivedTable(query, token.at);
}

/** `database.view(name = value)` */
function acceptQualifiedCall(cursor: Cursor): TableFunction | undefined {
  if (!isName(cursor.token) || cursor.peek().key !== '.' || cursor.peek(3).key !== '(') return undefined;
  const { text: database, at } = cursor.next();
  cursor.next();
  return { ...parseTableFunction(cursor), database, at };
}

function parseTable(cursor: Cursor): SingleTable {
  let table = acceptQualifiedCall(cursor) ?? parseTableSource(cursor);
  const alias = cursor.alias(!cursor.is('SELECT') && !(cursor.is('LOCAL') && startsJoin(cursor.peek().key)));
  if (alias !== undefined) table = { ...table, alias };
  if (table.kind === 'derived' && cursor.is('(')) table = { ...table, columnNames: parseColumnNames(cursor) };
  if (cursor.accept('FINAL')) table = { ...table, final: true };
  const ratio = parseClause(cursor, 'SAMPLE');
  return ratio ? { ...table, sample: { ratio, offset: parseClause(cursor, 'OFFSET') } } : table;
}

export function parseTables(cursor: Cursor): TableExpression {
  const first = parseTable(cursor);
  return parseJoins(cursor, first) ?? first;
}

/** The joins that follow `first`. With no table, only ARRAY JOIN can. */
export function parseJoins(cursor: Cursor, first: TableExpression | undefined): TableExpression | undefined {
  const { depth } = cursor;
  let tables = first;
  for (;;) {
    const joined: TableExpression | undefined = parseArrayJoin(cursor, tables) ?? (tables && parseJoin(cursor, tables));
    if (!joined) break;
    tables = joined;
    cursor.descend();
  }
  cursor.depth = depth;
  return tables;
}

function parseArrayJoin(cursor: Cursor, input: TableExpression | undefined): TableExpression | undefined {
  const { at } = cursor.token;
  const left = cursor.acceptAll('LEFT', 'ARRAY');
  if (!left && !cursor.acceptAll('INNER', 'ARRAY') && !cursor.accept('ARRAY')) return undefined;
  cursor.expect('JOIN');
  return { kind: 'arrayJoin', input, left, arrays: cursor.list(parseAliased), at };
}

/** The words up to JOIN. The strictness may stand on either side of the type. */
function parseJoinKind(cursor: Cursor): Pick<Join, 'type' | 'strictness' | 'natural'> | undefined {
  const { index, token } = cursor;
  // Where a join runs matters only on a cluster.
  cursor.acceptOneOf(['GLOBAL', 'LOCAL']);
  const natural = cursor.accept('NATURAL');
  const leading = cursor.acceptOneOf(STRICTNESSES);
  const written = cursor.acceptOneOf(JOIN_TYPES);
  const hasOuter = written === 'LEFT' || written === 'RIGHT' || written === 'FULL';
  if (hasOuter) cursor.accept('OUTER');
  const spelled = leading ?? cursor.acceptOneOf(STRICTNESSES);
  if (hasOuter) cursor.accept('OUTER');
  if (cursor.index === index && !cursor.is('JOIN')) return undefined;
  cursor.expect('JOIN');

  const strictness = spelled === 'ONLY' ? 'ANTI' : spelled;
  const isOneSided = strictness === 'SEMI' || strictness === 'ANTI';
  const type = written ?? (isOneSided ? 'LEFT' : 'INNER');
  const isKeyless = type === 'CROSS' || type === 'PASTE';
  if ((isKeyless && strictness) || (isOneSided && type !== 'LEFT' && type !== 'RIGHT')) {
    cursor.invalid(`a join cannot be both ${type} and ${strictness}`, token.at);
  }
  if (!natural) return { type, strictness };
  if (isKeyless || strictness) cursor.invalid(`a join cannot be both NATURAL and ${strictness ?? type}`, token.at);
  return { type, natural };
}

function parseUsing(cursor: Cursor): Expression[] {
  return cursor.accept('(') ? cursor.listUntil(')', parseAliased) : cursor.list(parseAliased);
}

function parseJoin(cursor: Cursor, left: TableExpression): Join | undefined {
  const { at } = cursor.token;
  const joinKind = cursor.accept(',') ? ({ type: 'CROSS' } as const) : parseJoinKind(cursor);
  if (!joinKind) return undefined;
  const join: Join = { kind: 'join', ...joinKind, left, right: parseTable(cursor), at };
  if (join.natural || join.type === 'CROSS' || join.type === 'PASTE') return join;
  if (cursor.expectOneOf(['ON', 'USING']) === 'ON') return { ...join, on: parseAliased(cursor) };
  return { ...join, using: parseUsing(cursor) };
}
