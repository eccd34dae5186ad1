import zlib from 'node:zlib';
import { fail } from '../../runtime/errors.ts';
import { decodeFrames } from './frames.ts';
import { decompressLz4 } from './lz4.ts';
import { LZ4_FRAME } from './lz4-frame.ts';
import { decompressSnappy } from './snappy.ts';
import { ZSTD_FRAME } from './zstd/frame.ts';

/** Fills the output, whose size is known, from one compressed block. Any other size is an error. */
export type Decompressor = (input: Uint8Array, output: Uint8Array) => void;

type Inflate = (input: Uint8Array, options: { maxOutputLength: number; chunkSize: number }) => Uint8Array;

function fromLibrary(name: string, inflate: Inflate): Decompressor {
  return (input, output) => {
    // One byte of room more than is needed saves zlib from allocating a second chunk.
    const room = Math.max(output.length + 1, zlib.constants.Z_MIN_CHUNK);
    let result: Uint8Array;
    try {
      result = inflate(input, { maxOutputLength: room, chunkSize: room });
    } catch (error) {
      fail('CANNOT_DECOMPRESS', `the ${name} data is damaged (${(error as Error).message})`);
    }
    if (result.length !== output.length) fail('CANNOT_DECOMPRESS', `the ${name} data has the wrong size`);
    output.set(result);
  };
}

/** Node.js has Zstandard from version 22.15. */
const nativeZstd = (zlib as { zstdDecompressSync?: Inflate }).zstdDecompressSync;

export const DECOMPRESSORS = {
  snappy: decompressSnappy,
  lz4: decompressLz4,
  lz4Frame: (input, output) => decodeFrames(LZ4_FRAME, input, output),
  gzip: fromLibrary('gzip', zlib.gunzipSync),
  brotli: fromLibrary('Brotli', zlib.brotliDecompressSync),
  zstd: nativeZstd ? fromLibrary('Zstandard', nativeZstd) : (input, output) => decodeFrames(ZSTD_FRAME, input, output),
} satisfies Record<string, Decompressor>;
