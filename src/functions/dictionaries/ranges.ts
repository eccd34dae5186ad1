/** Finding a point among intervals: the ranges of one key, or networks. */
import { bytesOf } from '../../runtime/bytes.ts';
import type { Column } from '../../runtime/columns/column.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { type DataType, IPV6 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

/** The rows of a key lie together, ordered by their starts and then their ends. */
export interface Ranges {
  readonly type: DataType;
  readonly starts: Column;
  readonly ends: Column;
  /** At a key's first row: the row after its last. */
  readonly limits: Int32Array;
  /** For each row: the one that ends last among its key's rows so far. */
  readonly reach: Int32Array;
  /** Which range counts where several hold. */
  readonly prefers: 'min' | 'max';
}

/** Where the test starts to hold. */
function firstWhere(from: number, to: number, holds: (at: number) => boolean): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function rangeFinder({
  type,
  starts,
  ends,
  limits,
  reach,
  prefers,
}: Ranges): (first: number, point: number) => number {
  const [startAt, endAt] = [starts, ends].map((column) => valueReader(column, type) as (row: number) => number);
  const missing = limits.length;
  return (first, point) => {
    if (first === missing) return missing;
    const begun = firstWhere(first, limits[first], (row) => startAt(row) > point);
    let row = firstWhere(first, begun, (at) => endAt(reach[at]) >= point);
    if (row === begun) return missing;
    if (prefers === 'max') for (row = begun - 1; endAt(row) < point; ) row--;
    return row;
  };
}

/** The IPv6 addresses, cut wherever the narrowest network that holds them changes. */
export interface Networks {
  readonly starts: Column;
  readonly rows: Int32Array;
}

/** Where IPv4 lies among IPv6 addresses. */
const MAPPED = 0xffffn << 32n;

export const addressOf = (bytes: Uint8Array): bigint =>
  bytes.reduce((address, byte) => (address << 8n) | BigInt(byte), 0n);

/** An address is a number for IPv4, and a bigint or 16 bytes for IPv6. */
export function networkFinder({ starts, rows }: Networks): (address: Value) => number {
  const startAt = valueReader(starts, IPV6) as (at: number) => bigint;
  return (given) => {
    const address =
      typeof given === 'number'
        ? MAPPED + BigInt(given)
        : typeof given === 'string'
          ? addressOf(bytesOf(given))
          : (given as bigint);
    return rows[firstWhere(0, rows.length, (at) => startAt(at) > address) - 1];
  };
}
