/**
 * What makes a change to a file all or nothing. A writer holds `.NAME.millrace` beside the file, as a lock:
 *
 *   line 1   its process ID
 *   line 2   before an append, the `Append` as JSON
 *
 * While the journal has an append, the file counts as ending where that began. If the writer died, the
 * next one cuts it back to there.
 */
import { type FileHandle, open, readFile, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fail } from '../../../runtime/errors.ts';
import { Mutex } from '../../../runtime/mutex.ts';
import { errorCode, syncFolder } from '../../durable/files.ts';

export interface Append {
  readonly inode: number;
  readonly from: number;
  readonly to: number;
  /** The first bytes that are added, in hexadecimal. They tell a torn append from a file that was edited since. */
  readonly head: string;
}

const JOURNAL_SUFFIX = '.millrace';
/** Of the bytes of an insert that is not committed. */
export const STAGED_SUFFIX = '.millrace-staged';
export const isStaged = (name: string): boolean => name.startsWith('.') && name.endsWith(STAGED_SUFFIX);
export const isScratch = (name: string): boolean =>
  isStaged(name) || (name.startsWith('.') && name.endsWith(JOURNAL_SUFFIX));

const POLL_MS = 20;
const LONGEST_WAIT_MS = 300_000;
/** A journal that names no process for this long has lost its writer. */
const UNSIGNED_MS = 5000;
/** A file that another program keeps adding to never settles. */
const MAX_LOOKS = 8;

const journalOf = (path: string) => join(dirname(path), `.${basename(path)}${JOURNAL_SUFFIX}`);

async function readJournal(path: string): Promise<{ writer?: number; append?: Append }> {
  const lines = (await readFile(journalOf(path), 'utf8').catch(() => '')).split('\n').slice(0, -1);
  try {
    const [writer, append] = lines.map((line) => JSON.parse(line));
    return { writer, append };
  } catch {
    return {};
  }
}

export async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function isUnderWay({ inode, from, to, head }: Append, file: FileHandle): Promise<boolean> {
  const { ino, size } = await file.stat();
  if (ino !== inode || size < from || size > to) return false;
  const added = await bytesAt(file, from, head.length / 2);
  // After a loss of power, a file may have its new length but only zeros there.
  return head.startsWith(added.toString('hex')) || added.every((byte) => byte === 0);
}

/** The length of an open file, without any append that has not been acknowledged. */
export async function committedSize(path: string, file: FileHandle): Promise<number> {
  const real = await realpath(path).catch(() => path);
  let { size } = await file.stat();
  for (let look = 0; look < MAX_LOOKS; look++) {
    const { append } = await readJournal(real);
    if (append && (await isUnderWay(append, file))) return append.from;
    const before = size;
    ({ size } = await file.stat());
    if (size === before) break;
  }
  return size;
}

/** Undoes the append that the journal has, if any, and removes the journal. */
async function rollBack(path: string): Promise<void> {
  const { append } = await readJournal(path);
  const file = append && (await stat(path).catch(() => undefined)) && (await open(path, 'r+'));
  try {
    if (append && file && (await isUnderWay(append, file))) {
      await file.truncate(append.from);
      await file.sync();
    }
  } finally {
    await file?.close();
  }
  await rm(journalOf(path), { force: true });
}

async function isAbandoned(path: string): Promise<boolean> {
  const { writer } = await readJournal(path);
  if (writer === undefined) {
    const stats = await stat(journalOf(path)).catch(() => undefined);
    return stats !== undefined && Date.now() - stats.mtimeMs > UNSIGNED_MS;
  }
  // The writers of this process take turns, so a journal with its ID is an earlier one's.
  if (writer === process.pid) return true;
  try {
    process.kill(writer, 0);
    return false;
  } catch (error) {
    // The writer may have finished and ended since the journal was read.
    return errorCode(error) !== 'EPERM' && (await readJournal(path)).writer === writer;
  }
}

async function lock(path: string, signal: AbortSignal | undefined): Promise<FileHandle> {
  for (let waited = 0; waited < LONGEST_WAIT_MS; waited += POLL_MS) {
    signal?.throwIfAborted();
    try {
      return await open(journalOf(path), 'ax');
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    await ((await isAbandoned(path)) ? rollBack(path) : setTimeout(POLL_MS));
  }
  return fail('CANNOT_OPEN_FILE', `Another process is writing ${path}. If none is, remove ${journalOf(path)}`);
}

const turns = new Map<string, { readonly mutex: Mutex; waiting: number }>();

/** Makes a change while no other writer does, and makes it durable. An append is announced first, and undone on failure. */
export async function changeFile(
  path: string,
  signal: AbortSignal | undefined,
  change: (announce: (append: Append) => Promise<void>) => Promise<void>,
): Promise<void> {
  async function changeAlone(): Promise<void> {
    const journal = await lock(path, signal);
    try {
      await journal.appendFile(`${process.pid}\n`);
      await change(async (append) => {
        await journal.appendFile(`${JSON.stringify(append)}\n`);
        await journal.sync();
        await syncFolder(dirname(path));
      });
    } catch (error) {
      // If this fails too, the journal stays, and hides what was added.
      await rollBack(path).catch(() => {});
      throw error;
    } finally {
      await journal.close();
    }
    await rm(journalOf(path));
    await syncFolder(dirname(path));
  }

  const turn = turns.get(path) ?? { mutex: new Mutex(), waiting: 0 };
  turns.set(path, turn);
  turn.waiting++;
  try {
    await turn.mutex.run(changeAlone);
  } finally {
    if (--turn.waiting === 0) turns.delete(path);
  }
}
