/** Files as a location. */

import { open, stat } from 'node:fs/promises';
import { fail } from '../../../runtime/errors.ts';
import { cannotOpen, fileSource, handleSource, isVirtual } from '../../sources/file.ts';
import type { Location, LocationContext, OpenObject, StoredObject } from '../location.ts';
import { hasWildcards, PARTITION_ID, withPartition } from '../patterns.ts';
import { placed, reached } from './confine.ts';
import { type FoundFile, matchFiles, unlessMissing } from './glob.ts';
import { committedSize } from './journal.ts';
import type { OnNumbered } from './writer.ts';

/** Every read of it in one statement ends at the same place, whatever is appended meanwhile. */
export function fileObject({ path, size: listed }: FoundFile, skipsEmpty: boolean): StoredObject {
  let first: { readonly ino: number; readonly size: number } | undefined;
  const asStream = async () => ({ source: await fileSource(path), close: async () => {} });

  async function openSnapshot(): Promise<OpenObject | undefined> {
    const file = await open(path).catch((error) => cannotOpen(path, error));
    try {
      const { ino } = await file.stat();
      if (first?.ino !== ino) first = { ino, size: await committedSize(path, file) };
      const { size } = first;
      if (size > 0 || !skipsEmpty) return { source: handleSource(path, file, size), size, close: () => file.close() };
      await file.close();
      return undefined;
    } catch (error) {
      await file.close();
      throw error;
    }
  }
  return { path, size: listed, open: listed === undefined || isVirtual(path) ? asStream : openSnapshot };
}

/** A name that exists is taken as it is, and a folder stands for the files in it. */
export async function findFiles(name: string, context: LocationContext): Promise<FoundFile[]> {
  const { settings, confinement } = context;
  const path = await reached(name, context);
  const isPattern = hasWildcards(name);
  const stats = await (isPattern ? stat(path).catch(() => undefined) : unlessMissing(path, stat(path)));
  if (stats && !stats.isDirectory()) return [{ path, size: stats.isFile() ? stats.size : undefined }];
  if (!stats && !isPattern)
    return settings.engine_file_empty_if_not_exists ? [] : cannotOpen(name, { code: 'ENOENT', message: '' });
  const [base, pattern] = stats ? [path, '*'] : [confinement?.folder ?? process.cwd(), name];
  const found = await matchFiles(base, pattern, settings.glob_expansion_max_elements, (choice) =>
    placed(choice, context),
  );
  for (const file of confinement ? found : []) await reached(file.path, context);
  return found;
}

/** Refuses a name that stands for several files. */
export async function writablePath(name: string, context: LocationContext): Promise<string> {
  const path = await reached(name, context);
  if (hasWildcards(name) && !(await stat(path).catch(() => undefined)))
    fail('DATABASE_ACCESS_DENIED', `${name} is a pattern, which can be read but not written`);
  return path;
}

export function fileLocation(name: string, context: LocationContext, onNumbered?: OnNumbered): Location {
  if (name === '' || name.includes('\0')) fail('BAD_ARGUMENTS', `${JSON.stringify(name)} is not a file's path`);
  placed(name, context);
  return {
    name,
    path: name,
    partitioned: name.includes(PARTITION_ID),
    async list() {
      const files = await findFiles(name.replaceAll(PARTITION_ID, '*'), context);
      return files.map((file) => fileObject(file, context.settings.engine_file_skip_empty_files));
    },
    async create(request, partition) {
      // INTO OUTFILE, which says what becomes of a file that exists, knows no patterns.
      if (!request.existing) await writablePath(name, context);
      const path = await reached(partition === undefined ? name : withPartition(name, partition), context);
      return (await import('./writer.ts')).createFile(path, request, context, onNumbered);
    },
  };
}
