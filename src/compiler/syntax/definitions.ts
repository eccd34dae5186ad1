/** The column list and the engine clause of a CREATE. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { ColumnDefinition, Constraint, EngineClause, Expression, Identifier, Index, Projection } from './ast.ts';
import { parseArguments } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseConstraint, parseIndex, parseProjection, parseTtl, settingsText } from './elements.ts';
import { parseExpression } from './expressions.ts';
import { formatList } from './format-expression.ts';
import { wordSet } from './keywords.ts';
import { call } from './nodes.ts';
import { parseIdentifier } from './operands.ts';
import { parseSettingsClause } from './settings.ts';
import { isName } from './token.ts';
import { parseType } from './types.ts';

const DEFAULT_KINDS = ['DEFAULT', 'MATERIALIZED', 'ALIAS', 'EPHEMERAL'] as const;
const COLUMN_MODIFIERS = wordSet('COMMENT CODEC TTL PRIMARY STATISTICS SETTINGS COLLATE AUTO_INCREMENT');
const NOT_TYPES = new Set([...DEFAULT_KINDS, ...COLUMN_MODIFIERS, 'NULL', 'NOT']);
const OTHER_ELEMENTS = wordSet('INDEX PROJECTION CONSTRAINT FOREIGN');

export interface ColumnList {
  readonly columns: ColumnDefinition[];
  readonly primaryKey?: Expression;
  readonly constraints?: Constraint[];
  readonly indexes?: Index[];
  readonly projections?: Projection[];
}

export function parseComment(cursor: Cursor): string | undefined {
  return cursor.accept('COMMENT') ? decodeUtf8(cursor.string('a comment')) : undefined;
}

type Typing = Pick<ColumnDefinition, 'type' | 'notNull'>;

function parseNullability(cursor: Cursor, typing: Typing): Typing {
  const { type } = typing;
  const { at } = cursor.token;
  const nullable = cursor.accept('NULL');
  if (!nullable && !cursor.acceptAll('NOT', 'NULL')) return typing;
  if (type === undefined) return cursor.invalid('NULL and NOT NULL need a type', at);
  if (type.startsWith('Nullable(')) {
    cursor.fail('ILLEGAL_SYNTAX_FOR_DATA_TYPE', 'A Nullable type cannot also be NULL or NOT NULL', at);
  }
  return nullable ? { type: `Nullable(${type})` } : { type, notNull: true };
}

function parseDefault(cursor: Cursor): ColumnDefinition['default'] {
  const kind = cursor.acceptOneOf(DEFAULT_KINDS);
  if (!kind) return undefined;
  const isBare =
    kind === 'EPHEMERAL' &&
    (cursor.is(',') || cursor.is(')') || cursor.atEnd() || COLUMN_MODIFIERS.has(cursor.token.key));
  return isBare ? { kind } : { kind, expression: parseExpression(cursor) };
}

/** With `bare`, as in MODIFY COLUMN, neither a type nor a default is needed. */
export function parseColumn(cursor: Cursor, bare = false): ColumnDefinition {
  const { parts, at } = parseIdentifier(cursor);
  if (bare) cursor.accept('TYPE');
  const hasType =
    isName(cursor.token) &&
    !NOT_TYPES.has(cursor.token.key) &&
    !(bare && /^(FIRST|AFTER|REMOVE|MODIFY|RESET)$/.test(cursor.token.key));
  const typing = parseNullability(cursor, { type: hasType ? parseType(cursor) : undefined });
  const defaultClause = parseDefault(cursor);
  let column: ColumnDefinition = {
    name: parts.join('.'),
    ...parseNullability(cursor, typing),
    default: defaultClause,
    at,
  };
  if (!hasType && !defaultClause && !bare) cursor.unexpected('a data type or DEFAULT');
  while (
    COLUMN_MODIFIERS.has(cursor.token.key) &&
    !cursor.is('PRIMARY') &&
    !(cursor.is('SETTINGS') && cursor.peek().key !== '(')
  ) {
    if (cursor.is('COMMENT')) column = { ...column, comment: parseComment(cursor) };
    else if (cursor.accept('CODEC')) column = { ...column, codec: cursor.parenthesised(parseArguments) };
    else if (cursor.accept('TTL')) column = { ...column, ttl: parseExpression(cursor) };
    else if (cursor.accept('STATISTICS'))
      column = { ...column, statistics: formatList(cursor.parenthesised(parseArguments)) };
    else if (cursor.accept('SETTINGS')) column = { ...column, settings: settingsText(cursor) };
    else cursor.unsupported(`${cursor.token.key} on a column`);
  }
  return column;
}

/** The keys within the brackets that open so far ahead, leaving out what is in others, and then the key after them. */
function keysInBrackets(cursor: Cursor, opening: number): string[] {
  const keys: string[] = [];
  for (let [ahead, depth] = [opening + 1, 1]; ; ahead++) {
    const { key, kind } = cursor.peek(ahead);
    if (depth <= 1) keys.push(key);
    if (depth === 0 || kind === 'end' || kind === 'error') return keys;
    depth += Number(key === '(') - Number(key === ')');
  }
}

/** `index UInt8` is a column, and `INDEX i x TYPE minmax` is not. */
function startsOtherElement(cursor: Cursor): boolean {
  if (!OTHER_ELEMENTS.has(cursor.token.key) || !isName(cursor.peek())) return false;
  const { key } = cursor.peek(2);
  if (key === '(')
    return !cursor.is('INDEX') || !/^[A-Z]/.test(cursor.peek().text) || keysInBrackets(cursor, 2).at(-1) === 'TYPE';
  return key !== ',' && key !== ')' && !NOT_TYPES.has(key) && !NOT_TYPES.has(cursor.peek().key);
}

/** As in ClickHouse, it has no effect. */
function skipForeignKey(cursor: Cursor): void {
  cursor.expect('FOREIGN', 'KEY');
  cursor.parenthesised(parseArguments);
  cursor.expect('REFERENCES');
  parseIdentifier(cursor);
  cursor.parenthesised(parseArguments);
  while (cursor.accept('ON')) {
    cursor.expectOneOf(['DELETE', 'UPDATE']);
    if (cursor.accept('SET')) cursor.expectOneOf(['NULL', 'DEFAULT']);
    else if (!cursor.acceptAll('NO', 'ACTION')) cursor.expectOneOf(['CASCADE', 'RESTRICT']);
  }
}

export function parseColumnList(cursor: Cursor): ColumnList {
  const columns: ColumnDefinition[] = [];
  const keyColumns: Identifier[] = [];
  let primaryKey: Expression | undefined;
  let constraints: Constraint[] | undefined;
  let indexes: Index[] | undefined;
  let projections: Projection[] | undefined;
  if (!cursor.accept('(')) return { columns };
  if (cursor.is(')')) cursor.unexpected("a column's name");
  cursor.listUntil(')', () => {
    if (startsOtherElement(cursor)) {
      if (cursor.accept('INDEX')) indexes = [...(indexes ?? []), parseIndex(cursor)];
      else if (cursor.accept('PROJECTION')) projections = [...(projections ?? []), parseProjection(cursor)];
      else if (cursor.accept('CONSTRAINT')) constraints = [...(constraints ?? []), parseConstraint(cursor)];
      else skipForeignKey(cursor);
      return;
    }
    if (cursor.acceptAll('PRIMARY', 'KEY')) {
      primaryKey = parseExpression(cursor);
      return;
    }
    const column = parseColumn(cursor);
    columns.push(column);
    if (cursor.acceptAll('PRIMARY', 'KEY'))
      keyColumns.push({ kind: 'identifier', parts: [column.name], at: column.at });
  });
  if (keyColumns.length === 0) return { columns, primaryKey, constraints, indexes, projections };
  if (primaryKey) cursor.fail('BAD_ARGUMENTS', 'A table may have only one primary key', primaryKey.at);
  return { columns, constraints, indexes, projections, primaryKey: call('tuple', keyColumns, keyColumns[0].at) };
}

const KEY_CLAUSES = [
  ['orderBy', ['ORDER', 'BY']],
  ['primaryKey', ['PRIMARY', 'KEY']],
  ['partitionBy', ['PARTITION', 'BY']],
  ['sampleBy', ['SAMPLE', 'BY']],
  ['ttl', ['TTL']],
] as const;

const DIRECTIONS = ['ASC', 'ASCENDING', 'DESC', 'DESCENDING'];

function parseSortingKey(cursor: Cursor): Pick<EngineClause, 'orderBy' | 'descending'> {
  const { at } = cursor.token;
  const opening = Number(cursor.is('TUPLE'));
  const isListed =
    cursor.peek(opening).key === '(' &&
    keysInBrackets(cursor, opening)
      .slice(0, -1)
      .some((key) => DIRECTIONS.includes(key));
  const parseItem = () => [parseExpression(cursor), cursor.acceptOneOf(DIRECTIONS)?.startsWith('DESC')] as const;
  if (isListed) cursor.skip(opening);
  const items = isListed ? cursor.parenthesised(() => cursor.list(parseItem)) : [parseItem()];
  const keys = items.map(([key]) => key);
  const descending = items.flatMap(([, descends], i) => (descends ? [i] : []));
  return {
    orderBy: keys.length === 1 ? keys[0] : call('tuple', keys, at),
    descending: descending.length > 0 ? descending : undefined,
  };
}

function parseKeys(cursor: Cursor, engine: EngineClause): EngineClause {
  const { at } = cursor.token;
  const clause = KEY_CLAUSES.find(([, keys]) => cursor.acceptAll(...keys));
  if (!clause) return engine;
  const [field, keys] = clause;
  if (engine[field]) cursor.invalid(`${keys.join(' ')} is given twice`, at);
  if (field === 'orderBy') return parseKeys(cursor, { ...engine, ...parseSortingKey(cursor) });
  return parseKeys(cursor, { ...engine, [field]: field === 'ttl' ? parseTtl(cursor) : parseExpression(cursor) });
}

/** `primaryKey` is the one that the column list gave. */
export function parseEngine(cursor: Cursor, primaryKey?: Expression): EngineClause | undefined {
  const { index } = cursor;
  let engine: EngineClause = { args: [], primaryKey, settings: [], at: cursor.token.at };
  if (cursor.accept('ENGINE')) {
    cursor.accept('=');
    const name = cursor.name("an engine's name");
    engine = { ...engine, name, args: cursor.is('(') ? cursor.parenthesised(parseArguments) : [] };
  }
  engine = { ...parseKeys(cursor, engine), settings: parseSettingsClause(cursor) };
  return cursor.index > index || primaryKey ? engine : undefined;
}
