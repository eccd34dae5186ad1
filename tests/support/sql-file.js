/**
 * A SQL test file is statements that each end with `;` at the end of a line. After a statement come its
 * output as TabSeparated, a line each behind `-->`, or its error's name behind `--!`. Other comments
 * belong to the next statement. One that starts `-- differs:` gives the reason why the answer is not
 * ClickHouse's, and keeps the recorder away.
 */
export function parseSqlFile(text) {
  const cases = [];
  let pending = [];
  for (const [index, line] of text.split('\n').entries()) {
    const last = cases.at(-1);
    if (pending.length === 0 && line.startsWith('-->')) last.output.push(line.slice(4));
    else if (pending.length === 0 && line.startsWith('--!')) last.error = line.slice(4);
    else {
      pending.push(line);
      if (line.startsWith('--') || !line.endsWith(';')) continue;
      const source = pending.join('\n');
      const sql = source.replace(/^(\s*--.*\n|\s*\n)*/, '').slice(0, -1);
      cases.push({ source, sql, line: index + 1, differs: /^-- differs:/m.test(source), output: [] });
      pending = [];
    }
  }
  if (pending.join('').trim()) throw new Error(`Unfinished statement: ${pending.join('\n')}`);
  return cases;
}

export function printSqlFile(cases) {
  const print = ({ source, output, error }) =>
    error ? [source, `--! ${error}`] : [source, ...output.map((line) => (line ? `--> ${line}` : '-->'))];
  return `${cases.flatMap(print).join('\n')}\n`;
}

/** Output as lines, sorted where SQL leaves the order of rows open. */
export function comparableLines(sql, text) {
  const lines = text === '' ? [] : text.replace(/\n$/, '').split('\n');
  let outer = sql.replace(/'(\\.|[^'\\])*'/g, '');
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, '');
  const unordered = /\b(GROUP BY|UNION|INTERSECT|EXCEPT|(?<!ARRAY )JOIN)\b/i.test(sql);
  const ordered = /\bORDER BY\b/i.test(outer) && !/\bUNION\b/i.test(outer);
  return unordered && !ordered && !/\b(FORMAT|EXPLAIN)\s/i.test(outer) ? lines.sort() : lines;
}
