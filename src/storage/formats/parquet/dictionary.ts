/** Dictionary-encoded pages: the width of a code in one byte, then runs of codes. */

import { damaged } from '../columnar/damage.ts';
import { bitsAt, type PageCursor, readHybrid, unpackBits } from './bit-packing.ts';
import type { Cells } from './cells.ts';

const unknownCode = (): never => damaged('a code is not in the dictionary');

export function readCodes(page: PageCursor, dictionarySize: number, into: Int32Array): void {
  readHybrid(page, page.byte(), into);
  for (let i = 0; i < into.length; i++) if (into[i] >>> 0 >= dictionarySize) unknownCode();
}

/** Small enough to stay in the cache. It is a multiple of eight, so each batch starts on a byte. */
const BATCH = 512;
const codes = new Int32Array(BATCH);

/** Writes the entries that the codes stand for, run by run: a repeated code is looked up once. */
export function readEntries(page: PageCursor, dictionary: Cells, into: Cells, from: number, to: number): void {
  const width = page.byte();
  if (width > 32) damaged('codes are wider than 32 bits');
  for (let at = from; at < to; ) {
    const header = page.varint();
    const end = Math.min(to, at + (header >> 1) * (header & 1 ? 8 : 1)) | 0;
    if (header & 1) {
      for (; at < end; at += BATCH) {
        const count = Math.min(BATCH, end - at);
        unpackBits(page, width, codes, 0, count);
        gather(dictionary, count, into, at);
      }
    } else {
      const code = bitsAt(page, page.skip((width + 7) >> 3), 0, width);
      if (code >>> 0 >= dictionary.count) unknownCode();
      repeat(dictionary, code, into, at, end);
    }
    at = end;
  }
}

function gather(dictionary: Cells, count: number, into: Cells, at: number): void {
  const limit = dictionary.count;
  const codeAt = (i: number) => (codes[i] >>> 0 < limit ? codes[i] : unknownCode());
  if (into.size === 1) {
    const entries = dictionary.bytes;
    const { bytes } = into;
    for (let i = 0; i < count; i++) bytes[at + i] = entries[codeAt(i)];
  } else if (into.size === 2) {
    const entries = dictionary.halves;
    const { halves } = into;
    for (let i = 0; i < count; i++) halves[at + i] = entries[codeAt(i)];
  } else {
    const entries = dictionary.words;
    const { words } = into;
    const width = into.size >> 2;
    for (let word = 0; word < width; word++) {
      for (let i = 0, to = at * width + word; i < count; i++, to += width)
        words[to] = entries[codeAt(i) * width + word];
    }
  }
}

/** From this many bytes, doubling what is written by block copies beats a loop. */
const LONG_RUN = 1024;

function repeat(dictionary: Cells, code: number, into: Cells, from: number, to: number): void {
  const { size, bytes, halves, words } = into;
  const end = (to - from) * size > LONG_RUN ? from + 32 : to;
  if (size === 1) for (let i = from, value = dictionary.bytes[code]; i < end; i++) bytes[i] = value;
  else if (size === 2) for (let i = from, value = dictionary.halves[code]; i < end; i++) halves[i] = value;
  else {
    const width = size >> 2;
    for (let word = 0; word < width; word++) {
      const value = dictionary.words[code * width + word];
      for (let i = from * width + word; i < end * width; i += width) words[i] = value;
    }
  }
  for (let at = end; at < to; at += at - from) {
    bytes.copyWithin(at * size, from * size, Math.min(at, from + to - at) * size);
  }
}
