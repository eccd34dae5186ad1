/** An LZ4 frame is a descriptor, blocks behind their sizes, a size of 0, and perhaps a checksum of the content. */
import { concatenated } from '../byte-queue.ts';
import { type FrameFormat, type FrameSteps, littleEndian32, readInteger, streamFrame } from './frames.ts';
import { compressLz4, decodeLz4Block } from './lz4.ts';
import { checksumFails, damaged, type StreamCodec } from './stream-codec.ts';
import { XxHash32 } from './xxhash.ts';

const VERSION_1 = 0x40;
const INDEPENDENT_BLOCKS = 0x20;
const BLOCK_CHECKSUMS = 0x10;
const CONTENT_SIZE = 8;
const CONTENT_CHECKSUM = 4;
const DICTIONARY = 1;
/** In a block's size. */
const STORED = 0x80000000;
const REACH = 1 << 16;

const blockSizeOf = (code: number) => 1 << (8 + 2 * code);
const checksumOf = (bytes: Uint8Array) => new XxHash32().update(bytes).digest();
const descriptorChecksum = (descriptor: Uint8Array) => (checksumOf(descriptor) >> 8) & 255;

function* readDescriptor(): FrameSteps<{ flags: number; blockSize: number; size?: number }> {
  const start = yield 2;
  const flags = start[0];
  if ((flags & 0xc2) !== VERSION_1 || (start[1] & 0xcf) !== 0x40) damaged('the frame descriptor is malformed');
  if (flags & DICTIONARY) damaged('it needs a dictionary');
  const size = yield flags & CONTENT_SIZE ? 8 : 0;
  if ((yield 1)[0] !== descriptorChecksum(concatenated([start, size]))) checksumFails();
  const declared = size.length > 0 ? size.reduceRight((value, byte) => value * 256 + byte, 0) : undefined;
  return { flags, blockSize: blockSizeOf(start[1] >> 4), size: declared };
}

export const LZ4_FRAME: FrameFormat = {
  magic: 0x184d2204,
  *parse(createHistory) {
    const { flags, blockSize, size } = yield* readDescriptor();
    const history = createHistory(REACH);
    const hash = flags & CONTENT_CHECKSUM ? new XxHash32() : undefined;
    let total = 0;
    for (let header = yield* readInteger(4); header !== 0; header = yield* readInteger(4)) {
      if (header % STORED > blockSize) damaged('a block is too large');
      const block = yield header % STORED;
      if (flags & BLOCK_CHECKSUMS && (yield* readInteger(4)) !== checksumOf(block)) checksumFails();
      history.reserve(blockSize);
      const { bytes, length } = history;
      const output =
        header >= STORED
          ? history.append(block)
          : history.extendTo(decodeLz4Block(block, bytes.subarray(0, length + blockSize), length));
      hash?.update(output);
      total += output.length;
      yield output;
    }
    if (hash && (yield* readInteger(4)) !== hash.digest()) checksumFails();
    if (size !== undefined && size !== total) damaged('a frame has the wrong size');
  },
};

/** Blocks of 1 MB. */
const WRITTEN_SIZE_CODE = 6;

export const lz4: StreamCodec = {
  decodeMember: (input) => streamFrame(LZ4_FRAME, input),

  async *encodeMember(input) {
    const descriptor = Uint8Array.of(VERSION_1 | INDEPENDENT_BLOCKS | CONTENT_CHECKSUM, WRITTEN_SIZE_CODE << 4);
    yield Uint8Array.of(...littleEndian32(LZ4_FRAME.magic), ...descriptor, descriptorChecksum(descriptor));
    const hash = new XxHash32();
    while (!(await input.atEnd())) {
      const block = await input.takeUpTo(blockSizeOf(WRITTEN_SIZE_CODE));
      hash.update(block);
      const packed = compressLz4(block);
      yield packed.length < block.length
        ? concatenated([littleEndian32(packed.length), packed])
        : concatenated([littleEndian32(block.length + STORED), block]);
    }
    yield concatenated([littleEndian32(0), littleEndian32(hash.digest())]);
  },
};
