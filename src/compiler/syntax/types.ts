/** Finds where a data type ends, and spaces it as ClickHouse prints it. What it means is decided elsewhere. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { Cursor } from './cursor.ts';
import { wordSet } from './keywords.ts';
import { isName, type Token } from './token.ts';

/** Standard SQL's names of several words, such as NATIONAL CHARACTER LARGE OBJECT: what may follow each word. */
const NEXT_WORDS = new Map([
  ['DOUBLE', wordSet('PRECISION')],
  ['NATIONAL', wordSet('CHAR CHARACTER')],
  ['LARGE', wordSet('OBJECT')],
  ...['CHAR', 'CHARACTER', 'NCHAR', 'BINARY'].map((word) => [word, wordSet('VARYING LARGE')] as const),
]);
const SQL_INTEGERS = wordSet('INT INTEGER INT1 TINYINT SMALLINT MEDIUMINT BIGINT');
const ARGUMENT_SYMBOLS = new Set(['(', ')', '[', ']', ',', '=', '-', '+', '.']);
const NO_SPACE_AFTER = new Set(['(', '[', '-', '+', '.']);
const NO_SPACE_BEFORE = new Set([')', ']', ',', '.']);

function tokenText(cursor: Cursor, token: Token): string {
  if (token.kind === 'name') return quoteName(token.text);
  if (token.kind !== 'string') return token.text;
  // Text cannot hold bytes that are not UTF-8, so their escapes stay as written.
  const text = decodeUtf8(token.text);
  return text.includes('\ufffd') ? cursor.sql.slice(token.at, token.end) : quoteString(text);
}

function parseTypeArguments(cursor: Cursor): string {
  const { depth } = cursor;
  let text = '';
  do {
    const { token } = cursor;
    const previous = cursor.peek(-1);
    const isAllowed = token.kind === 'symbol' ? ARGUMENT_SYMBOLS.has(token.key) : token.kind !== 'error';
    if (!isAllowed || token.kind === 'end') cursor.unexpected("the rest of the type, or ')'");
    if (token.key === '(') cursor.descend();
    if (token.key === ')') cursor.depth--;
    cursor.next();
    if (token.key === ',' && cursor.is(')')) continue;
    const touches = NO_SPACE_AFTER.has(previous.key) || NO_SPACE_BEFORE.has(token.key);
    text += touches || (token.key === '(' && isName(previous)) ? '' : ' ';
    text += tokenText(cursor, token);
  } while (cursor.depth > depth);
  return text;
}

export function parseType(cursor: Cursor): string {
  const first = cursor.token;
  let name = cursor.name('a data type');
  for (let last = first; NEXT_WORDS.get(last.key)?.has(cursor.token.key); ) {
    last = cursor.next();
    name = `${name.toUpperCase()} ${last.key}`;
  }
  const args = cursor.is('(') ? parseTypeArguments(cursor) : '';
  if (SQL_INTEGERS.has(first.key)) {
    // The 11 of MySQL's INT(11) is only a display width.
    const sign = cursor.acceptOneOf(['SIGNED', 'UNSIGNED']);
    return sign ? `${first.key} ${sign}` : name;
  }
  return args === '()' && name !== 'Tuple' ? name : name + args;
}
