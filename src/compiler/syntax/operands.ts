/** What an expression begins with: a literal, a name, a call, brackets or a prefix operator. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Expression, Identifier, Literal, Parameter } from './ast.ts';
import { parseCall } from './calls.ts';
import { castOperand } from './casts.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, parseExpression, startsExpression } from './expressions.ts';
import { parseInterval } from './intervals.ts';
import { parseAsterisk, parseColumnsMatcher } from './matchers.ts';
import { boolLiteral, call, nullLiteral, operatorCall, stringLiteral } from './nodes.ts';
import { isNumber, numberValue } from './numbers.ts';
import { Precedence } from './operators.ts';
import { continueQuery, parseQuery, startsQuery, startsSetOperator } from './queries.ts';
import { isName } from './token.ts';
import { parseType } from './types.ts';

export function parseOperand(cursor: Cursor): Expression {
  const { token, index } = cursor;
  if (token.kind === 'string') return stringLiteral(cursor.next().text, token.at);
  if (isName(token))
    return parseKeywordForm(cursor) ?? (cursor.peek().key === '(' ? parseCall(cursor) : parseNamed(cursor));
  const operand = token.kind === 'number' ? parseNumber(cursor, false, token.at) : parseSymbolForm(cursor);
  return cursor.is('::') ? castOperand(cursor, operand, cursor.index - index) : operand;
}

export function parseNumber(cursor: Cursor, negative: boolean, at: number): Literal {
  const value = numberValue(cursor.next(), negative) ?? cursor.invalid('this number is too large', at);
  return { kind: 'literal', value, at };
}

/** `{name:Type}` */
export function parseParameter(cursor: Cursor): Parameter {
  const { at } = cursor.next();
  const name = cursor.name("a parameter's name");
  cursor.expect(':');
  const start = cursor.token.at;
  parseType(cursor);
  const type = cursor.sql.slice(start, cursor.peek(-1).end);
  cursor.expect('}');
  return { kind: 'parameter', name, type, at };
}

export function parseIdentifier(cursor: Cursor): Identifier {
  const { at } = cursor.token;
  const parts = [cursor.name('a name')];
  while (cursor.is('.') && isName(cursor.peek())) {
    cursor.next();
    parts.push(cursor.next().text);
  }
  return { kind: 'identifier', parts, at };
}

function parseNamed(cursor: Cursor): Expression {
  const identifier = parseIdentifier(cursor);
  if (identifier.parts.at(-1)?.toUpperCase() === 'COLUMNS' && cursor.is('(')) {
    cursor.skip(-1);
    return parseColumnsMatcher(cursor, identifier.parts.slice(0, -1), identifier.at);
  }
  return cursor.acceptAll('.', '*') ? parseAsterisk(cursor, identifier.parts, identifier.at) : identifier;
}

function parseSymbolForm(cursor: Cursor): Expression {
  const { key, at } = cursor.token;
  if (key === '{' && isName(cursor.peek()) && !['TRUE', 'FALSE'].includes(cursor.peek().key)) {
    return parseParameter(cursor);
  }
  switch (cursor.acceptOneOf(['(', '[', '{', '-', '+', '*', '@@'])) {
    case '(':
      return parseParenthesised(cursor, at);
    case '[': {
      const elements = cursor.is(']') ? [] : cursor.list(parseAliased);
      return cursor.accept(']') ? operatorCall('array', elements, at) : cursor.unexpected("',' or ']'");
    }
    case '{':
      return call('map', cursor.listUntil('}', parseMapEntry).flat(), at);
    case '-':
      if (isNumber(cursor.token)) return parseNumber(cursor, true, at);
      return operatorCall('negate', [parseExpression(cursor, Precedence.negate)], at);
    case '+':
      return parseExpression(cursor, Precedence.negate);
    case '*':
      return parseAsterisk(cursor, [], at);
    case '@@': {
      const name = parseIdentifier(cursor).parts.at(-1) ?? '';
      return { ...call('globalVariable', [stringLiteral(encodeUtf8(name), at)], at), alias: `@@${name}` };
    }
    default:
      return cursor.unexpected('an expression');
  }
}

function parseMapEntry(cursor: Cursor): Expression[] {
  const key = parseExpression(cursor);
  cursor.expect(':');
  return [key, parseExpression(cursor)];
}

/** A subquery, a tuple or a grouping. In `((SELECT 1) UNION ...)` only the UNION tells which, so nothing is read twice. */
function parseParenthesised(cursor: Cursor, at: number): Expression {
  if (cursor.accept(')')) return operatorCall('tuple', [], at);
  let first: Expression = startsQuery(cursor)
    ? { kind: 'subquery', query: parseQuery(cursor), at }
    : parseAliased(cursor);
  if (first.kind === 'subquery' && !first.alias && startsSetOperator(cursor)) {
    first = { kind: 'subquery', query: continueQuery(cursor, first.query), at };
  }
  if (cursor.accept(')')) return first;
  if (!cursor.accept(',')) cursor.unexpected("')'");
  return operatorCall('tuple', [first, ...cursor.listUntil(')', parseAliased)], at);
}

/** Undefined where the word is an ordinary name. */
function parseKeywordForm(cursor: Cursor): Expression | undefined {
  const { key, at } = cursor.token;
  switch (key) {
    case 'NULL':
      return nullLiteral(cursor.next().at);
    case 'TRUE':
    case 'FALSE':
      return boolLiteral(key === 'TRUE', cursor.next().at);
    case 'NOT':
      cursor.next();
      return operatorCall('not', [parseExpression(cursor, Precedence.not)], at);
    case 'CASE':
      return startsExpression(cursor.peek()) || cursor.peek(2).key === '(' ? parseCase(cursor) : undefined;
    case 'INTERVAL':
      return parseInterval(cursor);
    case 'DATE':
    case 'TIMESTAMP':
      if (cursor.peek().kind !== 'string') return undefined;
      cursor.next();
      return call(key === 'DATE' ? 'toDate' : 'toDateTime', [parseOperand(cursor)], at);
    case 'COLUMNS':
      return cursor.peek().key === '(' ? parseColumnsMatcher(cursor, [], at) : undefined;
    default:
      return isNumber(cursor.token) ? parseNumber(cursor, false, at) : undefined;
  }
}

function parseCase(cursor: Cursor): Expression {
  const { at } = cursor.next();
  const args = cursor.is('WHEN') ? [] : [parseAliased(cursor)];
  const name = args.length > 0 ? 'caseWithExpression' : 'multiIf';
  let keyword: string = cursor.expectOneOf(['WHEN']);
  while (keyword === 'WHEN') {
    args.push(parseAliased(cursor));
    cursor.expect('THEN');
    args.push(parseAliased(cursor));
    keyword = cursor.expectOneOf(['WHEN', 'ELSE', 'END']);
  }
  if (keyword === 'END') return call(name, [...args, nullLiteral(at)], at);
  args.push(parseAliased(cursor));
  cursor.expect('END');
  return call(name, args, at);
}
