import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';

/** How many characters of a long line are shown on each side of the place. */
const CONTEXT = 60;
const SUGGESTION = /\. Did you mean [^\n]*\?$/;

/**
 * A URL with a user or a query, a request's headers, the arguments for another server, a named collection, or a user's
 * password, also after a misspelt IDENTIFIED.
 */
const CREDENTIALS =
  /:\/\/[^']{0,2000}[@?]|\b(headers|s3|s3Cluster|gcs|mysql|postgresql|redis|http|remote|remoteSecure)\W{0,8}\(|password\W{0,8}['=]|\b(IDENTIFIED|NAMED\s+COLLECTION|(CREATE|ALTER|REPLACE)\s+USER)\b/i;

export const mayHoldSecret = (sql: string): boolean => CREDENTIALS.test(sql);

/** Keeps the caret under its character, and a terminal's control codes out of the message. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function lineNumber(sql: string, lineStart: number): number {
  let line = 1;
  for (let at = sql.indexOf('\n'); at >= 0 && at < lineStart; at = sql.indexOf('\n', at + 1)) line++;
  return line;
}

/** Fails with the message, its line and column, and, unless the text may hold a secret, the source line with a caret. */
export function failAt(sql: string, at: number, codeName: ErrorName, message: string): never {
  const place = Math.max(0, Math.min(at, sql.length));
  const lineStart = place === 0 ? 0 : sql.lastIndexOf('\n', place - 1) + 1;
  const lineBreak = sql.indexOf('\n', place);
  const before = [...sql.slice(lineStart, place)];
  const after = [...sql.slice(place, lineBreak < 0 ? sql.length : lineBreak).slice(0, 4 * CONTEXT)];

  const left = (before.length > CONTEXT ? '...' : '') + before.slice(-CONTEXT).join('');
  const right = after.slice(0, CONTEXT).join('') + (after.length > CONTEXT ? '...' : '');
  const split = SUGGESTION.exec(message)?.index ?? message.length;
  const position = ` (line ${lineNumber(sql, lineStart)}, column ${before.length + 1})`;
  const headline = message.slice(0, split) + position + message.slice(split);
  if (mayHoldSecret(sql)) return fail(codeName, headline);
  return fail(codeName, `${headline}\n${printable(left + right).trimEnd()}\n${' '.repeat([...left].length)}^`);
}

/** Blanks what comes before a statement, so that its errors give the line and column in the whole script. */
export function inPlace(script: string, sql: string, offset: number): string {
  const before = script.slice(0, offset);
  const lineStart = before.lastIndexOf('\n') + 1;
  return '\n'.repeat(before.split('\n').length - 1) + ' '.repeat(offset - lineStart) + sql;
}
