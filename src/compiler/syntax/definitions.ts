/** The column list and the engine clause of a CREATE. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { ColumnDefinition, Constraint, EngineClause, Expression, Identifier, TextIndex } from './ast.ts';
import { parseArguments } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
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
  readonly textIndexes?: TextIndex[];
}

export function parseComment(cursor: Cursor): string | undefined {
  return cursor.accept('COMMENT') ? decodeUtf8(cursor.string('a comment')) : undefined;
}

function parseNullability(cursor: Cursor, type: string | undefined): string | undefined {
  const { at } = cursor.token;
  const nullable = cursor.accept('NULL');
  if (!nullable && !cursor.acceptAll('NOT', 'NULL')) return type;
  if (type === undefined) return cursor.invalid('NULL and NOT NULL need a type', at);
  if (type.startsWith('Nullable(')) {
    cursor.fail('ILLEGAL_SYNTAX_FOR_DATA_TYPE', 'A Nullable type cannot also be NULL or NOT NULL', at);
  }
  return nullable ? `Nullable(${type})` : type;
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
  const hasType =
    isName(cursor.token) &&
    !NOT_TYPES.has(cursor.token.key) &&
    !(bare && /^(FIRST|AFTER|REMOVE)$/.test(cursor.token.key));
  const type = parseNullability(cursor, hasType ? parseType(cursor) : undefined);
  const defaultClause = parseDefault(cursor);
  let column: ColumnDefinition = {
    name: parts.join('.'),
    type: parseNullability(cursor, type),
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
    else cursor.unsupported(`${cursor.token.key} on a column`);
  }
  return column;
}

/** `index UInt8` is a column, and `INDEX i x TYPE minmax` is not. */
function startsOtherElement(cursor: Cursor): boolean {
  if (!OTHER_ELEMENTS.has(cursor.token.key) || !isName(cursor.peek())) return false;
  const { key } = cursor.peek(2);
  if (key === '(') return !cursor.is('INDEX') || !/^[A-Z]/.test(cursor.peek().text);
  return key !== ',' && key !== ')' && !NOT_TYPES.has(key) && !NOT_TYPES.has(cursor.peek().key);
}

/** Only a text index can change a result. The others are dropped: every granule has the bounds of its columns anyway. */
function parseIndex(cursor: Cursor): TextIndex | undefined {
  const name = cursor.name("an index's name");
  const expression = parseExpression(cursor);
  cursor.expect('TYPE');
  const type = parseExpression(cursor);
  if (cursor.accept('GRANULARITY')) parseExpression(cursor);
  return type.kind === 'call' && type.name.toLowerCase() === 'text' ? { name, expression, type } : undefined;
}

function parseConstraint(cursor: Cursor): Constraint {
  const name = cursor.name("a constraint's name");
  if (cursor.is('ASSUME')) cursor.unsupported('CONSTRAINT ... ASSUME');
  cursor.expect('CHECK');
  return { name, check: parseExpression(cursor) };
}

export function parseColumnList(cursor: Cursor): ColumnList {
  const columns: ColumnDefinition[] = [];
  const keyColumns: Identifier[] = [];
  let primaryKey: Expression | undefined;
  let constraints: Constraint[] | undefined;
  let textIndexes: TextIndex[] | undefined;
  if (!cursor.accept('(')) return { columns };
  if (cursor.is(')')) cursor.unexpected("a column's name");
  cursor.listUntil(')', () => {
    if (startsOtherElement(cursor)) {
      if (cursor.accept('INDEX')) {
        const index = parseIndex(cursor);
        if (index) textIndexes = [...(textIndexes ?? []), index];
      } else if (cursor.accept('CONSTRAINT')) constraints = [...(constraints ?? []), parseConstraint(cursor)];
      else cursor.unsupported(`${cursor.token.key} in a list of columns`);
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
  if (keyColumns.length === 0) return { columns, primaryKey, constraints, textIndexes };
  if (primaryKey) cursor.fail('BAD_ARGUMENTS', 'A table may have only one primary key', primaryKey.at);
  return { columns, constraints, textIndexes, primaryKey: call('tuple', keyColumns, keyColumns[0].at) };
}

const KEY_CLAUSES = [
  ['orderBy', ['ORDER', 'BY']],
  ['primaryKey', ['PRIMARY', 'KEY']],
  ['partitionBy', ['PARTITION', 'BY']],
  ['sampleBy', ['SAMPLE', 'BY']],
  ['ttl', ['TTL']],
] as const;

function parseKeys(cursor: Cursor, engine: EngineClause): EngineClause {
  const { at } = cursor.token;
  const clause = KEY_CLAUSES.find(([, keys]) => cursor.acceptAll(...keys));
  if (!clause) return engine;
  const [field, keys] = clause;
  if (engine[field]) cursor.invalid(`${keys.join(' ')} is given twice`, at);
  const expression = parseExpression(cursor);
  if (field === 'orderBy' && cursor.is('DESC')) cursor.unsupported('A descending sorting key');
  cursor.accept(field === 'ttl' ? 'DELETE' : 'ASC');
  if (field === 'ttl' && [',', 'TO', 'WHERE', 'GROUP', 'RECOMPRESS'].includes(cursor.token.key)) {
    cursor.unsupported('A TTL with a condition, an action or several rules');
  }
  return parseKeys(cursor, { ...engine, [field]: expression });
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
