import zlib from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { fail } from '../../../../runtime/errors.ts';
import { compressLz4 } from '../../../compression/lz4.ts';
import { compressSnappy } from '../../../compression/snappy.ts';
import { brotliOptions, zlibOptions } from '../../../compression/zlib.ts';
import type { ZstdEncoder } from '../../../compression/zstd/codec.ts';
import type { FormatSettings } from '../../settings.ts';

export interface PageCodec {
  readonly name: CompressionCodec;
  compress(content: Uint8Array): Uint8Array;
}

export function pageCodec(settings: FormatSettings, zstd: ZstdEncoder): PageCodec {
  const level = Math.floor(settings.output_format_compression_level);
  const codecs = new Map<string, PageCodec>([
    ['none', { name: 'UNCOMPRESSED', compress: (content) => content }],
    ['snappy', { name: 'SNAPPY', compress: compressSnappy }],
    ['lz4', { name: 'LZ4_RAW', compress: compressLz4 }],
    ['zstd', { name: 'ZSTD', compress: (content) => zstd(content, level) }],
    ['gzip', { name: 'GZIP', compress: (content) => zlib.gzipSync(content, zlibOptions(level)) }],
    ['brotli', { name: 'BROTLI', compress: (content) => zlib.brotliCompressSync(content, brotliOptions(level)) }],
  ]);
  const method = settings.output_format_parquet_compression_method;
  return (
    codecs.get(method.toLowerCase()) ??
    fail(
      'BAD_ARGUMENTS',
      `Setting output_format_parquet_compression_method takes ${[...codecs.keys()].join(', ')}, not '${method}'`,
    )
  );
}
