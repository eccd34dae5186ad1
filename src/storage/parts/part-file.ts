/**
 * A part on disk is one file: the images of its chunks, a footer of JSON that says where each lies, and a
 * tail of 20 bytes: the footer's length and CRC-32, the format version, each 32-bit little-endian, and MILLPART.
 */

import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { Arena } from '../../runtime/arena.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import type { Lease } from '../../runtime/lease.ts';
import { type Memory, sharedMemory } from '../../runtime/memory.ts';
import { crc32 } from '../compression/crc32.ts';
import { nodeCrypto } from '../crypto.ts';
import { checkFormat, FORMAT_VERSION } from '../durable/document.ts';
import { discard, syncFolder, writing } from '../durable/files.ts';
import type { ColumnCache } from './column-cache.ts';
import type { SummedImage } from './encode-chunks.ts';
import { type ImageShape, viewImage } from './image.ts';
import type { Chunk, EncodedSegment, PartData, PartInfo, PartStore, PartWriter, Segment, StoredImage } from './part.ts';

export const PART_SUFFIX = '.part';
const MAGIC = 'MILLPART';
const TAIL_BYTES = 20;

interface ImageEntry {
  readonly at: number;
  readonly bytes: number;
  readonly crc32: number;
  readonly shape: ImageShape;
}

interface SegmentEntry {
  readonly rows: number;
  readonly chunks: readonly {
    readonly column: number;
    readonly values: ImageEntry;
    readonly bounds?: ImageEntry;
    readonly plainBytes: number;
  }[];
}

/** What reading parts needs of the engine. */
export interface PartReading {
  readonly cache: ColumnCache;
  /** The CRC-32 of bytes in shared memory, computed off the caller's thread if they are many. */
  checksum(bytes: Uint8Array): Promise<number>;
}

class PartFile implements PartData {
  readonly rows: number;
  readonly bytes: number;
  readonly file: string;
  readonly #path: string;
  readonly #reading: PartReading;
  readonly #images: ImageEntry[] = [];
  #label = '';
  #segments: Promise<readonly Segment[]> | readonly Segment[] | undefined;
  #holders = 0;
  #removed = false;

  constructor(
    folder: string,
    { rows, bytes, file = '' }: Pick<PartInfo, 'rows' | 'bytes' | 'file'>,
    reading: PartReading,
  ) {
    this.rows = rows;
    this.bytes = bytes;
    this.file = file;
    this.#path = join(folder, file);
    this.#reading = reading;
  }

  segments(label: string): Promise<readonly Segment[]> | readonly Segment[] {
    this.#label = label;
    this.#segments ??= this.#readFooter().then(
      (entries) => {
        this.#segments = entries.map((entry) => this.#segmentOf(entry));
        return this.#segments;
      },
      (error) => {
        this.#segments = undefined;
        throw error;
      },
    );
    return this.#segments;
  }

  hold(): () => void {
    this.#holders++;
    return () => {
      if (--this.#holders === 0 && this.#removed) void this.remove();
    };
  }

  async remove(): Promise<void> {
    this.#removed = true;
    if (this.#holders > 0) return;
    for (const image of this.#images) this.#reading.cache.forget(image);
    await discard(this.#path);
  }

  #damaged(code: 'CORRUPTED_DATA' | 'CHECKSUM_DOESNT_MATCH', problem: string): never {
    return fail(code, `${this.#label} is damaged: ${problem}, in ${this.#path}`);
  }

  async #read(into: Uint8Array, position: number): Promise<void> {
    let file: FileHandle | undefined;
    try {
      file = await open(this.#path, 'r');
      for (let done = 0; done < into.length; ) {
        const { bytesRead } = await file.read(into, done, into.length - done, position + done);
        if (bytesRead === 0) this.#damaged('CORRUPTED_DATA', 'the file is cut short');
        done += bytesRead;
      }
    } catch (cause) {
      if (cause instanceof MillraceError || !(cause instanceof Error)) throw cause;
      throw new MillraceError('CANNOT_OPEN_FILE', `${this.#label} cannot be read: ${cause.message}`, { cause });
    } finally {
      await file?.close();
    }
  }

  async #readFooter(): Promise<SegmentEntry[]> {
    const tail = Buffer.alloc(TAIL_BYTES);
    await this.#read(tail, this.bytes - TAIL_BYTES);
    const length = tail.readUInt32LE(0);
    if (tail.toString('latin1', 12) !== MAGIC || length > this.bytes - TAIL_BYTES)
      this.#damaged('CORRUPTED_DATA', 'its end is not that of a part');
    checkFormat(tail.readUInt32LE(8), `${this.#label}, in ${this.#path},`);
    const footer = Buffer.alloc(length);
    await this.#read(footer, this.bytes - TAIL_BYTES - length);
    if (crc32(footer) !== tail.readUInt32LE(4))
      this.#damaged('CHECKSUM_DOESNT_MATCH', 'the checksum of its footer is wrong');
    return JSON.parse(footer.toString()).segments;
  }

  #segmentOf({ rows, chunks }: SegmentEntry): Segment {
    const stored = chunks.map(({ column, values, bounds, plainBytes }): [number, Chunk] => {
      return [column, { values: this.#stored(values), bounds: bounds && this.#stored(bounds), plainBytes }];
    });
    return { rows, chunks: new Map(stored) };
  }

  #stored(entry: ImageEntry): StoredImage {
    const { at, bytes: size, shape } = entry;
    this.#images.push(entry);
    const read = async (memory: Memory): Promise<SummedImage> => {
      const bytes = memory.allocate(Uint8Array, size);
      await this.#read(bytes, at);
      if ((await this.#reading.checksum(bytes)) !== entry.crc32)
        this.#damaged('CHECKSUM_DOESNT_MATCH', `the checksum of ${size} bytes at ${at} is wrong`);
      return { bytes, shape, crc32: entry.crc32 };
    };
    const { cache } = this.#reading;
    const load = async (lease: Lease | undefined) =>
      viewImage(await read(lease ? new Arena(lease) : sharedMemory), lease && true);
    return {
      shape,
      bytes: size,
      read,
      load: (pin) => cache.obtain(entry, size, pin, load),
      unload: () => cache.forget(entry),
    };
  }
}

class PartFileWriter implements PartWriter {
  readonly #store: DiskStore;
  readonly #name = nodeCrypto().randomBytes(8).toString('hex') + PART_SUFFIX;
  readonly #path: string;
  readonly #segments: SegmentEntry[] = [];
  #file: FileHandle | undefined;
  #size = 0;

  constructor(store: DiskStore) {
    this.#store = store;
    this.#path = join(store.folder, this.#name);
  }

  add({ rows, chunks }: EncodedSegment): Promise<void> {
    const pending: Uint8Array[] = [];
    const place = ({ bytes, crc32: checksum, shape }: SummedImage): ImageEntry => {
      pending.push(bytes);
      this.#size += bytes.length;
      return { at: this.#size - bytes.length, bytes: bytes.length, crc32: checksum, shape };
    };
    const entries = [...chunks].map(([column, { values, bounds, plainBytes }]) => ({
      column,
      values: place(values),
      bounds: bounds && place(bounds),
      plainBytes,
    }));
    this.#segments.push({ rows, chunks: entries });
    return this.#write(pending);
  }

  async finish(): Promise<PartData> {
    const footer = Buffer.from(JSON.stringify({ segments: this.#segments }));
    const tail = Buffer.alloc(TAIL_BYTES);
    for (const [i, value] of [footer.length, crc32(footer), FORMAT_VERSION].entries()) tail.writeUInt32LE(value, i * 4);
    tail.write(MAGIC, 12, 'latin1');
    await this.#write([footer, tail]);
    await writing(this.#path, async () => {
      await this.#file?.sync();
      await this.#file?.close();
      await syncFolder(this.#store.folder);
    });
    const rows = this.#segments.reduce((sum, segment) => sum + segment.rows, 0);
    return this.#store.open({ rows, bytes: this.#size + footer.length + TAIL_BYTES, file: this.#name });
  }

  async abort(): Promise<void> {
    await this.#file?.close().catch(() => {});
    await discard(this.#path);
  }

  #write(pieces: readonly Uint8Array[]): Promise<void> {
    return writing(this.#path, async () => {
      this.#file ??= await open(this.#path, 'wx');
      const total = pieces.reduce((sum, { length }) => sum + length, 0);
      // Many small images are written at once; large ones are not worth copying together.
      for (const bytes of total < 1 << 20 ? [Buffer.concat(pieces)] : pieces) {
        for (let done = 0; done < bytes.length; ) done += (await this.#file.write(bytes, done)).bytesWritten;
      }
    });
  }
}

export class DiskStore implements PartStore {
  readonly copies = true;
  readonly folder: string;
  readonly #reading: PartReading;

  constructor(folder: string, reading: PartReading) {
    this.folder = folder;
    this.#reading = reading;
  }

  createWriter(): PartWriter {
    return new PartFileWriter(this);
  }

  open(info: Pick<PartInfo, 'rows' | 'bytes' | 'file'>): PartData {
    return new PartFile(this.folder, info, this.#reading);
  }
}
