/**
 * Keeps a data folder to one user. Node.js has no file locks, so each claimant leaves a file in `locks/`
 * and then looks for others that are alive. Of two at the same moment both may give up, but never both go on.
 */

import { readFileSync, readlinkSync } from 'node:fs';
import { readdir, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { crc32 } from '../compression/crc32.ts';
import { nodeCrypto } from '../crypto.ts';
import { discard, errorCode, makeFolder, writing } from './files.ts';

/** A claim from another machine or container cannot be checked by its process, so it counts while it is being touched. */
const HEARTBEAT_MS = 5_000;
const STALE_MS = 30_000;

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** Names the set of processes whose numbers mean the same here. */
function realm(): string {
  return crc32(Buffer.from(hostname() + orEmpty(() => readlinkSync('/proc/self/ns/pid')))).toString(16);
}

/** On Linux, tells a process from a later one with its number; `dead` for one that has ended but not been reaped. */
function birthOf(pid: number): string {
  const [state, ...fields] = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    .replace(/^.*\) /s, '')
    .split(' ');
  return state === 'Z' ? 'dead' : (fields[18] ?? '');
}

function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return [birth, ''].includes(birthOf(pid));
}

async function isAlive(folder: string, claim: string): Promise<boolean> {
  const [place, pid, birth] = claim.split('-');
  if (place === realm()) return isRunning(Number(pid), birth);
  const touched = await stat(join(folder, claim)).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );
  return Date.now() - touched < STALE_MS;
}

/** Takes the lock, and returns the function that lets it go. */
export async function lockFolder(root: string): Promise<() => Promise<void>> {
  const folder = join(root, 'locks');
  const own = [realm(), process.pid, birthOf(process.pid), nodeCrypto().randomBytes(4).toString('hex')].join('-');
  const path = join(folder, own);
  await makeFolder(folder);
  await writing(path, () => writeFile(path, ''));
  for (const claim of await readdir(folder)) {
    if (claim === own || !/^[\da-f]+-\d+-/.test(claim)) continue;
    if (await isAlive(folder, claim)) {
      await discard(path);
      fail('CANNOT_OPEN_FILE', `The database in ${root} is locked: process ${claim.split('-')[1]} has it open`);
    }
    await discard(join(folder, claim));
  }
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    return discard(path);
  };
}
