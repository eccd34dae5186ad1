/**
 * ClickHouse's own compressed frames: a CityHash128 of all that follows, a byte for the method, the size of the frame
 * without its checksum, the size of the content, and the compressed content. Sizes have four bytes, the lowest first.
 */
import { city128 } from '../../functions/hashes/algorithms/city128.ts';
import { fail } from '../../runtime/errors.ts';
import { type Recipe, WordMachine } from '../../runtime/wasm/word-machine.ts';
import { ByteQueue } from '../byte-queue.ts';
import { DECOMPRESSORS, type Decompressor } from './codecs.ts';
import { compressLz4 } from './lz4.ts';
import { viewOf } from './lz77.ts';
import { loadZstdEncoder } from './zstd/codec.ts';

export type BlockMethod = 'lz4' | 'zstd' | 'none';

interface Method {
  readonly byte: number;
  /** The most content that a compressed byte can stand for. */
  readonly maxRatio: number;
  readonly decompress: Decompressor;
  compress(content: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

function copyStored(input: Uint8Array, output: Uint8Array): void {
  if (input.length !== output.length) fail('CANNOT_DECOMPRESS', 'The two sizes of an uncompressed block differ');
  output.set(input);
}

const ZSTD_LEVEL = 1;

const METHODS: Readonly<Record<BlockMethod, Method>> = {
  none: { byte: 0x02, maxRatio: 1, decompress: copyStored, compress: (content) => content },
  lz4: { byte: 0x82, maxRatio: 255, decompress: DECOMPRESSORS.lz4, compress: compressLz4 },
  zstd: {
    byte: 0x90,
    // Four bytes can repeat one byte for a whole block of 128 KiB.
    maxRatio: 1 << 15,
    decompress: DECOMPRESSORS.zstd,
    compress: async (content) => (await loadZstdEncoder())(content, ZSTD_LEVEL),
  },
};

/** As `network_compression_method` names it. */
export function blockMethodNamed(name: string): BlockMethod {
  const method = name.toLowerCase().replace(/^lz4hc$/, 'lz4');
  return method === 'lz4' || method === 'zstd' || method === 'none'
    ? method
    : fail('BAD_ARGUMENTS', `Blocks are compressed with LZ4, ZSTD or NONE, not ${name}`);
}

const CHECKSUM_SIZE = 16;
const HEADER_SIZE = 9;
export const FRAME_HEADER = CHECKSUM_SIZE + HEADER_SIZE;
const CONTENT_PER_FRAME = 1 << 20;
/** ClickHouse's limit. */
const MAX_SIZE = 1 << 30;

const CHECKSUM: Recipe = (program) => city128(program.parameter(32).resize(64));
let machine: WordMachine | undefined;

/** Valid until the next call. */
function checksumOf(frame: Uint8Array): Uint8Array {
  // A full frame that did not compress is a little too long for the thread's own machine.
  machine ??= new WordMachine(2 * CONTENT_PER_FRAME);
  machine.run(CHECKSUM, frame, CHECKSUM_SIZE, frame.length);
  return machine.resultBytes.subarray(0, CHECKSUM_SIZE);
}

async function encodeFrame(content: Uint8Array, method: BlockMethod): Promise<Uint8Array> {
  const data = await METHODS[method].compress(content);
  const frame = new Uint8Array(FRAME_HEADER + data.length);
  const header = viewOf(frame.subarray(CHECKSUM_SIZE));
  header.setUint8(0, METHODS[method].byte);
  header.setUint32(1, HEADER_SIZE + data.length, true);
  header.setUint32(5, content.length, true);
  frame.set(data, FRAME_HEADER);
  frame.set(checksumOf(frame));
  return frame;
}

function parseHeader(frame: Uint8Array): { method: Method; dataSize: number; contentSize: number } {
  const header = viewOf(frame.subarray(CHECKSUM_SIZE));
  const byte = header.getUint8(0);
  const method =
    Object.values(METHODS).find((known) => known.byte === byte) ??
    fail('UNKNOWN_COMPRESSION_METHOD', `A compressed block has the unknown method 0x${byte.toString(16)}`);
  const [dataSize, contentSize] = [header.getUint32(1, true) - HEADER_SIZE, header.getUint32(5, true)];
  if (dataSize < 0) fail('CANNOT_DECOMPRESS', 'A compressed block claims to be shorter than its header');
  if (dataSize > MAX_SIZE || contentSize > Math.min(MAX_SIZE, dataSize * method.maxRatio)) {
    fail('TOO_LARGE_SIZE_COMPRESSED', `A compressed block claims ${contentSize} bytes in ${dataSize}: it is damaged`);
  }
  return { method, dataSize, contentSize };
}

/** The content of the next frame. */
async function readFrame(input: ByteQueue, verifies = true): Promise<Uint8Array> {
  const head = await input.peek(FRAME_HEADER);
  // Taking more than there is makes the queue report the shortage.
  if (head.length < FRAME_HEADER) input.advance(FRAME_HEADER);
  return openFrame(await input.take(frameSizes(head).frameSize), verifies);
}

/** From its header. */
export function frameSizes(head: Uint8Array): { frameSize: number; contentSize: number } {
  const { dataSize, contentSize } = parseHeader(head);
  return { frameSize: FRAME_HEADER + dataSize, contentSize };
}

export function openFrame(frame: Uint8Array, verifies = true): Uint8Array {
  const { method, contentSize } = parseHeader(frame);
  if (verifies && checksumOf(frame).some((byte, i) => byte !== frame[i])) {
    fail('CHECKSUM_DOESNT_MATCH', 'The checksum of a compressed block does not match: it is damaged');
  }
  const content = new Uint8Array(contentSize);
  method.decompress(frame.subarray(FRAME_HEADER), content);
  return content;
}

/** Each chunk goes out at once. */
export async function* compressBlocks(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  method: BlockMethod = 'lz4',
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CONTENT_PER_FRAME) {
      yield await encodeFrame(chunk.subarray(at, at + CONTENT_PER_FRAME), method);
    }
  }
}

export async function* decompressBlocks(
  chunks: AsyncIterable<Uint8Array>,
  verifies = true,
): AsyncGenerator<Uint8Array> {
  const input = new ByteQueue(chunks, () => fail('CANNOT_READ_ALL_DATA', 'The data ends inside a compressed block'));
  try {
    while (!(await input.atEnd())) yield await readFrame(input, verifies);
  } finally {
    await input.close();
  }
}
