import { createReadStream } from 'node:fs';
import { type FileHandle, open, readdir, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { ByteSource, RandomReader, SequentialReader } from '../byte-source.ts';
import { streamSource } from './stream.ts';

/** The most that Node.js reads in one call is 2 GB. */
const MAX_READ = 1 << 30;

/** The system's virtual files do not report the size of their contents. */
export const isVirtual = (path: string): boolean => /^\/(proc|sys)\//.test(path);

export async function fileSource(path: string): Promise<ByteSource> {
  const stats = await stat(path).catch((error) => cannotOpen(path, error));
  if (stats.isDirectory()) fail('INCORRECT_FILE_NAME', `${path} is a directory, not a file`);
  if (!stats.isFile() || isVirtual(path)) return streamSource(path, chunksOf(path));
  return sizedSource(path, stats.size, () => open(path).catch((error) => cannotOpen(path, error)));
}

/** The first `size` bytes of a file that the caller keeps open. */
export function handleSource(name: string, file: FileHandle, size: number): ByteSource {
  return sizedSource(name, size, async () => ({ read: file.read.bind(file), close: async () => {} }));
}

type Handle = Pick<FileHandle, 'read' | 'close'>;

/** What the file gains later is not read, and what it loses is an error. */
function sizedSource(name: string, size: number, acquire: () => Promise<Handle>): ByteSource {
  async function openRandom(): Promise<RandomReader> {
    const handle = await acquire();
    return {
      size,
      async read(into, position) {
        const count = position + into.length > size ? 0 : await fill(handle, name, into, position);
        if (count < into.length) fail('CANNOT_READ_ALL_DATA', `${name} ends too early`);
      },
      close: () => handle.close(),
    };
  }
  return {
    name,
    size,
    async peek(length) {
      const reader = await openRandom();
      const bytes = new Uint8Array(Math.min(length, size));
      await reader.read(bytes, 0).finally(reader.close);
      return bytes;
    },
    openSequential: async () => inSequence(await openRandom()),
    openRandom,
  };
}

function inSequence(reader: RandomReader): SequentialReader {
  let position = 0;
  return {
    async read(into) {
      const part = into.subarray(0, reader.size - position);
      await reader.read(part, position);
      position += part.length;
      return part.length;
    },
    close: reader.close,
  };
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  // A Node.js parent gives its child a socket for standard input, which cannot be opened again by name.
  yield* path === '/dev/stdin' ? process.stdin : createReadStream(path);
}

async function fill(handle: Handle, path: string, into: Uint8Array, position: number): Promise<number> {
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

export async function cannotOpen(path: string, error: Pick<NodeJS.ErrnoException, 'code' | 'message'>): Promise<never> {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') {
    const neighbours = await readdir(dirname(path)).catch(() => []);
    fail('FILE_DOESNT_EXIST', `File ${path} does not exist${suggestion(basename(path), neighbours)}`);
  }
  const denied = error.code === 'EACCES' || error.code === 'EPERM';
  return fail('CANNOT_OPEN_FILE', `Cannot open ${path}: ${denied ? 'permission denied' : error.message}`);
}
