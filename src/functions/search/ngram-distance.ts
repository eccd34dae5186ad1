/** Comparing texts by their n-grams: of four bytes, or of three characters. As in ClickHouse, a gram is a 16-bit hash. */
import { bytesOf } from '../../runtime/bytes.ts';
import { CASTAGNOLI, remainders } from '../../runtime/crc.ts';
import { fail } from '../../runtime/errors.ts';
import { lowerByte } from '../../runtime/kernels/letters.ts';
import { sequenceLength } from '../../runtime/kernels/utf8.ts';
import { FLOAT32 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { BYTES } from '../strings/characters.ts';
import { SEARCH_MODES, type SearchMode } from '../strings/search.ts';

/** A longer text counts as wholly different. */
const MAX_BYTES = 2 ** 15;

/** Moves a CRC-32C's register on by a word that has been added to it. */
function advance(table: Int32Array, word: number): number {
  const low = table[768 + (word & 255)] ^ table[512 + ((word >>> 8) & 255)];
  return low ^ table[256 + ((word >>> 16) & 255)] ^ table[word >>> 24];
}

/** Writes the hashes of a stretch's grams, and returns how many there are. */
type Hasher = (
  table: Int32Array,
  text: Uint8Array,
  start: number,
  end: number,
  ignoreCase: boolean,
  into: Uint16Array,
) => number;

const hashByteGrams: Hasher = (table, text, start, end, ignoreCase, into) => {
  let gram = 0;
  let count = 0;
  for (let at = start; at < end; at++) {
    gram = (gram >>> 8) | ((ignoreCase ? lowerByte(text[at]) : text[at]) << 24);
    if (at >= start + 3) into[count++] = advance(table, advance(table, ~gram));
  }
  return count;
};

/** By a character's length, the bits of its bytes that are cleared. That is enough for Latin and most of Cyrillic. */
const CASE_BITS = [0, 0x20, 0x2021, 0x202021, 0x20202021];

const hashCharacterGrams: Hasher = (table, text, start, end, ignoreCase, into) => {
  let first = 0;
  let second = 0;
  let seen = 0;
  for (let at = start; at < end; seen++) {
    const length = Math.min(sequenceLength(text[at]), end - at);
    let third = 0;
    for (let i = 0; i < length; i++) third |= text[at++] << (8 * i);
    if (ignoreCase) third &= ~CASE_BITS[length];
    if (seen >= 2) into[seen - 2] = advance(table, advance(table, third ^ second) ^ first);
    first = second;
    second = third;
  }
  return Math.max(seen - 2, 0);
};

class GramComparison implements Routine {
  private readonly table = remainders(CASTAGNOLI);
  private readonly hash: Hasher;
  private readonly ignoreCase: boolean;
  private readonly isSymmetric: boolean;
  /** How often the needle has each hash. */
  private readonly counts = new Int32Array(2 ** 16);
  private readonly needleGrams = new Uint16Array(MAX_BYTES);
  private readonly textGrams = new Uint16Array(MAX_BYTES);
  private needleCount = 0;

  constructor({ unit, ignoreCase }: SearchMode, isSymmetric: boolean, needle: Uint8Array) {
    this.hash = unit === BYTES ? hashByteGrams : hashCharacterGrams;
    this.ignoreCase = ignoreCase;
    this.isSymmetric = isSymmetric;
    this.setNeedle(needle, 0, needle.length);
  }

  /** Without a needle, the last one holds. */
  run(text: Uint8Array, start: number, end: number, needle?: Uint8Array, needleStart = 0, needleEnd = 0): number {
    if (end - start > MAX_BYTES || needleEnd - needleStart > MAX_BYTES) return +this.isSymmetric;
    if (needle) this.setNeedle(needle, needleStart, needleEnd);
    const { counts, textGrams, needleCount } = this;
    const textCount = this.hash(this.table, text, start, end, this.ignoreCase, textGrams);
    let shared = 0;
    for (let i = 0; i < textCount; i++) shared += +(counts[textGrams[i]]-- > 0);
    for (let i = 0; i < textCount; i++) counts[textGrams[i]]++;
    const total = textCount + needleCount;
    if (this.isSymmetric) return Math.fround((total - 2 * shared) / Math.max(total, 1));
    return Math.fround(1 - Math.fround((needleCount - shared) / Math.max(needleCount, 1)));
  }

  private setNeedle(needle: Uint8Array, start: number, end: number): void {
    const { counts, needleGrams } = this;
    for (let i = 0; i < this.needleCount; i++) counts[needleGrams[i]] = 0;
    this.needleCount = this.hash(this.table, needle, start, end, this.ignoreCase, needleGrams);
    for (let i = 0; i < this.needleCount; i++) counts[needleGrams[i]]++;
  }
}

function gramFunction(mode: SearchMode, isSymmetric: boolean): ScalarFunction {
  const name = `ngram${isSymmetric ? 'Distance' : 'Search'}${mode.suffix}`;
  const grams = mode.unit === BYTES ? 'grams of four bytes' : 'grams of three characters';
  const meaning = isSymmetric
    ? `The share of two texts' ${grams} that the other lacks`
    : `The share of a needle's ${grams} that a text has`;
  const sample = mode.unit === BYTES ? "'wheel', 'wheed'" : "'mill', 'milk'";
  return {
    name,
    description: `${meaning}, from 0 to 1${mode.ignoreCase ? ', ignoring case' : ''}.`,
    example: [`SELECT ${name}(${sample})`, '0.5'],
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectKind(context, args, 1, 'String');
      const needle = args[1].constant as string | undefined;
      if (needle && needle.length > MAX_BYTES)
        fail('TOO_LARGE_STRING_SIZE', `The needle of ${name} may have at most ${MAX_BYTES} bytes`);
      const create = () => new GramComparison(mode, isSymmetric, bytesOf(needle ?? ''));
      return routineBinding(FLOAT32, args, { create, takes: needle === undefined ? [0, 1] : [0] });
    },
  };
}

export const NGRAM_FUNCTIONS = SEARCH_MODES.flatMap((mode) => [gramFunction(mode, true), gramFunction(mode, false)]);
