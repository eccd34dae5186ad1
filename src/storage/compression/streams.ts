/** Whole files and streams, compressed. Each codec's module loads on first use. */
import { fail, MillraceError } from '../../runtime/errors.ts';
import { ByteQueue, chunksOf, concatenated } from '../byte-queue.ts';
import type { ByteSource } from '../byte-source.ts';
import { streamSource } from '../sources/stream.ts';
import { damaged, type StreamCodec } from './stream-codec.ts';

export type Compression = 'none' | 'gzip' | 'deflate' | 'brotli' | 'xz' | 'zstd' | 'lz4' | 'snappy' | 'bz2';
type Method = Exclude<Compression, 'none'>;

interface Entry {
  /** As a method's name, and as a file's suffix. */
  readonly names: readonly string[];
  readonly load: () => Promise<StreamCodec>;
}

const METHODS: Readonly<Record<Method, Entry>> = {
  gzip: { names: ['gzip', 'gz'], load: async () => (await import('./zlib.ts')).gzip },
  deflate: { names: ['deflate'], load: async () => (await import('./zlib.ts')).deflate },
  brotli: { names: ['brotli', 'br'], load: async () => (await import('./zlib.ts')).brotli },
  xz: { names: ['xz', 'lzma'], load: async () => (await import('./xz/codec.ts')).xz },
  zstd: { names: ['zstd', 'zst'], load: async () => (await import('./zstd/codec.ts')).zstd },
  lz4: { names: ['lz4'], load: async () => (await import('./lz4-frame.ts')).lz4 },
  snappy: { names: ['snappy'], load: async () => (await import('./snappy-frame.ts')).snappy },
  bz2: { names: ['bz2'], load: async () => (await import('./bzip2/codec.ts')).bzip2 },
};

/** The default of output_format_compression_level. */
const DEFAULT_LEVEL = 3;

function findMethod(name: string): Method | undefined {
  return (Object.keys(METHODS) as Method[]).find((method) => METHODS[method].names.includes(name.toLowerCase()));
}

export function compressionNamed(name: string): Compression | 'auto' {
  const lower = name.toLowerCase();
  if (lower === '' || lower === 'auto') return 'auto';
  if (lower === 'none') return 'none';
  const known = ['auto', 'none', ...Object.keys(METHODS)].join(', ');
  return findMethod(name) ?? fail('NOT_IMPLEMENTED', `Unknown compression method '${name}'. The methods are ${known}`);
}

/** `rest` is the path without the suffix that names the compression. */
export function compressionOfPath(path: string): { compression: Compression; rest: string } {
  const suffix = /\.(\w+)$/.exec(path);
  const method = suffix && findMethod(suffix[1]);
  return method ? { compression: method, rest: path.slice(0, suffix.index) } : { compression: 'none', rest: path };
}

const endsEarly = () => damaged('unexpected end of file');

export async function* decompressedChunks(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  method: Method,
): AsyncGenerator<Uint8Array> {
  const codec = await METHODS[method].load();
  const input = new ByteQueue(chunks, endsEarly);
  try {
    while (!(await input.atEnd())) yield* codec.decodeMember(input);
  } catch (error) {
    if (!(error instanceof MillraceError) || error.codeName !== 'CANNOT_DECOMPRESS') throw error;
    fail('CANNOT_DECOMPRESS', `Cannot decompress ${name} as ${method}: ${error.message}`);
  } finally {
    await input.close();
  }
}

/** What the source holds. It can be read again if the source has a size, as a file has. */
export function decompressed(source: ByteSource, compression: Compression): ByteSource {
  if (compression === 'none') return source;
  const open = () => streamSource(source.name, decompressedChunks(source.name, chunksOf(source), compression));
  if (source.size === undefined) return open();
  return {
    name: source.name,
    size: undefined,
    async peek(length) {
      const stream = open();
      const head = await stream.peek(length);
      await (await stream.openSequential()).close();
      return head;
    },
    openSequential: () => open().openSequential(),
    openRandom: () => open().openRandom(),
  };
}

/** The result may be appended to a file of the same compression. A level beyond the method's highest means the highest. */
export async function* compress(
  chunks: AsyncIterable<Uint8Array>,
  compression: Compression,
  level = DEFAULT_LEVEL,
): AsyncIterable<Uint8Array> {
  if (compression === 'none') return yield* chunks;
  const codec = await METHODS[compression].load();
  const input = new ByteQueue(chunks, endsEarly);
  try {
    // The last byte of each part waits for the next, so that output which breaks off never ends with a whole block.
    let withheld: Uint8Array = new Uint8Array(0);
    for await (const part of codec.encodeMember(input, Math.max(1, Math.floor(level)))) {
      const bytes = concatenated([withheld, part]);
      withheld = bytes.slice(-1);
      if (bytes.length > 1) yield bytes.subarray(0, -1);
    }
    yield withheld;
  } finally {
    await input.close();
  }
}
