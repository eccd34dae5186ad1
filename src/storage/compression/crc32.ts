import zlib from 'node:zlib';

const GZIP_TRAILER = 8;

/** Before Node.js 20.15 zlib gives the checksum only as the trailer of a gzip stream. */
export function crc32(bytes: Uint8Array): number {
  if (zlib.crc32) return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - GZIP_TRAILER);
}
