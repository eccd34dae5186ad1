/** An xz stream is a header, blocks of LZMA2, an index of their sizes and a footer, each a multiple of four bytes. */
import { byteString, bytesOf } from '../../../runtime/bytes.ts';
import { type ByteQueue, concatenated } from '../../byte-queue.ts';
import { crc32 } from '../crc32.ts';
import { littleEndian32 } from '../frames.ts';
import { checksumFails, damaged, type StreamCodec } from '../stream-codec.ts';
import { restoreBranches } from './branches.ts';
import { CRC32, createCheck } from './checks.ts';
import { decodeLzma2, encodeSegment, SEGMENT_SIZE } from './lzma2.ts';

const MAGIC = '\xfd7zXZ\0';
const FOOTER_MAGIC = 'YZ';
const X86 = 4;
const LZMA2 = 0x21;
/** The dictionary of 2 MB, which is SEGMENT_SIZE. */
const WRITTEN_DICTIONARY = 18;
/** 1 GB. */
const MAX_DICTIONARY = 36;
const MAX_LEVEL = 9;

/** A block's size without its padding, and the size of its content. */
type BlockSizes = readonly [number, number];

const padding = (size: number) => new Uint8Array(-size & 3);
const withChecksum = (bytes: Uint8Array) => concatenated([bytes, littleEndian32(crc32(bytes))]);
const header = (check: number) => concatenated([bytesOf(MAGIC), withChecksum(Uint8Array.of(0, check))]);

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) | 128, ...varint(Math.floor(value / 128))];
}

/** The index and the footer, which the blocks determine. */
function trailer(blocks: readonly BlockSizes[], check: number): Uint8Array {
  const records = Uint8Array.from([0, blocks.length, ...blocks.flat()].flatMap(varint));
  const index = withChecksum(concatenated([records, padding(records.length)]));
  const footer = Uint8Array.of(...littleEndian32(index.length / 4 - 1), 0, check);
  return concatenated([index, littleEndian32(crc32(footer)), footer, bytesOf(FOOTER_MAGIC)]);
}

async function expectBytes(input: ByteQueue, expected: Uint8Array, onMismatch: () => never): Promise<void> {
  if (byteString(await input.take(expected.length)) !== byteString(expected)) onMismatch();
}

/** Reads a block's header, and returns the content that follows it. */
async function openBlock(input: ByteQueue): Promise<AsyncIterable<Uint8Array>> {
  const fields = await input.take((await input.peek(1))[0] * 4);
  if ((await input.littleEndian(4)) !== crc32(fields)) checksumFails();
  const flags = fields[1];
  let at = 2;
  // The index repeats the two sizes that may come here.
  for (const flag of [0x40, 0x80]) if (flags & flag) while (fields[at++] >= 128);
  const hasBranches = fields[at] === X86 && fields[at + 1] === 0;
  if (hasBranches) at += 2;
  if ((flags & 0x3f) !== +hasBranches || fields[at] !== LZMA2) damaged('it uses a filter other than LZMA2 and x86');
  const code = fields[at + 2];
  if (!(code <= MAX_DICTIONARY)) damaged('its dictionary is larger than 1 GB');
  const content = decodeLzma2(input, (2 | (code & 1)) << ((code >> 1) + 11));
  return hasBranches ? restoreBranches(content) : content;
}

export const xz: StreamCodec = {
  async *decodeMember(input) {
    const kind = (await input.peek(MAGIC.length + 2))[MAGIC.length + 1];
    await expectBytes(input, header(kind), () => damaged('it does not start as an xz stream does'));
    const blocks: BlockSizes[] = [];
    while ((await input.peek(1))[0] > 0) {
      const start = input.position;
      const check = createCheck(kind);
      let size = 0;
      for await (const output of await openBlock(input)) {
        check.update(output);
        size += output.length;
        yield output;
      }
      const packedSize = input.position - start;
      const digest = check.digest();
      await expectBytes(input, concatenated([padding(packedSize), digest]), checksumFails);
      blocks.push([packedSize + digest.length, size]);
    }
    await expectBytes(input, trailer(blocks, kind), () => damaged('its index disagrees with its blocks'));
    while ((await input.peek(1))[0] === 0) await expectBytes(input, new Uint8Array(4), () => damaged('bad padding'));
  },

  async *encodeMember(input, level) {
    yield header(CRC32);
    const blocks: BlockSizes[] = [];
    while (!(await input.atEnd())) {
      const segment = await input.takeUpTo(SEGMENT_SIZE);
      const blockHeader = withChecksum(Uint8Array.of(2, 0, LZMA2, 1, WRITTEN_DICTIONARY, 0, 0, 0));
      const block = concatenated([
        blockHeader,
        ...encodeSegment(segment, Math.min(level, MAX_LEVEL)),
        Uint8Array.of(0),
      ]);
      const digest = littleEndian32(crc32(segment));
      blocks.push([block.length + digest.length, segment.length]);
      yield concatenated([block, padding(block.length), digest]);
    }
    yield trailer(blocks, CRC32);
  },
};
