import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

const SUM = 'SELECT sum(v) FROM t WHERE k = 1';

describe.each(['compiled', 'interpreted'])('a repeated query, %s', (mode) => {
  async function setUp(options) {
    const opened = await openForTest({ ...options, settings: { execution_mode: mode } });
    await opened.run('CREATE TABLE t (k Int8, v Int32) ORDER BY k', 'INSERT INTO t VALUES (1, 10), (2, 20)');
    return opened;
  }

  test('is planned once', async () => {
    const { db } = await setUp();
    expect((await db.query(SUM)).stats.planMs).toBeGreaterThan(0);
    // The first run in a process loads much code, and a full collection then takes the plan with it.
    const second = await db.query(SUM);
    const again = second.stats.planMs === 0 ? second : await db.query(SUM);
    expect([again.text(), again.stats.planMs, again.stats.rowsRead]).toEqual(['10\n', 0, 2]);
  });

  test.each([
    ['an insert', ['INSERT INTO t VALUES (1, 100000)'], '100010'],
    ['a mutation', ['ALTER TABLE t UPDATE v = 5 WHERE 1'], '5'],
    ['a truncation', ['TRUNCATE t'], '0'],
    ['a new type', ['ALTER TABLE t MODIFY COLUMN v Decimal(9, 1)', 'ALTER TABLE t UPDATE v = v / 4 WHERE 1'], '2.5'],
    ['a replaced table', ['CREATE OR REPLACE TABLE t ENGINE = Memory AS SELECT 1 AS k, 7 AS v'], '7'],
    ['a temporary table', ['CREATE TEMPORARY TABLE t AS SELECT 1 AS k, 8 AS v'], '8'],
    ['another database', ['CREATE DATABASE d', 'CREATE VIEW d.t AS SELECT 1 AS k, 9 AS v', SUM, 'USE d'], '9'],
  ])('sees %s', async (_, changes, answer) => {
    const { run } = await setUp({ path: temporaryFolder() });
    expect(await run(SUM, SUM)).toBe('10');
    expect(await run(...changes, SUM)).toBe(answer);
  });

  test("sees the session's settings and its own, and keeps to their limits", async () => {
    const { db, run } = await setUp();
    const sql = 'SELECT toString(toDateTime(v)) FROM t WHERE k = 1';
    const inZone = async (zone) => (await db.query(sql, { settings: { session_timezone: zone } })).text().trim();
    expect([await inZone('UTC'), await inZone('Asia/Tokyo')]).toEqual(['1970-01-01 00:00:10', '1970-01-01 09:00:10']);
    expect(await run(sql, "SET session_timezone = 'Asia/Tokyo'", sql)).toBe('1970-01-01 09:00:10');
    for (let i = 0; i < 2; i++)
      await expect(run(`${SUM} SETTINGS max_rows_to_read = 1`)).rejects.toMatchObject({ codeName: 'TOO_MANY_ROWS' });
  });

  test('sees a column that a table without rows has gained', async () => {
    const { db, run } = await setUp();
    await run('CREATE TABLE n (a Int8) ENGINE = Null', 'SELECT * FROM n', 'ALTER TABLE n ADD COLUMN b Int8');
    expect((await db.query('SELECT * FROM n')).columns).toHaveLength(2);
  });

  test('sees its parameters', async () => {
    const { db, run } = await setUp();
    const sql = 'SELECT v FROM t WHERE k IN {keys:Array(Int8)}';
    const keys = [1];
    expect((await db.query(sql, { params: { keys } })).text()).toBe('10\n');
    keys[0] = 2;
    expect((await db.query(sql, { params: { keys } })).text()).toBe('20\n');
    expect(await run("SET param_keys = '[1]'", sql, "SET param_keys = '[2]'", sql)).toBe('20');
  });

  test.each([
    'SELECT now64(3) FROM t',
    'SELECT rand64() FROM t',
    "SELECT count() FROM system.tables WHERE database = 'default'",
    'SELECT (SELECT rand64())',
  ])('is not tied to its first moment: %s', async (sql) => {
    const { run } = await setUp();
    const first = await run(sql);
    await setTimeout(3);
    if (sql.includes('system')) await run('CREATE TABLE u (a Int8) ENGINE = Memory');
    expect(await run(sql)).not.toBe(first);
  });
});
