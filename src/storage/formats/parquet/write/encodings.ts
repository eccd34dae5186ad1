import type { StringsColumn } from '../../../../runtime/columns/column.ts';
import { viewOf } from '../../../compression/lz77.ts';
import { writeBytes, writeVarint } from '../../native/wire.ts';
import type { ByteWriter } from '../../output/byte-writer.ts';
import type { LeafFormat } from './leaf-format.ts';

export const bitWidthOf = (greatest: number) => 32 - Math.clz32(greatest);

/** The lowest bit first. Zeros fill the last group of eight. */
function packBits(out: ByteWriter, values: Int32Array, start: number, end: number, width: number): void {
  const groups = Math.ceil((end - start) / 8);
  const bytes = out.reserve(groups * width);
  let at = out.length;
  for (let i = start, pending = 0, count = 0; i < start + groups * 8; i++) {
    pending |= (i < end ? values[i] : 0) << count;
    for (count += width; count >= 8; count -= 8, pending >>>= 8) bytes[at++] = pending;
  }
  out.length = at;
}

/** The widest values that `packBits` can hold beside the bits left over from those before. */
export const MAX_WIDTH = 24;
const MIN_RUN = 8;

/** Runs of one value, and groups of eight packed ones between them. */
export function writeHybrid(out: ByteWriter, values: Int32Array, width: number): void {
  let packed = 0;
  function packUpTo(end: number): void {
    if (end === packed) return;
    writeVarint(out, Math.ceil((end - packed) / 8) * 2 + 1);
    packBits(out, values, packed, end, width);
  }
  for (let at = 0; at < values.length; ) {
    let end = at + 1;
    while (end < values.length && values[end] === values[at]) end++;
    if (end - at < MIN_RUN) {
      at += 8;
      continue;
    }
    packUpTo(at);
    writeVarint(out, (end - at) * 2);
    for (let shift = 0; shift < width; shift += 8) out.byte(values[at] >> shift);
    packed = at = end;
  }
  packUpTo(values.length);
}

/** Levels follow their size in four bytes, and are left out if they can only be 0. */
export function writeLevels(out: ByteWriter, levels: Int32Array, greatest: number): void {
  if (greatest === 0) return;
  const start = out.length;
  out.text('\0\0\0\0');
  writeHybrid(out, levels, bitWidthOf(greatest));
  viewOf(out.bytes).setInt32(start, out.length - start - 4, true);
}

export function writePlain(out: ByteWriter, { bytes, offsets }: StringsColumn, physical: LeafFormat['physical']): void {
  const count = offsets.length - 1;
  if (physical === 'BOOLEAN') packBits(out, new Int32Array(bytes), offsets[0], offsets[count], 1);
  else if (physical !== 'BYTE_ARRAY') writeBytes(out, bytes, offsets[0], offsets[count]);
  else {
    const view = viewOf(out.reserve(offsets[count] - offsets[0] + 4 * count));
    for (let i = 0; i < count; i++) {
      view.setInt32(out.length, offsets[i + 1] - offsets[i], true);
      out.length += 4;
      writeBytes(out, bytes, offsets[i], offsets[i + 1]);
    }
  }
}
