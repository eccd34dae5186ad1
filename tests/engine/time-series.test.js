import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

const insert = (table) => `INSERT INTO ${table} (metric_name, tags, time_series) VALUES ('m', {'job': 'a'}, [(1, 1)])`;
const TABLES = "SELECT database, count() FROM system.tables WHERE database != 'system' GROUP BY database";

test('inner tables last, move and go with their owner', async () => {
  const path = temporaryFolder();
  const first = await openForTest({ path });
  await first.run(
    "CREATE TABLE t ENGINE = TimeSeries SETTINGS tags_to_columns = {'job': 'job'} TAGS INNER COLUMNS (id UInt64)",
    insert('t'),
    'CREATE DATABASE a',
    'RENAME TABLE t TO a.u',
    'RENAME DATABASE a TO b',
  );
  const shown = await first.run('SHOW CREATE TABLE b.u FORMAT Raw');
  await first.db.close();

  const { run } = await openForTest({ path });
  expect(await run(TABLES)).toBe('b\t4');
  expect(
    await run(
      insert('b.u'),
      'SELECT count() FROM timeSeriesData(b.u) WHERE id IN (SELECT id FROM timeSeriesTags(b.u))',
    ),
  ).toBe('2');
  expect(await run(shown.replace('CREATE', 'CREATE OR REPLACE'), 'SHOW CREATE TABLE b.u FORMAT Raw')).toBe(shown);
  expect([await run(TABLES), await run('SELECT count() FROM timeSeriesData(b.u)')]).toEqual(['b\t4', '0']);
  await run(insert('b.u'), 'DROP TABLE b.u');
  expect([readdirSync(join(path, 'tables')), readdirSync(join(path, 'data', 'b'))]).toEqual([[], []]);
});

test('an inner table cannot be taken from its owner', async () => {
  const { run } = await openForTest();
  const inner = await run(
    'CREATE TABLE t ENGINE = TimeSeries',
    "SELECT name FROM system.tables WHERE name LIKE '%.tags.%'",
  );
  for (const sql of [
    'DROP TABLE "?"',
    'DETACH TABLE "?"',
    'RENAME TABLE "?" TO x',
    'CREATE OR REPLACE TABLE "?" (a UInt8)',
  ])
    await expect(run(sql.replace('?', inner))).rejects.toMatchObject({ codeName: 'HAVE_DEPENDENT_OBJECTS' });
  expect(await run('DETACH TABLE t', 'ATTACH TABLE t', insert('t'), 'SELECT count() FROM timeSeriesTags(t)')).toBe('1');
});

test('materialized views feed it and are fed by its targets, but not in a circle', async () => {
  const { run } = await openForTest();
  await run(
    'CREATE TABLE samples (id UUID, timestamp DateTime64(3), value Float64) ENGINE = Null',
    'CREATE TABLE t ENGINE = TimeSeries SAMPLES samples',
    'CREATE TABLE events (n Float64) ENGINE = Null',
    "CREATE MATERIALIZED VIEW feed TO t AS SELECT 'm' AS metric_name, [(now64(), n)] AS time_series FROM events",
    'CREATE MATERIALIZED VIEW fed ENGINE = Memory AS SELECT value FROM samples',
  );
  expect(await run('INSERT INTO events VALUES (7)', 'SELECT * FROM fed')).toBe('7');
  await run('CREATE MATERIALIZED VIEW back TO t AS SELECT toString(value) AS metric_name FROM samples');
  await expect(run(insert('t'))).rejects.toMatchObject({ codeName: 'TOO_DEEP_RECURSION' });
});

test.each([
  ["TABLE t ENGINE = TimeSeries SETTINGS tags_to_columns = {'a': 'id'}", 'BAD_ARGUMENTS'],
  ["TABLE t ENGINE = TimeSeries SETTINGS tags_to_columns = 'a'", 'BAD_ARGUMENTS'],
  ["TABLE t ENGINE = TimeSeries SETTINGS id_generator = 'sipHash64(nothing)'", 'UNKNOWN_IDENTIFIER'],
  ['TABLE t ENGINE = TimeSeries TAGS a TAGS ENGINE = Memory', 'SYNTAX_ERROR'],
  ['TABLE t ENGINE = TimeSeries TAGS ENGINE = TimeSeries', 'INCORRECT_QUERY'],
  ['TABLE t (a UInt8) ENGINE = Memory TAGS a', 'INCORRECT_QUERY'],
  ['TEMPORARY TABLE t ENGINE = TimeSeries', 'NOT_IMPLEMENTED'],
])('CREATE %s is refused', async (rest, codeName) => {
  const { run } = await openForTest();
  await expect(run(`CREATE ${rest}`)).rejects.toMatchObject({ codeName });
  expect(await run(TABLES)).toBe('');
});
