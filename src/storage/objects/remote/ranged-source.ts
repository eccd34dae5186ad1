/** A remote object, read in aligned units. Neighbours are fetched in one request, several requests at a time. */
import { fail } from '../../../runtime/errors.ts';
import type { ByteRange, ByteSource, RandomReader, SequentialReader } from '../../byte-source.ts';
import { type CachedObject, SEGMENT_UNITS, UNIT } from './segment-cache.ts';

export interface RemoteObject {
  readonly name: string;
  readonly size: number;
  /** Gives exactly these bytes of the version that was opened, or fails. */
  fetch(from: number, to: number): AsyncIterable<Uint8Array>;
}

/** How many units are asked for ahead of the reader, and how many are in memory. */
const AHEAD = 2 * SEGMENT_UNITS;
const HELD = 5 * SEGMENT_UNITS;

export class RangedSource implements ByteSource {
  readonly name: string;
  /** None, since it cannot be read again for nothing, as a source with a size can. */
  readonly size = undefined;
  readonly #object: RemoteObject;
  readonly #cache: CachedObject | undefined;
  /** The least recently used first. */
  readonly #held = new Map<number, Promise<Uint8Array>>();
  readonly #pending = new Set<Promise<unknown>>();

  constructor(object: RemoteObject, cache?: CachedObject) {
    this.name = object.name;
    this.#object = object;
    this.#cache = cache;
  }

  async peek(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.min(length, this.#object.size));
    await this.#read(bytes, 0);
    return bytes;
  }

  /** It reads further ahead the further it has come, so that a LIMIT fetches little. */
  async openSequential(): Promise<SequentialReader> {
    let [position, expected] = [0, 0];
    return {
      read: async (into) => {
        const [start, { size }] = [position, this.#object];
        position = Math.min(start + into.length, size);
        const window = Math.min(start, (AHEAD / 2) * UNIT);
        if (position + window > expected) {
          expected = Math.min(position + 2 * window, size);
          this.#expect([[start, expected]]);
        }
        await this.#read(into.subarray(0, position - start), start);
        return position - start;
      },
      close: async () => {},
    };
  }

  async openRandom(): Promise<RandomReader> {
    return {
      size: this.#object.size,
      read: (into, position) => this.#read(into, position),
      expect: (ranges) => this.#expect(ranges),
      close: async () => {},
    };
  }

  /** Its requests must have been aborted. What has come is in the cache by the time this resolves. */
  async settle(): Promise<void> {
    this.#held.clear();
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }

  async #read(into: Uint8Array, position: number): Promise<void> {
    const end = position + into.length;
    if (end > this.#object.size) fail('CANNOT_READ_ALL_DATA', `${this.name} ends too early`);
    for (let at = position; at < end; ) {
      const unit = Math.floor(at / UNIT);
      if (at === position || !this.#held.has(unit)) this.#expect([[at, end]]);
      const part = (await (this.#held.get(unit) as Promise<Uint8Array>)).subarray(at - unit * UNIT, end - unit * UNIT);
      into.set(part, at - position);
      at += part.length;
    }
  }

  /** Asks for the first units of the ranges, as far as they are not at hand. */
  #expect(ranges: readonly ByteRange[]): void {
    const units = new Set<number>();
    for (const [from, to] of ranges) {
      const [first, end] = [Math.floor(from / UNIT), Math.ceil(to / UNIT)];
      // To take only the start of a later range would cost a request more.
      if (units.size > 0 && units.size + end - first > AHEAD) break;
      for (let unit = first; unit < end && units.size < AHEAD; unit++) units.add(unit);
    }
    const runs: [first: number, count: number][] = [];
    for (const unit of [...units].sort((a, b) => a - b)) {
      const [held, run] = [this.#held.get(unit), runs.at(-1)];
      if (held) this.#hold(unit, held);
      else if (this.#cache?.has(unit))
        this.#hold(
          unit,
          this.#cache.read(unit).then((bytes) => bytes ?? this.#download(unit, 1)),
        );
      else if (run && run[0] + run[1] === unit && run[1] < SEGMENT_UNITS) run[1]++;
      else runs.push([unit, 1]);
    }
    for (const [first, count] of runs) {
      const coming = this.#download(first, count);
      for (let i = 0; i < count; i++)
        this.#hold(
          first + i,
          coming.then((bytes) => bytes.subarray(i * UNIT, (i + 1) * UNIT)),
        );
    }
  }

  #hold(unit: number, bytes: Promise<Uint8Array>): void {
    this.#held.delete(unit);
    this.#held.set(unit, bytes);
    this.#track(bytes);
    if (this.#held.size > HELD) this.#held.delete(this.#held.keys().next().value as number);
  }

  /** A failure is for whoever needs those bytes to report. */
  #track(work: Promise<unknown>): void {
    const settled: Promise<unknown> = work.catch(() => {}).then(() => this.#pending.delete(settled));
    this.#pending.add(settled);
  }

  async #download(first: number, count: number): Promise<Uint8Array> {
    const [from, to] = [first * UNIT, Math.min((first + count) * UNIT, this.#object.size)];
    const bytes = new Uint8Array(to - from);
    let filled = 0;
    for await (const chunk of this.#object.fetch(from, to)) {
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    await this.#cache?.write(first, bytes);
    return bytes;
  }
}
