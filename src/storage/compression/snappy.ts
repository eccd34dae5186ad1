import { copyBytes } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { copyLiteral, copyMatch, viewOf } from './lz77.ts';
import { findMatches, MIN_MATCH, type Search } from './matches.ts';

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
  if (snappySize(input) !== size) damaged();
  let read = input.findIndex((byte) => byte < 0x80) + 1;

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

/** Three bytes give at most 64. */
const MAX_RATIO = 22;

/** The size of a block's output. */
export function snappySize(input: Uint8Array): number {
  let size = 0;
  for (let i = 0; i < 5 && i < input.length; i++) {
    size += (input[i] & 0x7f) * 2 ** (7 * i);
    if (input[i] < 0x80 && size <= input.length * MAX_RATIO) return size;
  }
  return damaged();
}

const SEARCH: Search = { maxDistance: 0xffff, tries: 1, startMargin: MIN_MATCH, endMargin: 0 };

export function compressSnappy(input: Uint8Array): Uint8Array {
  const output = new Uint8Array(input.length + Math.ceil(input.length / 6) + 32);
  let at = 0;
  let size = input.length;
  for (; size > 0x7f; size >>>= 7) output[at++] = size | 0x80;
  output[at++] = size;
  function writeLiteral(start: number, end: number): void {
    if (start === end) return;
    const stored = end - start - 1;
    const count = stored < 60 ? 0 : (39 - Math.clz32(stored)) >> 3;
    output[at++] = (count === 0 ? stored : 59 + count) << 2;
    for (let i = 0; i < count; i++) output[at++] = stored >> (8 * i);
    copyBytes(input, start, end, output, at);
    at += end - start;
  }
  const last = findMatches(input, SEARCH, (literals, start, distance, length) => {
    writeLiteral(literals, start);
    if (length < 12 && distance < 2048) {
      output[at++] = 1 | ((length - 4) << 2) | ((distance >> 8) << 5);
      output[at++] = distance;
      return;
    }
    for (let left = length; left > 0; left -= 64) {
      output[at++] = 2 | ((Math.min(left, 64) - 1) << 2);
      output[at++] = distance;
      output[at++] = distance >> 8;
    }
  });
  writeLiteral(last, input.length);
  return output.subarray(0, at);
}
