/** `millrace -q`: runs statements in a database of its own and prints their rows. */
import { buffer } from 'node:stream/consumers';
import { splitStatements } from '../compiler/syntax/parse.ts';
import { LocalDatabase } from '../engine/library/database.ts';
import type { SessionInput } from '../engine/session.ts';
import { fail, MillraceError } from '../runtime/errors.ts';
import { parseStructure } from '../runtime/types/parse-type.ts';
import type { ByteSource } from '../storage/byte-source.ts';
import { compressionOfPath, decompressed } from '../storage/compression/streams.ts';
import { formatOfName } from '../storage/objects/table.ts';
import { fileSource } from '../storage/sources/file.ts';
import { streamSource } from '../storage/sources/stream.ts';
import { formattedTable } from '../storage/tables/formatted.ts';
import type { Arguments } from './arguments.ts';

/** Standard input is not touched until a statement reads it. */
async function* standardInput(): AsyncGenerator<Uint8Array> {
  if (process.stdin.isTTY)
    fail('NO_DATA_TO_INSERT', 'Standard input is a terminal: pipe the data in, or name it with --file');
  yield* process.stdin;
}

async function inputOf({ file, inputFormat, structure }: Arguments, stdin: ByteSource): Promise<SessionInput> {
  const path = file === '-' ? undefined : file;
  const source = path === undefined ? stdin : decompressed(await fileSource(path), compressionOfPath(path).compression);
  const choice = {
    format: inputFormat ?? (path === undefined ? undefined : formatOfName(path)),
    fields: structure === undefined ? undefined : parseStructure(structure),
  };
  return { source, open: ({ formats }) => formattedTable(source, choice, formats) };
}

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

/** Resolves to false once nothing reads the output any more, as after `| head`. */
function print(bytes: Uint8Array): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new MillraceError('CANNOT_WRITE_TO_FILE_DESCRIPTOR', `Cannot write the output: ${error.message}`));
    });
  });
}

/** Blanks what comes before a statement, so that its errors give the line and column in the whole script. */
function inPlace(script: string, sql: string, offset: number): string {
  const before = script.slice(0, offset);
  const lineStart = before.lastIndexOf('\n') + 1;
  return '\n'.repeat(before.split('\n').length - 1) + ' '.repeat(offset - lineStart) + sql;
}

export async function runLocal(args: Arguments): Promise<void> {
  const { path, cacheSize } = args;
  const database = await LocalDatabase.open({ path, cacheSize, settings: Object.fromEntries(args.settings) });
  const format = args.format ?? (process.stdout.isTTY ? 'PrettyCompact' : 'TabSeparated');
  // A failed write is reported to its callback.
  process.stdout.on('error', () => {});
  try {
    const input = streamSource('standard input', standardInput());
    database.session.input = await inputOf(args, input);
    database.session.streams = { input, print: async (bytes) => void (await print(bytes)) };
    for (const [name, text] of args.parameters) database.session.parameters.set(name, text);
    for (const script of await scriptsOf(args)) {
      for (const { sql, offset } of splitStatements(script)) {
        const startedAt = performance.now();
        for await (const batch of database.stream(inPlace(script, sql, offset), { format })) {
          if (!(await print(batch.bytes()))) return;
        }
        const seconds = (performance.now() - startedAt) / 1000;
        if (args.time) await new Promise((written) => process.stderr.write(`${seconds.toFixed(3)}\n`, written));
      }
    }
  } finally {
    await database.close();
  }
}
