import { fail } from '../../runtime/errors.ts';
import { copyLiteral, copyMatch, viewOf } from './lz77.ts';

const damaged = (): never => fail('CANNOT_DECOMPRESS', 'the Snappy data is damaged');

/**
 * A raw Snappy block is its output's size as a varint, then elements. The low two bits of an element's first byte
 * say what it is: a literal, or a match with a distance of 11, 16 or 32 bits.
 */
export function decompressSnappy(input: Uint8Array, output: Uint8Array): void {
  const from = viewOf(input);
  const into = viewOf(output);
  const end = input.length;
  const size = output.length;
  let read = 0;
  let declared = 0;
  do declared += (input[read] & 0x7f) * 2 ** (7 * read);
  while (input[read++] > 0x7f);
  if (declared !== size) damaged();

  let at = 0;
  while (read < end) {
    const tag = input[read++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const count = length - 60;
        length = littleEndian(input, read, count) + 1;
        read += count;
      }
      if (length <= 0 || length > end - read || length > size - at) damaged();
      copyLiteral(from, read, into, at, length);
      read += length;
    } else {
      let distance: number;
      if (kind === 1) {
        length = ((tag >> 2) & 7) + 4;
        distance = ((tag >> 5) << 8) | input[read++];
      } else if (kind === 2) {
        distance = input[read] | (input[read + 1] << 8);
        read += 2;
      } else {
        distance = littleEndian(input, read, 4);
        read += 4;
      }
      if (distance <= 0 || distance > at || length > size - at) damaged();
      copyMatch(into, at, distance, length, size);
    }
    at += length;
  }
  if (read !== end || at !== size) damaged();
}

function littleEndian(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value |= bytes[at + i] << (8 * i);
  return value;
}
