import type { Duplex } from 'node:stream';
import { fail } from '../../runtime/errors.ts';
import { type Scan, WireCursor } from '../formats/native/wire.ts';
import type { Line } from './line.ts';

/** Ties a socket to a line, so that the end of the line closes it. Gives what waits for its next bytes. */
export function chunksOf(socket: Duplex, line: Line): () => Promise<Uint8Array> {
  socket.on('error', (error) => line.fail(error));
  line.onClose(() => socket.destroy());
  const chunks = socket[Symbol.asyncIterator]();
  return async () => {
    const { done, value } = await chunks.next();
    if (done) throw new Error('the connection has ended');
    return value as Uint8Array;
  };
}

/** Bytes as they arrive. It waits for no more than a scan needs, and holds no more than has come. */
export class Inbox {
  /** The most bytes that one scan may take. */
  limit: number;
  readonly #next: (isMidway: boolean) => Promise<Uint8Array>;
  /** What has been given out is never written over. */
  #buffer: Uint8Array = new Uint8Array(0);
  #start = 0;
  #end = 0;

  /** `next` fails at the end of the stream. */
  constructor(next: (isMidway: boolean) => Promise<Uint8Array>, limit: number) {
    this.#next = next;
    this.limit = limit;
  }

  get isEmpty(): boolean {
    return this.#start === this.#end;
  }

  /** With `isFirst`, it may be long before anything comes. */
  async scan<Result>(scan: (cursor: WireCursor) => Scan<Result>, isFirst = false): Promise<Result> {
    const cursor = new WireCursor(this.#buffer.subarray(this.#start, this.#end));
    const steps = scan(cursor);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      if (step.value > this.limit) fail('TOO_LARGE_SIZE_COMPRESSED', `A packet is larger than ${this.limit} bytes`);
      while (this.#end - this.#start < step.value) this.#append(await this.#next(!isFirst || !this.isEmpty));
      cursor.bytes = this.#buffer.subarray(this.#start, this.#end);
    }
    this.#start += cursor.at;
    if (this.isEmpty) [this.#buffer, this.#start, this.#end] = [new Uint8Array(0), 0, 0];
    return step.value;
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) {
      const held = this.#buffer.subarray(this.#start, this.#end);
      this.#buffer = new Uint8Array(held.length * 2 + chunk.length);
      this.#buffer.set(held);
      [this.#start, this.#end] = [0, held.length];
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }
}
