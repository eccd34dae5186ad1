import { SQL, type Token, tokensOf } from './tokens.ts';

const isCode = ({ kind, text }: Token): boolean => kind !== 'comment' && text.trim() !== '';

/** Rows that follow INSERT ... FORMAT are not SQL: they end only at a semicolon that ends a line. */
function statementsIn(source: string): { start: number; end: number }[] {
  const statements = [];
  let words: Token[] = [];
  for (const token of [
    ...tokensOf(source, SQL).filter(isCode),
    { kind: 'plain', text: ';', start: source.length } as const,
  ]) {
    if (token.text !== ';') words.push(token);
    if (token.text !== ';' || words.length === 0) continue;
    const hasRows = /^INSERT$/i.test(words[0].text) && words.some(({ text }) => /^FORMAT$/i.test(text));
    if (hasRows && !/^[ \t]*(\n|$)/.test(source.slice(token.start + 1))) continue;
    const last = words[words.length - 1];
    statements.push({ start: words[0].start, end: hasRows ? token.start : last.start + last.text.length });
    words = [];
  }
  return statements;
}

/** The statement that the cursor is in, or else the one before it, without the comments around it. */
export function statementAt(source: string, cursor: number): string {
  const statements = statementsIn(source);
  const chosen = statements.findLast(({ start }) => start <= cursor) ?? statements.at(0);
  return chosen ? source.slice(chosen.start, chosen.end) : '';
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
