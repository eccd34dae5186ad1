/** Distances and similarities between two strings. */
import { fail } from '../../runtime/errors.ts';
import { sequenceLength } from '../../runtime/kernels/utf8.ts';
import { type DataType, FLOAT64, UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { codePointAt, MAX_CODE_POINT } from './code-points.ts';
import { LENGTH_RANGE } from './length.ts';
import { Edits, Hamming, Jaccard, Jaro, JaroWinkler, type Measure, type Symbols, withRoom } from './measures.ts';

/** ClickHouse's limit for the measures that take quadratic time. */
const MAX_QUADRATIC_BYTES = 65_536;
/** A byte that can begin no character is a symbol of its own, numbered from here. */
const STRAY_BYTES = MAX_CODE_POINT + 1;

interface Comparison extends Omit<Documented, 'arity'> {
  readonly type: DataType;
  readonly measure: () => Measure;
  readonly inCharacters?: true;
  readonly quadratic?: true;
  /** Otherwise, if one string is empty, the result is the other's size in bytes: so it is in ClickHouse, for Jaro too. */
  readonly zeroIfEmpty?: true;
}

class SymbolReader implements Symbols {
  values: Int32Array = new Int32Array(0);
  length = 0;

  read(bytes: Uint8Array, start: number, end: number, { name, inCharacters }: Comparison): this {
    const values = withRoom(this.values, end - start);
    let length = 0;
    for (let at = start; at < end; length++) {
      const first = bytes[at];
      if (first < 0x80 || !inCharacters) {
        values[length] = bytes[at++];
        continue;
      }
      const size = sequenceLength(first);
      values[length] = size === 1 ? STRAY_BYTES + first : codePointAt(bytes, at, end);
      if (values[length] < 0) fail('BAD_ARGUMENTS', `Function ${name} was given malformed UTF-8`);
      at += size;
    }
    this.values = values;
    this.length = length;
    return this;
  }
}

class Comparer {
  private readonly comparison: Comparison;
  private readonly measure: Measure;
  private readonly first = new SymbolReader();
  private readonly second = new SymbolReader();

  constructor(comparison: Comparison) {
    this.comparison = comparison;
    this.measure = comparison.measure();
  }

  run(a: Uint8Array, aStart: number, aEnd: number, b: Uint8Array, bStart: number, bEnd: number): number {
    const { comparison, first, second } = this;
    const longer = Math.max(aEnd - aStart, bEnd - bStart);
    if (aStart === aEnd || bStart === bEnd) return comparison.zeroIfEmpty ? 0 : longer;
    if (comparison.quadratic && longer > MAX_QUADRATIC_BYTES) {
      fail('TOO_LARGE_STRING_SIZE', `Function ${comparison.name} takes at most ${MAX_QUADRATIC_BYTES} bytes`);
    }
    return this.measure.between(first.read(a, aStart, aEnd, comparison), second.read(b, bStart, bEnd, comparison));
  }
}

function define(comparison: Comparison): ScalarFunction {
  const { name, aliases, description, example, type, inCharacters, quadratic } = comparison;
  const use = { create: () => new Comparer(comparison), range: type === UINT64 ? LENGTH_RANGE : undefined };
  return {
    name,
    aliases,
    description,
    example,
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectKind(context, args, 1, 'String');
      return { ...routineBinding(type, args, use), canThrow: inCharacters || quadratic };
    },
  };
}

const COMPARISONS: readonly Comparison[] = [
  {
    name: 'byteHammingDistance',
    aliases: ['mismatches'],
    description: 'At how many positions the bytes of two strings differ. Those past the shorter one all count.',
    example: ["SELECT byteHammingDistance('mill', 'mile')", '1'],
    type: UINT64,
    measure: () => new Hamming(),
  },
  {
    name: 'editDistance',
    aliases: ['levenshteinDistance'],
    description: 'The fewest insertions, deletions and changes of a byte that turn one string into another.',
    example: ["SELECT editDistance('millrace', 'tailrace')", '3'],
    type: UINT64,
    measure: () => new Edits(false),
    quadratic: true,
  },
  {
    name: 'editDistanceUTF8',
    aliases: ['levenshteinDistanceUTF8'],
    description: 'Like `editDistance`, in characters.',
    example: ["SELECT editDistanceUTF8('café', 'cafe')", '1'],
    type: UINT64,
    measure: () => new Edits(false),
    quadratic: true,
    inCharacters: true,
  },
  {
    name: 'damerauLevenshteinDistance',
    description: 'Like `editDistance`, where swapping two neighbours is one edit too.',
    example: ["SELECT damerauLevenshteinDistance('weir', 'wier')", '1'],
    type: UINT64,
    measure: () => new Edits(true),
    quadratic: true,
  },
  {
    name: 'stringJaccardIndex',
    description: 'The share of all the distinct bytes of two strings that occur in both.',
    example: ["SELECT stringJaccardIndex('mill', 'mile')", '0.75'],
    type: FLOAT64,
    measure: () => new Jaccard(256),
    zeroIfEmpty: true,
  },
  {
    name: 'stringJaccardIndexUTF8',
    description: 'Like `stringJaccardIndex`, in characters.',
    example: ["SELECT stringJaccardIndexUTF8('café', 'cafe')", '0.6'],
    type: FLOAT64,
    measure: () => new Jaccard(STRAY_BYTES + 256),
    zeroIfEmpty: true,
    inCharacters: true,
  },
  {
    name: 'jaroSimilarity',
    description: "Jaro's similarity of two strings' bytes, from 0 to 1. If one is empty, the length of the other.",
    example: ["SELECT round(jaroSimilarity('weir', 'wier'), 3)", '0.917'],
    type: FLOAT64,
    measure: () => new Jaro(),
    quadratic: true,
  },
  {
    name: 'jaroWinklerSimilarity',
    description: 'Like `jaroSimilarity`, but higher for similar strings that begin alike.',
    example: ["SELECT round(jaroWinklerSimilarity('weir', 'wier'), 3)", '0.925'],
    type: FLOAT64,
    measure: () => new JaroWinkler(),
    quadratic: true,
  },
];

export const SIMILARITY_FUNCTIONS = COMPARISONS.map(define);
