import { fail } from '../../../runtime/errors.ts';
import type { ByteSource, SequentialReader } from '../../byte-source.ts';
import { streamSource } from '../../sources/stream.ts';

/** Converts the chunks of a source, in order. */
export type Recoder = (chunk: Uint8Array, isLast: boolean) => Uint8Array;

const CHUNK_SIZE = 1 << 18;

/** A source as a recoder converts it. It can be read as often as the source itself can. */
export function recodedSource(source: ByteSource, createRecoder: () => Recoder): ByteSource {
  async function* chunks(reader: SequentialReader): AsyncGenerator<Uint8Array> {
    const recode = createRecoder();
    for (let count = CHUNK_SIZE; count === CHUNK_SIZE; ) {
      const chunk = new Uint8Array(CHUNK_SIZE);
      count = await reader.read(chunk);
      yield recode(chunk.subarray(0, count), count < CHUNK_SIZE);
    }
  }
  return {
    name: source.name,
    size: undefined,
    async peek(length) {
      for (let size = length + 4; ; size *= 2) {
        const raw = await source.peek(size);
        const bytes = createRecoder()(raw, raw.length < size);
        if (bytes.length >= length || raw.length < size) return bytes.subarray(0, length);
      }
    },
    async openSequential() {
      const reader = await source.openSequential();
      const { read } = await streamSource(source.name, chunks(reader)).openSequential();
      return { read, close: () => reader.close() };
    },
    openRandom: () => fail('LOGICAL_ERROR', 'Text is read from its start'),
  };
}
