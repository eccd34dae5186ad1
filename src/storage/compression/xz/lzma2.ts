/**
 * LZMA2 is chunks, stored or of LZMA, up to a zero byte. A chunk's first byte says what it is and what it resets, and
 * holds the top bits of its size. Sizes are big-endian, and less one.
 */
import type { ByteQueue } from '../../byte-queue.ts';
import { History } from '../history.ts';
import { viewOf } from '../lz77.ts';
import { LzmaDecoder, malformed } from './lzma-decoder.ts';
import { encodeLzma, PROPERTIES } from './lzma-encoder.ts';

const END = 0;
const STORED_AFTER_RESET = 1;
const STORED = 2;
/** Each of these resets what the one before it does, and more. */
const PACKED = 0x80;
const NEW_MODEL = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_HISTORY = 0xe0;

export async function* decodeLzma2(input: ByteQueue, dictionarySize: number): AsyncGenerator<Uint8Array> {
  const history = new History(dictionarySize);
  const readSize = async () => viewOf(await input.take(2)).getUint16(0) + 1;
  let properties: number | undefined;
  let decoder: LzmaDecoder | undefined;
  for (let control = await input.littleEndian(1); control !== END; control = await input.littleEndian(1)) {
    if (control === STORED_AFTER_RESET || control >= NEW_HISTORY) {
      history.length = 0;
      properties = undefined;
    }
    if (control < PACKED) {
      if (control > STORED) malformed();
      yield history.append(await input.take(await readSize())).slice();
      continue;
    }
    const size = ((control & 31) << 16) + (await readSize());
    const packedSize = await readSize();
    if (control >= NEW_PROPERTIES) properties = await input.littleEndian(1);
    if (properties === undefined) return malformed();
    if (control >= NEW_MODEL || !decoder) decoder = new LzmaDecoder(properties);
    history.reserve(size);
    decoder.decode(await input.take(packedSize), history.bytes, history.length, history.length + size);
    yield history.extendTo(history.length + size).slice();
  }
}

/** The most that a chunk holds. Segments are encoded apart, so this is also as far as a match reaches. */
export const SEGMENT_SIZE = 1 << 21;

export function encodeSegment(segment: Uint8Array, level: number): Uint8Array[] {
  return encodeLzma(segment, level).flatMap(({ size, packed }, i) => {
    const sizes = [size - 1, packed.length - 1].flatMap((value) => [value >> 8, value]);
    const top = (size - 1) >> 16;
    return [Uint8Array.from(i === 0 ? [NEW_HISTORY | top, ...sizes, PROPERTIES] : [PACKED | top, ...sizes]), packed];
  });
}
