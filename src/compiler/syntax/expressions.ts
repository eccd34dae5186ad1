/** Operators, by precedence climbing. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Expression } from './ast.ts';
import { castTo } from './casts.ts';
import type { Cursor } from './cursor.ts';
import { FOLLOWING_KEYWORDS } from './keywords.ts';
import { boolLiteral, call, operatorCall, plainName, stringLiteral } from './nodes.ts';
import { parseNumber, parseOperand } from './operands.ts';
import { type Operator, operatorsStartingWith, PRINTED_AS_CALLS, Precedence } from './operators.ts';
import { parseQuantifiedComparison } from './quantifiers.ts';
import { isName, type Token } from './token.ts';
import { parseType } from './types.ts';

/** Nested BETWEENs double the tree at each level, and whoever walks it would never finish. */
const MAX_REPEATED_TOKENS = 500_000;
const OPENING_SYMBOLS = new Set(['(', '[', '{', '-', '+', '@@']);
const LIKES = new Set(['like', 'ilike', 'notLike', 'notILike']);

/** Tells a keyword that takes an expression from a column of the same name, by the token after it. */
export function startsExpression(token: Token): boolean {
  if (token.kind === 'symbol') return OPENING_SYMBOLS.has(token.key);
  return token.kind !== 'end' && (token.key === 'NOT' || !FOLLOWING_KEYWORDS.has(token.key));
}

/** An expression whose operators all bind tighter than `above`. */
export function parseExpression(cursor: Cursor, above = 0): Expression {
  const start = cursor.index + cursor.repeatedTokens;
  cursor.descend();
  const expression = parseOperators(cursor, parseOperand(cursor), above, start);
  cursor.depth--;
  return expression;
}

/** An expression with an optional `AS name`, after which it may go on: `(1 AS a + 1)`. */
export function parseAliased(cursor: Cursor): Expression {
  const start = cursor.index + cursor.repeatedTokens;
  let expression = parseExpression(cursor);
  while (cursor.is('AS')) {
    const aliased = { ...expression, alias: cursor.alias(false) };
    expression = parseOperators(cursor, aliased, 0, start);
    if (expression === aliased) break;
  }
  return expression;
}

/** The expression after a keyword, if the keyword is there. */
export function parseClause(cursor: Cursor, keyword: string): Expression | undefined {
  return cursor.accept(keyword) ? parseAliased(cursor) : undefined;
}

/** Adds the alias that follows, with or without AS, if there is one. */
export function withBareAlias(cursor: Cursor, expression: Expression): Expression {
  const alias = cursor.alias(true);
  return alias === undefined ? expression : { ...expression, alias };
}

function findOperator(cursor: Cursor): Operator | undefined {
  // As in `UPDATE x = 1 IN PARTITION 2`.
  if (cursor.is('IN') && cursor.peek().key === 'PARTITION') return undefined;
  const candidates = operatorsStartingWith(cursor.token.key);
  return candidates?.find(({ keys }) => keys.every((key, ahead) => cursor.peek(ahead).key === key));
}

/** `start` is where the left operand begins, counting repeated tokens. */
function parseOperators(cursor: Cursor, operand: Expression, above: number, start: number): Expression {
  const { depth } = cursor;
  let left = operand;
  for (;;) {
    const operator = findOperator(cursor);
    if (!operator || operator.precedence <= above) break;
    if (operator.precedence === Precedence.between) repeatTokens(cursor, start);
    const { at } = cursor.token;
    cursor.skip(operator.keys.length);
    left = applyOperator(cursor, operator, left, at);
    // This loop does not recurse, but the tree that it builds grows deeper.
    cursor.descend();
  }
  cursor.depth = depth;
  return left;
}

function repeatTokens(cursor: Cursor, start: number): void {
  cursor.repeatedTokens += cursor.index + cursor.repeatedTokens - start;
  if (cursor.repeatedTokens > MAX_REPEATED_TOKENS) cursor.fail('TOO_BIG_AST', 'The query is too big');
}

function applyOperator(cursor: Cursor, operator: Operator, left: Expression, at: number): Expression {
  const { name, precedence, form } = operator;
  if (form === 'special') return applySpecialOperator(cursor, operator, left, at);
  if (form === 'suffix') return operatorCall(name, [left], at);
  const quantified = precedence === Precedence.comparison && parseQuantifiedComparison(cursor, name, left, at);
  if (quantified) return quantified;

  const args = [left, parseExpression(cursor, precedence)];
  while (form === 'chain' && cursor.accept(operator.keys[0])) args.push(parseExpression(cursor, precedence));
  if (LIKES.has(name) && cursor.is('ESCAPE') && cursor.peek().kind === 'string') {
    cursor.next();
    return call(name, [...args, stringLiteral(cursor.next().text, at)], at);
  }
  return PRINTED_AS_CALLS.has(name) ? call(name, args, at) : operatorCall(name, args, at);
}

function applySpecialOperator(cursor: Cursor, { name, keys }: Operator, left: Expression, at: number): Expression {
  switch (name) {
    case 'lambda':
      return { kind: 'lambda', parameters: lambdaParameters(cursor, left), body: parseExpression(cursor), at: left.at };
    case 'if': {
      const then = parseExpression(cursor, Precedence.lambda);
      cursor.expect(':');
      return call('if', [left, then, parseExpression(cursor, Precedence.lambda)], at);
    }
    case 'between':
      return parseBounds(cursor, left, ['and', 'greaterOrEquals', 'lessOrEquals'], at);
    case 'notBetween':
      return parseBounds(cursor, left, ['or', 'less', 'greater'], at);
    case 'isTruth':
      return operatorCall('isNotDistinctFrom', [left, boolLiteral(keys.includes('TRUE'), at)], at);
    case 'isNotTruth':
      return operatorCall('isDistinctFrom', [left, boolLiteral(keys.includes('TRUE'), at)], at);
    case 'atLocal':
      return call('toTimeZone', [left, call('timeZone', [], at)], at);
    case 'arrayElement': {
      const index = parseAliased(cursor);
      cursor.expect(']');
      return operatorCall(name, [left, index], at);
    }
    case 'tupleElement':
      return operatorCall(name, [left, parseMember(cursor)], at);
    default:
      return castTo(left, parseType(cursor), at);
  }
}

function lambdaParameters(cursor: Cursor, written: Expression): string[] {
  const isList = written.kind === 'call' && written.name === 'tuple';
  return (isList ? written.args : [written]).map(
    (parameter) => plainName(parameter) ?? cursor.invalid("a lambda's parameter must be a name", parameter.at),
  );
}

function parseBounds(cursor: Cursor, value: Expression, [join, low, high]: readonly string[], at: number): Expression {
  const lower = parseExpression(cursor, Precedence.between);
  cursor.expect('AND');
  const upper = parseExpression(cursor, Precedence.between);
  return operatorCall(join, [operatorCall(low, [value, lower], at), operatorCall(high, [value, upper], at)], at);
}

function parseMember(cursor: Cursor): Expression {
  const { token } = cursor;
  if (isName(token)) return stringLiteral(encodeUtf8(cursor.next().text), token.at);
  if (token.kind === 'number' && token.text[0] !== '.') return parseNumber(cursor, false, token.at);
  if (cursor.is('-') && cursor.peek().kind === 'number') return parseNumber(cursor, true, cursor.next().at);
  if (cursor.is('*')) cursor.unsupported('Expanding an expression with .*');
  if (cursor.is(':') || cursor.is('^')) cursor.unsupported('The syntax of JSON subcolumns');
  return cursor.unexpected("an element's name or number");
}
