/** A compressed block of Zstandard: its literals, and then sequences that each copy some of them and a match. */
import { copyLiteral, copyMatch, viewOf } from '../lz77.ts';
import { bitsAt, HuffmanTable, malformed, StateTable, topOf } from './entropy.ts';

export const MAX_BLOCK_SIZE = 1 << 17;
const MARGIN = 32;

/** Shared, since a block is decoded without a pause. */
const block = new Uint8Array(MARGIN + MAX_BLOCK_SIZE + MARGIN);
const view = viewOf(block);
const literals = new Uint8Array(MAX_BLOCK_SIZE + MARGIN);
const literalsView = viewOf(literals);

const times = (count: number, value: number): number[] => new Array(count).fill(value);

/** For each code of a length, `least << 8 | extra bits`. The ranges of the codes follow one another. */
function lengthCodes(first: number, extraBits: readonly number[]): Int32Array {
  let least = first;
  return Int32Array.from(extraBits, (bits) => {
    least += 1 << bits;
    return ((least - (1 << bits)) << 8) | bits;
  });
}

const LONG_CODES = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const LITERAL_LENGTHS = lengthCodes(0, [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, ...LONG_CODES]);
const MATCH_LENGTHS = lengthCodes(3, [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...LONG_CODES]);

/** Of literal lengths, offsets and match lengths, each with its predefined distribution. */
const ALPHABETS = [
  {
    symbols: 36,
    maxLog: 9,
    log: 6,
    counts: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
  },
  { symbols: 31, maxLog: 8, log: 5, counts: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)] },
  { symbols: 53, maxLog: 9, log: 6, counts: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)] },
];

/** How literals are stored. The fourth way uses the Huffman code of the block before. */
const RAW = 0;
const RUN = 1;
const DESCRIBED = 2;
/** How a table of states is given, beside RUN and DESCRIBED. The fourth way keeps that of the block before. */
const PREDEFINED = 0;

/** Holds what a block inherits from those before it in its frame. */
export class BlockDecoder {
  readonly #huffman = new HuffmanTable();
  readonly #states = ALPHABETS.map(() => new StateTable());
  readonly #recent = Int32Array.of(1, 4, 8);
  #at = 0;
  #end = 0;

  /** Writes from `start`, with the bytes before it as history, and returns where it ended. */
  decode(input: Uint8Array, output: Uint8Array, start: number): number {
    block.set(input, MARGIN);
    this.#at = MARGIN;
    this.#end = MARGIN + input.length;
    const literalCount = this.#readLiterals();
    const first = this.#integer(1);
    let count = first;
    if (first === 255) count = this.#integer(2) + 0x7f00;
    else if (first >= 128) count = ((first - 128) << 8) + this.#integer(1);
    if (count > 0) this.#readTables();
    else if (this.#at !== this.#end) malformed();
    return this.#runSequences(count, literalCount, viewOf(output), start);
  }

  #skip(size: number): number {
    if (size > this.#end - this.#at) malformed();
    this.#at += size;
    return this.#at - size;
  }

  #integer(size: number): number {
    return bitsAt(view, this.#skip(size) * 8, size * 8);
  }

  #readLiterals(): number {
    const header = this.#at * 8;
    const kind = bitsAt(view, header, 2);
    const format = bitsAt(view, header + 2, 2);
    const isCoded = kind !== RAW && kind !== RUN;
    const width = isCoded ? [10, 10, 14, 18][format] : [5, 12, 5, 20][format];
    const count = bitsAt(view, header + (width === 5 ? 3 : 4), width);
    if (count > MAX_BLOCK_SIZE) malformed();
    this.#skip((4 + width * (isCoded ? 2 : 1)) >> 3);
    if (kind === RAW) literals.set(block.subarray(this.#skip(count), this.#at));
    else if (kind === RUN) literals.fill(this.#integer(1), 0, count);
    else {
      let start = this.#skip(bitsAt(view, header + 4 + width, width));
      if (kind === DESCRIBED) start = this.#huffman.read(view, start, this.#at);
      this.#decodeStreams(start, format === 0 ? 1 : 4, count);
    }
    return count;
  }

  /** The sizes of all streams but the last come first. */
  #decodeStreams(sizes: number, streams: number, count: number): void {
    const share = Math.ceil(count / streams);
    if (this.#huffman.log < 0 || share * (streams - 1) > count) malformed();
    for (let i = 0, start = sizes + 2 * (streams - 1); i < streams; i++) {
      const end = i === streams - 1 ? this.#at : start + view.getUint16(sizes + 2 * i, true);
      if (end > this.#at) malformed();
      this.#huffman.decode(view, start, end, literals.subarray(i * share, Math.min(count, (i + 1) * share)));
      start = end;
    }
  }

  #readTables(): void {
    const modes = this.#integer(1);
    for (const [i, { symbols, maxLog, log, counts }] of ALPHABETS.entries()) {
      const table = this.#states[i];
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode === PREDEFINED) table.setCounts(counts, log);
      else if (mode === DESCRIBED) this.#at = table.read(view, this.#at, this.#end, maxLog, symbols);
      else if (mode === RUN) table.setSingle(this.#integer(1));
      if (table.log < 0 || (table.entries[0] & 255) >= symbols) malformed();
    }
  }

  #runSequences(count: number, literalCount: number, output: DataView, start: number): number {
    const [literalTable, offsetTable, matchTable] = this.#states;
    const literalEntries = literalTable.entries;
    const offsetEntries = offsetTable.entries;
    const matchEntries = matchTable.entries;
    const recent = this.#recent;
    const size = output.byteLength;
    const bottom = this.#at * 8;
    let position = count > 0 ? topOf(view, this.#at, this.#end) : bottom;
    // Entries that lead to the first states.
    let literalEntry = literalTable.log << 8;
    let offsetEntry = offsetTable.log << 8;
    let matchEntry = matchTable.log << 8;
    let used = 0;
    let at = start;
    for (let i = 0; i < count; i++) {
      const literalBits = (literalEntry >> 8) & 255;
      const matchBits = (matchEntry >> 8) & 255;
      const offsetBits = (offsetEntry >> 8) & 255;
      position -= literalBits;
      literalEntry = literalEntries[(literalEntry >> 16) + bitsAt(view, position, literalBits)];
      position -= matchBits + offsetBits;
      // The first states come in another order than the later ones.
      const matchAt = i === 0 ? position : position + offsetBits;
      const offsetAt = i === 0 ? position + matchBits : position;
      matchEntry = matchEntries[(matchEntry >> 16) + bitsAt(view, matchAt, matchBits)];
      offsetEntry = offsetEntries[(offsetEntry >> 16) + bitsAt(view, offsetAt, offsetBits)];

      const offsetCode = offsetEntry & 255;
      position -= offsetCode;
      let offset = (1 << offsetCode) | bitsAt(view, position, Math.min(offsetCode, 24));
      if (offsetCode > 24) offset |= bitsAt(view, position + 24, offsetCode - 24) << 24;
      const matchCode = MATCH_LENGTHS[matchEntry & 255];
      position -= matchCode & 255;
      const matchLength = (matchCode >> 8) + bitsAt(view, position, matchCode & 255);
      const literalCode = LITERAL_LENGTHS[literalEntry & 255];
      position -= literalCode & 255;
      const literalLength = (literalCode >> 8) + bitsAt(view, position, literalCode & 255);

      const distance = resolveOffset(recent, offset, literalLength);
      if (position < bottom || literalLength > literalCount - used || literalLength + matchLength > size - at)
        malformed();
      copyLiteral(literalsView, used, output, at, literalLength);
      used += literalLength;
      at += literalLength;
      if (distance <= 0 || distance > at) malformed();
      copyMatch(output, at, distance, matchLength, size);
      at += matchLength;
    }
    if (position !== bottom || literalCount - used > size - at) malformed();
    copyLiteral(literalsView, used, output, at, literalCount - used);
    return at + literalCount - used;
  }
}

/** Offsets up to 3 stand for recent distances, counted from the second if no literal comes before the match. */
function resolveOffset(recent: Int32Array, offset: number, literalLength: number): number {
  const rank = offset > 3 ? 4 : offset - +(literalLength > 0);
  if (rank === 0) return recent[0];
  const distance = rank === 4 ? offset - 3 : rank === 3 ? recent[0] - 1 : recent[rank];
  if (rank > 1) recent[2] = recent[1];
  recent[1] = recent[0];
  recent[0] = distance;
  return distance;
}
