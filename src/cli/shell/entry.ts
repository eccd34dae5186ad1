/** What has been typed for one statement, or for several. */
import { scanToken } from '../../compiler/syntax/lexer.ts';
import type { Token } from '../../compiler/syntax/token.ts';

/** Undefined if the text ends inside a quoted word or a comment. */
function tokensOf(text: string): Token[] | undefined {
  const tokens: Token[] = [];
  for (let token = scanToken(text, 0); token.kind !== 'end'; token = scanToken(text, token.end, token)) {
    if (token.kind === 'error' && token.text.endsWith('never closed')) return undefined;
    tokens.push(token);
  }
  return tokens;
}

const VERTICAL = /\\G\s*;?\s*$/;

/** The statements and their format, if the text is finished: by a semicolon, by `\G`, or by an empty line. */
export function finished(text: string): { readonly script: string; readonly format?: string } | undefined {
  const script = text.replace(VERTICAL, '');
  const tokens = tokensOf(script);
  if (!tokens) return undefined;
  if (script !== text) return { script, format: 'Vertical' };
  return tokens.length === 0 || tokens.at(-1)?.key === ';' || /\n\s*$/.test(text) ? { script } : undefined;
}

/** The same statements on one line, as the history holds them. A comment would swallow what follows, so it is left out. */
export function onOneLine(text: string): string {
  const tokens = text.includes('\n') ? tokensOf(text) : undefined;
  if (!tokens) return text.replaceAll('\n', ' ').trim();
  const spaced = tokens.map(({ at, end }, i) => (i > 0 && tokens[i - 1].end < at ? ' ' : '') + text.slice(at, end));
  return spaced.join('').replaceAll('\n', '\\n');
}
