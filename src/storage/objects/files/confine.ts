/** Keeping files below one folder. */
import { lstat, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fail } from '../../../runtime/errors.ts';
import type { LocationContext } from '../location.ts';

function checkInside(folder: string, path: string | undefined, name: string): void {
  const way = path === undefined ? '..' : relative(folder, path);
  if (way.split(sep)[0] === '..' || isAbsolute(way))
    fail('DATABASE_ACCESS_DENIED', `File ${name} is not inside user_files_path`);
}

/** The absolute path. It is judged by its text alone, so a refusal tells nothing of what exists. */
export function placed(name: string, { confinement }: LocationContext): string {
  const path = resolve(confinement?.folder ?? '', name);
  if (confinement) checkInside(confinement.folder, path, name);
  return path;
}

/** The same, but with links followed, as far as the path exists. */
export async function reached(name: string, context: LocationContext): Promise<string> {
  const path = placed(name, context);
  if (!context.confinement) return path;
  const { folder } = context.confinement;
  let existing = path;
  while (existing !== folder && !(await lstat(existing).catch(() => undefined))) existing = dirname(existing);
  if (existing === folder) return path;
  checkInside(await realpath(folder), await realpath(existing).catch(() => undefined), name);
  return path;
}
