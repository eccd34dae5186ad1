/** UNION, EXCEPT and INTERSECT. */
import type { Query, SetOperation } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseSelect } from './select.ts';

const NOT_AFTER_QUERY_KEYWORD = new Set([',', ')', '.', '=', 'AS']);

/** Whether a query without parentheses begins here, and not a column called `from` or `with`. */
export function startsQuery(cursor: Cursor, ahead = 0): boolean {
  const { key } = cursor.peek(ahead);
  if (key !== 'SELECT' && key !== 'WITH' && key !== 'FROM') return false;
  const next = cursor.peek(ahead + 1);
  if (key === 'FROM' && next.kind === 'symbol') return next.key === '(' || next.key === '{';
  return !NOT_AFTER_QUERY_KEYWORD.has(next.key);
}

export function startsSetOperator(cursor: Cursor): boolean {
  return cursor.is('UNION') || cursor.is('EXCEPT') || cursor.is('INTERSECT');
}

export function parseQuery(cursor: Cursor): Query {
  return continueQuery(cursor, parseTerm(cursor));
}

/** The rest of a query whose first term has been read. */
export function continueQuery(cursor: Cursor, first: Query): Query {
  let left = parseIntersections(cursor, first);
  for (;;) {
    const { at } = cursor.token;
    const operator = cursor.acceptOneOf(['UNION', 'EXCEPT']);
    if (!operator) return left;
    const quantifier = parseQuantifier(cursor);
    const right = parseIntersections(cursor, parseTerm(cursor));
    left = { kind: 'setOperation', operator, quantifier, left, right, at };
  }
}

function parseQuantifier(cursor: Cursor): SetOperation['quantifier'] {
  return cursor.acceptOneOf(['ALL', 'DISTINCT']);
}

function parseIntersections(cursor: Cursor, first: Query): Query {
  let left = first;
  while (cursor.is('INTERSECT')) {
    const { at } = cursor.next();
    const quantifier = parseQuantifier(cursor);
    left = { kind: 'setOperation', operator: 'INTERSECT', quantifier, left, right: parseTerm(cursor), at };
  }
  return left;
}

function parseTerm(cursor: Cursor): Query {
  cursor.descend();
  const query = cursor.is('(') ? cursor.parenthesised(parseQuery) : parseSelect(cursor);
  cursor.depth--;
  return query;
}
