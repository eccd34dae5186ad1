import { fail } from '../../runtime/errors.ts';
import type { ByteSource, RandomReader, SequentialReader } from '../byte-source.ts';

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    peek: async (length) => bytes.subarray(0, length),
    openSequential: async () => sequentialReader(bytes),
    openRandom: async () => randomReader(name, bytes),
  };
}

function sequentialReader(bytes: Uint8Array): SequentialReader {
  let position = 0;
  return {
    async read(into) {
      const part = bytes.subarray(position, position + into.length);
      into.set(part);
      position += part.length;
      return part.length;
    },
    async close() {},
  };
}

function randomReader(name: string, bytes: Uint8Array): RandomReader {
  return {
    size: bytes.length,
    async read(into, position) {
      if (position + into.length > bytes.length) fail('CANNOT_READ_ALL_DATA', `${name} ends too early`);
      into.set(bytes.subarray(position, position + into.length));
    },
    async close() {},
  };
}
