/** Canonical Huffman codes, which their lengths determine. */
import { damaged } from '../stream-codec.ts';
import type { BitReader } from './bits.ts';

export const MAX_CODE_LENGTH = 20;
/** A table codes this many symbols before another is chosen. */
export const GROUP_SIZE = 50;
export const MAX_TABLES = 6;

export const malformed = (): never => damaged('the bzip2 data is damaged');

const symbolsByLength = (lengths: readonly number[]) => [...lengths.keys()].sort((a, b) => lengths[a] - lengths[b]);

export function codesOf(lengths: readonly number[]): Int32Array {
  const codes = new Int32Array(lengths.length);
  let next = 0;
  for (const symbol of symbolsByLength(lengths)) {
    codes[symbol] = next >> (MAX_CODE_LENGTH - lengths[symbol]);
    next += 1 << (MAX_CODE_LENGTH - lengths[symbol]);
  }
  return codes;
}

export class HuffmanDecoder {
  readonly #symbols: Uint16Array;
  /** By length, with codes padded to the longest: where they end, and what turns one into a place in `symbols`. */
  readonly #limits = new Int32Array(MAX_CODE_LENGTH + 1);
  readonly #shifts = new Int32Array(MAX_CODE_LENGTH + 1);

  constructor(lengths: readonly number[]) {
    this.#symbols = Uint16Array.from(symbolsByLength(lengths));
    for (let length = 1, shorter = 0; length <= MAX_CODE_LENGTH; length++) {
      const count = lengths.filter((each) => each === length).length;
      const start = this.#limits[length - 1];
      this.#shifts[length] = shorter - (start >> (MAX_CODE_LENGTH - length));
      this.#limits[length] = start + (count << (MAX_CODE_LENGTH - length));
      shorter += count;
    }
  }

  read(bits: BitReader): number {
    const ahead = bits.peek(MAX_CODE_LENGTH);
    let length = 1;
    while (ahead >= this.#limits[length]) if (++length > MAX_CODE_LENGTH) malformed();
    bits.skip(length);
    return this.#symbols[(ahead >> (MAX_CODE_LENGTH - length)) + this.#shifts[length]];
  }
}

/** Lengths for all symbols, also those that never occur. Counts are flattened until no code is too long. */
export function lengthsFor(counts: Int32Array): number[] {
  for (let scale = 0; ; scale++) {
    const lengths = new Array<number>(counts.length).fill(0);
    const trees = Array.from(counts, (count, symbol) => ({ weight: (count >> scale) + 1, symbols: [symbol] }));
    trees.sort((a, b) => a.weight - b.weight);
    while (trees.length > 1) {
      const [first, second] = trees.splice(0, 2);
      const joined = { weight: first.weight + second.weight, symbols: first.symbols.concat(second.symbols) };
      for (const symbol of joined.symbols) lengths[symbol]++;
      trees.splice(trees.findLastIndex(({ weight }) => weight <= joined.weight) + 1, 0, joined);
    }
    if (Math.max(...lengths) <= MAX_CODE_LENGTH) return lengths;
  }
}
