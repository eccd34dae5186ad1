import type { ByteSource } from './byte-source.ts';

const CHUNK_SIZE = 1 << 18;

/** A source's bytes, each chunk in an array of its own. Leaving the loop closes the source. */
export async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const reader = await source.openSequential();
  try {
    for (let count = CHUNK_SIZE; count === CHUNK_SIZE; ) {
      const chunk = new Uint8Array(CHUNK_SIZE);
      count = await reader.read(chunk);
      if (count > 0) yield chunk.subarray(0, count);
    }
  } finally {
    await reader.close();
  }
}

export function concatenated(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * Gives a stream of chunks in pieces of any size. It holds only bytes that have arrived, so a damaged length cannot
 * make it allocate more than the stream has. It never writes to an array that it has given out.
 */
export class ByteQueue {
  /** How many bytes have been taken. */
  position = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #onShortage: () => never;
  #held: Uint8Array = new Uint8Array(0);
  #ended = false;

  constructor(chunks: AsyncIterable<Uint8Array>, onShortage: () => never) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#onShortage = onShortage;
  }

  /** All that is held, which is at least `length` bytes unless the stream ends first. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = this.#held.length > 0 ? [this.#held] : [];
    for (let size = this.#held.length; size < length && !this.#ended; ) {
      const next = await this.#chunks.next();
      this.#ended = next.done === true;
      if (next.done) break;
      // A producer may reuse its buffer for the next chunk.
      parts.push(new Uint8Array(next.value));
      size += next.value.length;
    }
    this.#held = parts.length === 1 ? parts[0] : concatenated(parts);
    return this.#held;
  }

  /** Takes bytes that `peek` has shown. */
  advance(length: number): Uint8Array {
    if (length > this.#held.length) this.#onShortage();
    const taken = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(length);
    this.position += length;
    return taken;
  }

  async take(length: number): Promise<Uint8Array> {
    await this.peek(length);
    return this.advance(length);
  }

  /** `length` bytes, or what is left if that is less. */
  async takeUpTo(length: number): Promise<Uint8Array> {
    return this.advance(Math.min(length, (await this.peek(length)).length));
  }

  /** An unsigned integer, the lowest byte first. */
  async littleEndian(length: number): Promise<number> {
    return (await this.take(length)).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  async atEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
