/**
 * The one file to which all of a statement's threads spill. The first that needs it opens it, and unlinks it
 * at once, so that nothing is left even if the process is killed. Descriptors belong to the process, not the thread.
 */
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Memory } from '../../runtime/memory.ts';
import type { SpillFile } from '../../runtime/workspace.ts';

/** Plain data. */
export interface FileHandle {
  readonly folder: string;
  /** In shared memory. */
  readonly state: BigInt64Array;
}

/** The state holds the descriptor plus one, or zero, and the file's length. */
const [DESCRIPTOR, LENGTH] = [0, 1];

export function newFileHandle(memory: Memory): FileHandle {
  const { buffer, byteOffset } = memory.zeroed(Float64Array, 2);
  return { folder: tmpdir(), state: new BigInt64Array(buffer, byteOffset, 2) };
}

/** No thread may still be using the file. */
export function closeFile({ state }: FileHandle): void {
  const stored = Atomics.exchange(state, DESCRIPTOR, 0n);
  if (stored !== 0n) closeSync(Number(stored) - 1);
}

export class TemporaryFile implements SpillFile {
  readonly #handle: FileHandle;
  readonly #limit: number;

  constructor(handle: FileHandle, limit: number) {
    this.#handle = handle;
    this.#limit = limit;
  }

  append(parts: readonly Uint8Array[]): number {
    const bytes = parts.reduce((sum, part) => sum + part.length, 0);
    const position = Number(Atomics.add(this.#handle.state, LENGTH, BigInt(bytes)));
    if (position + bytes > this.#limit) {
      fail(
        'TOO_MANY_ROWS_OR_BYTES',
        `The query needs more disk than the ${this.#limit} bytes of max_temporary_data_on_disk_size_for_query`,
      );
    }
    this.#transfer(writeSync, position, parts, 'CANNOT_WRITE_TO_FILE_DESCRIPTOR');
    return position;
  }

  read(position: number, parts: readonly Uint8Array[]): void {
    this.#transfer(readSync, position, parts, 'CANNOT_READ_FROM_FILE_DESCRIPTOR');
  }

  #transfer(
    move: (descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number) => number,
    start: number,
    parts: readonly Uint8Array[],
    codeName: ErrorName,
  ): void {
    const descriptor = this.#descriptor();
    let position = start;
    try {
      for (const part of parts) {
        for (let done = 0; done < part.length; ) {
          const moved = move(descriptor, part, done, part.length - done, position + done);
          if (moved === 0) throw new Error('it ends too soon');
          done += moved;
        }
        position += part.length;
      }
    } catch (error) {
      this.#fail(codeName, error);
    }
  }

  #descriptor(): number {
    const { state } = this.#handle;
    if (Atomics.load(state, DESCRIPTOR) === 0n) {
      const opened = this.#open();
      const beaten = Atomics.compareExchange(state, DESCRIPTOR, 0n, BigInt(opened + 1)) !== 0n;
      if (beaten) closeSync(opened);
    }
    return Number(Atomics.load(state, DESCRIPTOR)) - 1;
  }

  #open(): number {
    const path = join(this.#handle.folder, `millrace-${crypto.randomUUID()}`);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      return descriptor;
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      return this.#fail('CANNOT_OPEN_FILE', error);
    }
  }

  #fail(codeName: ErrorName, error: unknown): never {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const full = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code);
    return fail(
      full ? 'NOT_ENOUGH_SPACE' : codeName,
      `Cannot use a temporary file in ${this.#handle.folder}: ${message}`,
    );
  }
}
