import { SQL, type Token, tokensOf } from './tokens.ts';

const isCode = ({ kind, text }: Token): boolean => kind !== 'comment' && text.trim() !== '';

/** The statement that the cursor is in, or else the one before it, without the comments around it. */
export function statementAt(source: string, cursor: number): string {
  const statements: Token[][] = [[]];
  for (const token of tokensOf(source, SQL).filter(isCode)) {
    if (token.text === ';') statements.push([]);
    else statements[statements.length - 1].push(token);
  }
  const filled = statements.filter(({ length }) => length > 0);
  const chosen = filled.findLast(([first]) => first.start <= cursor) ?? filled.at(0);
  if (!chosen) return '';
  // Rows that follow INSERT ... FORMAT are not SQL, so all up to the end is sent.
  const hasData = /^INSERT$/i.test(chosen[0].text) && chosen.some(({ text }) => /^FORMAT$/i.test(text));
  const last = chosen[chosen.length - 1];
  const isFinal = chosen === statements.at(-1);
  return source.slice(chosen[0].start, hasData && isFinal ? undefined : last.start + last.text.length);
}

/** In capitals, or a bracket. */
export function firstWord(sql: string): string {
  return tokensOf(sql.slice(0, 10_000), SQL).find(isCode)?.text.toUpperCase() ?? '';
}

export const isSelect = (sql: string): boolean => ['SELECT', 'WITH', 'FROM', '('].includes(firstWord(sql));

/** A query without its own FORMAT, which would apply to an EXPLAIN of it too. */
export function withoutFormat(sql: string): string {
  const tokens = tokensOf(sql, SQL).filter((token) => isCode(token) && token.text !== ';');
  const isClause = ({ text }: Token, i: number) =>
    /^FORMAT$/i.test(text) &&
    !/^(FROM|BY|WHERE|SELECT|,)$/i.test(tokens[i - 1]?.text) &&
    /^(?!(ASC|DESC|FROM)$)[a-z]\w*$/i.test(tokens[i + 1]?.text ?? '') &&
    /^(SETTINGS)?$/i.test(tokens[i + 2]?.text ?? '');
  const at = tokens.findLastIndex(isClause);
  if (at < 0) return sql;
  const name = tokens[at + 1];
  return sql.slice(0, tokens[at].start) + sql.slice(name.start + name.text.length);
}
