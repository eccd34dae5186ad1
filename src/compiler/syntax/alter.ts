/** ALTER TABLE, and the DELETE and UPDATE that are short for it. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Alter, AlterAction, Assignment, ColumnPosition, PartitionChoice } from './ast.ts';
import { refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { parseColumn } from './definitions.ts';
import { parseExpression } from './expressions.ts';
import { parseIdentifier } from './operands.ts';
import { parseSetting, parseSettingsClause } from './settings.ts';
import { parseTableName } from './tables.ts';

const columnName = (cursor: Cursor): string => parseIdentifier(cursor).parts.join('.');
const ifExists = (cursor: Cursor): boolean => cursor.acceptAll('IF', 'EXISTS');

export function parsePartition(cursor: Cursor): PartitionChoice {
  if (cursor.expectOneOf(['PARTITION', 'PART']) === 'PART')
    return { kind: 'part', name: cursor.string("a part's name") };
  if (cursor.accept('ID')) return { kind: 'id', name: cursor.string("a partition's ID") };
  return cursor.accept('ALL') ? { kind: 'all' } : { kind: 'value', value: parseExpression(cursor) };
}

const inPartition = (cursor: Cursor): PartitionChoice | undefined =>
  cursor.accept('IN') ? parsePartition(cursor) : undefined;

function parsePosition(cursor: Cursor): ColumnPosition | undefined {
  if (cursor.accept('FIRST')) return {};
  return cursor.accept('AFTER') ? { after: columnName(cursor) } : undefined;
}

function parseAssignment(cursor: Cursor): Assignment {
  const name = columnName(cursor);
  cursor.expect('=');
  return { name, value: parseExpression(cursor) };
}

function parseRowChoice(cursor: Cursor) {
  const partition = inPartition(cursor);
  cursor.expect('WHERE');
  return { partition, where: parseExpression(cursor) };
}

function parseModifyColumn(cursor: Cursor, at: number): AlterAction {
  const optional = ifExists(cursor);
  if (cursor.peek().key === 'TYPE') return cursor.unsupported('ALTER COLUMN ... TYPE: use MODIFY COLUMN');
  const column = parseColumn(cursor, true);
  if (!cursor.accept('REMOVE')) return { kind: 'modifyColumn', column, optional, position: parsePosition(cursor), at };
  const text = cursor.expectOneOf(['DEFAULT', 'MATERIALIZED', 'ALIAS', 'COMMENT', 'CODEC']);
  return { kind: 'removeProperty', name: column.name, text, optional, at };
}

function parseColumnAction(cursor: Cursor, verb: string, at: number): AlterAction {
  if (verb === 'MODIFY' || verb === 'ALTER') return parseModifyColumn(cursor, at);
  if (verb === 'ADD') {
    const optional = cursor.acceptAll('IF', 'NOT', 'EXISTS');
    return { kind: 'addColumn', optional, column: parseColumn(cursor), position: parsePosition(cursor), at };
  }
  const named = { optional: ifExists(cursor), name: columnName(cursor), at };
  if (verb === 'DROP') return { kind: 'dropColumn', ...named };
  if (verb === 'MATERIALIZE') return { kind: 'materializeColumn', ...named };
  if (verb === 'CLEAR') return { kind: 'clearColumn', ...named, partition: inPartition(cursor) };
  if (verb === 'COMMENT') return { kind: 'commentColumn', ...named, text: decodeUtf8(cursor.string('a comment')) };
  if (verb !== 'RENAME') return cursor.unsupported(`${verb} COLUMN`, at);
  cursor.expect('TO');
  return { kind: 'renameColumn', ...named, text: columnName(cursor) };
}

function parsePartitionAction(cursor: Cursor, verb: string, at: number): AlterAction {
  const detached = verb === 'DROP' && cursor.accept('DETACHED');
  const partition = parsePartition(cursor);
  if (verb === 'DROP') return { kind: detached ? 'dropDetached' : 'dropPartition', partition, at };
  if (verb === 'DETACH') return { kind: 'detachPartition', partition, at };
  if (verb === 'ATTACH' && !cursor.is('FROM')) return { kind: 'attachPartition', partition, at };
  if (verb === 'MOVE' && cursor.acceptAll('TO', 'TABLE'))
    return { kind: 'movePartition', partition, other: parseTableName(cursor), at };
  if (verb !== 'ATTACH' && verb !== 'REPLACE') return cursor.unsupported(`This form of ${verb} PARTITION`, at);
  cursor.expect('FROM');
  return {
    kind: verb === 'ATTACH' ? 'copyPartition' : 'replacePartition',
    partition,
    other: parseTableName(cursor),
    at,
  };
}

const VERBS = [
  'ADD',
  'DROP',
  'MODIFY',
  'ALTER',
  'RENAME',
  'CLEAR',
  'COMMENT',
  'MATERIALIZE',
  'UPDATE',
  'DELETE',
  'ATTACH',
  'DETACH',
  'REPLACE',
  'MOVE',
  'RESET',
  'FREEZE',
  'FETCH',
  'APPLY',
  'REMOVE',
] as const;

function parseAction(cursor: Cursor): AlterAction {
  if (cursor.is('(')) return cursor.parenthesised(parseAction);
  const { at } = cursor.token;
  const verb = cursor.expectOneOf(VERBS);
  if (verb === 'UPDATE')
    return { kind: 'update', assignments: cursor.list(parseAssignment), ...parseRowChoice(cursor), at };
  if (verb === 'DELETE') return { kind: 'delete', ...parseRowChoice(cursor), at };
  if (cursor.accept('COLUMN')) return parseColumnAction(cursor, verb, at);
  if (cursor.is('PARTITION') || cursor.is('PART') || cursor.is('DETACHED'))
    return parsePartitionAction(cursor, verb, at);
  if (verb === 'MODIFY' && cursor.accept('COMMENT'))
    return { kind: 'modifyComment', text: decodeUtf8(cursor.string('a comment')), at };
  if (verb === 'MODIFY' && cursor.acceptAll('ORDER', 'BY'))
    return { kind: 'modifyOrderBy', key: parseExpression(cursor), at };
  if (verb === 'MODIFY' && cursor.accept('SETTING'))
    return { kind: 'modifySettings', settings: cursor.list(parseSetting), at };
  if (verb !== 'RESET' || !cursor.accept('SETTING'))
    return cursor.unsupported(`ALTER TABLE ... ${verb} ${cursor.token.key}`, at);
  return {
    kind: 'modifySettings',
    settings: cursor.list(() => ({ at: cursor.token.at, name: cursor.name("a setting's name") })),
    at,
  };
}

function parseAltered(cursor: Cursor, at: number, parseActions: () => AlterAction[]): Alter {
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  return { kind: 'alter', name, actions: parseActions(), settings: parseSettingsClause(cursor), at };
}

export function parseAlter(cursor: Cursor, at: number): Alter {
  cursor.accept('TEMPORARY');
  if (!cursor.accept('TABLE')) cursor.unsupported(`ALTER ${cursor.token.key}`, at);
  return parseAltered(cursor, at, () => cursor.list(parseAction));
}

export function parseDelete(cursor: Cursor, at: number): Alter {
  cursor.expect('FROM');
  return parseAltered(cursor, at, () => [{ kind: 'delete', ...parseRowChoice(cursor), at }]);
}

export function parseUpdate(cursor: Cursor, at: number): Alter {
  return parseAltered(cursor, at, () => {
    cursor.expect('SET');
    return [{ kind: 'update', assignments: cursor.list(parseAssignment), ...parseRowChoice(cursor), at }];
  });
}
