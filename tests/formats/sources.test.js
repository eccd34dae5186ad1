import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fileSource } from '../../dist/storage/sources/file.js';
import { streamSource } from '../../dist/storage/sources/stream.js';
import { fixture, read, textOf } from './harness.js';

const folder = mkdtempSync(join(tmpdir(), 'millrace-sources-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Gives a few bytes at a time, always in the same buffer. */
async function* trickle(bytes) {
  const buffer = new Uint8Array(7);
  for (let at = 0; at < bytes.length; at += buffer.length) {
    const part = bytes.subarray(at, at + buffer.length);
    buffer.set(part);
    yield buffer.subarray(0, part.length);
  }
}

test.each([
  ['CSV', 'sales.csv'],
  ['JSONEachRow', 'sales.jsonl'],
  ['Parquet', 'parquet/int96.parquet'],
])('%s reads alike from a file, a stream and bytes', async (format, name) => {
  const path = join(folder, format);
  writeFileSync(path, fixture(name));
  const expected = await textOf(format, fixture(name));
  expect(await textOf(format, await fileSource(path))).toBe(expected);
  expect(await textOf(format, streamSource('stdin', trickle(fixture(name))))).toBe(expected);
});

test('a stream keeps what was peeked, and is read only once', async () => {
  const source = streamSource('stdin', trickle(Buffer.from('0123456789abcdefghij')));
  expect(String(Buffer.from(await source.peek(9)))).toBe('012345678');
  const into = Buffer.alloc(30);
  expect(String(into.subarray(0, await (await source.openSequential()).read(into)))).toBe('0123456789abcdefghij');
  await expect(source.openSequential()).rejects.toThrow('only once');
});

test('an empty file has no rows', async () => {
  writeFileSync(join(folder, 'empty'), '');
  expect((await read('CSV', await fileSource(join(folder, 'empty')), { structure: 'a Int8' })).rows).toBe(0);
});

test('a path that is no file is explained', async () => {
  writeFileSync(join(folder, 'sales.csv'), '1');
  await expect(fileSource(join(folder, 'slaes.csv'))).rejects.toThrow("Did you mean 'sales.csv'?");
  await expect(fileSource(folder)).rejects.toThrow('is a directory');
});
