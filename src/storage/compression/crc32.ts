import zlib from 'node:zlib';
import { portableCrc32 } from '../../runtime/crc.ts';

/** zlib has it from Node.js 20.15, where an empty array may restart it. */
export function crc32(bytes: Uint8Array, before = 0): number {
  return typeof zlib.crc32 === 'function' && bytes.length > 0
    ? zlib.crc32(bytes, before)
    : portableCrc32(bytes, before);
}
