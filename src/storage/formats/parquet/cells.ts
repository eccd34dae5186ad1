/** Loops over values of a fixed size, whatever they mean: floats move as words. */
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { viewOf } from '../../compression/lz77.ts';
import { damaged } from '../columnar/damage.ts';
import { halfFloat } from '../columnar/half-float.ts';
import type { LeafType } from './leaf-type.ts';

/** The same memory in three widths. */
export class Cells {
  /** The bytes of one value: 1, 2, or a multiple of 4. */
  readonly size: number;
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;

  constructor(memory: Memory, size: number, count: number) {
    this.size = size;
    this.count = count;
    this.bytes = memory.allocate(Uint8Array, size * count);
    const { buffer, byteOffset, length } = this.bytes;
    this.halves = new Uint16Array(buffer, byteOffset, length >> 1);
    this.words = new Int32Array(buffer, byteOffset, length >> 2);
  }
}

/** Moves the `filled` first values to the rows that are not NULL, and writes `filler` to the others. */
export function spread(cells: Cells, filled: number, nulls: Uint8Array, filler: number): void {
  const values = cells.size === 1 ? cells.bytes : cells.size === 2 ? cells.halves : cells.words;
  const width = Math.max(1, cells.size >> 2);
  let from = filled * width;
  for (let row = nulls.length - 1, to = nulls.length * width; to > from; row--) {
    for (let i = 0; i < width; i++) values[--to] = nulls[row] ? filler : values[--from];
  }
}

const UNIX_EPOCH_JULIAN_DAY = 2440588;
const NANOSECONDS_PER_DAY = 86_400_000_000_000n;

/** Converts stored values of a fixed size, and writes them from position `at`. */
export function store(stored: Uint8Array, { storage, size }: LeafType, into: Cells, at: number): void {
  const count = stored.length / size;
  const from = viewOf(stored);
  const target = viewOf(into.bytes);
  if (storage === 'bigEndian') {
    for (let i = 0; i < count; i++) storeBigEndian(stored, i * size, (i + 1) * size, into, at + i);
  } else if (storage === 'uuid') {
    // A UUID's value has its first half in the low words.
    for (let i = 0; i < count * 4; i++) into.words[at * 4 + (i ^ 1)] = from.getInt32(i * 4);
  } else if (storage === 'float16') {
    for (let i = 0; i < count; i++) target.setFloat32((at + i) * 4, halfFloat(from.getUint16(i * 2, true)), true);
  } else if (storage === 'int96') {
    for (let i = 0; i < count; i++) target.setBigInt64((at + i) * 8, int96Nanoseconds(from, i * 12), true);
  } else if (size === into.size) into.bytes.set(stored, at * size);
  else resize(from, size, into, at);
}

/** Little-endian integers to another width. Small integer types are stored in 32 bits. */
function resize(from: DataView, size: number, into: Cells, at: number): void {
  const count = from.byteLength / size;
  const { bytes, halves, words } = into;
  if (into.size === 1) for (let i = 0; i < count; i++) bytes[at + i] = from.getUint8(i * size);
  else if (into.size === 2) for (let i = 0; i < count; i++) halves[at + i] = from.getUint16(i * size, true);
  else {
    const width = into.size >> 2;
    for (let i = 0; i < count; i++) {
      let word = 0;
      for (let j = 0; j < width; j++) {
        word = j * 4 < size ? from.getInt32(i * size + j * 4, true) : word >> 31;
        words[(at + i) * width + j] = word;
      }
    }
  }
}

export function storeBigEndian(stored: Uint8Array, start: number, end: number, into: Cells, at: number): void {
  const { bytes, size } = into;
  const sign = end > start && stored[start] >= 0x80 ? 0xff : 0;
  for (let i = 0; i < size; i++) bytes[at * size + i] = end - i > start ? stored[end - 1 - i] : sign;
  for (let i = start; i < end - size; i++) if (stored[i] !== sign) damaged('a decimal exceeds its precision');
}

/** Stored as the nanoseconds of the day, then the Julian day. */
function int96Nanoseconds(from: DataView, at: number): bigint {
  const days = from.getInt32(at + 8, true) - UNIX_EPOCH_JULIAN_DAY;
  const nanoseconds = BigInt(days) * NANOSECONDS_PER_DAY + from.getBigInt64(at, true);
  if (BigInt.asIntN(64, nanoseconds) === nanoseconds) return nanoseconds;
  return fail('VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE', 'a timestamp is outside the years 1677 to 2262 of DateTime64(9)');
}
