/** A Zstandard frame (RFC 8878) is a header, blocks, and perhaps a checksum of the content. */
import { type FrameFormat, type FrameSteps, readInteger } from '../frames.ts';
import { checksumFails, damaged } from '../stream-codec.ts';
import { XxHash64 } from '../xxhash.ts';
import { BlockDecoder, MAX_BLOCK_SIZE } from './block.ts';
import { malformed } from './entropy.ts';

const SINGLE_SEGMENT = 0x20;
const RESERVED = 8;
/** In the byte after the magic number. */
export const CONTENT_CHECKSUM = 4;
const MAX_WINDOW = 1 << 30;

const RAW = 0;
const RUN = 1;
const COMPRESSED = 2;

function* readHeader(): FrameSteps<{ flags: number; window: number; size?: number }> {
  const flags = yield* readInteger(1);
  if (flags & RESERVED) malformed();
  const windowCode = flags & SINGLE_SEGMENT ? undefined : yield* readInteger(1);
  if ((yield* readInteger([0, 1, 2, 4][flags & 3])) !== 0) damaged('it needs a dictionary');
  const sizeBytes = [windowCode === undefined ? 1 : 0, 2, 4, 8][flags >> 6];
  const size = (yield* readInteger(sizeBytes)) + (sizeBytes === 2 ? 256 : 0);
  const window = windowCode === undefined ? size : 2 ** (7 + (windowCode >> 3)) * (8 + (windowCode & 7));
  if (window > MAX_WINDOW) damaged('its window is larger than 1 GB');
  return { flags, window, size: sizeBytes > 0 ? size : undefined };
}

export const ZSTD_FRAME: FrameFormat = {
  magic: 0xfd2fb528,
  *parse(createHistory) {
    const { flags, window, size } = yield* readHeader();
    const history = createHistory(window);
    const decoder = new BlockDecoder();
    const hash = flags & CONTENT_CHECKSUM ? new XxHash64() : undefined;
    let total = 0;
    for (let isLast = false; !isLast; ) {
      const header = yield* readInteger(3);
      const kind = (header >> 1) & 3;
      const length = header >> 3;
      isLast = (header & 1) === 1;
      if (kind > COMPRESSED || length > MAX_BLOCK_SIZE) malformed();
      const body = yield kind === RUN ? 1 : length;
      let output: Uint8Array;
      if (kind === COMPRESSED) {
        history.reserve(MAX_BLOCK_SIZE);
        const room = history.bytes.subarray(0, history.length + MAX_BLOCK_SIZE);
        output = history.extendTo(decoder.decode(body, room, history.length));
      } else output = history.append(kind === RAW ? body : new Uint8Array(length).fill(body[0]));
      hash?.update(output);
      total += output.length;
      yield output;
    }
    if (hash && (yield* readInteger(4)) !== hash.digest()) checksumFails();
    if (size !== undefined && size !== total) damaged('a frame has the wrong size');
  },
};
