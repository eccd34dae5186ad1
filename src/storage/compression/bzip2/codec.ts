/** A bzip2 stream is a header, blocks that need not start on a byte, and a checksum of their checksums. */
import { byteString, bytesOf } from '../../../runtime/bytes.ts';
import { checksumFails, damaged, type StreamCodec } from '../stream-codec.ts';
import { BitReader, BitWriter } from './bits.ts';
import { restore, transform } from './block-sort.ts';
import { malformed } from './huffman.ts';
import { readSymbols, writeSymbols } from './symbols.ts';

/** In two halves of 24 bits. */
const BLOCK_MARK = [0x314159, 0x265359];
const END_MARK = [0x177245, 0x385090];
const BYTES_PER_LEVEL = 100_000;
const MAX_LEVEL = 9;

/** Symbols take up to 20 bits, and the tables and their choices come on top. */
const packedLimit = (capacity: number) => capacity * 2.5 + 100_000;

/** This CRC takes the highest bit first. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let entry = byte << 24;
  for (let bit = 0; bit < 8; bit++) entry = (entry << 1) ^ (entry < 0 ? 0x04c11db7 : 0);
  return entry;
});

function checksumOf(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[i]];
  return ~crc;
}

const combined = (total: number, checksum: number) => ((total << 1) | (total >>> 31)) ^ checksum;

/** Before the transform, four equal bytes are followed by a count of how many more there are. */
const RUN = 4;

/** Returns the size of the output, which an empty array only measures. */
function expandRuns(block: Uint8Array, output: Uint8Array): number {
  const writes = output.length > 0;
  let size = 0;
  for (let i = 0, run = 0; i < block.length; i++) {
    if (run === RUN) {
      if (writes) output.fill(block[i - 1], size, size + block[i]);
      size += block[i];
      run = 0;
    } else {
      run = run > 0 && block[i] === block[i - 1] ? run + 1 : 1;
      if (writes) output[size] = block[i];
      size++;
    }
  }
  return size;
}

function shortenRuns(content: Uint8Array): Uint8Array {
  const block = new Uint8Array(Math.ceil((content.length * (RUN + 1)) / RUN));
  let size = 0;
  for (let at = 0; at < content.length; ) {
    let run = 1;
    while (run < 255 && at + run < content.length && content[at + run] === content[at]) run++;
    for (let i = 0; i < Math.min(run, RUN); i++) block[size++] = content[at];
    if (run >= RUN) block[size++] = run - RUN;
    at += run;
  }
  return block.subarray(0, size);
}

function readBlock(bits: BitReader, capacity: number): Uint8Array {
  if (bits.read(1)) damaged('it has randomised blocks, which are obsolete');
  const origin = bits.read(24);
  const last = readSymbols(bits, capacity);
  if (origin >= last.length) malformed();
  const block = restore({ last, origin });
  const content = new Uint8Array(expandRuns(block, new Uint8Array(0)));
  expandRuns(block, content);
  return content;
}

export const bzip2: StreamCodec = {
  async *decodeMember(input) {
    const level = /^BZh([1-9])$/.exec(byteString(await input.take(4)))?.[1];
    const capacity = BYTES_PER_LEVEL * Number(level ?? damaged('it does not start as a bzip2 stream does'));
    for (let total = 0, usedBits = 0; ; ) {
      const bits: BitReader = new BitReader(await input.peek(packedLimit(capacity)), usedBits);
      const mark = [bits.read(24), bits.read(24)];
      const checksum = bits.readWord();
      if (mark.every((half, i) => half === END_MARK[i])) {
        if (checksum !== total) checksumFails();
        input.advance(Math.ceil(bits.position / 8));
        return;
      }
      if (mark.some((half, i) => half !== BLOCK_MARK[i])) malformed();
      const content = readBlock(bits, capacity);
      if (checksumOf(content) !== checksum) checksumFails();
      total = combined(total, checksum);
      input.advance(bits.position >> 3);
      usedBits = bits.position & 7;
      yield content;
    }
  },

  async *encodeMember(input, wantedLevel) {
    const level = Math.min(wantedLevel, MAX_LEVEL);
    const capacity = level * BYTES_PER_LEVEL;
    yield bytesOf(`BZh${level}`);
    const bits = new BitWriter(packedLimit(capacity));
    let total = 0;
    while (!(await input.atEnd())) {
      // Shortening runs can add a quarter.
      const content = await input.takeUpTo((capacity * RUN) / (RUN + 1) - 32);
      const { last, origin } = transform(shortenRuns(content));
      const checksum = checksumOf(content);
      total = combined(total, checksum);
      for (const half of BLOCK_MARK) bits.write(24, half);
      bits.writeWord(checksum);
      bits.write(1, 0);
      bits.write(24, origin);
      writeSymbols(bits, last);
      yield bits.take();
    }
    for (const half of END_MARK) bits.write(24, half);
    bits.writeWord(total);
    bits.write(7, 0);
    yield bits.take();
  },
};
