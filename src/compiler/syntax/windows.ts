import type { Expression, FrameBound, WindowSpecification } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseExpression } from './expressions.ts';
import { parseOrderBy } from './ordering.ts';
import { isName } from './token.ts';

const FRAME_UNITS = ['ROWS', 'RANGE', 'GROUPS'] as const;
const CLAUSES: readonly string[] = ['PARTITION', 'ORDER', ...FRAME_UNITS];

function parseBound(cursor: Cursor): FrameBound {
  if (cursor.acceptAll('CURRENT', 'ROW')) return { side: 'CURRENT' };
  const offset = cursor.accept('UNBOUNDED') ? undefined : parseExpression(cursor);
  return { side: cursor.expectOneOf(['PRECEDING', 'FOLLOWING']), offset };
}

function parseFrame(cursor: Cursor): WindowSpecification['frame'] {
  const unit = cursor.acceptOneOf(FRAME_UNITS);
  if (!unit) return undefined;
  if (!cursor.accept('BETWEEN')) return { unit, start: parseBound(cursor), end: { side: 'CURRENT' } };
  const start = parseBound(cursor);
  cursor.expect('AND');
  return { unit, start, end: parseBound(cursor) };
}

function parsePartitionBy(cursor: Cursor): Expression[] {
  if (!cursor.accept('PARTITION')) return [];
  cursor.expect('BY');
  return cursor.list(parseAliased);
}

/** What lies between the parentheses of `OVER (...)`. */
export function parseWindow(cursor: Cursor): WindowSpecification {
  const hasBase = isName(cursor.token) && !CLAUSES.includes(cursor.token.key);
  return {
    base: hasBase ? cursor.alias(true) : undefined,
    partitionBy: parsePartitionBy(cursor),
    orderBy: parseOrderBy(cursor),
    frame: parseFrame(cursor),
  };
}
