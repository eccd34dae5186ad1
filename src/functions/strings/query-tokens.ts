/** The tokens of SQL in a byte string, which may be any text: they stop at the first that is malformed. */

export interface QueryToken {
  /** A `gap` is white space or a comment, and a `name` is quoted. */
  readonly kind: 'gap' | 'number' | 'string' | 'word' | 'name' | 'symbol';
  readonly text: string;
  readonly end: number;
}

type Scanned = readonly [kind: QueryToken['kind'], end: number];

const UNICODE_SPACE =
  '\xc2[\x85\xa0]|\xe1\xa0\x8e|\xe2\x80[\x80-\x8d\xa8\xa9\xaf]|\xe2\x81[\x9f\xa0]|\xe3\x80\x80|\xef\xbb\xbf';
const GAP = new RegExp(`[ \t-\r]+|(?:--|//|#[ !])[^\n]*|${UNICODE_SPACE}`, 'y');
export const UNICODE_MINUS = '\xe2\x88\x92';
const SYMBOL = new RegExp(`->|!=|\\\\G|[-+*/%()[\\]{},;.=<>?:^@|]|${UNICODE_MINUS}`, 'y');
const WORD = /[\w$]+/y;
const DIGIT_STRING = /[xX]'[\da-fA-F]*'|[bB]'[01]*'/y;
const HEREDOC_TAG = /\$\w*\$/y;

/** An underscore may stand between two digits. */
const run = (digit: string): string => `(?:${digit}+(?:_${digit}+)*)?`;
const DIGITS = run('\\d');
const fraction = (digits: string, mark: string): string =>
  `${digits}(?:\\.${digits})?(?:${mark}(?=.)(?:[+-](?=.))?${DIGITS})?`;
const NUMBER = new RegExp(
  `0x(?=[\\da-f])${fraction(run('[\\da-f]'), 'p')}|0b(?=[01])${fraction(DIGITS, 'e')}|${fraction(DIGITS, 'e')}`,
  'isy',
);
const TUPLE_INDEX = new RegExp(DIGITS, 'y');

const CURLY_QUOTES = [
  ['\xe2\x80\x98', '\xe2\x80\x99', 'string'],
  ['\xe2\x80\x9c', '\xe2\x80\x9d', 'name'],
] as const;

/** Here and below, an end of -1 means that there is no such token. */
function matchEnd(pattern: RegExp, sql: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(sql) ? pattern.lastIndex : -1;
}

function endAfter(closing: string, sql: string, from: number): number {
  const found = sql.indexOf(closing, from);
  return found < 0 ? -1 : found + closing.length;
}

function quotedEnd(sql: string, start: number): number {
  const quote = sql[start];
  for (let at = start + 1; at < sql.length; at++) {
    if (sql[at] === quote && sql[at + 1] !== quote) return at + 1;
    if (sql[at] === quote || sql[at] === '\\') at++;
  }
  return -1;
}

/** Block comments nest. */
function commentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

/** After a dot only digits count. Digits that run into letters are a word. */
function scanNumber(sql: string, at: number, previous?: QueryToken): Scanned {
  const end = matchEnd(previous?.text === '.' && sql[at] !== '.' ? TUPLE_INDEX : NUMBER, sql, at);
  if (sql[at] === '.' || !/\w/.test(sql.charAt(end))) return ['number', end];
  const wordEnd = matchEnd(/\w+/y, sql, at);
  return ['word', wordEnd > end ? wordEnd : -1];
}

function scanWord(sql: string, at: number): Scanned {
  if (at + 2 < sql.length && sql[at + 1] === "'" && 'xXbB'.includes(sql[at]))
    return ['string', matchEnd(DIGIT_STRING, sql, at)];
  const tagEnd = matchEnd(HEREDOC_TAG, sql, at);
  const heredocEnd = tagEnd < 0 ? -1 : endAfter(sql.slice(at, tagEnd), sql, tagEnd);
  if (heredocEnd >= 0) return ['string', heredocEnd];
  return sql[at] === '$' && !/\w/.test(sql.charAt(at + 1)) ? ['symbol', at + 1] : ['word', matchEnd(WORD, sql, at)];
}

function isOperand({ kind, text }: QueryToken): boolean {
  return kind === 'word' || kind === 'name' || kind === 'number' || text === ')' || text === ']';
}

function scan(sql: string, at: number, previous?: QueryToken): Scanned {
  const first = sql[at];
  const gapEnd = matchEnd(GAP, sql, at);
  if (gapEnd >= 0) return ['gap', gapEnd];
  if (sql.startsWith('/*', at)) return ['gap', commentEnd(sql, at)];
  if ('\'"`'.includes(first)) return [first === "'" ? 'string' : 'name', quotedEnd(sql, at)];
  const mayBeFraction = first === '.' && !(previous && isOperand(previous));
  // For ClickHouse, a dot that begins the text is a number even without digits.
  if ((first === '.' && at === 0) || /\d/.test(mayBeFraction ? sql.charAt(at + 1) : first))
    return scanNumber(sql, at, previous);
  if (/[\w$]/.test(first)) return scanWord(sql, at);
  for (const [opening, closing, kind] of CURLY_QUOTES) {
    if (sql.startsWith(opening, at)) return [kind, endAfter(closing, sql, at)];
  }
  return ['symbol', matchEnd(SYMBOL, sql, at)];
}

export function* queryTokens(sql: string): Generator<QueryToken> {
  let previous: QueryToken | undefined;
  for (let at = 0; at < sql.length; ) {
    const [kind, end] = scan(sql, at, previous);
    if (end < 0) return;
    const token = { kind, text: sql.slice(at, end), end };
    yield token;
    if (kind !== 'gap') previous = token;
    at = end;
  }
}
