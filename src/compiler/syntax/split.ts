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

/** Where the data of an INSERT begins, if the text has any. After VALUES, that can also be read as SQL. */
export function insertedData(sql: string, first = scanToken(sql, 0)): { start: number; isValues: boolean } | undefined {
  if (first.key !== 'INSERT') return undefined;
  let depth = 0;
  for (let previous = first; ; ) {
    const token = scanToken(sql, previous.end, previous);
    if (token.kind === 'end' || token.key === ';') return undefined;
    depth += Number(token.key === '(') - Number(token.key === ')');
    if (depth === 0 && !BEFORE_TABLE_NAME.has(previous.key)) {
      if (token.key === 'SELECT') return undefined;
      const name = token.key === 'FORMAT' ? scanToken(sql, token.end) : token;
      if (name.key === 'VALUES') return { start: name.end, isValues: true };
      const start = name !== token && isName(name) && inlineDataStart(sql, name.end);
      if (start) return { start, isValues: false };
    }
    previous = token;
  }
}

function statementEnd(script: string, first: Token): number {
  const data = insertedData(script, first);
  if (data && !data.isValues) return inlineDataEnd(script, data.start);
  for (let previous = first; ; ) {
    const token = scanToken(script, previous.end, previous);
    if (token.kind === 'end' || token.key === ';') return previous.end;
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
