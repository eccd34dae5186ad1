/** The interactive shell. */
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface, type Interface } from 'node:readline';
import { splitStatements } from '../../compiler/syntax/parse.ts';
import { inPlace } from '../../compiler/syntax/source.ts';
import type { Arguments } from '../arguments.ts';
import { print, remark, reportError } from '../output.ts';
import { describeReading, ProgressBar, rowsText } from '../progress.ts';
import { type Batch, type Connection, formatOf } from '../statements.ts';
import { Completion } from './completion.ts';
import { finished, onOneLine } from './entry.ts';
import { HISTORY_SIZE, History } from './history.ts';

const [PROMPT, CONTINUATION] = ['millrace> ', '     ...> '];

const HELP = `End a statement with ; or an empty line, or with \\G to see each row as a list.
  Tab        Complete a keyword, table, column, function or setting
  Up, Down   Go through earlier statements that start with what is typed
  Ctrl-C     Cancel the query, or drop what is typed
  Ctrl-D     Leave; so do exit and quit
  \\d, \\l     List the tables, the databases
  \\d NAME    Describe a table
Try: SELECT * FROM file('data.csv') LIMIT 5;  or EXPLAIN CODE, or EXPLAIN ANALYZE, before a query.
`;

function expanded(line: string): string {
  const [, letter, name] = /^\s*\\([dl])(?:\s+(.+?))?\s*;?$/.exec(line) ?? [];
  if (!letter) return line;
  return letter === 'l' ? 'SHOW DATABASES;' : name ? `DESCRIBE ${name};` : 'SHOW TABLES;';
}

async function runStatement(connection: Connection, sql: string, format: string, signal: AbortSignal): Promise<void> {
  const [bar, startedAt] = [new ProgressBar(), performance.now()];
  let [rows, stats, endsLine]: [number, Batch['stats'] | undefined, boolean] = [0, undefined, true];
  const onProgress = (progress: Batch['stats']) => {
    stats = progress;
    if (endsLine) bar.update(progress);
  };
  try {
    for await (const batch of connection(sql, { format, signal, onProgress })) {
      const bytes = batch.bytes();
      bar.clear();
      await print(bytes);
      [rows, stats, endsLine] = [
        rows + batch.rowCount,
        batch.stats,
        bytes.length === 0 ? endsLine : bytes.at(-1) === 10,
      ];
    }
  } finally {
    bar.clear();
    if (!endsLine) await print('\n');
  }
  const seconds = (performance.now() - startedAt) / 1000;
  const selects = rows > 0 || /^\s*(\(|SELECT|WITH|SHOW)/i.test(sql);
  const read =
    stats && stats.rowsRead > 1
      ? ` Read ${describeReading(stats, seconds)}${stats.engine ? `, ${stats.engine}` : ''}.`
      : '';
  await remark(`${selects ? rowsText(rows) : 'Done'} in ${seconds.toFixed(3)} s.${read}\n\n`);
}

/** While text is pasted, readline switches completion off, and Node.js 20 then adds it at the line's end wherever the cursor is. */
function keepPastesInPlace(terminal: Interface): void {
  let enabled = true;
  Object.defineProperty(terminal, 'isCompletionEnabled', {
    get: () => enabled || terminal.cursor < terminal.line.length,
    set(value: boolean) {
      enabled = value;
    },
  });
}

export async function runShell(args: Arguments, connection: Connection): Promise<void> {
  const history = new History(args.options.get('history_file') ?? join(homedir(), '.millrace_history'));
  const completion = new Completion(connection);
  const recalled = [...history.entries];
  let typed = '';
  let running: AbortController | undefined;
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    history: recalled,
    historySize: HISTORY_SIZE,
    completer(before: string, done: (error: null, result: [string[], string]) => void) {
      if (running) done(null, [[], before]);
      else void completion.complete(typed + before, typed + terminal.line).then((result) => done(null, result));
    },
  });
  // Readline adds each line to the list that it was given. Whole entries are added instead.
  terminal.on('history', (entries) => entries.splice(0, Infinity, ...history.entries));
  keepPastesInPlace(terminal);
  const ask = () => {
    terminal.setPrompt(typed === '' ? PROMPT : CONTINUATION);
    terminal.prompt(true);
  };
  terminal.on('SIGINT', () => {
    if (running) return running.abort();
    terminal.write(null, { ctrl: true, name: 'e' });
    process.stdout.write('^C\n');
    terminal.write(null, { ctrl: true, name: 'u' });
    typed = '';
    ask();
  });

  await remark('Millrace. Type help for help.\n\n');
  ask();
  for await (const line of terminal) {
    const word = typed === '' ? line.trim().replace(/;$/, '').toLowerCase() : '';
    if (/^(exit|quit|\\q)$/.test(word)) break;
    const isHelp = /^(help|\\?\?)$/.test(word);
    const entry = isHelp ? undefined : finished(typed + (typed === '' ? expanded(line) : line));
    if (isHelp) await print(HELP);
    else if (!entry) typed += `${line}\n`;
    else {
      history.add(onOneLine(typed + line));
      recalled.splice(0, Infinity, ...history.entries);
      [typed, running] = ['', new AbortController()];
      try {
        for (const { sql, offset } of splitStatements(entry.script))
          await runStatement(
            connection,
            inPlace(entry.script, sql, offset),
            entry.format ?? formatOf(args),
            running.signal,
          );
      } catch (error) {
        await (running.signal.aborted ? remark('Cancelled.\n') : reportError(error));
        await remark('\n');
      }
      running = undefined;
      completion.forget();
    }
    ask();
  }
  terminal.close();
  await print('\n');
}
