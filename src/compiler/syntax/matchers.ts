/** `*` and `COLUMNS(...)`, with EXCEPT, REPLACE and APPLY. Their patterns match names, so they are ordinary text. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Call, Expression, Lambda, Matcher, Transformer } from './ast.ts';
import { parseArguments } from './calls.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { call } from './nodes.ts';
import { parseIdentifier } from './operands.ts';
import { startsQuery } from './queries.ts';
import { isName } from './token.ts';

const parsePattern = (cursor: Cursor): string => decodeUtf8(cursor.string('a pattern'));

function likeToRegex(like: string): string {
  const body = like.replace(/\\[%_\\]|[%_\\^$.*+?()[\]{}|]/g, (piece) => {
    if (piece === '%') return '.*';
    if (piece === '_') return '.';
    if (piece.length === 1) return `\\${piece}`;
    return piece === '\\\\' ? piece : piece[1];
  });
  return `^${body}$`;
}

/** Called after the asterisk. */
export function parseAsterisk(cursor: Cursor, qualifier: readonly string[], at: number): Matcher {
  const like = cursor.peek().kind === 'string' ? cursor.acceptOneOf(['LIKE', 'ILIKE']) : undefined;
  const pattern = like && (like === 'ILIKE' ? '(?i)' : '') + likeToRegex(parsePattern(cursor));
  return { kind: 'matcher', qualifier, pattern, transformers: parseTransformers(cursor), at };
}

/** Called at the word COLUMNS. */
export function parseColumnsMatcher(cursor: Cursor, qualifier: readonly string[], at: number): Matcher {
  cursor.skip(2);
  const chosen =
    cursor.token.kind === 'string' ? { pattern: parsePattern(cursor) } : { columns: cursor.list(parseIdentifier) };
  cursor.expect(')');
  return { kind: 'matcher', qualifier, ...chosen, transformers: parseTransformers(cursor), at };
}

/** In `SELECT * EXCEPT SELECT 1` it is the set operator. */
function exceptsColumns(cursor: Cursor): boolean {
  let ahead = 1;
  while (cursor.peek(ahead).key === '(') ahead++;
  return !startsQuery(cursor, ahead) && !['ALL', 'DISTINCT'].includes(cursor.peek().key);
}

function parseTransformers(cursor: Cursor): Transformer[] {
  const transformers: Transformer[] = [];
  for (;;) {
    if (cursor.is('EXCEPT') && exceptsColumns(cursor)) {
      cursor.next();
      transformers.push(parseExcept(cursor));
    } else if (cursor.accept('REPLACE')) {
      const strict = cursor.accept('STRICT');
      transformers.push({ kind: 'replace', strict, replacements: parseOneOrList(cursor, parseReplacement) });
    } else if (cursor.accept('APPLY')) {
      const applied = cursor.is('(') ? cursor.parenthesised(parseApplied) : parseApplied(cursor);
      transformers.push({ kind: 'apply', function: applied });
    } else {
      return transformers;
    }
  }
}

function parseOneOrList<Item>(cursor: Cursor, parseItem: (cursor: Cursor) => Item): Item[] {
  return cursor.is('(') ? cursor.parenthesised(() => cursor.list(parseItem)) : [parseItem(cursor)];
}

function parseExcept(cursor: Cursor): Transformer {
  const strict = cursor.accept('STRICT');
  if (cursor.peek(cursor.is('(') ? 1 : 0).kind !== 'string') {
    return { kind: 'except', strict, names: parseOneOrList(cursor, () => cursor.name("a column's name")) };
  }
  const pattern = cursor.is('(') ? cursor.parenthesised(parsePattern) : parsePattern(cursor);
  return { kind: 'except', strict, names: [], pattern };
}

function parseReplacement(cursor: Cursor): Expression {
  const expression = parseExpression(cursor);
  cursor.expect('AS');
  return { ...expression, alias: cursor.name("a column's name") };
}

/** A lambda, a function's name, or a name with parameters: `quantile(0.9)`. */
function parseApplied(cursor: Cursor): Lambda | Call {
  const { at } = cursor.token;
  if (isName(cursor.token) && cursor.peek().key !== '->') {
    const applied = call(cursor.next().text, [], at);
    return cursor.is('(') ? { ...applied, parameters: cursor.parenthesised(parseArguments) } : applied;
  }
  const lambda = parseExpression(cursor);
  return lambda.kind === 'lambda' ? lambda : cursor.invalid("APPLY takes a function's name or a lambda", at);
}
