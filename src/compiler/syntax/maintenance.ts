/** OPTIMIZE, CHECK, RENAME, EXCHANGE, ATTACH, DETACH, SYSTEM and KILL. Each is called after its verb. */

import { decodeUtf8 } from '../../runtime/bytes.ts';
import { parsePartition } from './alter.ts';
import type { Check, Kill, Optimize, Rename, Statement, System } from './ast.ts';
import { parseCreate, refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { parseOutputClauses } from './output-clauses.ts';
import { parseSettingsClause } from './settings.ts';
import { parseTableName } from './tables.ts';

export function parseOptimize(cursor: Cursor, at: number): Optimize {
  cursor.expect('TABLE');
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  const partition = cursor.is('PARTITION') ? parsePartition(cursor) : undefined;
  const final = cursor.acceptOneOf(['FINAL', 'FORCE']) !== undefined;
  const cleanup = cursor.accept('CLEANUP') || undefined;
  const deduplicates = cursor.accept('DEDUPLICATE');
  const deduplicateBy = deduplicates ? (cursor.accept('BY') ? cursor.list(parseExpression) : []) : undefined;
  return {
    kind: 'optimize',
    name,
    partition,
    final,
    cleanup,
    deduplicateBy,
    settings: parseSettingsClause(cursor),
    at,
  };
}

export function parseCheck(cursor: Cursor, at: number): Check {
  if (!cursor.accept('TABLE')) cursor.unsupported(`CHECK ${cursor.token.key}`, at);
  const name = parseTableName(cursor);
  const partition = cursor.is('PARTITION') || cursor.is('PART') ? parsePartition(cursor) : undefined;
  return { kind: 'check', name, partition, ...parseOutputClauses(cursor), at };
}

export function parseRename(cursor: Cursor, at: number, exchange: boolean): Rename {
  const what =
    cursor.expectOneOf(exchange ? ['TABLES', 'DICTIONARIES'] : ['TABLE', 'DICTIONARY', 'DATABASE']) === 'DATABASE'
      ? 'DATABASE'
      : 'TABLE';
  const pairs = cursor.list(() => {
    const ifExists = (!exchange && cursor.acceptAll('IF', 'EXISTS')) || undefined;
    const from = parseTableName(cursor);
    cursor.expect(exchange ? 'AND' : 'TO');
    return { from, to: parseTableName(cursor), ifExists };
  });
  refuseCluster(cursor);
  return { kind: 'rename', what, exchange, pairs, at };
}

export function parseAttachment(cursor: Cursor, at: number, kind: 'attach' | 'detach'): Statement {
  const { index } = cursor;
  cursor.accept('MATERIALIZED');
  const what = cursor.acceptOneOf(['DICTIONARY', 'DATABASE']) ?? 'TABLE';
  if (what === 'TABLE' && !cursor.acceptOneOf(['TABLE', 'VIEW']))
    cursor.unsupported(`${kind.toUpperCase()} ${cursor.token.key}`, at);
  const optional = kind === 'attach' ? cursor.acceptAll('IF', 'NOT', 'EXISTS') : cursor.acceptAll('IF', 'EXISTS');
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  if (kind === 'attach' && !cursor.atEnd()) {
    cursor.skip(index - cursor.index);
    return parseCreate(cursor, at, 'ATTACH');
  }
  const permanently = cursor.accept('PERMANENTLY');
  if (!cursor.accept('SYNC')) cursor.acceptAll('NO', 'DELAY');
  return { kind, what, name, optional, permanently, at };
}

export function parseSystem(cursor: Cursor, at: number): System {
  if (cursor.acceptAll('RELOAD', 'DICTIONARY')) {
    const { at: place } = cursor.token;
    const name =
      cursor.token.kind === 'string' ? { table: decodeUtf8(cursor.next().text), at: place } : parseTableName(cursor);
    return { kind: 'system', action: 'RELOAD DICTIONARY', name, at };
  }
  const action = (
    ['FLUSH LOGS', 'RELOAD CONFIG', 'RELOAD USERS', 'RELOAD DICTIONARIES', 'DROP FILESYSTEM CACHE'] as const
  ).find((words) => cursor.acceptAll(...words.split(' ')));
  // The logs have no buffer, so it does not matter which are named.
  if (action === 'FLUSH LOGS' && !cursor.atEnd()) cursor.list(parseTableName);
  if (action) return { kind: 'system', action, at };
  const switched = (['STOP MERGES', 'START MERGES', 'STOP TTL MERGES', 'START TTL MERGES'] as const).find((words) =>
    cursor.acceptAll(...words.split(' ')),
  );
  if (!switched) return cursor.unsupported(`SYSTEM ${cursor.token.key} ${cursor.peek().key}`.trimEnd(), at);
  return { kind: 'system', action: switched, name: cursor.atEnd() ? undefined : parseTableName(cursor), at };
}

export function parseKill(cursor: Cursor, at: number): Kill {
  const ofMutations = cursor.accept('MUTATION') || undefined;
  if (!ofMutations && !cursor.accept('QUERY')) cursor.unsupported(`KILL ${cursor.token.key}`.trimEnd(), at);
  refuseCluster(cursor);
  cursor.expect('WHERE');
  const where = parseExpression(cursor);
  const mode = cursor.acceptOneOf(['ASYNC', 'SYNC', 'TEST']) ?? 'ASYNC';
  return { kind: 'kill', ofMutations, where, mode, ...parseOutputClauses(cursor), at };
}
