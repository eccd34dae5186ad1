import type { CommonTable, Expression, GroupBy, Select } from './ast.ts';
import { startsQuantified } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseClause, parseExpression, withBareAlias } from './expressions.ts';
import { FOLLOWING_KEYWORDS } from './keywords.ts';
import { parseLeadingLimits, parseLimits } from './limits.ts';
import { operatorsStartingWith } from './operators.ts';
import { parseInterpolate, parseOrderBy } from './ordering.ts';
import { parseQuery, startsQuery } from './queries.ts';
import { parseSettingsClause } from './settings.ts';
import { parseColumnNames, parseJoins, parseTables } from './tables.ts';
import { isName } from './token.ts';
import { parseWindow } from './windows.ts';

/** `name [(columns)] AS [MATERIALIZED] (`, where the parenthesis is what no alias could be. */
function startsCommonTable(cursor: Cursor): boolean {
  if (!isName(cursor.token)) return false;
  let ahead = 1;
  if (cursor.peek().key === '(') {
    do ahead += 2;
    while (isName(cursor.peek(ahead - 1)) && cursor.peek(ahead).key === ',');
    if (cursor.peek(ahead++).key !== ')') return false;
  }
  if (cursor.peek(ahead++).key !== 'AS') return false;
  if (cursor.peek(ahead).key === 'MATERIALIZED') ahead++;
  return cursor.peek(ahead).key === '(';
}

function parseCommonTable(cursor: Cursor): CommonTable {
  const { text: name, at } = cursor.next();
  const columnNames = parseColumnNames(cursor);
  cursor.expect('AS');
  const materialised = cursor.accept('MATERIALIZED') || undefined;
  return { name, columnNames, materialised, query: cursor.parenthesised(parseQuery), at };
}

export function parseWith(cursor: Cursor): Pick<Select, 'with' | 'commonTables' | 'recursive'> {
  const expressions: Expression[] = [];
  const commonTables: CommonTable[] = [];
  if (!cursor.accept('WITH')) return { with: expressions, commonTables, recursive: false };
  const recursive = cursor.peek().key !== 'AS' && cursor.accept('RECURSIVE');
  do {
    if (startsCommonTable(cursor)) commonTables.push(parseCommonTable(cursor));
    else expressions.push(parseAliased(cursor));
  } while (cursor.accept(',') && !(cursor.is('SELECT') && startsQuery(cursor)));
  return { with: expressions, commonTables, recursive };
}

/** After a comma, whether the list is over. A FROM there is a column if what follows could not be a table. */
function endsColumns(cursor: Cursor): boolean {
  if (!cursor.is('FROM')) return cursor.atEnd() || cursor.is(')');
  const { kind, key } = cursor.peek();
  if (kind === 'symbol') return key === '(' || key === '{';
  const continuesColumn = FOLLOWING_KEYWORDS.has(key) || operatorsStartingWith(key) !== undefined;
  return kind !== 'end' && (!continuesColumn || key === 'FORMAT');
}

function parseColumns(cursor: Cursor): Expression[] {
  const columns: Expression[] = [];
  do columns.push(withBareAlias(cursor, parseExpression(cursor)));
  while (cursor.accept(',') && !endsColumns(cursor));
  return columns;
}

function parseGroupingSet(cursor: Cursor): Expression[] {
  return cursor.accept('(') ? cursor.listUntil(')', parseAliased) : [parseAliased(cursor)];
}

function parseGroupBy(cursor: Cursor): GroupBy | undefined {
  if (!cursor.accept('GROUP')) return undefined;
  cursor.expect('BY');
  if (cursor.acceptAll('ROLLUP', '(')) return { kind: 'rollup', keys: cursor.listUntil(')', parseAliased) };
  if (cursor.acceptAll('CUBE', '(')) return { kind: 'cube', keys: cursor.listUntil(')', parseAliased) };
  if (cursor.acceptAll('GROUPING', 'SETS', '(')) return { kind: 'sets', sets: cursor.listUntil(')', parseGroupingSet) };
  return cursor.accept('ALL') ? { kind: 'all' } : { kind: 'plain', keys: cursor.list(parseAliased) };
}

/** GROUP BY, then WITH ROLLUP, CUBE and TOTALS in any order. Those may also stand without it. */
function parseGrouping(cursor: Cursor): Pick<Select, 'groupBy' | 'withTotals'> {
  let groupBy = parseGroupBy(cursor);
  let withTotals = cursor.acceptAll('WITH', 'TOTALS');
  if (cursor.is('WITH') && /^(ROLLUP|CUBE)$/.test(cursor.peek().key)) {
    if (groupBy && groupBy.kind !== 'plain' && groupBy.kind !== 'all')
      cursor.unsupported('More than one of ROLLUP, CUBE and GROUPING SETS');
    cursor.next();
    const kind = cursor.next().key === 'CUBE' ? 'cube' : 'rollup';
    groupBy = groupBy?.kind === 'all' ? { ...groupBy, subtotals: kind } : { kind, keys: groupBy?.keys ?? [] };
    withTotals ||= cursor.acceptAll('WITH', 'TOTALS');
  }
  return { groupBy, withTotals };
}

function parseNamedWindow(cursor: Cursor): Select['windows'][number] {
  const name = cursor.name("a window's name");
  cursor.expect('AS');
  return { name, window: cursor.parenthesised(parseWindow) };
}

export function parseSelect(cursor: Cursor): Select {
  const { at } = cursor.token;
  const { with: expressions, commonTables, recursive } = parseWith(cursor);
  const leadingFrom = cursor.accept('FROM') ? parseTables(cursor) : undefined;
  cursor.expect('SELECT');
  const hasQuantifier = cursor.is('DISTINCT') || (cursor.is('ALL') && startsQuantified(cursor));
  const quantifier = hasQuantifier ? cursor.next().key : undefined;
  const leadingLimits = parseLeadingLimits(cursor, quantifier === 'DISTINCT');
  const clauses: Omit<Select, 'withTies' | 'settings'> = {
    kind: 'select',
    at,
    with: expressions,
    commonTables,
    recursive,
    distinct: quantifier === 'DISTINCT' && !leadingLimits.limitBy,
    columns: parseColumns(cursor),
    from: leadingFrom ?? (cursor.accept('FROM') ? parseTables(cursor) : parseJoins(cursor, undefined)),
    prewhere: parseClause(cursor, 'PREWHERE'),
    where: parseClause(cursor, 'WHERE'),
    ...parseGrouping(cursor),
    having: parseClause(cursor, 'HAVING'),
    windows: cursor.accept('WINDOW') ? cursor.list(parseNamedWindow) : [],
    qualify: parseClause(cursor, 'QUALIFY'),
    orderBy: parseOrderBy(cursor),
    interpolate: parseInterpolate(cursor),
  };
  const limits = parseLimits(cursor, leadingLimits, clauses.orderBy.length > 0);
  return Object.assign(clauses, limits, { settings: parseSettingsClause(cursor) });
}
