/** Names and literals, written so that the lexer reads them back. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { LiteralValue } from './ast.ts';
import { FOLLOWING_KEYWORDS, wordSet } from './keywords.ts';

/** Words that mean something else somewhere that a name may stand. */
const LEADING_KEYWORDS = wordSet(`
  TRUE FALSE INF INFINITY NAN CASE INTERVAL RECURSIVE EXPLAIN FUNCTION PRIMARY INDEX PROJECTION CONSTRAINT FOREIGN
  UNBOUNDED PARTITION ROWS RANGE GROUPS STRICT`);

const backticked = (word: string): string => `\`${word}\``;

export function formatName(name: string): string {
  const key = name.toUpperCase();
  const isKeyword = /^\w+$/.test(name) && (LEADING_KEYWORDS.has(key) || FOLLOWING_KEYWORDS.has(key));
  return isKeyword ? backticked(name) : quoteName(name);
}

/** Before a parenthesis most keywords are plain names: `left(s, 1)`, `any(x)`. */
export function formatFunctionName(name: string): string {
  if (/^(not|case|interval|columns|with|true|false|inf|infinity|nan|some)$/i.test(name)) return backticked(name);
  return /^values$/i.test(name) ? name : quoteName(name);
}

export const formatNames = (names: readonly string[]): string => names.map(formatName).join(', ');

function formatString(bytes: string): string {
  const text = decodeUtf8(bytes);
  if (encodeUtf8(text) === bytes) return quoteString(text);
  return quoteString(bytes).replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** A whole number ends in a point, to stay a float. */
function formatFloat(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  const text = Object.is(value, -0) ? '-0' : String(value).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.`;
}

export function formatLiteral(literal: LiteralValue): string {
  switch (literal.kind) {
    case 'null':
      return 'NULL';
    case 'bool':
    case 'integer':
      return String(literal.value);
    case 'float':
      return formatFloat(literal.value);
    case 'string':
      return formatString(literal.value);
  }
}
