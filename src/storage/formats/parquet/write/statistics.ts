/** The least and greatest stored value of a column chunk, in the order that its Parquet type defines. */
import type { StringsColumn } from '../../../../runtime/columns/column.ts';
import { compareBytes } from '../../../../runtime/kernels/compare.ts';
import { concatenated } from '../../../byte-queue.ts';
import { viewOf } from '../../../compression/lz77.ts';
import type { Struct } from './thrift.ts';

export type Order = 'signed' | 'unsigned' | 'float' | 'decimal' | 'bytes' | 'none';

/** Longer bounds would be a burden to the footer. */
const LONGEST_BOUND = 4096;

/** Compares two values by their positions; NaN if either is. */
function comparer(order: Order, { bytes, offsets }: StringsColumn): (a: number, b: number) => number {
  const view = viewOf(bytes);
  const isWide = offsets[1] - offsets[0] === 8;
  if (order === 'float') {
    const at = (i: number) => (isWide ? view.getFloat64(offsets[i], true) : view.getFloat32(offsets[i], true));
    return (a, b) => (at(a) === at(b) ? 0 : at(a) - at(b));
  }
  if (order === 'signed' || order === 'unsigned') {
    const flip = order === 'signed' ? 0 : 1 << 31;
    const top = (i: number) => view.getInt32(offsets[i + 1] - 4, true) ^ flip;
    return (a, b) => top(a) - top(b) || view.getUint32(offsets[a], true) - view.getUint32(offsets[b], true);
  }
  const byBytes = (a: number, b: number) =>
    compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]);
  return order === 'decimal' ? (a, b) => view.getInt8(offsets[a]) - view.getInt8(offsets[b]) || byBytes(a, b) : byBytes;
}

/** None if there are no values but NaN. */
function extremesOf(order: Order, values: StringsColumn, count: number): Uint8Array[] {
  const compare = comparer(order, values);
  let least = 0;
  while (least < count && compare(least, least) !== 0) least++;
  if (least === count) return [];
  let greatest = least;
  for (let i = least + 1; i < count; i++) {
    if (compare(i, greatest) > 0) greatest = i;
    else if (compare(i, least) < 0) least = i;
  }
  return [least, greatest].map((i) => values.bytes.slice(values.offsets[i], values.offsets[i + 1]));
}

/** The format wants a least zero negative and a greatest one positive. */
function withSignedZero(float: Uint8Array, sign: number): Uint8Array {
  const isZero = float.every((byte, i) => (i === float.length - 1 ? byte & 0x7f : byte) === 0);
  return isZero ? float.with(-1, sign) : float;
}

export class ChunkStatistics {
  nulls = 0;
  readonly #order: Order;
  #extremes: Uint8Array[] = [];

  constructor(order: Order) {
    this.#order = order;
  }

  add(values: StringsColumn, count: number): void {
    if (this.#order === 'none') return;
    const candidates = [...this.#extremes, ...extremesOf(this.#order, values, count)];
    const offsets = new Int32Array(candidates.length + 1);
    for (const [i, { length }] of candidates.entries()) offsets[i + 1] = offsets[i] + length;
    this.#extremes = extremesOf(
      this.#order,
      { kind: 'strings', offsets, bytes: concatenated(candidates) },
      candidates.length,
    );
  }

  toStruct(): Struct {
    const nulls = { 3: BigInt(this.nulls) };
    const [least, greatest] = this.#extremes;
    if (!least || Math.max(least.length, greatest.length) > LONGEST_BOUND) return nulls;
    if (this.#order !== 'float') return { ...nulls, 5: greatest, 6: least };
    return { ...nulls, 5: withSignedZero(greatest, 0), 6: withSignedZero(least, 0x80) };
  }
}
