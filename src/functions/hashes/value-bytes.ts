/** Values as ClickHouse holds them in memory, which is what it hashes. */

import { bytesOf } from '../../runtime/bytes.ts';
import { type DataType, isBytes } from '../../runtime/types/data-type.ts';
import { floatBits } from '../../runtime/types/floats.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';

const cell = new DataView(new ArrayBuffer(8));

/** The low (0) or high (1) word of a float. An engine may give a NaN any bits, so all get those of `nan`. */
export function floatWord(value: number, bits: number, index: number): number {
  if (bits === 16) return floatWord(value, 32, index) >>> 16;
  if (bits === 32) {
    cell.setFloat32(0, value, true);
    return index === 1 ? 0 : Number.isNaN(value) ? 0x7fc00000 : cell.getInt32(0, true);
  }
  cell.setFloat64(0, value, true);
  return Number.isNaN(value) ? index * 0x7ff80000 : cell.getInt32(4 * index, true);
}

/** For a type that has no parts. Numbers are little-endian, except IPv6. */
export function bytesOfValue(type: DataType, value: Value): Uint8Array {
  if (isBytes(type)) return bytesOf(value as string);
  if (type.kind === 'Float') {
    const words = Int32Array.of(
      floatWord(value as number, floatBits(type), 0),
      floatWord(value as number, floatBits(type), 1),
    );
    return new Uint8Array(words.buffer, 0, floatBits(type) / 8);
  }
  const bytes = new Uint8Array((integerShape(type)?.bits ?? 8) / 8);
  let rest = BigInt(value as number | bigint);
  for (let i = 0; i < bytes.length; i++) {
    if (i % 8 === 0) {
      cell.setBigUint64(0, rest, true);
      rest >>= 64n;
    }
    bytes[i] = cell.getUint8(i % 8);
  }
  return type.kind === 'IPv6' ? bytes.reverse() : bytes;
}
