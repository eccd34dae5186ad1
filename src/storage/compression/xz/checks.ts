/** The checks of a block's content, by their number in the stream's flags. */
import { createHash } from 'node:crypto';
import { crc32 } from '../crc32.ts';
import { littleEndian32 } from '../frames.ts';
import { damaged } from '../stream-codec.ts';

export interface Check {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

export const CRC32 = 1;

function crc32Check(): Check {
  let crc = 0;
  return {
    update(bytes) {
      crc = crc32(bytes, crc);
    },
    digest: () => littleEndian32(crc),
  };
}

/** Each entry as two words, the low one first. */
const CRC64_TABLE = new Int32Array(
  BigUint64Array.from({ length: 256 }, (_, byte) => {
    let entry = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) entry = (entry >> 1n) ^ (entry & 1n ? 0xc96c5795d7870f42n : 0n);
    return entry;
  }).buffer,
);

function crc64Check(): Check {
  const state = Int32Array.of(-1, -1);
  return {
    update(bytes) {
      let low = state[0];
      let high = state[1];
      for (let i = 0; i < bytes.length; i++) {
        const entry = ((low ^ bytes[i]) & 255) * 2;
        low = ((low >>> 8) | (high << 24)) ^ CRC64_TABLE[entry];
        high = (high >>> 8) ^ CRC64_TABLE[entry + 1];
      }
      state.set([low, high]);
    },
    digest: () => new Uint8Array(state.map((word) => ~word).buffer),
  };
}

const CHECKS = new Map<number, () => Check>([
  [0, () => ({ update() {}, digest: () => new Uint8Array(0) })],
  [CRC32, crc32Check],
  [4, crc64Check],
  [10, () => createHash('sha256')],
]);

export function createCheck(kind: number): Check {
  return CHECKS.get(kind)?.() ?? damaged('it has an unknown kind of check');
}
