import { inlineDataStart } from './insert.ts';
import { scanToken } from './lexer.ts';
import { isName, type Token } from './token.ts';

const BEFORE_TABLE_NAME = new Set(['INTO', 'TABLE', 'FUNCTION', '.']);

/** As in clickhouse-local, data may hold semicolons, so it runs to an empty line or to the end of the script. */
function inlineDataEnd(script: string, start: number): number {
  const emptyLine = /\r?\n\r?\n/g;
  emptyLine.lastIndex = start;
  return emptyLine.exec(script)?.index ?? script.length;
}

function statementEnd(script: string, first: Token): number {
  let mayHaveData = first.key === 'INSERT';
  let depth = 0;
  let previous = first;
  for (;;) {
    const token = scanToken(script, previous.end, previous);
    if (token.kind === 'end' || token.key === ';') return previous.end;
    if (token.key === '(') depth++;
    if (token.key === ')') depth--;
    if (mayHaveData && depth === 0 && !BEFORE_TABLE_NAME.has(previous.key)) {
      const format = token.key === 'FORMAT' ? scanToken(script, token.end) : undefined;
      const start = format && isName(format) && format.key !== 'VALUES' && inlineDataStart(script, format.end);
      if (start) return inlineDataEnd(script, start);
      if (token.key === 'VALUES' || token.key === 'SELECT') mayHaveData = false;
    }
    previous = token;
  }
}

/** Each statement from its first token to its last, with its offset in the script. Errors are left to the parser. */
export function splitStatements(script: string): { sql: string; offset: number }[] {
  const statements: { sql: string; offset: number }[] = [];
  for (let token = scanToken(script, 0); token.kind !== 'end'; ) {
    const end = token.key === ';' ? token.end : statementEnd(script, token);
    if (token.key !== ';') statements.push({ sql: script.slice(token.at, end), offset: token.at });
    token = scanToken(script, end);
  }
  return statements;
}
