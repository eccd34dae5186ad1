/** The clauses of a TimeSeries table that say where its rows are. */
import type { TargetClause, TargetKind } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseColumnList, parseEngine } from './definitions.ts';
import { parseTableName } from './tables.ts';

const KINDS = new Map<string, TargetKind>([
  ['SAMPLES', 'samples'],
  ['DATA', 'samples'],
  ['TAGS', 'tags'],
  ['METRICS', 'metrics'],
]);

function parsePart(cursor: Cursor): Pick<TargetClause, 'table' | 'columns' | 'engine'> {
  const isInner = cursor.accept('INNER');
  if (isInner && cursor.accept('COLUMNS')) {
    if (!cursor.is('(')) cursor.expect('(');
    const { at } = cursor.token;
    const { columns, ...others } = parseColumnList(cursor);
    if (Object.values(others).some(Boolean)) cursor.unsupported('A key, an index or a constraint in INNER COLUMNS', at);
    return { columns };
  }
  if (isInner && !cursor.is('ENGINE')) cursor.unexpected('COLUMNS or ENGINE');
  return cursor.is('ENGINE') ? { engine: parseEngine(cursor) } : { table: parseTableName(cursor) };
}

export function parseTargets(cursor: Cursor): TargetClause[] | undefined {
  const clauses = new Map<TargetKind, TargetClause>();
  for (let target = KINDS.get(cursor.token.key); target; target = KINDS.get(cursor.token.key)) {
    const { key, at } = cursor.token;
    cursor.expect(key);
    const [before, part] = [clauses.get(target), parsePart(cursor)];
    if (before && (before.table || part.table || Object.keys(part).some((name) => name in before)))
      cursor.invalid(`${key} is given twice`, at);
    clauses.set(target, { target, at, ...before, ...part });
  }
  return clauses.size > 0 ? [...clauses.values()] : undefined;
}
