/** What `readonly` and `allow_ddl` forbid. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Session } from '../session.ts';
import type { Settings } from '../settings.ts';

/** `session` is for what changes only the session's temporary tables, which is as harmless as changing a setting. */
export type Effect = 'none' | 'session' | 'data' | 'definitions';

const EFFECTS: Record<ast.Statement['kind'], Effect> = {
  query: 'none',
  explain: 'none',
  describe: 'none',
  show: 'none',
  showCreate: 'none',
  showAccess: 'none',
  exists: 'none',
  set: 'none',
  setRole: 'none',
  use: 'none',
  kill: 'none',
  check: 'none',
  insert: 'data',
  optimize: 'data',
  system: 'data',
  grant: 'data',
  createTable: 'definitions',
  createView: 'definitions',
  createDatabase: 'definitions',
  createFunction: 'definitions',
  createDictionary: 'definitions',
  collection: 'definitions',
  drop: 'definitions',
  truncate: 'definitions',
  alter: 'definitions',
  rename: 'definitions',
  attach: 'definitions',
  detach: 'definitions',
  defineEntities: 'definitions',
  dropEntities: 'definitions',
};

export function effectOf(statement: ast.Statement, { temporary }: Session): Effect {
  const target = statement.kind === 'insert' && statement.table.kind === 'table' ? statement.table.name : undefined;
  const written = typeof target?.table === 'string' && !target.database ? temporary.get(target.table) : undefined;
  if (written && /^Memory$|Log$|MergeTree$/.test(written.definition.engine.name)) return 'session';
  if ('temporary' in statement && statement.temporary && EFFECTS[statement.kind] !== 'none') return 'session';
  return 'outfile' in statement && statement.outfile ? 'data' : EFFECTS[statement.kind];
}

export function checkMode({ readonly, allow_ddl: allowsDdl }: Settings, effect: Effect): void {
  if (effect === 'none') return;
  if (effect === 'session' ? readonly === 1 : readonly > 0)
    fail(
      'READONLY',
      'This cannot run in readonly mode. Over HTTP, the method GET implies that mode: use POST to change something',
    );
  if (effect === 'definitions' && !allowsDdl)
    fail('QUERY_IS_PROHIBITED', 'Definitions cannot be changed while allow_ddl is 0');
}
