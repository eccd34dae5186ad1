import { damaged } from '../columnar/damage.ts';
import { bitsAt, type PageCursor } from './bit-packing.ts';

/** A zigzag varint of up to 64 bits, as its low and high words. */
function readSigned(page: PageCursor): [number, number] {
  let low = 0;
  let high = 0;
  for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
    if (shift > 63) damaged('a number is too large');
    byte = page.byte();
    const bits = byte & 0x7f;
    if (shift < 32) low |= bits << shift;
    if (shift >= 28) high |= shift < 32 ? bits >>> (32 - shift) : bits << (shift - 32);
  }
  const sign = -(low & 1);
  return [((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign];
}

/**
 * Fills the array from DELTA_BINARY_PACKED, with values of one or two words. After the first value come blocks:
 * the least difference between neighbours, a width for each miniblock, and the packed excesses over that least.
 */
export function readDeltas(page: PageCursor, words: 1 | 2, into: Int32Array): void {
  const count = into.length / words;
  const blockSize = page.varint();
  const miniblocks = page.varint();
  const miniblockSize = blockSize / miniblocks;
  if (miniblockSize === 0 || miniblockSize % 8 !== 0 || page.varint() !== count) damaged('a delta header is malformed');
  let [low, high] = readSigned(page);
  into[0] = low;
  if (words === 2) into[1] = high;

  for (let at = 1; at < count; ) {
    const [leastLow, leastHigh] = readSigned(page);
    const widths = page.skip(miniblocks);
    for (let miniblock = 0; miniblock < miniblocks && at < count; miniblock++) {
      const width = page.bytes[widths + miniblock];
      if (width > 64) damaged('values are wider than 64 bits');
      const end = Math.min(count, at + miniblockSize);
      const start = page.skip(Math.ceil(((end - at) * width) / 8));
      for (let bit = 0; at < end; at++, bit += width) {
        const sum = (low >>> 0) + (leastLow >>> 0) + (bitsAt(page, start, bit, Math.min(width, 32)) >>> 0);
        low = sum | 0;
        into[at * words] = low;
        if (words === 1) continue;
        const excessHigh = width > 32 ? bitsAt(page, start, bit + 32, width - 32) : 0;
        high = (high + leastHigh + excessHigh + ((sum / 2 ** 32) | 0)) | 0;
        into[at * 2 + 1] = high;
      }
      // The last miniblock is padded to its full size.
      page.at = Math.min(page.bytes.length, start + (miniblockSize * width) / 8);
    }
  }
}
