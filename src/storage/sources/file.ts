import { createReadStream } from 'node:fs';
import { type FileHandle, open, readdir, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { ByteSource, RandomReader, SequentialReader } from '../byte-source.ts';
import { streamSource } from './stream.ts';

/** The most that Node.js reads in one call is 2 GB. */
const MAX_READ = 1 << 30;

export async function fileSource(path: string): Promise<ByteSource> {
  const stats = await stat(path).catch((error) => cannotOpen(path, error));
  if (stats.isDirectory()) fail('INCORRECT_FILE_NAME', `${path} is a directory, not a file`);
  // Pipes and devices cannot seek, and some virtual files that have contents report no size.
  if (!stats.isFile() || stats.size === 0) return streamSource(path, chunksOf(path));
  const { size } = stats;
  return {
    name: path,
    size,
    async peek(length) {
      const reader = await openSequential(path);
      const bytes = new Uint8Array(Math.min(length, size));
      return bytes.subarray(0, await reader.read(bytes).finally(reader.close));
    },
    openSequential: () => openSequential(path),
    openRandom: () => openRandom(path, size),
  };
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  // A Node.js parent gives its child a socket for standard input, which cannot be opened again by name.
  yield* path === '/dev/stdin' ? process.stdin : createReadStream(path);
}

async function openSequential(path: string): Promise<SequentialReader> {
  const handle = await open(path).catch((error) => cannotOpen(path, error));
  let position = 0;
  return {
    async read(into) {
      const count = await fill(handle, path, into, position);
      position += count;
      return count;
    },
    close: () => handle.close(),
  };
}

async function openRandom(path: string, size: number): Promise<RandomReader> {
  const handle = await open(path).catch((error) => cannotOpen(path, error));
  return {
    size,
    async read(into, position) {
      const count = await fill(handle, path, into, position);
      if (count < into.length) fail('CANNOT_READ_ALL_DATA', `${path} ends too early`);
    },
    close: () => handle.close(),
  };
}

async function fill(handle: FileHandle, path: string, into: Uint8Array, position: number): Promise<number> {
  let filled = 0;
  while (filled < into.length) {
    const { bytesRead } = await handle
      .read(into, filled, Math.min(into.length - filled, MAX_READ), position + filled)
      .catch((error: Error) => fail('CANNOT_READ_FROM_FILE_DESCRIPTOR', `Cannot read ${path}: ${error.message}`));
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return filled;
}

async function cannotOpen(path: string, error: NodeJS.ErrnoException): Promise<never> {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') {
    const neighbours = await readdir(dirname(path)).catch(() => []);
    fail('FILE_DOESNT_EXIST', `File ${path} does not exist${suggestion(basename(path), neighbours)}`);
  }
  const denied = error.code === 'EACCES' || error.code === 'EPERM';
  return fail('CANNOT_OPEN_FILE', `Cannot open ${path}: ${denied ? 'permission denied' : error.message}`);
}
