import { scanCurlyQuoted, scanDigitString, scanHeredoc, scanQuoted } from './quoted.ts';
import { isName, makeToken, type Token } from './token.ts';

const UNICODE_SPACE = /[\u0085\u00a0\u180e\u2000-\u200d\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/;
const SINGLE_SYMBOLS = '()[]{},;.+-*/%=<>?:^@';
const LONG_SYMBOL = /<=>|<=|>=|<>|!=|==|->|::|\|\||@@/y;
const LONG_SYMBOL_STARTS = '<>!=-:|@';

/** An underscore may stand between two digits. */
const run = (digit: string): string => `${digit}+(?:_${digit}+)*`;
const DIGITS = run('\\d');
const HEX_DIGITS = run('[\\da-f]');
const NUMBER = new RegExp(
  [
    `0x${HEX_DIGITS}(?:\\.(?:${HEX_DIGITS})?)?(?:p[+-]?${DIGITS})?`,
    `0b${run('[01]')}`,
    `(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[+-]?${DIGITS})?`,
  ].join('|'),
  'iy',
);
const TUPLE_INDEX = /\d+/y;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** A letter, a digit, `_` or `$`. */
function isWordCharacter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || isDigit(code) || code === 95 || code === 36;
}

function matchEnd(pattern: RegExp, sql: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(sql) ? pattern.lastIndex : at;
}

function startsLineComment(sql: string, at: number): boolean {
  const first = sql[at];
  if (first === '#') return sql[at + 1] === ' ' || sql[at + 1] === '!';
  return (first === '-' || first === '/') && sql[at + 1] === first;
}

/** Block comments nest. Gives -1 for one that is never closed. */
function blockCommentEnd(sql: string, start: number): number {
  let depth = 0;
  for (let at = start; at < sql.length; at++) {
    const step = sql.startsWith('/*', at) ? 1 : sql.startsWith('*/', at) ? -1 : 0;
    if (step === 0) continue;
    depth += step;
    at++;
    if (depth === 0) return at + 1;
  }
  return -1;
}

function scanWord(sql: string, at: number): Token {
  let end = at;
  while (isWordCharacter(sql.charCodeAt(end))) end++;
  if (end === at + 1 && sql[end] === "'" && 'xXbB'.includes(sql[at])) return scanDigitString(sql, at);
  return makeToken('word', sql.slice(at, end), at, end);
}

/** After a dot only digits count, so that `t.1.2` is two steps. Digits that run into letters are a name. */
function scanNumber(sql: string, at: number, previous: Token | undefined): Token {
  const end = matchEnd(previous?.key === '.' ? TUPLE_INDEX : NUMBER, sql, at);
  const text = sql.slice(at, end);
  if (!isWordCharacter(sql.charCodeAt(end))) return makeToken('number', text, at, end);
  return /^\w+$/.test(text) ? scanWord(sql, at) : makeToken('error', 'this number is malformed', at, end);
}

function touchesOperand(previous: Token | undefined, at: number): boolean {
  if (previous?.end !== at) return false;
  return isName(previous) || previous.kind === 'number' || previous.key === ')' || previous.key === ']';
}

function scanSymbol(sql: string, at: number): Token {
  const character = sql[at];
  const end = LONG_SYMBOL_STARTS.includes(character) ? matchEnd(LONG_SYMBOL, sql, at) : at;
  if (end > at) return makeToken('symbol', sql.slice(at, end), at, end);
  if (SINGLE_SYMBOLS.includes(character)) return makeToken('symbol', character, at, at + 1);
  if (character === '\u2212') return makeToken('symbol', '-', at, at + 1);
  const [whole] = sql.slice(at, at + 2);
  return makeToken('error', `unexpected character ${JSON.stringify(whole)}`, at, at + whole.length);
}

function scanAt(sql: string, at: number, previous: Token | undefined): Token {
  const code = sql.charCodeAt(at);
  if (isDigit(code)) return scanNumber(sql, at, previous);
  switch (sql[at]) {
    case "'":
    case '"':
    case '`':
      return scanQuoted(sql, at);
    case '‘':
    case '“':
      return scanCurlyQuoted(sql, at);
    case '$':
      return scanHeredoc(sql, at) ?? scanWord(sql, at);
    case '.':
      if (isDigit(sql.charCodeAt(at + 1)) && !touchesOperand(previous, at)) return scanNumber(sql, at, undefined);
      return scanSymbol(sql, at);
    default:
      return isWordCharacter(code) ? scanWord(sql, at) : scanSymbol(sql, at);
  }
}

/** The first token at or after `from`. Tokens are read one at a time because an INSERT's data is not SQL. */
export function scanToken(sql: string, from: number, previous?: Token): Token {
  let at = from;
  while (at < sql.length) {
    const code = sql.charCodeAt(at);
    if (code === 32 || (code >= 9 && code <= 13) || (code > 127 && UNICODE_SPACE.test(sql[at]))) {
      at++;
    } else if (startsLineComment(sql, at)) {
      at = sql.indexOf('\n', at) + 1 || sql.length;
    } else if (sql[at] === '/' && sql[at + 1] === '*') {
      const end = blockCommentEnd(sql, at);
      if (end < 0) return makeToken('error', 'this comment is never closed', at, sql.length);
      at = end;
    } else {
      return scanAt(sql, at, previous);
    }
  }
  return makeToken('end', '', from, from);
}
