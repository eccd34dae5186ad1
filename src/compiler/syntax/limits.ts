/** LIMIT and LIMIT BY, and their other spellings: TOP, DISTINCT ON, OFFSET and FETCH. */
import type { Expression, Select } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseClause } from './expressions.ts';
import { integerLiteral } from './nodes.ts';
import { parseOperand } from './operands.ts';

type Limits = Pick<Select, 'limitBy' | 'limit' | 'offset' | 'withTies'>;

/** `ON (keys)` after DISTINCT, and `TOP n`. */
export function parseLeadingLimits(cursor: Cursor, afterDistinct: boolean): Limits {
  const { at } = cursor.token;
  const by = afterDistinct && cursor.accept('ON') ? cursor.parenthesised(() => cursor.list(parseAliased)) : undefined;
  const limitBy = by && { limit: integerLiteral(1, at), by };
  const isTop = cursor.is('TOP') && cursor.peek(cursor.peek().key === '(' ? 2 : 1).kind === 'number';
  if (!isTop) return { limitBy, withTies: false };
  cursor.next();
  return { limitBy, limit: parseOperand(cursor), withTies: cursor.acceptAll('WITH', 'TIES') };
}

/** `n`, `offset, n` or `n OFFSET offset` */
function parseRange(cursor: Cursor): { limit: Expression; offset?: Expression } {
  const first = parseAliased(cursor);
  if (cursor.accept(',')) return { offset: first, limit: parseAliased(cursor) };
  return { limit: first, offset: parseClause(cursor, 'OFFSET') };
}

function parseFetch(cursor: Cursor): Pick<Limits, 'limit' | 'withTies'> {
  cursor.expectOneOf(['FIRST', 'NEXT']);
  const limit = cursor.is('ROW') || cursor.is('ROWS') ? integerLiteral(1, cursor.token.at) : parseAliased(cursor);
  cursor.expectOneOf(['ROW', 'ROWS']);
  const withTies = cursor.expectOneOf(['ONLY', 'WITH']) === 'WITH';
  if (withTies) cursor.expect('TIES');
  return { limit, withTies };
}

export function parseLimits(cursor: Cursor, leading: Limits, isOrdered: boolean): Limits {
  let { limitBy, limit, offset, withTies } = leading;
  while (cursor.is('LIMIT')) {
    const { at } = cursor.next();
    const range = parseRange(cursor);
    if (cursor.accept('BY')) {
      if (limitBy) cursor.invalid('a query may have only one LIMIT BY or DISTINCT ON', at);
      limitBy = { ...range, by: cursor.list(parseAliased) };
      continue;
    }
    if (limit) cursor.fail('TOP_AND_LIMIT_TOGETHER', 'A query cannot have both TOP and LIMIT', at);
    return { limitBy, ...range, withTies: cursor.acceptAll('WITH', 'TIES') };
  }
  offset = parseClause(cursor, 'OFFSET');
  if (offset) cursor.acceptOneOf(['ROW', 'ROWS']);
  if (cursor.is('FETCH') && !isOrdered) cursor.fail('OFFSET_FETCH_WITHOUT_ORDER_BY', 'FETCH needs an ORDER BY');
  if (!limit && cursor.accept('FETCH')) ({ limit, withTies } = parseFetch(cursor));
  return { limitBy, limit, offset, withTies };
}
