/** Counts different hashes: exactly while they are few, and then by HyperLogLog. The order of the rows never matters. */
import { pooled } from '../../../runtime/array-pool.ts';

export interface SketchShape {
  /** There are two to this power registers. */
  readonly precision: number;
  /** Of a 32-bit hash, the high word is ignored. */
  readonly bits: 32 | 64;
  readonly mostExact: number;
  /** If set, the bias of middling estimates is corrected, and up to here they come from the empty registers alone. */
  readonly linearUpTo?: number;
}

/**
 * An open-addressed table of pairs of words, after a pair that holds their count and whether 0 is among them.
 * Or registers, each with the longest run of low zero bits that its hashes have had, plus one.
 */
export type Sketch = Int32Array | Uint8Array;

const RANKS = 64;
const TOP_BITS = 0x80808080 | 0;
const HEADER = 2;
const FIRST_SLOTS = 8;
/** Short tables cost more to allocate than to hold, so they grow faster. */
const SHORT = 2048;

export const emptySketch = (): Sketch => pooled(Int32Array, HEADER + 2 * FIRST_SLOTS);

function mark(registers: Uint8Array, { precision, bits }: SketchShape, low: number, high: number): void {
  const index = low & (registers.length - 1);
  const rest = low >>> precision;
  let rank = 32 - Math.clz32(rest & -rest);
  if (rest === 0) rank = bits === 32 || high === 0 ? bits - precision + 1 : 64 - precision - Math.clz32(high & -high);
  if (rank > registers[index]) registers[index] = rank;
}

/** False if the hash was there already. The table must have a free slot. */
function place(table: Int32Array, low: number, high: number): boolean {
  if ((low | high) === 0) {
    const isNew = table[1] === 0;
    table[1] = 1;
    return isNew;
  }
  const mask = ((table.length - HEADER) >> 1) - 1;
  for (let slot = low & mask; ; slot = (slot + 1) & mask) {
    const at = HEADER + 2 * slot;
    if (table[at] === low && table[at + 1] === high) return false;
    if ((table[at] | table[at + 1]) === 0) {
      table[at] = low;
      table[at + 1] = high;
      return true;
    }
  }
}

function forEachHash(table: Int32Array, visit: (low: number, high: number) => void): void {
  if (table[1] !== 0) visit(0, 0);
  for (let at = HEADER; at < table.length; at += 2)
    if ((table[at] | table[at + 1]) !== 0) visit(table[at], table[at + 1]);
}

function outgrown(table: Int32Array, shape: SketchShape): Sketch {
  if (table[0] > shape.mostExact) {
    const registers = pooled(Uint8Array, 2 ** shape.precision);
    forEachHash(table, (low, high) => mark(registers, shape, low, high));
    return registers;
  }
  const larger = pooled(Int32Array, HEADER + (table.length < SHORT ? 4 : 2) * (table.length - HEADER));
  larger[0] = table[0];
  forEachHash(table, (low, high) => place(larger, low, high));
  return larger;
}

function addExactly(table: Int32Array, shape: SketchShape, low: number, high: number): Sketch {
  if (!place(table, low, shape.bits === 32 ? 0 : high)) return table;
  const count = ++table[0];
  const slots = (table.length - HEADER) >> 1;
  return count > shape.mostExact || 4 * count > 3 * slots ? outgrown(table, shape) : table;
}

export function addHash(sketch: Sketch, shape: SketchShape, low: number, high: number): Sketch {
  if (sketch instanceof Int32Array) return addExactly(sketch, shape, low, high);
  mark(sketch, shape, low, high);
  return sketch;
}

const inFours = ({ buffer, byteOffset, length }: Uint8Array) => new Int32Array(buffer, byteOffset, length / 4);

export function mergeSketches(sketch: Sketch, other: Sketch, shape: SketchShape): Sketch {
  if (other instanceof Int32Array) {
    let merged = sketch;
    forEachHash(other, (low, high) => {
      merged = addHash(merged, shape, low, high);
    });
    return merged;
  }
  if (sketch instanceof Int32Array) return mergeSketches(other, sketch, shape);
  const [own, added] = [inFours(sketch), inFours(other)];
  for (let i = 0; i < own.length; i++) {
    // Ranks are below 128, so each byte's top bit survives the subtraction just where its own rank is no less.
    const keeps = Math.imul((((own[i] | TOP_BITS) - added[i]) & TOP_BITS) >>> 7, 0xff);
    own[i] = (own[i] & keeps) | (added[i] & ~keeps);
  }
  return sketch;
}

/** How many registers have each rank. Each byte of a word is counted apart, so that no count waits for the one before. */
function countRanks(registers: Uint8Array): number[] {
  const [words, counts] = [inFours(registers), pooled(Int32Array, 4 * RANKS)];
  for (let i = 0; i < words.length; i++) {
    counts[words[i] & 0xff]++;
    counts[RANKS + ((words[i] >>> 8) & 0xff)]++;
    counts[2 * RANKS + ((words[i] >>> 16) & 0xff)]++;
    counts[3 * RANKS + (words[i] >>> 24)]++;
  }
  const ranks: number[] = new Array(RANKS).fill(0);
  for (let i = 0; i < counts.length; i++) ranks[i % RANKS] += counts[i];
  return ranks;
}

/** Ertl's weight for a share of empty registers, which takes the bias out of the estimate. */
function emptyWeight(share: number): number {
  let sum = share;
  for (let power = share * share, factor = 1; power > 1e-18; power *= power, factor *= 2) sum += power * factor;
  return sum;
}

export function estimate(sketch: Sketch, { linearUpTo }: SketchShape): number {
  if (sketch instanceof Int32Array) return sketch[0];
  const size = sketch.length;
  const ranks = countRanks(sketch);
  const [empty] = ranks;
  const used = ranks.reduceRight((sum, count, rank) => (rank === 0 ? sum : sum + count * 2 ** -rank), 0);
  const scale = (0.7213 / (1 + 1.079 / size)) * size * size;
  const raw = scale / (used + empty);
  const linear = size * Math.log(size / empty);
  if (linearUpTo === undefined) return Math.round(raw <= 2.5 * size && empty > 0 ? linear : raw);
  if (raw > 5 * size) return Math.round(raw);
  return Math.round(linear <= linearUpTo ? linear : scale / (used + size * emptyWeight(empty / size)));
}
