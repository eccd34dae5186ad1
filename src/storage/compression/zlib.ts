/** The codecs that Node.js has. They work on its thread pool, beside the caller. */
import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { MillraceError } from '../../runtime/errors.ts';
import type { ByteQueue } from '../byte-queue.ts';
import { damaged, type StreamCodec } from './stream-codec.ts';

type Engine = Transform & zlib.Zlib;

const chunkSize = 1 << 18;

/** An engine stops taking bytes where its member ends, and those after it stay in the queue. */
async function feed(engine: Engine, input: ByteQueue): Promise<void> {
  while (!(await input.atEnd())) {
    const chunk = await input.peek(1);
    const before = engine.bytesWritten;
    await new Promise((resolve) => engine.write(chunk, resolve));
    const used = engine.bytesWritten - before;
    input.advance(used);
    if (used < chunk.length || engine.destroyed) return;
  }
  engine.end();
}

async function* run(engine: Engine, input: ByteQueue): AsyncGenerator<Uint8Array> {
  const feeding = feed(engine, input).catch((error) => engine.destroy(error));
  yield* engine;
  await feeding;
}

function nativeCodec(createDecoder: () => Engine, createEncoder: (level: number) => Engine): StreamCodec {
  return {
    async *decodeMember(input) {
      try {
        yield* run(createDecoder(), input);
      } catch (error) {
        if (error instanceof MillraceError || !(error instanceof Error)) throw error;
        damaged(error.message);
      }
    },
    encodeMember: (input, level) => run(createEncoder(level), input),
  };
}

export const zlibOptions = (level: number) => ({
  level: Math.min(level, zlib.constants.Z_BEST_COMPRESSION),
  chunkSize,
});

const gzipMembers = nativeCodec(
  () => zlib.createGunzip({ chunkSize }),
  (level) => zlib.createGzip(zlibOptions(level)),
);

export const gzip: StreamCodec = {
  ...gzipMembers,
  async *decodeMember(input) {
    yield* gzipMembers.decodeMember(input);
    // Tape and block devices pad a file with zeros.
    for (let held = await input.peek(1); held[0] === 0; held = await input.peek(1)) {
      const end = held.findIndex((byte) => byte !== 0);
      input.advance(end < 0 ? held.length : end);
    }
  },
};

export const deflate = nativeCodec(
  () => zlib.createInflate({ chunkSize }),
  (level) => zlib.createDeflate(zlibOptions(level)),
);

export function brotliOptions(level: number): zlib.BrotliOptions {
  const quality = Math.min(level, zlib.constants.BROTLI_MAX_QUALITY);
  return { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: quality }, chunkSize };
}

export const brotli = nativeCodec(
  () => zlib.createBrotliDecompress({ chunkSize }),
  (level) => zlib.createBrotliCompress(brotliOptions(level)),
);
