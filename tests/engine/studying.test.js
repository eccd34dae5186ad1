import { readdirSync, readFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { TECHNIQUES } from '../../dist/codegen/techniques.js';
import { unmatchedRows } from '../../dist/engine/comparison/differences.js';
import { open } from '../../dist/index.js';
import { temporaryFolder } from '../support/folders.js';

const db = await open({ settings: { execution_mode: 'compiled' } });
afterAll(() => db.close());
await db.query(`CREATE TABLE t ENGINE = Memory AS
  SELECT number AS n, number % 7 AS k, 'name ' || toString(number % 50) AS s, [toNullable(s)] AS list FROM numbers(30000)`);
await db.query("CREATE TABLE u ENGINE = Memory AS SELECT 'name ' || toString(number % 9) AS s FROM numbers(3000)");
const text = async (sql, settings) => (await db.query(sql, { settings, format: 'TSVRaw' })).text();

const QUERIES = [
  "SELECT k, sum(n * 2), max(s) FROM t WHERE n > 100 AND upper(s) LIKE '%1%' GROUP BY k ORDER BY k",
  'SELECT s, count() FROM (SELECT s FROM t UNION ALL SELECT s FROM u) GROUP BY s ORDER BY s SETTINGS query_plan_group_early = 0',
  'SELECT n, list, k + 1 FROM t',
];

test.each(Object.keys(TECHNIQUES).filter((name) => name !== 'compile_private_kernels'))(
  '%s changes code, and no answer',
  async (name) => {
    const all = async (prefix, settings) => Promise.all(QUERIES.map((sql) => text(prefix + sql, settings)));
    expect(await all('', { [name]: 0 })).toEqual(await all('', { execution_mode: 'interpreted' }));
    expect(await all('EXPLAIN CODE ', { [name]: 0 })).not.toEqual(await all('EXPLAIN CODE '));
  },
);

test("EXPLAIN CODE names each loop's steps in comments, which no text can end", async () => {
  const code = await text(
    "EXPLAIN CODE SELECT count() FROM t JOIN u USING s WHERE k % 2 = length('\u2028\r' || s) AND n < 9",
  );
  expect(code).toMatch(/\/\/ Filter: less\(n, 9\), in vector instructions\n\s+selector/);
  expect(code).toMatch(/\/\/ Filter: equals\(modulo.*\\u2028.*\n.*\n\s+for /);
  expect(code).toMatch(/^ {4,}\/\/ InnerJoin/m);
  expect(code).not.toMatch(/[\r\u2028]/);
});

test('EXPLAIN ANALYZE counts the rows of each pipeline, or of each step', async () => {
  const sql =
    'EXPLAIN ANALYZE SELECT s, count() AS c FROM t WHERE k = 0 GROUP BY s ORDER BY c LIMIT 5 SETTINGS max_threads = 1';
  const compiled = await text(sql);
  expect(compiled).toMatch(/^Pipeline 0: 30,000 rows in, [\d,]+ rows out, [\d.]+ ms on 1 thread\n {2}Scan t/);
  expect(compiled).toMatch(/Pipeline 2, after pipeline 1: 5 rows in, 5 rows out[\s\S]*Total: 5 rows, planned in/);
  expect(await text(sql, { execution_mode: 'interpreted' })).toMatch(
    /Filter: equals\(k, 0\): 4,286 rows out, [\d.]+ ms\n +Scan t.*: 30,000 rows out/,
  );
});

test('EXPLAIN PIPELINE draws a graph', async () => {
  const graph = await text(
    `EXPLAIN PIPELINE graph = 1 SELECT count() FROM t JOIN u USING s WHERE position(u.s, '"\\\\') = 0`,
  );
  expect(graph.match(/p\d -> .*/g)).toEqual(['p0 -> p1 [style=dashed];', 'p1 -> p2;', 'p2 -> result;']);
  for (const line of graph.match(/.*label.*/g)) expect(line).toMatch(/^ {2}\w+ \[label="([^"\\]|\\.)*"\];$/);
});

test('generated code is written to a folder, as the debugger sees it', async () => {
  const folder = join(temporaryFolder(), 'my code');
  const [inspector, scripts] = [new Session(), new Map()];
  inspector.connect();
  inspector.on('Debugger.scriptParsed', ({ params }) => scripts.set(params.url, params.scriptId));
  await inspector.post('Debugger.enable');
  await text('SELECT sum(number * 3) FROM numbers(10)', { generated_code_folder: folder });
  const path = join(folder, readdirSync(folder)[0]);
  const { scriptSource } = await inspector.post('Debugger.getScriptSource', {
    scriptId: scripts.get(pathToFileURL(path).href),
  });
  inspector.disconnect();
  expect(scriptSource).toContain('// PartialAggregate: sum(');
  expect(readFileSync(path, 'utf8').split('\n').slice(0, -2)).toEqual(scriptSource.split('\n').slice(0, -2));
});

test('a large input gets a private copy of its kernels, unless that is switched off', async () => {
  for (const on of [1, 0]) {
    const folder = temporaryFolder();
    await text('SELECT max(number) FROM numbers(600000)', {
      generated_code_folder: folder,
      compile_private_kernels: on,
    });
    expect(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8').includes('class extends')).toBe(on === 1);
  }
});

test('rows are compared in any order, floats but for rounding, and whole numbers exactly', () => {
  const first = [
    ['a', 0.1 + 0.2],
    ['b', 4e9],
    ['c', 1],
    ['c', 1],
    ['d', Number.NaN],
  ];
  const second = [
    ['d', Number.NaN],
    ['c', 1],
    ['b', 4e9 + 1],
    ['a', 0.3],
  ];
  expect(unmatchedRows(first, second)).toEqual([
    [
      ['b', 4e9],
      ['c', 1],
    ],
    [['b', 4e9 + 1]],
  ]);
});
