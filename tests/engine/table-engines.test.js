import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { open } from '../../dist/index.js';

const path = mkdtempSync(join(tmpdir(), 'millrace-engines-'));
afterAll(() => rmSync(path, { recursive: true }));

test('tables keep their rows and clauses across a restart, and a Buffer passes its rows on', async () => {
  const before = await open({ path, settings: { allow_deprecated_syntax_for_merge_tree: 1 } });
  for (const sql of [
    'CREATE TABLE t (d Date, k UInt8, INDEX i k TYPE minmax, PROJECTION p (SELECT max(k))) ORDER BY (k DESC) SAMPLE BY k TTL d + 1',
    'CREATE TABLE old (d Date, k UInt8) ENGINE = MergeTree(d, k, 8192)',
    'CREATE TABLE inner_buffer AS t ENGINE = Buffer(default, t, 1, 999, 999, 99, 99, 9999, 9999)',
    'CREATE TABLE outer_buffer AS t ENGINE = Buffer(default, inner_buffer, 1, 999, 999, 99, 99, 9999, 9999)',
    "INSERT INTO outer_buffer VALUES ('2140-01-01', 4)",
    "CREATE TABLE j ENGINE = Join(ANY, LEFT, k) AS SELECT 4 AS k, 'four' AS word",
    'CREATE TABLE s ENGINE = Set AS SELECT 4',
    'CREATE TABLE passing ENGINE = Set SETTINGS persistent = 0 AS SELECT 4',
    'CREATE TABLE r (x UInt64) ENGINE = GenerateRandom(1)',
    'CREATE TABLE p AS numbers(3)',
    'CREATE VIEW v AS SELECT {x:UInt8} + 1 AS y',
  ])
    await before.query(sql);
  const state = async (db) =>
    (await db.query('SELECT groupArray(create_table_query), (SELECT x FROM r LIMIT 1) FROM system.tables')).text();
  const defined = await state(before);
  await before.close();

  const after = await open({ path });
  expect(await state(after)).toBe(defined);
  const sql =
    "SELECT k, joinGet(j, 'word', k), k IN s, k IN passing, (SELECT count() FROM p), (SELECT y FROM v(x = 1)) FROM t";
  expect((await after.query(sql)).text()).toBe('4\tfour\t1\t0\t3\t2\n');
  await after.close();
});
