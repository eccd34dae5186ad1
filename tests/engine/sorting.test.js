import { beforeAll, expect, test } from 'vitest';
import { open } from '../../dist/index.js';

let db;
beforeAll(async () => {
  db = await open();
  await db.query(`CREATE TABLE t ENGINE = Memory AS SELECT
    number AS id,
    toInt8(h % 5) - 2 AS few,
    toInt64(h * 2654435761 * 2654435761) AS wide,
    [nan, inf, -inf, -0., 0., 5e-324, exp(h % 700), -1 / (1 + h % 1000)][h % 8 + 1] AS real,
    if(h % 3 = 0, NULL, h % 1000) AS maybe,
    concat(repeat('x', h % 80), if(h % 4 = 0, '', char(h % 256, h % 251))) AS text,
    toDecimal128(h % 999, 3) AS boxed
    FROM (SELECT number, number * 48271 % 2147483647 AS h FROM numbers(20000))`);
  return () => db.close();
});

// A low limit on memory makes many runs, which the merge then has to put together.
test.each([
  'few',
  'few DESC, wide',
  'toUInt64(wide) DESC',
  'real',
  'real DESC NULLS FIRST, few',
  'maybe NULLS FIRST, few DESC',
  'maybe DESC, text',
  'text DESC, few',
  'few, boxed DESC',
  'id DESC',
  'few, real LIMIT 20',
  'wide DESC LIMIT 10 OFFSET 15000',
])('ORDER BY %s agrees with the interpreter', async (order) => {
  const ids = async (settings) => (await db.query(`SELECT id FROM t ORDER BY ${order}`, { settings })).text();
  const expected = await ids({ execution_mode: 'interpreted' });
  expect(await ids({ execution_mode: 'compiled' })).toBe(expected);
  expect(await ids({ execution_mode: 'compiled', max_bytes_before_external_sort: 1_000_000 })).toBe(expected);
});
