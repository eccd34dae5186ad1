/** `x > ALL (...)`, `x = ANY (...)` and SOME, rewritten as ClickHouse rewrites them. */
import type { Expression, Subquery } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { asterisk, call, derivedTable, operatorCall, selectFrom } from './nodes.ts';
import { parseQuery, startsQuery } from './queries.ts';

const COMPARISONS = new Set(['equals', 'notEquals', 'less', 'greater', 'lessOrEquals', 'greaterOrEquals']);

function aggregateOf(name: string, { query, at }: Subquery): Subquery {
  return { kind: 'subquery', query: selectFrom(call(name, [asterisk(at)], at), derivedTable(query, at), at), at };
}

function compareWithRows(name: string, all: boolean, left: Expression, rows: Subquery, at: number): Expression {
  if (name === 'equals') return operatorCall('in', [left, all ? aggregateOf('singleValueOrNull', rows) : rows], at);
  if (name === 'notEquals') {
    return operatorCall('notIn', [left, all ? rows : aggregateOf('singleValueOrNull', rows)], at);
  }
  return operatorCall(name, [left, aggregateOf(name.startsWith('greater') === all ? 'max' : 'min', rows)], at);
}

function compareWithElements(name: string, all: boolean, left: Expression, array: Expression, at: number): Expression {
  if (name === 'equals' && !all) return call('has', [array, left], at);
  if (name === 'notEquals' && all) return operatorCall('not', [call('has', [array, left], at)], at);
  const body = operatorCall(name, [left, { kind: 'identifier', parts: ['_a'], at }], at);
  return call(all ? 'arrayAll' : 'arrayExists', [{ kind: 'lambda', parameters: ['_a'], body, at }, array], at);
}

/** Called after a comparison's operator; undefined if no quantifier follows. */
export function parseQuantifiedComparison(
  cursor: Cursor,
  name: string,
  left: Expression,
  at: number,
): Expression | undefined {
  const { key } = cursor.token;
  if (key !== 'ANY' && key !== 'SOME' && key !== 'ALL') return undefined;
  if (!COMPARISONS.has(name) || cursor.peek().key !== '(') return undefined;
  let ahead = 2;
  while (cursor.peek(ahead).key === '(') ahead++;
  const overRows = startsQuery(cursor, ahead);
  // any(x) is an aggregate function.
  if (key === 'ANY' && !overRows) return undefined;
  cursor.next();
  if (!overRows) return compareWithElements(name, key === 'ALL', left, cursor.parenthesised(parseExpression), at);
  const rows: Subquery = { kind: 'subquery', at: cursor.token.at, query: cursor.parenthesised(parseQuery) };
  return compareWithRows(name, key === 'ALL', left, rows, at);
}
