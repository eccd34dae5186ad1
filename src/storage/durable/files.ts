/** Writing files so that they survive a crash. */
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { MillraceError } from '../../runtime/errors.ts';

export const errorCode = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

/** Does some writing, and reports a failure of the system by the path and its cause. */
export async function writing<Result>(path: string, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write();
  } catch (cause) {
    const code = errorCode(cause);
    if (typeof code !== 'string' || !(cause instanceof Error)) throw cause;
    if (/^(ENOSPC|EDQUOT|EFBIG)$/.test(code))
      throw new MillraceError('NOT_ENOUGH_SPACE', `No room on the disk to write ${path}`, { cause });
    throw new MillraceError('CANNOT_WRITE_TO_FILE_DESCRIPTOR', `Cannot write ${path}: ${cause.message}`, { cause });
  }
}

/** Makes the names in a folder durable. Windows neither needs nor allows it. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

export function makeFolder(path: string): Promise<void> {
  return writing(path, async () => {
    const first = await mkdir(path, { recursive: true });
    for (let made = path; first !== undefined && made.length >= first.length; made = dirname(made))
      await syncFolder(dirname(made));
  });
}

export const UNFINISHED = '.tmp';

/** After a crash the file has its old contents or its new ones. Calls for one path must not overlap. */
export function replaceFile(path: string, contents: string, mode?: number): Promise<void> {
  return writing(path, async () => {
    const temporary = path + UNFINISHED;
    try {
      const file = await open(temporary, 'w', mode);
      try {
        await file.writeFile(contents);
        await file.sync();
      } finally {
        await file.close();
      }
      await rename(temporary, path);
    } catch (error) {
      await discard(temporary);
      throw error;
    }
    await syncFolder(dirname(path));
  });
}

/** Removes what nothing refers to any more. If that fails, the next start tries again. */
export function discard(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true }).catch(() => {});
}
