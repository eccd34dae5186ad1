import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

async function serverUuidAfter(path, ...statements) {
  const db = await open({ path });
  try {
    for (const sql of statements) await db.query(sql);
    return (await db.query('SELECT serverUUID()')).text().trim();
  } finally {
    await db.close();
  }
}

test('a folder keeps its UUID, and every database in memory has its own', async () => {
  const path = temporaryFolder();
  const first = await serverUuidAfter(path, 'CREATE DATABASE mill');
  expect(await serverUuidAfter(path)).toBe(first);
  const others = [await serverUuidAfter(temporaryFolder()), await serverUuidAfter(), await serverUuidAfter()];
  expect(new Set([first, ...others]).size).toBe(4);
});

test('a folder without a UUID gains one, once', async () => {
  const path = temporaryFolder();
  cpSync(new URL('../fixtures/format-1/folder', import.meta.url), path, { recursive: true });
  const catalog = () => JSON.parse(readFileSync(join(path, 'catalog.json'), 'utf8')).content;
  const before = catalog();
  expect(before.uuid).toBeUndefined();
  const uuid = await serverUuidAfter(path);
  expect(catalog()).toEqual({ ...before, uuid });
  expect(await serverUuidAfter(path)).toBe(uuid);
});

test.each([
  ['generateSnowflakeID()', 'UInt64'],
  ['left(toString(generateUUIDv7()), 22)', 'String'],
])('%s rises across threads and queries', async (call, type) => {
  const { db, run } = await openForTest({ settings: { max_threads: 2 } });
  await run(`CREATE TABLE ids (round UInt8, id ${type}) ENGINE = Memory`);
  const insert = (round, rows, mode) =>
    db.query(`INSERT INTO ids SELECT ${round}, ${call} FROM numbers(${rows})`, { settings: { execution_mode: mode } });
  await insert(1, 10, 'interpreted');
  await Promise.all([insert(2, 140000, 'compiled'), insert(2, 140000, 'compiled'), insert(2, 10000, 'interpreted')]);
  await insert(3, 10, 'interpreted');
  expect(await run('SELECT count(), uniqExact(id) FROM ids')).toBe('290020\t290020');
  const bounds =
    'SELECT arrayFlatten(groupArray(pair)) AS ends FROM (SELECT [min(id), max(id)] AS pair FROM ids GROUP BY round ORDER BY round)';
  expect(await run(`SELECT length(ends), ends = arraySort(ends) FROM (${bounds})`)).toBe('6\t1');
});
