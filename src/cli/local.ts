/** `millrace` and `millrace -q`: statements in a database of this process's own. */

import { LocalDatabase, statementOf } from '../engine/library/database.ts';
import type { SessionInput } from '../engine/session.ts';
import { contextFor } from '../engine/statements/execute.ts';
import { fail } from '../runtime/errors.ts';
import { parseStructure } from '../runtime/types/parse-type.ts';
import type { ByteSource } from '../storage/byte-source.ts';
import { compressionOfPath, decompressed } from '../storage/compression/streams.ts';
import { formatOfName } from '../storage/objects/table.ts';
import { bytesSource } from '../storage/sources/bytes.ts';
import { fileSource } from '../storage/sources/file.ts';
import { streamSource } from '../storage/sources/stream.ts';
import { formattedTable } from '../storage/tables/formatted.ts';
import type { Arguments } from './arguments.ts';
import { print } from './output.ts';
import { converse } from './statements.ts';

/** Standard input is not touched until a statement reads it. */
export async function* standardInput(): AsyncGenerator<Uint8Array> {
  if (process.stdin.isTTY)
    fail('NO_DATA_TO_INSERT', 'Standard input is a terminal: pipe the data in, or name it with --file');
  yield* process.stdin;
}

async function inputOf({ options }: Arguments, stdin: ByteSource): Promise<SessionInput> {
  const [file, structure] = [options.get('file'), options.get('structure')];
  const path = file === '-' ? undefined : file;
  const source = path === undefined ? stdin : decompressed(await fileSource(path), compressionOfPath(path).compression);
  const choice = {
    format: options.get('input-format') ?? (path === undefined ? undefined : formatOfName(path)),
    fields: structure === undefined ? undefined : parseStructure(structure),
  };
  return { source, open: ({ formats }) => formattedTable(source, choice, formats) };
}

async function addExternals(database: LocalDatabase, { externals }: Arguments, stdin: ByteSource): Promise<void> {
  if (externals.filter((options) => options.get('file') === '-').length > 1)
    fail('BAD_ARGUMENTS', 'Only one external table can come from standard input');
  for (const options of externals) {
    const { addExternalTable } = await import('../engine/tables/external-data.ts');
    const path = options.get('file') ?? fail('BAD_ARGUMENTS', '--external needs --file');
    const given = path === '-' ? stdin : await fileSource(path);
    // A query may read the table twice, which a pipe does not allow.
    const source = given.size === undefined ? bytesSource(given.name, await given.peek(Infinity)) : given;
    await database.whole(
      async (...args) => void (await addExternalTable(contextFor(...args), { ...Object.fromEntries(options), source })),
      {},
    );
  }
}

/** Opens the database that the options describe, for as long as it is used. */
export async function withDatabase(
  args: Arguments,
  use: (database: LocalDatabase) => Promise<void>,
  input = streamSource('standard input', standardInput()),
): Promise<void> {
  const { options, settings, parameters } = args;
  const bytesIn = (option: string) => (options.has(option) ? Number(options.get(option)) : undefined);
  const database = await LocalDatabase.open({
    path: options.get('path'),
    cacheSize: bytesIn('cache-size'),
    remoteCachePath: options.get('remote-cache-path'),
    remoteCacheSize: bytesIn('remote-cache-size'),
    settings: Object.fromEntries(settings),
  });
  try {
    database.session.input = await inputOf(args, input);
    database.session.streams = { input, print: async (bytes) => void (await print(bytes)) };
    for (const [name, text] of parameters) database.session.parameters.set(name, text);
    await addExternals(database, args, input);
    await use(database);
  } finally {
    await database.close();
  }
}

export function runLocal(args: Arguments): Promise<void> {
  return withDatabase(args, (database) => converse(args, (sql, asking) => database.batches(statementOf(sql), asking)));
}
