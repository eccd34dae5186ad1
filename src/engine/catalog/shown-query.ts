import { scanToken } from '../../compiler/syntax/lexer.ts';
import { HIDDEN } from '../../compiler/syntax/secrets.ts';
import type { Token } from '../../compiler/syntax/token.ts';
import { MillraceError } from '../../runtime/errors.ts';
import type { Signature } from '../../storage/outside/parameters.ts';
import { tableFunctionNamed } from '../../storage/table-functions/index.ts';
import { shownArguments } from '../tables/arguments.ts';

/** The text of each argument after an opening bracket, and the bracket that closes them. */
function argumentsAfter(sql: string, opening: Token): readonly [args: string[], closing: Token] {
  const args: string[] = [];
  for (let [token, from, depth] = [opening, opening.end, 0]; ; token = scanToken(sql, token.end, token)) {
    depth += Number(/^[([{]$/.test(token.key)) - Number(/^[)\]}]$/.test(token.key));
    const isLast = depth === 0 || token.kind === 'end';
    if (!isLast && !(depth === 1 && token.key === ',')) continue;
    args.push(sql.slice(from, token.at).trim());
    from = token.end;
    if (isLast) return [args, token];
  }
}

/** If some are computed, there is no telling which is a secret. */
function shownOrHidden(signature: Signature, args: readonly string[]): readonly string[] {
  try {
    return shownArguments(signature, args);
  } catch (error) {
    if (error instanceof MillraceError) return args.map(() => `'${HIDDEN}'`);
    throw error;
  }
}

/** A view's query, without the secrets in the arguments of its table functions. */
export function shownQuery(sql: string): string {
  let [shown, from] = ['', 0];
  for (let token = scanToken(sql, 0); token.kind !== 'end'; token = scanToken(sql, token.end, token)) {
    const [signature, next] = [tableFunctionNamed(token.text)?.signature, scanToken(sql, token.end, token)];
    if (!signature || next.key !== '(') continue;
    const [args, closing] = argumentsAfter(sql, next);
    shown += sql.slice(from, next.end) + shownOrHidden(signature, args).join(', ');
    [token, from] = [closing, closing.at];
  }
  return shown + sql.slice(from);
}
