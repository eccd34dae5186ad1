/** The statements that a command is given, and running them one by one. */
import { buffer } from 'node:stream/consumers';
import { splitStatements } from '../compiler/syntax/parse.ts';
import { inPlace } from '../compiler/syntax/source.ts';
import type { Progress, QueryStats } from '../engine/library/types.ts';
import { fileSource } from '../storage/sources/file.ts';
import type { Arguments } from './arguments.ts';
import { print, remark } from './output.ts';
import { ProgressBar } from './progress.ts';

export interface Asking {
  readonly format: string;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Some of a result. */
export interface Batch {
  readonly rowCount: number;
  readonly stats: Pick<QueryStats, 'rowsRead' | 'bytesRead'> & Partial<QueryStats>;
  bytes(): Uint8Array;
}

/** Something that runs statements. */
export type Connection = (sql: string, asking: Asking) => AsyncIterable<Batch>;

async function scriptsOf({ scripts }: Arguments): Promise<string[]> {
  const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  if (scripts.length === 0) return [decode(await buffer(process.stdin))];
  return Promise.all(
    scripts.map(async (script) => ('sql' in script ? script.sql : decode(await wholeFile(script.path)))),
  );
}

async function wholeFile(path: string): Promise<Uint8Array> {
  const reader = await (await fileSource(path)).openRandom();
  try {
    const bytes = new Uint8Array(reader.size);
    await reader.read(bytes, 0);
    return bytes;
  } finally {
    await reader.close();
  }
}

/** Those of the options or, without any, of standard input. Each has its place in its script. */
export async function* statementsOf(args: Arguments): AsyncGenerator<string> {
  for (const script of await scriptsOf(args))
    for (const { sql, offset } of splitStatements(script)) yield inPlace(script, sql, offset);
}

export function formatOf({ options }: Arguments): string {
  return (
    options.get('output-format') ?? options.get('format') ?? (process.stdout.isTTY ? 'PrettyCompact' : 'TabSeparated')
  );
}

/** Resolves to false once nothing reads the output any more. */
export async function printResult(args: Arguments, run: (asking: Asking) => AsyncIterable<Batch>): Promise<boolean> {
  const startedAt = performance.now();
  const bar = args.options.has('progress') ? new ProgressBar() : undefined;
  try {
    for await (const batch of run({ format: formatOf(args), onProgress: bar?.update })) {
      bar?.clear();
      if (!(await print(batch.bytes()))) return false;
    }
  } finally {
    bar?.clear();
  }
  if (args.options.has('time')) await remark(`${((performance.now() - startedAt) / 1000).toFixed(3)}\n`);
  return true;
}

/** Runs the statements, or the shell if there are none and someone is at the terminal. */
export async function converse(args: Arguments, connection: Connection): Promise<void> {
  if (args.scripts.length === 0 && process.stdin.isTTY)
    return (await import('./shell/shell.ts')).runShell(args, connection);
  for await (const sql of statementsOf(args))
    if (!(await printResult(args, (asking) => connection(sql, asking)))) return;
}
