/** The cyclic checksums that take the lowest bit first. Each continues from the checksum of the bytes before. */
import zlib from 'node:zlib';

function tableDriven(polynomial: number): (bytes: Uint8Array, before?: number) => number {
  let table: Int32Array | undefined;
  return (bytes, before = 0) => {
    table ??= Int32Array.from({ length: 256 }, (_, byte) => {
      let entry = byte;
      for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? polynomial : 0);
      return entry;
    });
    const entries = table;
    let crc = ~before;
    for (let i = 0; i < bytes.length; i++) crc = entries[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

const portableCrc32 = tableDriven(0xedb88320);

/** zlib has it from Node.js 20.15, where an empty array may restart it. */
export function crc32(bytes: Uint8Array, before = 0): number {
  return typeof zlib.crc32 === 'function' && bytes.length > 0
    ? zlib.crc32(bytes, before)
    : portableCrc32(bytes, before);
}

export const crc32c = tableDriven(0x82f63b78);
