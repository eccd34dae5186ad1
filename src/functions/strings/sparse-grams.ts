/**
 * Sparse grams. Each window of one unit fewer than the shortest gram has a hash, and a gram is a stretch whose first
 * and last windows hash higher than all between.
 */
import { bytesOf } from '../../runtime/bytes.ts';
import { CASTAGNOLI } from '../../runtime/crc.ts';
import { fail } from '../../runtime/errors.ts';
import { sequenceLength } from '../../runtime/kernels/utf8.ts';
import { arrayType, UINT32 } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { expectCount } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { Crc32 } from './checksums.ts';
import { PIECES } from './split.ts';

interface Lengths {
  readonly window: number;
  readonly least: number;
  readonly most: number;
}

const [DEFAULT_LEAST, DEFAULT_MOST] = [3, 100];

function lengthsOf(args: readonly Argument[], context: BindContext): Lengths {
  const given = args.slice(1).map((_, i) => {
    expectCount(context, args, i + 1);
    return constantInteger(context, args, i + 1);
  });
  const [shortest = DEFAULT_LEAST, longest = DEFAULT_MOST, least = shortest] = given;
  // ClickHouse ignores the longest length when a cut-off follows it.
  const most = given.length === 3 ? DEFAULT_MOST : longest < 0 ? Infinity : longest;
  if (shortest < DEFAULT_LEAST || least < shortest || most < least) {
    fail('BAD_ARGUMENTS', `Function ${context.name} needs 3 <= shortest length <= cut-off <= longest length`);
  }
  return { window: shortest - 1, least, most };
}

/**
 * ClickHouse's hash of a gram: the CRC-32C of whole words of 8 bytes. Under one word, the bytes are followed by zeros
 * and their count. After whole words, those left over come last in a word that begins with their count.
 */
function gramHasher(): (bytes: Uint8Array, start: number, end: number) => number {
  const crc = new Crc32(CASTAGNOLI);
  let words = new Uint8Array(128);
  return (bytes, start, end) => {
    const size = end - start;
    const rest = size % 8;
    const padded = Math.ceil(size / 8) * 8;
    if (padded > words.length) words = new Uint8Array(2 * padded);
    words.fill(0, size - rest, padded);
    const shift = size < 8 ? 0 : padded - size;
    for (let i = 0; i < size; i++) words[i < size - rest ? i : i + shift] = bytes[start + i];
    if (rest > 0) words[size < 8 ? 7 : size - rest] = rest;
    return crc.run(words, 0, padded);
  };
}

/** Where each unit begins, and then the end. */
function boundariesOf(bytes: Uint8Array, unit: Unit): number[] {
  const boundaries: number[] = [];
  for (let at = 0; at < bytes.length; at += unit === BYTES ? 1 : sequenceLength(bytes[at])) boundaries.push(at);
  boundaries.push(bytes.length);
  return boundaries;
}

/** Visits pairs of windows, by the last and then from the nearest first. `hashes` has one for each window. */
function forEachGram(hashes: readonly number[], lengths: Lengths, visit: (first: number, last: number) => void): void {
  // The windows that nothing since has equalled, whose hashes therefore fall.
  const peaks: number[] = [];
  for (const [last, hash] of hashes.entries()) {
    while (peaks.length > 0) {
      const first = peaks[peaks.length - 1];
      const length = last - first + lengths.window;
      if (length >= lengths.least && length <= lengths.most) visit(first, last);
      if (hashes[first] <= hash) peaks.pop();
      if (hashes[first] >= hash) break;
    }
    peaks.push(last);
  }
}

/** Gives a text's grams, or their hashes. */
export function gramCutter(unit: Unit, lengths: Lengths, asHashes = false): (text: string) => (string | number)[] {
  const hash = gramHasher();
  return (text) => {
    const bytes = bytesOf(text);
    const boundaries = boundariesOf(bytes, unit);
    const ends = boundaries.slice(lengths.window);
    const hashes = ends.map((end, i) => hash(bytes, boundaries[i], end));
    const grams: (string | number)[] = [];
    forEachGram(hashes, lengths, (first, last) => {
      const [start, end] = [boundaries[first], ends[last]];
      grams.push(asHashes ? hash(bytes, start, end) : text.slice(start, end));
    });
    return grams;
  };
}

function sparseGrams(unit: Unit, asHashes: boolean): ScalarFunction {
  const name = `sparseGrams${asHashes ? 'Hashes' : ''}${unit.suffix}`;
  return {
    name,
    description: asHashes
      ? `The hash of each of \`sparseGrams${unit.suffix}\`.`
      : `The runs of ${unit.plural} whose ends hash higher than their middles. Takes a least and most length and a cut-off.`,
    example: [`SELECT ${name}('weirs', 3)`, asHashes ? '[4105568849,2646813394,2074523089]' : "['wei','eir','irs']"],
    arity: [1, 4],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const lengths = lengthsOf(args, context);
      return { type: asHashes ? arrayType(UINT32) : PIECES, run: gramCutter(unit, lengths, asHashes) };
    },
  };
}

export const SPARSE_GRAM_FUNCTIONS = UNITS.flatMap((unit) => [sparseGrams(unit, false), sparseGrams(unit, true)]);
