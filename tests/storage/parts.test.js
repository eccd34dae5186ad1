import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';
import { openForTest, temporaryFolder } from '../support/folders.js';

describe('a reader', () => {
  test.each(['OPTIMIZE TABLE t FINAL', 'DELETE FROM t WHERE k % 2', 'TRUNCATE t', 'DROP TABLE t'])(
    'sees its snapshot through %s',
    async (change) => {
      const path = temporaryFolder();
      const { db, run } = await openForTest({ path, cacheSize: 0 });
      await run(
        'CREATE TABLE t (k UInt64) PARTITION BY intDiv(k, 200000) ORDER BY k',
        'INSERT INTO t SELECT * FROM numbers(1000000)',
      );
      const old = readdirSync(join(path, 'data/default/t'));
      let rows = 0;
      for await (const batch of db.stream('SELECT k FROM t')) {
        if (rows === 0) await run('INSERT INTO t VALUES (1)', change);
        rows += batch.rows().length;
      }
      expect(rows).toBe(1_000_000);
      await vi.waitFor(
        () =>
          expect(
            readdirSync(path, { recursive: true }).filter((file) => old.some((name) => file.endsWith(name))),
          ).toEqual([]),
        10_000,
      );
    },
  );

  test('never sees half of an insert, while merges keep the parts few', async () => {
    const { run } = await openForTest({ path: temporaryFolder() });
    await run('CREATE TABLE t (k UInt32, v Int8) PARTITION BY v ORDER BY k');
    const writer = async () => {
      for (let i = 0; i < 40; i++) await run(`INSERT INTO t VALUES (${i}, 1), (${i}, -1)`);
    };
    const reader = async () => {
      for (let i = 0; i < 40; i++) expect(await run('SELECT sum(v) FROM t')).toBe('0');
    };
    await Promise.all([writer(), writer(), writer(), reader()]);
    expect(await run('SELECT count() FROM t')).toBe('240');
    expect(Number(await run('SELECT count() FROM system.parts'))).toBeLessThan(60);
  });
});

test('a table many times the size of the cache and the memory limit is written, merged and read', async () => {
  const { db, run } = await openForTest({
    path: temporaryFolder(),
    cacheSize: 2e6,
    settings: { max_memory_usage: 32e6 },
  });
  const rows =
    "SELECT toUInt32(number * 7919 % 1000003) AS k, concat(repeat('x', 100), toString(number % 300000)) AS s FROM numbers(800000)";
  const summary = (from) =>
    run(`SELECT k % 3 AS g, count(), sum(k), min(s), max(s), sum(k * length(s)) FROM ${from} GROUP BY g ORDER BY g`);
  const expected = await summary(`(${rows})`);
  await run(`CREATE TABLE t ORDER BY k AS ${rows}`);
  expect(Number(await run('SELECT sum(bytes_on_disk) FROM system.parts'))).toBeGreaterThan(64e6);
  expect(await summary('t')).toBe(expected);
  await run('OPTIMIZE TABLE t FINAL');
  expect(await summary('t')).toBe(expected);
  expect(await run('SELECT k FROM t LIMIT 3 OFFSET 500000')).toBe(
    await run(`SELECT k FROM (${rows}) ORDER BY k LIMIT 3 OFFSET 500000`),
  );
  expect(db.session.catalog.cache.bytes).toBeLessThan(16e6);
});

test.each([
  ['follow one another', 1_000_000],
  ['overlap by a row', 599_998],
])('large parts that %s merge in order', async (_, start) => {
  const { run } = await openForTest({ path: temporaryFolder() });
  await run('CREATE TABLE t (k UInt32, gone UInt8) ORDER BY k', 'INSERT INTO t SELECT number, 1 FROM numbers(600000)');
  await run(
    'ALTER TABLE t DROP COLUMN gone, ADD COLUMN added UInt8',
    `INSERT INTO t SELECT number, 1 FROM numbers(${start}, 10)`,
  );
  const sorted = await run('SELECT k, added FROM t ORDER BY k, added LIMIT 5 OFFSET 599997');
  expect(await run('OPTIMIZE TABLE t FINAL', 'SELECT k, added FROM t LIMIT 5 OFFSET 599997')).toBe(sorted);
});

test('a result outlives the cached dictionary that it was read from', async () => {
  const { db, run } = await openForTest({ path: temporaryFolder(), cacheSize: 0 });
  for (const name of ['a', 'b'])
    await run(
      `CREATE TABLE ${name} ORDER BY s AS SELECT concat('${name}', toString(number % 30000)) AS s FROM numbers(90000)`,
    );
  const result = await db.query('SELECT s FROM a LIMIT 2');
  await run('SELECT max(s) FROM b');
  expect(result.text()).toBe('a0\na0\n');
});

test.each([100, 30_000])('parts of %i rows give the same strings once their dictionaries are united', async (rows) => {
  const { run } = await openForTest({ path: temporaryFolder(), settings: { execution_mode: 'compiled' } });
  await run('CREATE TABLE t (k UInt64, s String, n Nullable(String)) ORDER BY k');
  for (const [step, count] of [
    [7, rows],
    [11, rows],
    [1, 3],
    [13, rows],
  ]) {
    await run(
      `INSERT INTO t SELECT number, toString(number % ${rows / 4} * ${step}), nullIf(repeat('é', number % ${step}), 'é') FROM numbers(${count})`,
    );
  }
  const sql = "SELECT n, count(), uniqExact(s), min(s), max(s), countIf(s < '5') FROM t GROUP BY n ORDER BY n";
  const apart = await run(sql);
  expect(await run(sql)).toBe(apart);
  const code = await run(`EXPLAIN CODE ${sql}`);
  await run("INSERT INTO t VALUES (0, '', 'new')");
  expect(await run(`EXPLAIN CODE ${sql}`)).not.toBe(code);
  expect(await run(sql)).toContain('new\t1\t1\t\t\t1');
});

describe('pruning', () => {
  const TABLE = `CREATE TABLE t PARTITION BY p ORDER BY k AS
    SELECT number AS k, intDiv(number, 32768) AS p, toDate(intDiv(number, 100)) AS d, leftPad(toString(number), 6, '0') AS s,
      if(number < 9000, NULL, toInt32(number) - 30000) AS n, if(number % 9 = 0, nan, number / 2) AS f, 18446744073709551615 - toUInt128(number) AS w
    FROM numbers(65536)`;
  let db;
  beforeAll(async () => {
    db = await open();
    await db.query(TABLE);
  });
  afterAll(() => db.close());

  test.each([
    ['k = 10000', 8192],
    ['k IN (1, 65535)', 16384],
    ['p + 1 = 2', 32768],
    ["s >= '060000' OR k < 5", 16384],
    ['toYYYYMM(d) = 197001', 8192],
    ['n < -21000', 0],
    ['f > 1e9', 0],
    ['k % 2 = 0 AND k > 60000', 8192],
    ['k % 2 = 0 OR k > 60000', 65536],
    ['n IS NULL', 65536],
  ])('WHERE %s reads %i rows', async (condition, rowsRead) => {
    expect((await db.query(`SELECT sum(k) FROM t WHERE ${condition}`)).stats.rowsRead).toBe(rowsRead);
  });

  test('never changes an answer', async () => {
    const edge = fc.constantFrom(-1, 0, 1, 4096, 8191, 8192, 8999, 9000, 32767, 32768, 65535, 65536);
    const operand = fc.tuple(fc.constantFrom('k', 'p', 'n', 'f', 's', 'd', 'w'), edge).map(([column, x]) => {
      const constants = {
        k: x,
        p: x % 3,
        n: x - 30000,
        f: x === 1 ? 'nan' : x / 2,
        s: `'${String(x).padStart(6, '0')}'`,
        d: `toDate(${Math.abs(Math.trunc(x / 100))})`,
        w: `toUInt128('${2n ** 64n - 1n - BigInt(x)}')`,
      };
      return [column, constants[column]];
    });
    const { condition } = fc.letrec((tie) => ({
      comparison: fc
        .tuple(operand, fc.constantFrom('=', '!=', '<', '<=', '>', '>=', 'IN'), fc.boolean())
        .map(([pair, relation, mirrored]) => {
          return (mirrored && relation !== 'IN' ? pair.toReversed() : pair)
            .map((side) => `(${side})`)
            .join(` ${relation} `);
        }),
      condition: fc.oneof(
        { maxDepth: 2 },
        tie('comparison'),
        fc
          .tuple(tie('condition'), fc.constantFrom('AND', 'OR', 'AND NOT'), tie('condition'))
          .map((parts) => `(${parts.join(' ')})`),
      ),
    }));
    const answer = async (where, prune) =>
      (
        await db.query(`SELECT count(), sum(k) FROM t WHERE ${where}`, { settings: { query_plan_prune_scans: prune } })
      ).text();
    await fc.assert(
      fc.asyncProperty(condition, async (where) => {
        expect(await answer(where, 1)).toBe(await answer(where, 0));
      }),
      { seed: 4, numRuns: 120 },
    );
  });
});

test('the columns of parts that have been merged away leave the cache', async () => {
  const { db, run } = await openForTest({ path: temporaryFolder() });
  await run('CREATE TABLE t (a UInt32) ORDER BY a');
  for (let i = 0; i < 14; i++) await run(`INSERT INTO t SELECT intHash32(number + ${i}) FROM numbers(1000)`);
  await run('OPTIMIZE TABLE t FINAL', 'TRUNCATE t');
  const { cache } = db.session.catalog;
  cache.trim();
  expect(cache.bytes).toBe(0);
});
