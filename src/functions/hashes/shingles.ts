/** The overlapping pieces of a text that similarity hashes are made from. */
import { bytesOf } from '../../runtime/bytes.ts';
import { crc32c } from '../../runtime/crc.ts';
import { sequenceLength } from '../../runtime/kernels/utf8.ts';

export type Unit = 'byte' | 'character' | 'word';

export interface Shingling {
  readonly unit: Unit;
  /** The units in a shingle. */
  readonly size: number;
  readonly anyCase: boolean;
}

/** Takes the hash, which is a CRC-32C without its last inversion, and where the shingle lies. */
export type ShingleVisitor = (hash: number, start: number, end: number) => void;

/** The hash of no bytes. It alone is wider than 32 bits: it stands for 2^64 - 1. */
export const EMPTY_HASH = -1;

/** Letters, digits and all that is not ASCII. Shorter runs do not count. */
const WORD = /[\dA-Za-z\x80-\xff]{4,}/g;

function* unitsOf(text: string, unit: Unit): Generator<[start: number, end: number]> {
  if (unit === 'word') {
    for (const { 0: word, index } of text.matchAll(WORD)) yield [index, index + word.length];
    return;
  }
  for (let at = 0; at < text.length; ) {
    const start = at;
    at = Math.min(text.length, at + (unit === 'byte' ? 1 : sequenceLength(text.charCodeAt(at))));
    yield [start, at];
  }
}

/** A text of too few units is one shingle, unless it has no word at all. */
export function forEachShingle(text: string, { unit, size, anyCase }: Shingling, visit: ShingleVisitor): void {
  // ClickHouse sets the bit of lower case in every byte, letter or not.
  const bytes = anyCase ? bytesOf(text).map((byte) => byte | 0x20) : bytesOf(text);
  const window: [number, number][] = [];
  const visitWindow = () => {
    const [start, end] = [window[0][0], window[window.length - 1][1]];
    let crc = 0;
    for (const stretch of unit === 'word' ? window : [[start, end]])
      crc = crc32c(bytes.subarray(stretch[0], stretch[1]), crc);
    visit(~crc >>> 0, start, end);
  };
  // Of characters, ClickHouse passes over the first full shingle.
  const firstFull = unit === 'character' ? size + 1 : size;
  let count = 0;
  for (const stretch of unitsOf(text, unit)) {
    if (window.push(stretch) > size) window.shift();
    if (++count >= firstFull) visitWindow();
  }
  if (count > 0 && count < size) visitWindow();
  if (count === 0 && unit !== 'word') visit(EMPTY_HASH, 0, 0);
}
