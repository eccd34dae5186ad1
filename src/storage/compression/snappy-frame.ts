/**
 * Snappy files come in two forms. Hadoop's, which ClickHouse
 * writes, has a block's size and then its parts, each behind its compressed size, all in four big-endian bytes.
 * Snappy's own framing has chunks of a type byte, a size in three bytes and a body.
 */
import { byteString } from '../../runtime/bytes.ts';
import { crc32c } from '../../runtime/crc.ts';
import { type ByteQueue, concatenated } from '../byte-queue.ts';
import { littleEndian32 } from './frames.ts';
import { viewOf } from './lz77.ts';
import { compressSnappy, decompressSnappy, snappySize } from './snappy.ts';
import { checksumFails, damaged, type StreamCodec } from './stream-codec.ts';

const FRAMING_MAGIC = '\xff\x06\x00\x00sNaPpY';
const COMPRESSED = 0;
const STORED = 1;
const FIRST_SKIPPABLE = 0x80;
const BLOCK_SIZE = 1 << 18;

export function decodeRaw(block: Uint8Array): Uint8Array {
  const output = new Uint8Array(snappySize(block));
  decompressSnappy(block, output);
  return output;
}

function maskedChecksum(bytes: Uint8Array): number {
  const crc = crc32c(bytes);
  return (((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0;
}

async function* decodeFramed(input: ByteQueue): AsyncGenerator<Uint8Array> {
  while (!(await input.atEnd())) {
    const type = await input.littleEndian(1);
    const body = await input.take(await input.littleEndian(3));
    if (type >= FIRST_SKIPPABLE) continue;
    if (type > STORED || body.length < 4) damaged('a chunk is malformed');
    const output = type === COMPRESSED ? decodeRaw(body.subarray(4)) : body.subarray(4);
    if (maskedChecksum(output) !== viewOf(body).getUint32(0, true)) checksumFails();
    yield output;
  }
}

async function* decodeHadoopBlock(input: ByteQueue): AsyncGenerator<Uint8Array> {
  const readSize = async () => viewOf(await input.take(4)).getUint32(0);
  for (let left = await readSize(); left > 0; ) {
    const size = await readSize();
    // No encoder makes data this much larger.
    if (size > left * 2 + 32) damaged('a block has the wrong size');
    const output = decodeRaw(await input.take(size));
    left -= output.length;
    if (left < 0) damaged('a block has the wrong size');
    yield output;
  }
}

export const snappy: StreamCodec = {
  async *decodeMember(input) {
    const head = (await input.peek(FRAMING_MAGIC.length)).subarray(0, FRAMING_MAGIC.length);
    yield* byteString(head) === FRAMING_MAGIC ? decodeFramed(input) : decodeHadoopBlock(input);
  },

  async *encodeMember(input) {
    while (!(await input.atEnd())) {
      const block = await input.takeUpTo(BLOCK_SIZE);
      const packed = compressSnappy(block);
      yield concatenated([littleEndian32(block.length).reverse(), littleEndian32(packed.length).reverse(), packed]);
    }
  },
};
