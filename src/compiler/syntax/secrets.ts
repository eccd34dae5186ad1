import { scanToken } from './lexer.ts';
import { mayHoldSecret } from './source.ts';

export const HIDDEN = '[HIDDEN]';

/**
 * A statement as it may be logged. It need not parse, so there is no telling which of its strings is a secret: if one
 * may be, all are hidden, with the comments, and with whatever stands where a password would.
 */
export function withoutSecrets(sql: string): string {
  if (!mayHoldSecret(sql)) return sql;
  let [shown, from, identifies, followsBy] = ['', 0, false, false];
  for (let token = scanToken(sql, 0); token.kind !== 'end'; token = scanToken(sql, token.end, token)) {
    shown += sql.slice(from, token.at).replace(/\S[\s\S]*/, ' ');
    if (token.kind === 'error' || (followsBy && token.kind !== 'string')) return `${shown}'${HIDDEN}'`;
    const isQuoted = token.kind === 'string' || (token.kind === 'name' && (identifies || mayHoldSecret(token.text)));
    shown += isQuoted ? `'${HIDDEN}'` : sql.slice(token.at, token.end);
    identifies ||= token.key === 'IDENTIFIED';
    followsBy = identifies && token.key === 'BY';
    from = token.end;
  }
  return shown;
}
