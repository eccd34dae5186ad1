import { fail } from '../../runtime/errors.ts';
import { copyLiteral, copyMatch, viewOf } from './lz77.ts';

const damaged = (): never => fail('CANNOT_DECOMPRESS', 'the LZ4 data is damaged');

const MIN_MATCH = 4;

/**
 * A raw LZ4 block is sequences of literals and then a match; the last has no match. A token holds both lengths
 * in four bits each, and after a length of 15 come bytes to add to it, up to the first that is not 255.
 */
export function decompressLz4(input: Uint8Array, output: Uint8Array): void {
  const from = viewOf(input);
  const into = viewOf(output);
  const end = input.length;
  const size = output.length;
  let read = 0;
  let at = 0;
  while (read < end) {
    const token = input[read++];
    let length = token >> 4;
    for (let more = length === 15; more && read < end; more = input[read++] === 255) length += input[read];
    if (length > end - read || length > size - at) damaged();
    copyLiteral(from, read, into, at, length);
    read += length;
    at += length;
    if (read === end) break;

    const distance = input[read] | (input[read + 1] << 8);
    read += 2;
    length = token & 15;
    for (let more = length === 15; more && read < end; more = input[read++] === 255) length += input[read];
    length += MIN_MATCH;
    if (distance === 0 || distance > at || length > size - at) damaged();
    copyMatch(into, at, distance, length, size);
    at += length;
  }
  if (read !== end || at !== size) damaged();
}
