/** The tokens that lie between delimiters: strings, quoted names and heredocs. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { makeToken, type Token } from './token.ts';

const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0', N: '' }),
);
const STANDS_FOR_ITSELF = /[\\'"`/=]|[^ -\xff]/;
const ESCAPE = /\\x(..)|\\(.)|''|""|``/gs;

/** ClickHouse does not check the digits of \x: anything else counts as -1. */
function hexDigit(character: string): number {
  const value = Number.parseInt(character, 16);
  return Number.isNaN(value) ? -1 : value;
}

/** An unknown escape keeps its backslash, so that '\d' and '\%' reach a pattern as written. */
function undoEscapes(bytes: string, quote: string): string {
  return bytes.replace(ESCAPE, (whole, hex: string | undefined, escaped: string | undefined) => {
    if (hex !== undefined) return String.fromCharCode((hexDigit(hex[0]) * 16 + hexDigit(hex[1])) & 0xff);
    if (escaped === undefined) return whole[0] === quote ? quote : whole;
    return ESCAPES.get(escaped) ?? (STANDS_FOR_ITSELF.test(escaped) ? escaped : whole);
  });
}

function unclosed(what: string, sql: string, at: number): Token {
  return makeToken('error', `this ${what} is never closed`, at, sql.length);
}

function nameToken(text: string, at: number, end: number): Token {
  return text ? makeToken('name', text, at, end) : makeToken('error', 'a quoted name cannot be empty', at, end);
}

/** 'string', "name" or `name` */
export function scanQuoted(sql: string, at: number): Token {
  const quote = sql[at];
  let escaped = false;
  for (let i = at + 1; i < sql.length; i++) {
    const character = sql[i];
    if (character === '\\' || (character === quote && sql[i + 1] === quote)) {
      escaped = true;
      i++;
    } else if (character === quote) {
      const written = encodeUtf8(sql.slice(at + 1, i));
      const bytes = escaped ? undoEscapes(written, quote) : written;
      return quote === "'" ? makeToken('string', bytes, at, i + 1) : nameToken(decodeUtf8(bytes), at, i + 1);
    }
  }
  return unclosed(quote === "'" ? 'string' : 'quoted name', sql, at);
}

/** ‘string’ or “name”, which have no escapes. */
export function scanCurlyQuoted(sql: string, at: number): Token {
  const isString = sql[at] === '‘';
  const close = sql.indexOf(isString ? '’' : '”', at);
  if (close < 0) return unclosed(isString ? 'string' : 'quoted name', sql, at);
  const text = sql.slice(at + 1, close);
  return isString ? makeToken('string', encodeUtf8(text), at, close + 1) : nameToken(text, at, close + 1);
}

/** x'4a' or b'1001010'. The first byte may have fewer digits than the rest. */
export function scanDigitString(sql: string, at: number): Token {
  const close = sql.indexOf("'", at + 2);
  if (close < 0) return unclosed('string', sql, at);
  const digits = sql.slice(at + 2, close);
  const isHex = sql[at].toLowerCase() === 'x';
  if ((isHex ? /[^\da-f]/i : /[^01]/).test(digits)) {
    return makeToken('error', `this string may hold only ${isHex ? 'hexadecimal' : 'binary'} digits`, at, close + 1);
  }
  const width = isHex ? 2 : 8;
  let bytes = '';
  for (let end = digits.length % width || width; end <= digits.length; end += width) {
    bytes += String.fromCharCode(Number.parseInt(digits.slice(Math.max(0, end - width), end), isHex ? 16 : 2));
  }
  return makeToken('string', bytes, at, close + 1);
}

const HEREDOC_TAG = /\$\w*\$/y;

/** $tag$string$tag$. Without the closing tag, the dollar begins a word. */
export function scanHeredoc(sql: string, at: number): Token | undefined {
  HEREDOC_TAG.lastIndex = at;
  const tag = HEREDOC_TAG.exec(sql)?.[0];
  if (tag === undefined) return undefined;
  const close = sql.indexOf(tag, at + tag.length);
  if (close < 0) return undefined;
  return makeToken('string', encodeUtf8(sql.slice(at + tag.length, close)), at, close + tag.length);
}
