/** OPTIMIZE, RENAME, EXCHANGE, ATTACH, DETACH and SYSTEM. Each is called after its verb. */
import { parsePartition } from './alter.ts';
import type { Optimize, Rename, Statement, System } from './ast.ts';
import { parseCreate, refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { parseSettingsClause } from './settings.ts';
import { parseTableName } from './tables.ts';

export function parseOptimize(cursor: Cursor, at: number): Optimize {
  cursor.expect('TABLE');
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  const partition = cursor.is('PARTITION') ? parsePartition(cursor) : undefined;
  const final = cursor.acceptOneOf(['FINAL', 'FORCE']) !== undefined;
  const deduplicates = cursor.accept('DEDUPLICATE');
  const deduplicateBy = deduplicates ? (cursor.accept('BY') ? cursor.list(parseExpression) : []) : undefined;
  return { kind: 'optimize', name, partition, final, deduplicateBy, settings: parseSettingsClause(cursor), at };
}

export function parseRename(cursor: Cursor, at: number, exchange: boolean): Rename {
  const what = cursor.expectOneOf(exchange ? ['TABLES'] : ['TABLE', 'DATABASE']) === 'DATABASE' ? 'DATABASE' : 'TABLE';
  const pairs = cursor.list(() => {
    const from = parseTableName(cursor);
    cursor.expect(exchange ? 'AND' : 'TO');
    return { from, to: parseTableName(cursor) };
  });
  refuseCluster(cursor);
  return { kind: 'rename', what, exchange, pairs, at };
}

export function parseAttachment(cursor: Cursor, at: number, kind: 'attach' | 'detach'): Statement {
  const { index } = cursor;
  cursor.accept('MATERIALIZED');
  if (!cursor.acceptOneOf(['TABLE', 'VIEW'])) cursor.unsupported(`${kind.toUpperCase()} ${cursor.token.key}`, at);
  const optional = kind === 'attach' ? cursor.acceptAll('IF', 'NOT', 'EXISTS') : cursor.acceptAll('IF', 'EXISTS');
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  if (kind === 'attach' && !cursor.atEnd()) {
    cursor.skip(index - cursor.index);
    return parseCreate(cursor, at, 'ATTACH');
  }
  const permanently = cursor.accept('PERMANENTLY');
  if (!cursor.accept('SYNC')) cursor.acceptAll('NO', 'DELAY');
  return { kind, name, optional, permanently, at };
}

export function parseSystem(cursor: Cursor, at: number): System {
  const verb = cursor.peek().key === 'MERGES' ? cursor.acceptOneOf(['STOP', 'START']) : undefined;
  if (!verb) return cursor.unsupported(`SYSTEM ${cursor.token.key} ${cursor.peek().key}`.trimEnd(), at);
  cursor.next();
  return { kind: 'system', action: `${verb} MERGES`, name: cursor.atEnd() ? undefined : parseTableName(cursor), at };
}
