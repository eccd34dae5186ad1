import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { OrderItem, Select } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseClause, parseExpression } from './expressions.ts';

function parseFill(cursor: Cursor): OrderItem['fill'] {
  return {
    from: parseClause(cursor, 'FROM'),
    to: parseClause(cursor, 'TO'),
    step: parseClause(cursor, 'STEP'),
    staleness: parseClause(cursor, 'STALENESS'),
  };
}

function parseOrderItem(cursor: Cursor): OrderItem {
  return {
    expression: parseAliased(cursor),
    descending: cursor.acceptOneOf(['ASC', 'DESC', 'ASCENDING', 'DESCENDING'])?.startsWith('DESC') ?? false,
    nullsFirst: cursor.accept('NULLS') && cursor.expectOneOf(['FIRST', 'LAST']) === 'FIRST',
    collation: cursor.accept('COLLATE') ? decodeUtf8(cursor.string('a locale')) : undefined,
    fill: cursor.acceptAll('WITH', 'FILL') ? parseFill(cursor) : undefined,
  };
}

export function parseOrderBy(cursor: Cursor): OrderItem[] {
  if (!cursor.accept('ORDER')) return [];
  cursor.expect('BY');
  return cursor.list(parseOrderItem);
}

export function parseInterpolate(cursor: Cursor): Select['interpolate'] {
  if (!cursor.accept('INTERPOLATE')) return undefined;
  if (!cursor.accept('(')) return [];
  return cursor.listUntil(')', () => ({
    column: cursor.name("a column's name"),
    expression: cursor.accept('AS') ? parseExpression(cursor) : undefined,
  }));
}
