import { expect, test } from 'vitest';
import { MillraceError } from '../../dist/runtime/errors.js';
import { bytesSource } from '../../dist/storage/sources/bytes.js';
import { fixture, read, textOf, write } from './harness.js';

const parquet = (name) => fixture(`parquet/${name}.parquet`);
const VARIANTS = ['snappy', 'gzip', 'brotli', 'zstd', 'lz4', 'checksums', 'delta'].map((name) => `values-${name}`);

test.each(['types', 'int96', 'values', ...VARIANTS])('%s reads as in ClickHouse', async (name) => {
  const text = await write('TSVWithNamesAndTypes', await read('Parquet', parquet(name)));
  expect(String(text)).toBe(String(fixture(`parquet/${name.split('-')[0]}.tsv`)));
});

test('a dictionary page passes through as codes', async () => {
  const { blocks } = await read('Parquet', parquet('values-snappy'), { wanted: [4] });
  const { kind, dictionary } = blocks[0].columns[0].inner;
  // Ten lengths of string, and the entry that stands under a NULL.
  expect([kind, dictionary.size]).toEqual(['dictionary', 11]);
});

test('only the wanted chunks are read', async () => {
  async function bytesRead(wanted) {
    const source = bytesSource('input', parquet('values'));
    let count = 0;
    const counting = async () => {
      const reader = await source.openRandom();
      const counted = (into, position) => {
        count += into.length;
        return reader.read(into, position);
      };
      return { ...reader, read: counted };
    };
    expect((await read('Parquet', { ...source, openRandom: counting }, { wanted })).rows).toBe(300);
    return count;
  }
  const [footer, one, all] = [await bytesRead([]), await bytesRead([0]), await bytesRead([0, 1, 2, 3, 4])];
  expect(footer).toBe(parquet('values').readUInt32LE(parquet('values').length - 8) + 16);
  expect(one - footer).toBeLessThan((all - footer) / 4);
});

test("a user's structure is matched by name and converted", async () => {
  const structure = 'absent Array(String), N Nullable(String), x Decimal(5, 1), s LowCardinality(String)';
  const [n, , x, s] = String(fixture('parquet/values.tsv')).split('\n')[2].split('\t');
  const [first] = (await textOf('Parquet', parquet('values'), { structure })).split('\n');
  expect(first).toBe(['[]', n, x === '\\N' ? 0 : Math.trunc(x * 10) / 10, s.replace('\\N', '')].join('\t'));
  await expect(read('Parquet', parquet('values'), { structure: 'n Int8' })).rejects.toThrow(/column n .* does not fit/);
  const strict = { structure: 'bigg Int64', settings: { input_format_parquet_allow_missing_columns: false } };
  await expect(read('Parquet', parquet('values'), strict)).rejects.toThrow("Did you mean 'big'?");
});

test('a wrong checksum and a truncated file are reported', async () => {
  const changed = Buffer.from(parquet('values-checksums'));
  changed[60] ^= 1;
  await expect(read('Parquet', changed)).rejects.toMatchObject({ codeName: 'CHECKSUM_DOESNT_MATCH' });
  await expect(read('Parquet', parquet('values').subarray(0, -3))).rejects.toThrow('truncated');
});

test.each(['types', 'values-snappy', 'values-lz4', 'values-delta'])(
  'damage to %s gives rows or an error that names it',
  async (name) => {
    const clean = parquet(name);
    for (let at = 0; at < clean.length; at += 29) {
      const outcome = await textOf('Parquet', Buffer.from(clean).fill(0xff, at, at + 1)).catch((error) => error);
      if (typeof outcome === 'string') continue;
      expect(outcome).toBeInstanceOf(MillraceError);
      expect(outcome.message).toContain('input');
    }
  },
);
