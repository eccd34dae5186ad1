/** ALTER TABLE, and the DELETE, UPDATE, CREATE INDEX and DROP INDEX that are short for it. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Alter, AlterAction, Assignment, ColumnPosition, PartitionChoice, Setting } from './ast.ts';
import { refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { parseColumn } from './definitions.ts';
import { parseConstraint, parseIndex, parseIndexType, parseProjection, parseTtl } from './elements.ts';
import { parseExpression } from './expressions.ts';
import { formatExpression, formatList, phrase } from './format-expression.ts';
import { formatName } from './format-tokens.ts';
import { call } from './nodes.ts';
import { parseIdentifier } from './operands.ts';
import { parseQuery } from './queries.ts';
import { parseSetting, parseSettingsClause } from './settings.ts';
import { parseTableName } from './tables.ts';

const columnName = (cursor: Cursor): string => parseIdentifier(cursor).parts.join('.');
const ifExists = (cursor: Cursor): boolean => cursor.acceptAll('IF', 'EXISTS');
const ifNotExists = (cursor: Cursor): boolean => cursor.acceptAll('IF', 'NOT', 'EXISTS');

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

/** A list that ends where the next action begins. */
function listInAction<Item>(cursor: Cursor, parseItem: (cursor: Cursor) => Item): Item[] {
  const items = [parseItem(cursor)];
  const startsAction = () =>
    VERBS.some((verb) => verb === cursor.peek().key) && cursor.peek(2).kind === 'word' && cursor.peek(2).key !== 'TYPE';
  while (cursor.is(',') && !startsAction() && cursor.next()) items.push(parseItem(cursor));
  return items;
}

/** After MODIFY or RESET. */
function parseChanges(cursor: Cursor, verb: string): Setting[] {
  cursor.expect('SETTING');
  const parseName = () => ({ at: cursor.token.at, name: cursor.name("a setting's name") });
  return listInAction(cursor, verb === 'MODIFY' ? parseSetting : parseName);
}

function parseElementAction(
  cursor: Cursor,
  verb: string,
  what: 'INDEX' | 'PROJECTION' | 'CONSTRAINT',
  at: number,
): AlterAction {
  if (verb === 'ADD') {
    const optional = ifNotExists(cursor);
    if (what === 'CONSTRAINT') return { kind: 'addConstraint', optional, constraint: parseConstraint(cursor), at };
    return what === 'INDEX'
      ? { kind: 'addIndex', optional, index: parseIndex(cursor), position: parsePosition(cursor), at }
      : { kind: 'addProjection', optional, projection: parseProjection(cursor), position: parsePosition(cursor), at };
  }
  const [optional, name] = [ifExists(cursor), cursor.name('a name')];
  if (verb === 'DROP') return { kind: 'dropElement', what, name, optional, at };
  if (what === 'CONSTRAINT' || !/^(MATERIALIZE|CLEAR)$/.test(verb)) cursor.unsupported(`${verb} ${what}`, at);
  return { kind: 'upkeep', text: phrase(verb, what, formatName(name)), partition: inPartition(cursor), at };
}

function parseStatisticsAction(cursor: Cursor, verb: string, at: number): AlterAction {
  const optional = verb === 'ADD' ? ifNotExists(cursor) : ifExists(cursor);
  const columns = cursor.accept('ALL') ? [] : listInAction(cursor, columnName);
  if (verb === 'MATERIALIZE' || verb === 'CLEAR') {
    const text = phrase(verb, 'STATISTICS', columns.map(formatName).join(', ') || 'ALL');
    return { kind: 'upkeep', text, partition: inPartition(cursor), at };
  }
  if (columns.length > 0 && verb === 'DROP') return { kind: 'statistics', verb, columns, optional, at };
  if (columns.length === 0 || (verb !== 'ADD' && verb !== 'MODIFY'))
    return cursor.unsupported(`This form of ${verb} STATISTICS`, at);
  cursor.expect('TYPE');
  return { kind: 'statistics', verb, columns, types: formatList(listInAction(cursor, parseExpression)), optional, at };
}

function parseModifyColumn(cursor: Cursor, at: number): AlterAction {
  const optional = ifExists(cursor);
  const column = parseColumn(cursor, true);
  const verb = cursor.acceptOneOf(['MODIFY', 'RESET']);
  if (verb) return { kind: 'columnSettings', name: column.name, settings: parseChanges(cursor, verb), optional, at };
  if (!cursor.accept('REMOVE')) return { kind: 'modifyColumn', column, optional, position: parsePosition(cursor), at };
  const text = cursor.expectOneOf([
    'DEFAULT',
    'MATERIALIZED',
    'ALIAS',
    'EPHEMERAL',
    'COMMENT',
    'CODEC',
    'TTL',
    'SETTINGS',
  ]);
  return { kind: 'removeProperty', name: column.name, text, optional, at };
}

function parseColumnAction(cursor: Cursor, verb: string, at: number): AlterAction {
  if (verb === 'MODIFY' || verb === 'ALTER') return parseModifyColumn(cursor, at);
  if (verb === 'ADD') {
    const optional = ifNotExists(cursor);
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
  'REWRITE',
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
  if ((verb === 'MODIFY' || verb === 'RESET') && cursor.is('SETTING'))
    return { kind: 'modifySettings', settings: parseChanges(cursor, verb), at };
  const element = cursor.acceptOneOf(['INDEX', 'PROJECTION', 'CONSTRAINT']);
  if (element) return parseElementAction(cursor, verb, element, at);
  if (cursor.accept('STATISTICS')) return parseStatisticsAction(cursor, verb, at);
  if (verb === 'MODIFY' || verb === 'REMOVE') {
    const modifies = verb === 'MODIFY' || undefined;
    if (cursor.accept('TTL')) return { kind: 'modifyTtl', rules: modifies && parseTtl(cursor), at };
    if (cursor.acceptAll('SAMPLE', 'BY'))
      return { kind: 'modifySampleBy', key: modifies && parseExpression(cursor), at };
    if (modifies && cursor.accept('QUERY')) return { kind: 'modifyQuery', query: parseQuery(cursor), at };
  }
  if (verb === 'MATERIALIZE' && cursor.accept('TTL'))
    return { kind: 'materializeTtl', partition: inPartition(cursor), at };
  const text = ['APPLY DELETED MASK', 'APPLY PATCHES', 'REWRITE PARTS'].find(
    (words) => words.startsWith(`${verb} `) && cursor.acceptAll(...words.split(' ').slice(1)),
  );
  if (text) return { kind: 'upkeep', text, partition: inPartition(cursor), at };
  return cursor.unsupported(`ALTER TABLE ... ${verb} ${cursor.token.key}`, at);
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
  return { ...parseAltered(cursor, at, () => [{ kind: 'delete', ...parseRowChoice(cursor), at }]), lightweight: true };
}

export function parseUpdate(cursor: Cursor, at: number): Alter {
  return parseAltered(cursor, at, () => {
    cursor.expect('SET');
    return [{ kind: 'update', assignments: cursor.list(parseAssignment), ...parseRowChoice(cursor), at }];
  });
}

/** After CREATE INDEX. */
export function parseCreateIndex(cursor: Cursor, at: number): Alter {
  const [optional, name] = [ifNotExists(cursor), cursor.name("an index's name")];
  cursor.expect('ON');
  return parseAltered(cursor, at, () => {
    const parseKey = () => [parseExpression(cursor), cursor.acceptOneOf(['ASC', 'DESC'])] as const;
    const keys = (cursor.is('(') ? cursor.parenthesised(() => cursor.list(parseKey)) : [parseKey()]).map(
      ([key]) => key,
    );
    if (!cursor.is('TYPE')) cursor.fail('INCORRECT_QUERY', 'CREATE INDEX needs a TYPE');
    const expression = formatExpression(keys.length === 1 ? keys[0] : call('tuple', keys, at));
    return [{ kind: 'addIndex', optional, index: { name, expression, ...parseIndexType(cursor) }, at }];
  });
}

/** After DROP INDEX. */
export function parseDropIndex(cursor: Cursor, at: number): Alter {
  const [optional, name] = [ifExists(cursor), cursor.name("an index's name")];
  cursor.expect('ON');
  return parseAltered(cursor, at, () => [{ kind: 'dropElement', what: 'INDEX', name, optional, at }]);
}
