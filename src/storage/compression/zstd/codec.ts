/** The reference library, as WebAssembly, writes Zstandard. It cannot read a frame in parts, so reading is our own. */
import { concatenated } from '../../byte-queue.ts';
import { littleEndian32, streamFrame } from '../frames.ts';
import type { StreamCodec } from '../stream-codec.ts';
import { XxHash64 } from '../xxhash.ts';
import { CONTENT_CHECKSUM, ZSTD_FRAME } from './frame.ts';

export type ZstdEncoder = (input: Uint8Array, level: number) => Uint8Array;

const MAX_LEVEL = 22;
const FRAME_SIZE = 1 << 22;

let loading: Promise<ZstdEncoder> | undefined;

/** A function that makes one frame, without a checksum. */
export function loadZstdEncoder(): Promise<ZstdEncoder> {
  loading ??= import('@bokuweb/zstd-wasm').then(async (library) => {
    await library.init();
    return (input, level) => library.compress(input, Math.min(level, MAX_LEVEL));
  });
  return loading;
}

export const zstd: StreamCodec = {
  decodeMember: (input) => streamFrame(ZSTD_FRAME, input),

  async *encodeMember(input, level) {
    const compress = await loadZstdEncoder();
    do {
      const content = await input.takeUpTo(FRAME_SIZE);
      const frame = compress(content, level);
      frame[4] |= CONTENT_CHECKSUM;
      yield concatenated([frame, littleEndian32(new XxHash64().update(content).digest())]);
    } while (!(await input.atEnd()));
  },
};
