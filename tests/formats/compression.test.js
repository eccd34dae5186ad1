import { expect, test } from 'vitest';
import { chunksOf } from '../../dist/storage/byte-queue.js';
import { DECOMPRESSORS } from '../../dist/storage/compression/codecs.js';
import { compress, compressionNamed, compressionOfPath, decompressed } from '../../dist/storage/compression/streams.js';
import { contentOf } from '../../dist/storage/formats/parquet/pages.js';
import { bytesSource } from '../../dist/storage/sources/bytes.js';
import { streamSource } from '../../dist/storage/sources/stream.js';
import { sampleBytes } from '../fixtures/compressed/sample.js';
import { fixture } from './harness.js';

const METHODS = ['gzip', 'deflate', 'brotli', 'xz', 'zstd', 'lz4', 'snappy', 'bz2'];
const SAMPLE = sampleBytes();
const SHORT = SAMPLE.subarray(0, 300);

async function* inParts(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function partsOf(chunks) {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return parts;
}

const pack = async (bytes, method) => Buffer.concat(await partsOf(compress(inParts(bytes, 70_001), method)));
const unpack = async (bytes, method) =>
  Buffer.concat(await partsOf(chunksOf(decompressed(bytesSource('input', bytes), method))));
const outcomeOf = (bytes, method) => unpack(bytes, method).catch((error) => error.codeName);

test('methods are known by name and by suffix', () => {
  expect(['GZ', 'br', 'lzma', 'zst', 'none', ''].map(compressionNamed).join()).toBe('gzip,brotli,xz,zstd,none,auto');
  expect(() => compressionNamed('zip')).toThrow("Unknown compression method 'zip'");
  expect(compressionOfPath('a.b/c.CSV.Gz')).toEqual({ compression: 'gzip', rest: 'a.b/c.CSV' });
  expect(compressionOfPath('a.gz/c.csv')).toEqual({ compression: 'none', rest: 'a.gz/c.csv' });
});

test.each(METHODS)('%s compresses, and members that follow one another are read whole', async (method) => {
  const contents = [SHORT, Buffer.alloc(0), SAMPLE, Buffer.from('a')];
  const members = await Promise.all(contents.map((content) => pack(content, method)));
  expect(members[2].length).toBeLessThan(SAMPLE.length / 5);
  expect((await unpack(Buffer.concat(members), method)).equals(Buffer.concat(contents))).toBe(true);
});

test.each(['best.zst', 'small-window.zst', 'branches.xz', 'blocks.xz', 'blocks.bz2', 'linked.lz4'])(
  'the usual tools wrote %s',
  async (name) => {
    expect((await unpack(fixture(`compressed/${name}`), compressionOfPath(name).compression)).equals(SAMPLE)).toBe(
      true,
    );
  },
);

test('a frame at hand must fill its output exactly', () => {
  const output = Buffer.alloc(SAMPLE.length);
  DECOMPRESSORS.zstd(fixture('compressed/best.zst'), output);
  expect(output.equals(SAMPLE)).toBe(true);
  for (const size of [SAMPLE.length - 1, SAMPLE.length + 1]) {
    expect(() => DECOMPRESSORS.zstd(fixture('compressed/best.zst'), Buffer.alloc(size))).toThrow(/damaged|wrong size/);
  }
});

test("Parquet's older LZ4 is Hadoop's blocks or one raw block", () => {
  for (const stored of ['\0\0\0\x01\0\0\0\x02\x10a\0\0\0\x02\0\0\0\x03\x20bc', '\x30abc']) {
    expect(String(Buffer.from(contentOf({ body: Buffer.from(stored, 'latin1'), size: 3, codec: 'LZ4' })))).toBe('abc');
  }
});

test("Snappy's own framing is read too", async () => {
  // A stored chunk of 123456789, whose CRC-32C is e3069283 before it is masked.
  const framed = Buffer.from('\xff\x06\0\0sNaPpY\x01\x0d\0\0\xe5\xb0\x8a\xc7123456789', 'latin1');
  expect(String(await unpack(framed, 'snappy'))).toBe('123456789');
  expect(await outcomeOf(framed.fill('0', framed.length - 1), 'snappy')).toBe('CANNOT_DECOMPRESS');
});

test.each(METHODS)('%s that is cut short, or followed by other bytes, is an error', async (method) => {
  const packed = await pack(SHORT, method);
  for (let size = packed.length - 1; size > 0; size -= size > packed.length - 16 || size < 16 ? 1 : 13) {
    expect(await outcomeOf(packed.subarray(0, size), method)).toBe('CANNOT_DECOMPRESS');
  }
  expect(await outcomeOf(Buffer.concat([packed, SHORT]), method)).toBe('CANNOT_DECOMPRESS');
});

test.each(['gzip', 'deflate', 'xz', 'zstd', 'lz4', 'bz2'])('damage to %s never changes the content', async (method) => {
  const packed = await pack(SHORT, method);
  for (let at = 0; at < packed.length; at += 3) {
    const changed = Buffer.from(packed);
    changed[at] ^= 1 << (at % 8);
    const outcome = await outcomeOf(changed, method);
    expect(outcome === 'CANNOT_DECOMPRESS' || SHORT.equals(outcome)).toBe(true);
  }
});

test('output that breaks off between two parts is not a valid file', async () => {
  const [first, ...rest] = await partsOf(compress(inParts(SAMPLE, 1000), 'snappy'));
  expect(rest.length).toBeGreaterThan(1);
  expect(await outcomeOf(first, 'snappy')).toBe('CANNOT_DECOMPRESS');
});

test.each(['gzip', 'zstd', 'xz', 'lz4'])(
  '%s is read only as far as needed, and its source is closed',
  async (method) => {
    const packed = await pack(SAMPLE, method);
    let closed = false;
    async function* endless() {
      try {
        for (;;) yield packed;
      } finally {
        closed = true;
      }
    }
    const reader = await decompressed(streamSource('input', endless()), method).openSequential();
    expect(await reader.read(new Uint8Array(1 << 20))).toBe(1 << 20);
    await reader.close();
    expect(closed).toBe(true);
  },
);

test.each(['gzip', 'xz'])('a failure of what is being compressed as %s reaches the caller', async (method) => {
  async function* failing() {
    yield SHORT;
    throw new Error('no more');
  }
  await expect(partsOf(compress(failing(), method))).rejects.toThrow('no more');
});
