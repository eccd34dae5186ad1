import type { ColumnDefinition, Expression, Statement } from './ast.ts';
import { Cursor } from './cursor.ts';
import { parseColumn } from './definitions.ts';
import { parseAliased } from './expressions.ts';
import { parseAnyStatement } from './statements.ts';

export { splitStatements } from './split.ts';

const DEFAULT_MAX_DEPTH = 1000;

function parseWhole<Tree>(sql: string, maxDepth: number, parse: (cursor: Cursor) => Tree): Tree {
  const cursor = new Cursor(sql, maxDepth);
  try {
    return parse(cursor);
  } catch (error) {
    // The default limit comes well before the end of the stack, but a raised one may not.
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    return cursor.fail('TOO_DEEP_RECURSION', 'The query is nested too deeply');
  }
}

/** Exactly one statement, with any number of semicolons after it. */
export function parseStatement(sql: string, limits?: { readonly maxDepth: number }): Statement {
  return parseWhole(sql, limits?.maxDepth ?? DEFAULT_MAX_DEPTH, (cursor) => {
    if (cursor.token.kind === 'end') cursor.invalid('the query is empty');
    const statement = parseAnyStatement(cursor);
    if (!cursor.atEnd()) cursor.unexpected('the end of the statement');
    while (cursor.is(';')) cursor.next();
    if (!cursor.atEnd()) cursor.invalid('only one statement can be run at a time');
    return statement;
  });
}

export function parseExpression(sql: string): Expression {
  return parseWhole(sql, DEFAULT_MAX_DEPTH, (cursor) => {
    const expression = parseAliased(cursor);
    if (cursor.token.kind !== 'end') cursor.unexpected('the end of the expression');
    return expression;
  });
}

/** Columns as in CREATE TABLE, without the brackets. */
export function parseColumnDefinitions(sql: string): ColumnDefinition[] {
  return parseWhole(sql, DEFAULT_MAX_DEPTH, (cursor) => {
    const columns = cursor.list((inner) => parseColumn(inner));
    if (cursor.token.kind !== 'end') cursor.unexpected('the end of the columns');
    return columns;
  });
}
