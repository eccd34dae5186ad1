import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { parseStructure } from '../../dist/runtime/types/parse-type.js';
import { optionsWith, write } from './harness.js';

const folder = mkdtempSync(join(tmpdir(), 'millrace-binary-'));
const database = await open();
afterAll(async () => {
  await database.close();
  rmSync(folder, { recursive: true });
});

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const query = (sql) => database.query(sql, { format: 'TSV' });

test("a file's compression comes from its suffix or its fourth argument", async () => {
  const packed = gzipSync('a,b\n1,x\n');
  expect((await query(`SELECT b, a FROM file('${saved('t.CSV.gz', packed)}')`)).text()).toBe('x\t1\n');
  expect((await query(`SELECT b FROM file('${saved('t.zst', packed)}', 'CSV', 'auto', 'gzip')`)).text()).toBe('x\n');
});

const fields = parseStructure('n UInt32, x Nullable(Float64), s String');
const rows = [
  [1, 1, 'a'],
  [2, Number.NaN, 'b'],
  [3, null, 'c'],
  [4, null, 'é'],
  [2 ** 31, 5, 'x'],
  [2 ** 32 - 1, 6, 'y'],
];
const types = fields.map(({ type }) => type);
const options = optionsWith({ output_format_parquet_row_group_size: 2 });
const groups = saved(
  'groups.parquet',
  await write('Parquet', { fields, blocks: [rowsToBlock(rows, types, privateMemory)], options }),
);

test.each([
  ['n > 4', 2],
  ["s > 'z'", 2],
  ['x > 5', 2],
  ['NOT (x < 3)', 6],
  ['x != 1', 6],
  ['x IS NULL', 6],
])('skipping row groups keeps the rows where %s', async (condition, mostRead) => {
  const select = `SELECT n FROM file('${groups}') WHERE ${condition}`;
  const [pruned, whole] = [
    await query(select),
    await query(`${select} SETTINGS input_format_parquet_filter_push_down = 0`),
  ];
  expect(whole.text()).not.toBe('');
  expect(pruned.text()).toBe(whole.text());
  expect(pruned.stats.rowsRead).toBeLessThanOrEqual(mostRead);
  expect(whole.stats.rowsRead).toBe(rows.length);
});
