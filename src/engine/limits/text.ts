/** The limits on a statement's text. */
import type { Statement } from '../../compiler/syntax/ast.ts';
import { scanToken } from '../../compiler/syntax/lexer.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { failAt } from '../../compiler/syntax/source.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import type { Settings } from '../settings.ts';

/** Counts from the first token to the last, or to where an INSERT's data begins. */
function checkSize(sql: string, limit: number): void {
  // A UTF-16 unit is at most three bytes.
  if (sql.length * 3 <= limit) return;
  let token = scanToken(sql, 0);
  let mayHaveData = token.key === 'INSERT';
  let [bytes, counted, depth] = [0, token.at, 0];
  for (; token.kind !== 'end' && token.kind !== 'error'; token = scanToken(sql, token.end, token)) {
    if (token.key === '(') depth++;
    else if (token.key === ')') depth--;
    else if (token.key === 'SELECT' || token.key === 'WITH') mayHaveData = false;
    else if (mayHaveData && depth === 0 && (token.key === 'VALUES' || token.key === 'FORMAT')) return;
    bytes += Buffer.byteLength(sql.slice(counted, token.end));
    counted = token.end;
    if (bytes > limit)
      failAt(sql, token.at, 'SYNTAX_ERROR', `The query is longer than the ${limit} bytes of max_query_size`);
  }
}

export function parseWithinLimits(sql: string, settings: Settings): Statement {
  checkSize(sql, settings.max_query_size || Infinity);
  try {
    return parseStatement(sql, { maxDepth: settings.max_parser_depth || Infinity });
  } catch (error) {
    if (!(error instanceof MillraceError && error.codeName === 'TOO_DEEP_RECURSION')) throw error;
    return fail('TOO_DEEP_RECURSION', `${error.message}\nmax_parser_depth is ${settings.max_parser_depth}`);
  }
}
