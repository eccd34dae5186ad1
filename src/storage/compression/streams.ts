/** Whole files and streams, compressed. Each codec's module loads on first use. */
import { fail, MillraceError } from '../../runtime/errors.ts';
import { ByteQueue, chunksOf } from '../byte-queue.ts';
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

const missing = async () => fail('NOT_IMPLEMENTED', 'This compression method is not implemented');

const METHODS: Readonly<Record<Method, Entry>> = {
  gzip: { names: ['gzip', 'gz'], load: async () => (await import('./zlib.ts')).gzip },
  deflate: { names: ['deflate'], load: async () => (await import('./zlib.ts')).deflate },
  brotli: { names: ['brotli', 'br'], load: async () => (await import('./zlib.ts')).brotli },
  xz: { names: ['xz', 'lzma'], load: missing },
  zstd: { names: ['zstd', 'zst'], load: missing },
  lz4: { names: ['lz4'], load: missing },
  snappy: { names: ['snappy'], load: missing },
  bz2: { names: ['bz2'], load: missing },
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

async function* decode(source: ByteSource, method: Method): AsyncGenerator<Uint8Array> {
  const codec = await METHODS[method].load();
  const input = new ByteQueue(chunksOf(source), endsEarly);
  try {
    while (!(await input.atEnd())) yield* codec.decodeMember(input);
  } catch (error) {
    if (!(error instanceof MillraceError) || error.codeName !== 'CANNOT_DECOMPRESS') throw error;
    fail('CANNOT_DECOMPRESS', `Cannot decompress ${source.name} as ${method}: ${error.message}`);
  } finally {
    await input.close();
  }
}

/** What the source holds. It can be read again if the source has a size, as a file has. */
export function decompressed(source: ByteSource, compression: Compression): ByteSource {
  if (compression === 'none') return source;
  const open = () => streamSource(source.name, decode(source, compression));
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

/** One member, which may be appended to others. A level beyond the method's highest means the highest. */
export async function* compress(
  chunks: AsyncIterable<Uint8Array>,
  compression: Compression,
  level = DEFAULT_LEVEL,
): AsyncIterable<Uint8Array> {
  if (compression === 'none') return yield* chunks;
  const codec = await METHODS[compression].load();
  const input = new ByteQueue(chunks, endsEarly);
  try {
    yield* codec.encodeMember(input, Math.max(1, level));
  } finally {
    await input.close();
  }
}
