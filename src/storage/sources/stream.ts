import { fail, MillraceError } from '../../runtime/errors.ts';
import type { ByteSource, RandomReader, SequentialReader } from '../byte-source.ts';
import { bytesSource } from './bytes.ts';

/** Bytes that can be read only once, such as standard input. A reader may look ahead by `mostHeld` bytes. */
export function streamSource(name: string, stream: AsyncIterable<Uint8Array>, mostHeld = Infinity): ByteSource {
  return new StreamSource(name, stream, mostHeld);
}

class StreamSource implements ByteSource {
  readonly name: string;
  readonly size = undefined;
  readonly #stream: AsyncIterable<Uint8Array>;
  readonly #mostHeld: number;
  #iterator: AsyncIterator<Uint8Array> | undefined;
  /** Taken from the stream, and not yet given to a reader. */
  #held: Uint8Array = new Uint8Array(0);
  #ended = false;
  #consumed = false;

  constructor(name: string, stream: AsyncIterable<Uint8Array>, mostHeld: number) {
    this.name = name;
    this.#mostHeld = mostHeld;
    this.#stream = stream;
  }

  async peek(length: number): Promise<Uint8Array> {
    if (this.#consumed) fail('CANNOT_READ_FROM_FILE_DESCRIPTOR', `${this.name} is a stream, and can be read only once`);
    const chunks = [this.#held];
    for (let size = this.#held.length; size < length && !this.#ended; size += chunks[chunks.length - 1].length) {
      if (size > this.#mostHeld)
        fail('MEMORY_LIMIT_EXCEEDED', `The format needs more of ${this.name} in memory than max_memory_usage allows`);
      // Copied, because a producer may reuse its buffer for the next chunk.
      chunks.push(new Uint8Array(await this.#nextChunk()));
    }
    if (chunks.length > 1) this.#held = joined(chunks);
    return this.#held.subarray(0, length);
  }

  async openSequential(): Promise<SequentialReader> {
    await this.peek(0);
    this.#consumed = true;
    return {
      read: (into) => this.#read(into),
      close: async () => {
        if (!this.#ended) await this.#iterator?.return?.();
      },
    };
  }

  async openRandom(): Promise<RandomReader> {
    return bytesSource(this.name, await this.peek(Number.POSITIVE_INFINITY)).openRandom();
  }

  async #read(into: Uint8Array): Promise<number> {
    let filled = 0;
    while (filled < into.length && (this.#held.length > 0 || !this.#ended)) {
      if (this.#held.length === 0) this.#held = await this.#nextChunk();
      const part = this.#held.subarray(0, into.length - filled);
      into.set(part, filled);
      filled += part.length;
      this.#held = this.#held.subarray(part.length);
    }
    return filled;
  }

  async #nextChunk(): Promise<Uint8Array> {
    this.#iterator ??= this.#stream[Symbol.asyncIterator]();
    try {
      const { done, value } = await this.#iterator.next();
      this.#ended = done === true;
      if (done) return new Uint8Array(0);
      return value instanceof Uint8Array ? value : fail('BAD_ARGUMENTS', `${this.name} must be a stream of bytes`);
    } catch (cause) {
      if (cause instanceof MillraceError) throw cause;
      const message = `Cannot read ${this.name}: ${cause instanceof Error ? cause.message : cause}`;
      throw new MillraceError('CANNOT_READ_FROM_FILE_DESCRIPTOR', message, { cause });
    }
  }
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
