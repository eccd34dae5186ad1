/**
 * Parts of remote objects on disk. A segment is one to eight units of an object, in a file `OBJECT-VERSION-UNIT-LENGTH`
 * that has a CRC-32 after each unit. It appears whole or not at all, and the names are the whole index.
 */
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from '../../compression/crc32.ts';
import { discard, writing } from '../../durable/files.ts';

export const UNIT = 2 ** 20;
export const SEGMENT_UNITS = 8;

const CHECKSUM = 4;
const NAME = /^([\da-f]{32})-([\da-f]{16})-(\d+)-([1-9]\d*)$/;
const UNFINISHED = /^[\da-f-]{36}\.segment$/;
/** A file's time is brought up to date no more often than this, in milliseconds. */
const TOUCH_INTERVAL = 60_000;

export interface Segment {
  readonly path: string;
  readonly object: string;
  readonly version: string;
  /** In bytes, within the object. */
  readonly start: number;
  readonly length: number;
  touchedAt: number;
}

/** One version of one object. A cache that fails only costs time, so none of these does. */
export interface CachedObject {
  has(unit: number): boolean;
  read(unit: number): Promise<Uint8Array | undefined>;
  write(firstUnit: number, bytes: Uint8Array): Promise<void>;
}

const digest = (text: string, length: number): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);
const unitsOf = ({ start, length }: Segment): number[] =>
  Array.from({ length: Math.ceil(length / UNIT) }, (_, i) => start / UNIT + i);

export class SegmentCache {
  readonly #folder: string;
  readonly #capacity: number;
  /** The least recently used first. */
  readonly #segments = new Set<Segment>();
  readonly #objects = new Map<string, Map<number, Segment>>();
  /** With those that are being written. */
  #bytes = 0;

  private constructor(folder: string, capacity: number) {
    this.#folder = folder;
    this.#capacity = capacity;
  }

  /** Files of other names are left alone. */
  static async open(folder: string, capacity: number): Promise<SegmentCache> {
    const cache = new SegmentCache(folder, capacity);
    const found: Segment[] = [];
    await writing(folder, () => mkdir(folder, { recursive: true, mode: 0o700 }));
    for (const name of await readdir(folder)) {
      const [path, [, object, version, unit, length]] = [join(folder, name), NAME.exec(name) ?? []];
      const stats = object && (await stat(path).catch(() => undefined));
      if (stats)
        found.push({
          path,
          object,
          version,
          start: Number(unit) * UNIT,
          length: Number(length),
          touchedAt: stats.mtimeMs,
        });
      else if (UNFINISHED.test(name)) await discard(path);
    }
    for (const segment of found.sort((a, b) => a.touchedAt - b.touchedAt)) {
      cache.#bytes += segment.length;
      await cache.#add(segment);
    }
    await cache.#makeRoom();
    return cache;
  }

  get segments(): Segment[] {
    return [...this.#segments];
  }

  /** What it holds of any other version is dropped. */
  async of(identity: string, versionText: string): Promise<CachedObject> {
    const [object, version] = [digest(identity, 32), digest(versionText, 16)];
    for (const segment of new Set(this.#objects.get(object)?.values()))
      if (segment.version !== version) await this.#remove(segment);
    const find = (unit: number) => {
      const segment = this.#objects.get(object)?.get(unit);
      return segment?.version === version ? segment : undefined;
    };
    return {
      has: (unit) => find(unit) !== undefined,
      read: (unit) => this.#read(find(unit), unit),
      write: (unit, bytes) => {
        const path = join(this.#folder, [object, version, unit, bytes.length].join('-'));
        return this.#write(
          { path, object, version, start: unit * UNIT, length: bytes.length, touchedAt: Date.now() },
          bytes,
        );
      },
    };
  }

  async clear(): Promise<void> {
    for (const segment of this.#segments) await this.#remove(segment);
  }

  async #read(segment: Segment | undefined, unit: number): Promise<Uint8Array | undefined> {
    if (!segment) return undefined;
    const index = unit - segment.start / UNIT;
    const length = Math.min(UNIT, segment.length - index * UNIT);
    const bytes = Buffer.allocUnsafeSlow(length + CHECKSUM);
    const count = await open(segment.path)
      .then((file) => file.read(bytes, 0, bytes.length, index * (UNIT + CHECKSUM)).finally(() => file.close()))
      .then(
        ({ bytesRead }) => bytesRead,
        () => 0,
      );
    if (count < bytes.length || crc32(bytes.subarray(0, length)) !== bytes.readUInt32LE(length))
      return void (await this.#remove(segment));
    if (this.#segments.delete(segment)) this.#segments.add(segment);
    if (Date.now() - segment.touchedAt > TOUCH_INTERVAL) {
      segment.touchedAt = Date.now();
      await utimes(segment.path, new Date(), new Date()).catch(() => {});
    }
    return bytes.subarray(0, length);
  }

  async #write(segment: Segment, bytes: Uint8Array): Promise<void> {
    if (segment.length > this.#capacity) return;
    const parts = unitsOf(segment).flatMap((_, i) => {
      const [unit, checksum] = [bytes.subarray(i * UNIT, (i + 1) * UNIT), Buffer.alloc(CHECKSUM)];
      checksum.writeUInt32LE(crc32(unit));
      return [unit, checksum];
    });
    const unfinished = join(this.#folder, `${randomUUID()}.segment`);
    this.#bytes += segment.length;
    await this.#makeRoom();
    const store = () => writeFile(unfinished, parts, { mode: 0o600 }).then(() => rename(unfinished, segment.path));
    if (
      this.#bytes <= this.#capacity &&
      (await store().then(
        () => true,
        () => false,
      ))
    )
      return this.#add(segment);
    this.#bytes -= segment.length;
    await discard(unfinished);
  }

  /** It replaces any that it overlaps. Its bytes are counted already. */
  async #add(segment: Segment): Promise<void> {
    const overlapped = new Set(unitsOf(segment).flatMap((unit) => this.#objects.get(segment.object)?.get(unit) ?? []));
    for (const other of overlapped) this.#forget(other);
    const units = this.#objects.get(segment.object) ?? new Map<number, Segment>();
    for (const unit of unitsOf(segment)) units.set(unit, segment);
    this.#objects.set(segment.object, units);
    this.#segments.add(segment);
    for (const { path } of overlapped) if (path !== segment.path) await discard(path);
  }

  async #makeRoom(): Promise<void> {
    for (const oldest of this.#segments) {
      if (this.#bytes <= this.#capacity) return;
      await this.#remove(oldest);
    }
  }

  async #remove(segment: Segment): Promise<void> {
    if (this.#forget(segment)) await discard(segment.path);
  }

  #forget(segment: Segment): boolean {
    if (!this.#segments.delete(segment)) return false;
    const units = this.#objects.get(segment.object);
    for (const unit of unitsOf(segment)) units?.delete(unit);
    if (units?.size === 0) this.#objects.delete(segment.object);
    this.#bytes -= segment.length;
    return true;
  }
}
