/** What follows the name in CREATE DICTIONARY, from SQL and back. */
import type { AttributeFlag, DictionaryClauses, DictionaryColumn, Expression, Section } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { phrase } from './format-expression.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, enclose, type Lines, present } from './lines.ts';
import { parseIdentifier } from './operands.ts';
import { parseSetting } from './settings.ts';
import { parseType } from './types.ts';

export const ATTRIBUTE_FLAGS: readonly AttributeFlag[] = ['HIERARCHICAL', 'BIDIRECTIONAL', 'INJECTIVE', 'IS_OBJECT_ID'];

const parseColumnName = (cursor: Cursor): string => parseIdentifier(cursor).parts.join('.');

function parseColumn(cursor: Cursor): DictionaryColumn {
  let column: DictionaryColumn = { name: parseColumnName(cursor), type: parseType(cursor), flags: [] };
  for (;;) {
    const flag = cursor.acceptOneOf(ATTRIBUTE_FLAGS);
    if (flag) column = { ...column, flags: [...column.flags, flag] };
    else if (cursor.accept('DEFAULT')) column = { ...column, default: parseExpression(cursor) };
    else if (cursor.accept('EXPRESSION')) column = { ...column, expression: parseExpression(cursor) };
    else return column;
  }
}

function parseSection(cursor: Cursor): Section {
  const name = cursor.name("a parameter's name").toLowerCase();
  if (cursor.is(')')) return { name };
  if (!cursor.accept('(')) return { name, value: parseExpression(cursor) };
  const parts: Section[] = [];
  cursor.descend();
  while (!cursor.accept(')')) parts.push(parseSection(cursor));
  cursor.depth--;
  return { name, parts };
}

/** `MIN a MAX b`, in either order. */
function parseBounds<Bound>(cursor: Cursor, parseBound: (cursor: Cursor) => Bound): [Bound, Bound] {
  const isMinFirst = cursor.expectOneOf(['MIN', 'MAX']) === 'MIN';
  const first = parseBound(cursor);
  cursor.expect(isMinFirst ? 'MAX' : 'MIN');
  return isMinFirst ? [first, parseBound(cursor)] : [parseBound(cursor), first];
}

const parseSeconds = (cursor: Cursor): number =>
  cursor.token.kind === 'number' && /^\d+$/.test(cursor.token.text)
    ? Number(cursor.next().text)
    : cursor.unexpected('a whole number of seconds');

const parseLifetime = (cursor: Cursor): [number, number] =>
  cursor.token.kind === 'number' ? [0, parseSeconds(cursor)] : parseBounds(cursor, parseSeconds);

function parseKey(cursor: Cursor): string[] {
  return cursor.is('(') ? cursor.parenthesised(() => cursor.list(parseColumnName)) : cursor.list(parseColumnName);
}

function parseOwnSetting(cursor: Cursor): [string, Expression] {
  const { name, value, at } = parseSetting(cursor);
  return [name, value ?? cursor.invalid(`${name} needs a value`, at)];
}

export function parseDictionaryClauses(cursor: Cursor): DictionaryClauses {
  cursor.expect('(');
  const columns = cursor.listUntil(')', parseColumn);
  let found: Partial<DictionaryClauses> = {};
  for (;;) {
    const clause = cursor.acceptOneOf(['PRIMARY', 'SOURCE', 'LAYOUT', 'LIFETIME', 'RANGE', 'SETTINGS']);
    if (!clause) break;
    if (clause === 'PRIMARY') cursor.expect('KEY');
    const parse = {
      PRIMARY: () => ({ primaryKey: parseKey(cursor) }),
      SOURCE: () => ({ source: parseSection(cursor) }),
      LAYOUT: () => ({ layout: parseSection(cursor) }),
      LIFETIME: () => ({ lifetime: parseLifetime(cursor) }),
      RANGE: () => ({ range: parseBounds(cursor, parseColumnName) }),
      SETTINGS: () => ({ settings: cursor.list(parseOwnSetting) }),
    }[clause];
    found = { ...found, ...(clause === 'PRIMARY' ? parse() : cursor.parenthesised<typeof found>(parse)) };
  }
  const { primaryKey, source, layout, settings = [] } = found;
  if (primaryKey && source && layout) return { ...found, columns, primaryKey, source, layout, settings };
  return cursor.fail('INCORRECT_DICTIONARY_DEFINITION', 'A dictionary needs a PRIMARY KEY, a SOURCE and a LAYOUT');
}

/** The clauses with each expression changed. A section's value comes with its name. */
export function mapClauses<From, To>(
  { columns, primaryKey, source, layout, lifetime, range, settings }: DictionaryClauses<From>,
  change: (sql: From, parameter?: string) => To,
): DictionaryClauses<To> {
  const optional = (sql: From | undefined, name?: string) => (sql === undefined ? undefined : change(sql, name));
  const section = ({ name, value, parts }: Section<From>): Section<To> => ({
    name,
    value: optional(value, name),
    parts: parts?.map(section),
  });
  return {
    columns: columns.map((column) => ({
      ...column,
      default: optional(column.default),
      expression: optional(column.expression),
    })),
    primaryKey,
    source: section(source),
    layout: section(layout),
    lifetime,
    range,
    settings: settings.map(([name, value]) => [name, change(value, name)]),
  };
}

function sectionText({ name, value, parts }: Section<string>): string {
  const shown = /^[a-z_]\w*$/.test(name) ? name.toUpperCase() : formatName(name);
  return parts ? `${shown}(${parts.map(sectionText).join(' ')})` : phrase(shown, value);
}

export function dictionaryLines(clauses: DictionaryClauses<string>, nameOf = formatName): Lines {
  const { columns, primaryKey, source, layout, lifetime, range, settings } = clauses;
  const columnLine = ({ name, type, default: fallback, expression, flags }: DictionaryColumn<string>) =>
    phrase(nameOf(name), type, fallback && `DEFAULT ${fallback}`, expression && `EXPRESSION ${expression}`, ...flags);
  return [
    ...enclose(commaSeparated(columns.map((column) => [columnLine(column)]))),
    ...present(
      `PRIMARY KEY ${primaryKey.map(formatName).join(', ')}`,
      `SOURCE(${sectionText(source)})`,
      lifetime && `LIFETIME(MIN ${lifetime[0]} MAX ${lifetime[1]})`,
      `LAYOUT(${sectionText(layout)})`,
      range && `RANGE(MIN ${formatName(range[0])} MAX ${formatName(range[1])})`,
      settings.length > 0 &&
        `SETTINGS(${settings.map(([name, value]) => `${formatName(name)} = ${value}`).join(', ')})`,
    ),
  ];
}
