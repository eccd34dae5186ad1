/** Indexes, projections, constraints and TTL rules, from SQL and back to it. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { Constraint, Index, Projection, TtlRule } from './ast.ts';
import { parseArguments } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseClause, parseExpression } from './expressions.ts';
import { formatExpression, formatList, phrase } from './format-expression.ts';
import { formatSettings, queryLines } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { enclose, type Lines, suffixed } from './lines.ts';
import { call } from './nodes.ts';
import { parseIdentifier } from './operands.ts';
import { parseQuery } from './queries.ts';
import { parseSetting } from './settings.ts';

const expressionText = (cursor: Cursor): string => formatExpression(parseExpression(cursor));

/** `(name = value, ...)`, as the text between the brackets. */
export const settingsText = (cursor: Cursor): string | undefined =>
  formatSettings(
    '',
    cursor.parenthesised(() => cursor.list(parseSetting)),
  );

export function parseIndexType(cursor: Cursor): Pick<Index, 'type' | 'granularity'> {
  cursor.expect('TYPE');
  const { at } = cursor.token;
  const name = cursor.name("an index's type");
  const type = cursor.is('(')
    ? formatExpression(call(name, cursor.parenthesised(parseArguments), at))
    : formatName(name);
  const written = parseClause(cursor, 'GRANULARITY');
  const granularity = written && Number(formatExpression(written));
  if (written && !(Number.isInteger(granularity) && Number(granularity) > 0))
    cursor.fail('BAD_ARGUMENTS', "An index's GRANULARITY is a whole number above 0", written.at);
  return { type, granularity };
}

export function parseIndex(cursor: Cursor): Index {
  return { name: cursor.name("an index's name"), expression: expressionText(cursor), ...parseIndexType(cursor) };
}

export function parseProjection(cursor: Cursor): Projection {
  const name = cursor.name("a projection's name");
  const body = cursor.accept('INDEX')
    ? { index: { expression: formatList(cursor.list(parseExpression)), type: parseIndexType(cursor).type } }
    : { query: queryLines(cursor.parenthesised(parseQuery)).join('\n') };
  return { name, ...body, settings: cursor.acceptAll('WITH', 'SETTINGS') ? settingsText(cursor) : undefined };
}

export function parseConstraint(cursor: Cursor): Constraint {
  const name = cursor.name("a constraint's name");
  const assumed = cursor.expectOneOf(['CHECK', 'ASSUME']) === 'ASSUME' || undefined;
  return { name, assumed, check: parseExpression(cursor) };
}

/** A comma after SET may also begin the next rule. */
function parseAssignments(cursor: Cursor): TtlRule['set'] {
  const set: [string, string][] = [];
  do {
    const column = parseIdentifier(cursor).parts.join('.');
    cursor.expect('=');
    set.push([column, expressionText(cursor)]);
  } while (cursor.peek(2).key === '=' && cursor.accept(','));
  return set;
}

function parseStorage(cursor: Cursor): string | undefined {
  if (cursor.acceptAll('RECOMPRESS', 'CODEC'))
    return `RECOMPRESS CODEC(${formatList(cursor.parenthesised(parseArguments))})`;
  if (!cursor.accept('TO')) return undefined;
  const [place, optional] = [cursor.expectOneOf(['DISK', 'VOLUME']), cursor.acceptAll('IF', 'EXISTS')];
  const { at } = cursor.token;
  const name = decodeUtf8(cursor.string('a name'));
  if (name !== 'default' && !optional) cursor.fail('BAD_TTL_EXPRESSION', `The only ${place} is 'default'`, at);
  return phrase('TO', place, optional && 'IF EXISTS', quoteString(name));
}

function parseTtlRule(cursor: Cursor): TtlRule {
  const time = expressionText(cursor);
  const storage = parseStorage(cursor);
  if (storage) return { time, storage };
  cursor.accept('DELETE');
  const where = cursor.accept('WHERE') ? expressionText(cursor) : undefined;
  if (!cursor.acceptAll('GROUP', 'BY')) return { time, where };
  const groupBy = cursor.list(expressionText);
  return { time, where, groupBy, set: cursor.accept('SET') ? parseAssignments(cursor) : undefined };
}

export const parseTtl = (cursor: Cursor): TtlRule[] => cursor.list(parseTtlRule);

export function formatTtl(rules: readonly TtlRule[]): string {
  const texts = rules.map(({ time, storage, where, groupBy, set }) =>
    phrase(
      time,
      storage,
      where && `WHERE ${where}`,
      groupBy && `GROUP BY ${groupBy.join(', ')}`,
      set && `SET ${set.map(([column, value]) => `${formatName(column)} = ${value}`).join(', ')}`,
    ),
  );
  return `TTL ${texts.join(', ')}`;
}

/** These three begin with the name. */
export const formatIndex = ({ name, expression, type, granularity }: Index): string =>
  phrase(formatName(name), expression, 'TYPE', type, granularity !== undefined && `GRANULARITY ${granularity}`);

export const formatConstraint = (name: string, check: string, assumed?: boolean): string =>
  phrase(formatName(name), assumed ? 'ASSUME' : 'CHECK', check);

export function projectionLines({ name, query = '', index, settings }: Projection): Lines {
  const lines = index
    ? [`${formatName(name)} INDEX ${index.expression} TYPE ${index.type}`]
    : [formatName(name), ...enclose(query.split('\n'))];
  return settings ? suffixed(lines, ` WITH SETTINGS (${settings})`) : lines;
}
