/** File(format[, path | stdin | stdout[, compression]]) */

import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import { discard, syncFolder, writing } from '../../storage/durable/files.ts';
import { checkFormatName } from '../../storage/formats/index.ts';
import { matchFiles } from '../../storage/objects/files/glob.ts';
import { isStaged } from '../../storage/objects/files/journal.ts';
import { fileLocation, fileObject, findFiles, writablePath } from '../../storage/objects/files/location.ts';
import type { Location, LocationContext } from '../../storage/objects/location.ts';
import { PARTITION_ID } from '../../storage/objects/patterns.ts';
import { inputLocation, outputLocation } from '../../storage/objects/streams.ts';
import { describedBy } from '../../storage/table-functions/external.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { StatementContext } from '../statements/context.ts';
import { argumentText } from './engine.ts';
import { externalEngine, numberedOf } from './external.ts';

const writers = () => import('../../storage/objects/files/writer.ts');

/** The path that the table was given; none for its own folder or a standard stream. */
function pathOf({ args: [, place] }: EngineDefinition): string | undefined {
  const node = place === undefined ? undefined : parseExpression(place);
  return node?.kind === 'literal' && node.value.kind === 'string' ? argumentText(place) : undefined;
}

/** `data.CSV`, `data.1.Parquet`, and `data_ID.CSV` for a partition. */
const filesIn = (folder: string, format: string) => matchFiles(folder, `data{,.*,_*}.${format}`, 1);

/** Dots are escaped too, so that no ID looks like another's numbered file. */
const escaped = (id: string) => encodeURIComponent(id).replace(/[.*]/g, (sign) => (sign === '.' ? '%2E' : '%2A'));

function folderLocation(engine: EngineDefinition, context: LocationContext, entry: TableEntry | undefined): Location {
  const format = argumentText(engine.args[0]);
  checkFormatName(format);
  const folder = async () =>
    entry?.folder() ?? fail('CANNOT_EXTRACT_TABLE_STRUCTURE', 'A File table without a path needs its columns');
  const partitioned = engine.partitionBy !== undefined;
  return {
    name: entry?.name ?? 'the table',
    path: '',
    partitioned,
    async list() {
      const found = await filesIn(await folder(), format);
      const files =
        found.length > 0 || partitioned ? found : await findFiles(join(await folder(), `data.${format}`), context);
      return files.map((file) => fileObject(file, true));
    },
    async create(request, partition) {
      const name = partition === undefined ? `data.${format}` : `data_${escaped(partition)}.${format}`;
      return (await writers()).createFile(join(await folder(), name), request, context);
    },
  };
}

function pathLocation(path: string, context: LocationContext, entry: TableEntry | undefined): Location {
  const remember = async (made: string) => entry?.save(entry.definition, [...new Set([...numberedOf(entry), made])]);
  return {
    // Those of a partitioned table match its pattern.
    ...fileLocation(path, context, path.includes(PARTITION_ID) ? undefined : remember),
    async list() {
      const names = [path.replaceAll(PARTITION_ID, '*'), ...numberedOf(entry)];
      const files = await Promise.all(names.map((name) => findFiles(name, context)));
      return files.flat().map((file) => fileObject(file, entry !== undefined));
    },
  };
}

function streamLocation(name: string, { state: { session } }: SessionEnvironment): Location {
  if (!/^(stdin|stdout|0|1)$/.test(name))
    fail(
      /^\d/.test(name) ? 'BAD_ARGUMENTS' : 'UNKNOWN_IDENTIFIER',
      `Expected a quoted path, stdin or stdout, not ${name}`,
    );
  const streams = session.streams ?? fail('BAD_ARGUMENTS', 'A table can use stdin or stdout only on the command line');
  return name === 'stdin' || name === '0' ? inputLocation(streams) : outputLocation(streams);
}

function locationOf(engine: EngineDefinition, environment: SessionEnvironment, entry?: TableEntry): Location {
  const path = pathOf(engine);
  if (path !== undefined) return pathLocation(path, environment.locations(), entry);
  if (engine.args.length > 1) return streamLocation(argumentText(engine.args[1]), environment);
  if (argumentText(engine.args[0]) === 'auto') fail('BAD_ARGUMENTS', 'A File table without a path needs a format');
  // The table's own folder is no file of a user's choosing.
  return folderLocation(engine, { ...environment.locations(), confinement: undefined }, entry);
}

/** Files in the table's folder are removed. Those elsewhere are only emptied. */
async function truncate(entry: TableEntry, { environment }: StatementContext): Promise<void> {
  const { engine } = entry.definition;
  const { emptyFile } = await writers();
  const context = environment.locations();
  if (engine.args.length > 1) {
    const path = pathOf(engine) ?? fail('NOT_IMPLEMENTED', 'A standard stream cannot be truncated');
    // As a pattern, which is refused: it may match files that the table did not write.
    const first = await writablePath(path.replaceAll(PARTITION_ID, '*'), context);
    for (const file of [first, ...numberedOf(entry)]) await emptyFile(file, context);
    return entry.save(entry.definition, undefined);
  }
  const [folder, format] = [await entry.folder(), argumentText(engine.args[0])];
  const first = join(folder, `data.${format}`);
  if (!engine.partitionBy) await emptyFile(first, context);
  await writing(folder, async () => {
    for (const { path } of await filesIn(folder, format)) if (engine.partitionBy || path !== first) await rm(path);
    await syncFolder(folder);
  });
}

async function recover({ path }: TableEntry): Promise<void> {
  if (path === undefined) return;
  for (const name of await readdir(path).catch(() => [])) if (isStaged(name)) await discard(join(path, name));
}

export const fileEngine = externalEngine(
  'File',
  [1, 3],
  (engine, environment, entry) => {
    const [format, , compression] = engine.args.map(argumentText);
    return { location: locationOf(engine, environment, entry), ...describedBy([format, 'auto', compression]) };
  },
  (entry) => ({ truncate: (context) => truncate(entry, context), recover: () => recover(entry) }),
);
