import type { Call, Expression } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, startsExpression } from './expressions.ts';
import { call, plainName } from './nodes.ts';
import { parseQuery, startsQuery } from './queries.ts';
import { parseSpecialForm } from './special-forms.ts';
import { isName } from './token.ts';
import { parseWindow } from './windows.ts';

/** The arguments after an opening parenthesis, up to the closing one, which is left unread. */
export function parseArguments(cursor: Cursor, parseArgument = parseAliased): Expression[] {
  if (startsQuery(cursor)) return [{ kind: 'subquery', at: cursor.token.at, query: parseQuery(cursor) }];
  let args: Expression[] = [];
  if (cursor.is(')')) return args;
  do {
    const isBareLambda = isName(cursor.token) && cursor.peek().key === '->';
    const argument = parseArgument(cursor);
    const names = isBareLambda ? args.map(plainName) : [];
    // In `f(x, y -> x + y)` the names before the arrow are all parameters.
    if (argument.kind === 'lambda' && names.length > 0 && names.every((name) => name !== undefined)) {
      args = [{ ...argument, parameters: [...names, ...argument.parameters], at: args[0].at }];
    } else {
      args.push(argument);
    }
  } while (cursor.accept(','));
  return cursor.is(')') ? args : cursor.unexpected("',' or ')'");
}

/** Reads an opening parenthesis and any quantifier after it, and says whether that is DISTINCT. */
function openArguments(cursor: Cursor): boolean {
  cursor.expect('(');
  const isQuantifier = (cursor.is('DISTINCT') || cursor.is('ALL')) && startsQuantified(cursor);
  return isQuantifier && cursor.next().key === 'DISTINCT';
}

/** Whether the current DISTINCT or ALL qualifies what follows it, and is not a column. */
export function startsQuantified(cursor: Cursor): boolean {
  const next = cursor.peek();
  return startsExpression(next) || next.key === '*' || (next.kind === 'word' && cursor.peek(2).key === '(');
}

/** `lambda(tuple(x), body)`, which is how a column's name spells `x -> body`. */
function lambdaOf({ args, at }: Call): Expression | undefined {
  const [list, body] = args;
  const parameters =
    args.length === 2 && list.kind === 'call' && list.name === 'tuple' ? list.args.map(plainName) : undefined;
  if (!parameters?.every((name) => name !== undefined)) return undefined;
  return { kind: 'lambda', parameters, body, at };
}

/** A name and its argument list, or its parameter and argument lists. */
export function parseCall(cursor: Cursor): Expression {
  const special = parseSpecialForm(cursor);
  if (special) return special;
  const { text, at } = cursor.next();
  const lists: Expression[][] = [];
  let name = text;
  do {
    if (openArguments(cursor)) name = `${text}Distinct`;
    lists.push(parseArguments(cursor));
    cursor.expect(')');
  } while (lists.length < 2 && cursor.is('('));
  const plain = call(name, lists[lists.length - 1], at);
  const lambda = name === 'lambda' && lambdaOf(plain);
  if (lambda) return lambda;
  return parseModifiers(cursor, lists.length > 1 ? { ...plain, parameters: lists[0] } : plain);
}

function parseModifiers(cursor: Cursor, plain: Call): Call {
  if (cursor.token.kind !== 'word') return plain;
  let result = plain;
  if (cursor.acceptAll('FILTER', '(')) {
    cursor.expect('WHERE');
    const isCount = result.name.toLowerCase() === 'count';
    const kept = result.args.filter((argument) => !isCount || argument.kind !== 'matcher');
    result = { ...result, name: `${result.name}If`, args: [...kept, parseAliased(cursor)] };
    cursor.expect(')');
  }
  if (cursor.acceptAll('RESPECT', 'NULLS')) result = { ...result, nulls: 'respect' };
  else if (cursor.acceptAll('IGNORE', 'NULLS')) result = { ...result, nulls: 'ignore' };
  if (!cursor.accept('OVER')) return result;
  if (!cursor.is('(')) {
    return { ...result, window: { base: cursor.name("a window's name or '('"), partitionBy: [], orderBy: [] } };
  }
  cursor.descend();
  const window = cursor.parenthesised(parseWindow);
  cursor.depth--;
  return { ...result, window };
}
