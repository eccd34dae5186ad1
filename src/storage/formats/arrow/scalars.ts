/** Arrow's values of a fixed size, of which most already lie as ours do. */
import type { Column } from '../../../runtime/columns/column.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { viewOf } from '../../compression/lz77.ts';
import { reversedGroups } from '../columnar/buffers.ts';
import { damaged } from '../columnar/damage.ts';
import { bytesIn, copiedTo, fixedColumn, fixedSize } from '../columnar/fixed.ts';
import { halfFloat } from '../columnar/half-float.ts';

/** A byte for each bit, which `flip` inverts if it is 1. */
export function unpackedBits(bits: Uint8Array, rows: number, flip: 0 | 1, memory: Memory): Uint8Array {
  const flags = memory.allocate(Uint8Array, rows);
  for (let row = 0; row < rows; row++) flags[row] = ((bits[row >> 3] >> (row & 7)) & 1) ^ flip;
  return flags;
}

export function scalarColumn(
  { storage, size, valueType: type }: { storage: string; size: number; valueType: DataType },
  bytes: Uint8Array,
  nulls: Uint8Array | undefined,
  memory: Memory,
): Column {
  const rows = bytes.length / size;
  const view = viewOf(bytes);
  if (storage === 'milliseconds') {
    const values = memory.allocate(Uint32Array, rows);
    for (let row = 0; row < rows; row++) values[row] = nulls?.[row] ? 0 : secondsOf(view.getBigInt64(row * 8, true));
    return { kind: 'numbers', values };
  }
  if (type.kind === 'Float' && size === 2) {
    const values = memory.allocate(Float32Array, rows);
    for (let row = 0; row < rows; row++) values[row] = halfFloat(view.getUint16(row * 2, true));
    return { kind: 'numbers', values };
  }
  if (type.kind === 'UUID') {
    const swapped = reversedGroups(new Int32Array(bytes.buffer, bytes.byteOffset, rows * 4), 8);
    return fixedColumn(copiedTo(memory, swapped), type, memory);
  }
  const wanted = fixedSize(type) as number;
  return fixedColumn(wanted === size ? bytes : resized(view, size / 4, wanted / 4, nulls, memory), type, memory);
}

function secondsOf(milliseconds: bigint): number {
  const seconds = Math.floor(Number(milliseconds) / 1000);
  if (seconds === seconds >>> 0) return seconds;
  return fail('VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE', 'a date is outside the years 1970 to 2106 of DateTime');
}

/** Signed integers of `from` words as ones of `to` words. */
function resized(view: DataView, from: number, to: number, nulls: Uint8Array | undefined, memory: Memory): Uint8Array {
  const rows = view.byteLength / 4 / from;
  const words = memory.allocate(Int32Array, rows * to);
  for (let row = 0; row < rows; row++) {
    for (let i = 0, sign = 0; i < Math.max(from, to); i++) {
      const word = i < from ? view.getInt32((row * from + i) * 4, true) : sign;
      if (i < to) words[row * to + i] = word;
      else if (word !== sign && !nulls?.[row]) damaged('a decimal exceeds its precision');
      sign = word >> 31;
    }
  }
  return bytesIn(words);
}
