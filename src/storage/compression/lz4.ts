import { copyBytes } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { copyLiteral, copyMatch, viewOf } from './lz77.ts';
import { findMatches, MIN_MATCH, type Search } from './matches.ts';

const damaged = (): never => fail('CANNOT_DECOMPRESS', 'the LZ4 data is damaged');

/**
 * A raw LZ4 block is sequences of literals and then a match; the last has no match. A token holds both lengths
 * in four bits each, and after a length of 15 come bytes to add to it, up to the first that is not 255.
 * This writes from `start`, with the bytes before it as history, and returns where it ended.
 */
export function decodeLz4Block(input: Uint8Array, output: Uint8Array, start: number): number {
  const from = viewOf(input);
  const into = viewOf(output);
  const end = input.length;
  const size = output.length;
  let read = 0;
  let at = start;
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
  return read === end ? at : damaged();
}

export function decompressLz4(input: Uint8Array, output: Uint8Array): void {
  if (decodeLz4Block(input, output, 0) !== output.length) damaged();
}

/** The format keeps matches this far from the end of a block. */
const SEARCH: Search = { maxDistance: 0xffff, tries: 1, startMargin: 12, endMargin: 5 };

export function compressLz4(input: Uint8Array): Uint8Array {
  const output = new Uint8Array(input.length + Math.ceil(input.length / 255) + 16);
  let at = 0;
  function continueLength(length: number): void {
    for (let rest = length - 15; rest >= 0; rest -= 255) output[at++] = Math.min(rest, 255);
  }
  function writeLiterals(start: number, end: number, matchLength: number): void {
    output[at++] = (Math.min(end - start, 15) << 4) | Math.min(matchLength, 15);
    continueLength(end - start);
    copyBytes(input, start, end, output, at);
    at += end - start;
  }
  const last = findMatches(input, SEARCH, (literals, start, distance, length) => {
    writeLiterals(literals, start, length - MIN_MATCH);
    output[at++] = distance;
    output[at++] = distance >> 8;
    continueLength(length - MIN_MATCH);
  });
  writeLiterals(last, input.length, 0);
  return output.subarray(0, at);
}
