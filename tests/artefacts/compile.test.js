import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sqlPlugin } from '../../dist/esbuild.js';
import { compile } from '../../dist/index.js';
import { compileIn, FLIGHTS } from '../support/artefacts.js';
import { LACKS_BROWSER, openPage } from '../support/browser.js';
import { sharedFolder, temporaryFolder } from '../support/folders.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const node = (args, cwd) => promisify(execFile)(process.execPath, args, { cwd });
const CLI = inRepository('dist/bundle/cli.cjs');
const NO_CODEGEN = '--disallow-code-generation-from-strings';

const folder = sharedFolder();
const flights = await compileIn(folder, FLIGHTS, { keepSource: true });
const ROWS = "[{ origin: 'A', delay: 20 }, { origin: 'B', delay: 1 }, { origin: 'A', delay: 16 }]";

test('a filter, group and sort is a small module that stands alone', async () => {
  expect(flights.queries).toEqual(['lateByOrigin']);
  expect(Buffer.byteLength(flights.module)).toBeLessThan(50_000);
  expect(flights.module).not.toMatch(/\bimport\b|\brequire\(|\beval\(|\bFunction\(|WebAssembly|SYNTAX_ERROR/);
  const script = `import { lateByOrigin } from './queries.mjs'; console.log(lateByOrigin({ flights: ${ROWS} }, { late: 15 }));`;
  const { stdout } = await node([NO_CODEGEN, '--input-type=module', '-e', script], folder);
  expect(stdout).toBe("[ { origin: 'A', n: 2n } ]\n");
});

test('where code cannot be generated, the library interprets, and runs an artefact as it is', async () => {
  const script = `
    import { open } from ${JSON.stringify(pathToFileURL(inRepository('dist/bundle/index.js')))};
    import { lateByOrigin } from './queries.mjs';
    const db = await open();
    await db.query("CREATE TABLE flights ENGINE = Memory AS SELECT 'A' AS origin, toInt32(number) AS delay FROM numbers(50000)");
    db.defineFunction('twice', { args: ['Int32'], returns: 'Int32', run: (x) => 2 * x, parallel: true });
    for (const result of [await db.query('SELECT max(twice(delay)) FROM flights'), await db.run(lateByOrigin, { params: { late: 9 } })])
      console.log(result.stats.engine, result.text().trim());`;
  const { stdout } = await node([NO_CODEGEN, '--input-type=module', '-e', script], folder);
  expect(stdout).toBe('interpreted 99998\ncompiled A\t49990\n');
});

test('the output is the same wherever, whenever and in whatever zone it is made', async () => {
  const sql = `${FLIGHTS}-- name: timed\nSELECT now() > toDateTime(delay), randConstant() >= 0, match(origin, '(a|ab)+c') FROM flights`;
  const [here, there] = [temporaryFolder(), temporaryFolder()];
  const { module, declarations } = await compileIn(here, sql);
  writeFileSync(join(there, 'queries.sql'), `\ufeff${sql.replaceAll('\n', '\r\n')}`);
  const env = { ...process.env, TZ: 'Asia/Tokyo' };
  await promisify(execFile)(process.execPath, [CLI, 'compile', 'queries.sql', '--out', 'out'], { cwd: there, env });
  expect(readFileSync(join(there, 'out/queries.mjs'), 'utf8') === module).toBe(true);
  expect(readFileSync(join(there, 'out/queries.d.mts'), 'utf8')).toBe(declarations);
  expect(module).not.toContain(inRepository(''));
});

test('options keep the source, and minify', async () => {
  expect(readFileSync(join(folder, 'queries.source/queries.js'), 'utf8')).toContain(
    '// Filter: greater(delay, {late:Int32})',
  );
  const small = await compileIn(temporaryFolder(), FLIGHTS, { minify: true, int64: 'number' });
  expect(small.module.length).toBeLessThan(flights.module.length * 0.6);
  expect(small.exported.lateByOrigin({ flights: [{ origin: 'A', delay: 2 }] }, { late: 1 })).toEqual([
    { origin: 'A', n: 1 },
  ]);
});

test('a watched file is compiled again, also after a mistake', async () => {
  const [stop, outcomes] = [new AbortController(), []];
  onTestFinished(() => stop.abort());
  const watch = (outcome) => outcomes.push(outcome.codeName ?? outcome.queries);
  const { file } = await compileIn(temporaryFolder(), FLIGHTS, { watch, signal: stop.signal });
  writeFileSync(file, '-- name: broken\nSELECT nothing');
  await expect.poll(() => outcomes.at(-1), { timeout: 30_000 }).toBe('UNKNOWN_IDENTIFIER');
  writeFileSync(file, '-- name: mended\nSELECT 1');
  await expect.poll(() => outcomes.at(-1), { timeout: 30_000 }).toEqual(['mended']);
});

test('TypeScript refuses a wrong parameter, table or result column, also through db.run', async () => {
  const lines = [
    `import { open } from ${JSON.stringify(inRepository('dist/index.js'))};`,
    "import { lateByOrigin } from './queries.mjs';",
    `const flights = ${ROWS};`,
    'const db = await open();',
    'export const n: bigint = lateByOrigin({ flights }, { late: 15 })[0].n;',
    "export const row: lateByOrigin.Row = lateByOrigin({ flights: { origin: ['A'], delay: new Int32Array(1) } }, { late: 1 })[0];",
    'export const origin: string = (await db.run(lateByOrigin, { params: { late: 1 } })).rows()[0].origin;',
    "db.defineFunction('twice', { args: ['Float64'], returns: 'Float64', run: (x) => x * 2 });",
    "db.defineFunction('total', { args: ['Int64'], returns: 'Int64', create: () => 0n, add: (sum, x) => sum + x, merge: (a, b) => a + b });",
    "await db.register('flights', flights);",
    "lateByOrigin({ flights }, { late: '15' });",
    'lateByOrigin({ flights }, { late: 15 })[0].count;',
    "lateByOrigin({ flights: [{ origin: 'A' }] }, { late: 15 });",
    'lateByOrigin({ flights });',
    "await db.run(lateByOrigin, { params: { late: '1' } });",
    '(await db.run(lateByOrigin, { params: { late: 1 } })).rows()[0].count;',
  ];
  writeFileSync(join(folder, 'use.mts'), lines.join('\n'));
  const flags = [
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--pretty',
    'false',
  ];
  const { stdout } = await node([inRepository('node_modules/typescript/bin/tsc'), ...flags, 'use.mts'], folder).catch(
    (error) => error,
  );
  expect(
    [...stdout.matchAll(/^\S+\((\d+),/gm)].map(([, line]) => Number(line)),
    stdout,
  ).toEqual([11, 12, 13, 14, 15, 16]);
});

test.each([
  ['SELECT 1', /needs a line before it/],
  ['CREATE TABLE t (a Int8) ENGINE = Memory', /no query/],
  ['CREATE TABLE t (a Int8) ENGINE = Memory;\nINSERT INTO t VALUES (1)', /Only SELECT.*line 2/],
  ['-- name: class\nSELECT 1', /cannot be the name/],
  ['-- name: a(){}\nSELECT 1', /cannot be the name/],
  ['-- name: a\nSELECT 1;\n-- name: a\nSELECT 2', /Two queries/],
  ['-- name: a\nDROP TABLE t', /must be a SELECT/],
  [`${FLIGHTS}-- name: b\nSELECT orign FROM flights`, /line 6, column 8.*'origin'/],
  [`${FLIGHTS}-- name: b\nSELECT quantile({p:Float64})(delay) FROM flights`, /SET param_NAME/],
  ['-- name: a\nSELECT * FROM system.numbers LIMIT {n:UInt8}', /SET param_NAME/],
])('%j is refused, and nothing is written', async (sql, message) => {
  const out = temporaryFolder();
  await expect(compileIn(out, sql)).rejects.toMatchObject({
    name: 'MillraceError',
    message: expect.stringMatching(message),
  });
  expect(existsSync(join(out, 'queries.mjs'))).toBe(false);
});

test('a missing file or a wrong option is refused', async () => {
  await expect(compile(join(folder, 'none.sql'))).rejects.toMatchObject({ codeName: 'FILE_DOESNT_EXIST' });
  await expect(compile(flights.file, { minfy: true })).rejects.toThrow("Did you mean 'minify'");
});

test('with the plugin, esbuild imports a .sql file, and leaves out the queries that are not used', async () => {
  const root = temporaryFolder();
  writeFileSync(join(root, 'queries.sql'), `${FLIGHTS}-- name: unused\nSELECT sum(delay * 77777) FROM flights`);
  const contents = `export { lateByOrigin } from './queries.sql';`;
  const outfile = join(root, 'app.mjs');
  const options = { stdin: { contents, resolveDir: root }, bundle: true, format: 'esm', outfile, logLevel: 'silent' };
  await build({ ...options, plugins: [sqlPlugin({ declarations: true })] });
  const { lateByOrigin } = await import(pathToFileURL(outfile).href);
  expect(lateByOrigin({ flights: [{ origin: 'A', delay: 2 }] }, { late: 1 })).toEqual([{ origin: 'A', n: 1n }]);
  expect(readFileSync(outfile, 'utf8')).not.toContain('77777');
  expect(readFileSync(join(root, 'queries.d.sql.ts'), 'utf8')).toContain('const unused');
  writeFileSync(join(root, 'queries.sql'), '-- name: a\nSELECT  nothing');
  const { errors } = await build({ ...options, plugins: [sqlPlugin()] }).catch((error) => error);
  expect(errors[0].location).toMatchObject({ line: 2, column: 8 });
});

describe('the examples', async () => {
  const examples = sharedFolder();
  cpSync(inRepository('examples'), examples, { recursive: true });
  await node([CLI, 'compile', 'trips.sql', '--out', 'generated'], examples);
  const busiest = async (least) => {
    const sql = `SELECT origin, count() AS n, toDecimalString(avg(minutes), 1) FROM 'trips.csv' WHERE minutes >= ${least} GROUP BY 1 ORDER BY n DESC, 1`;
    return (await node([CLI, '-q', sql], examples)).stdout
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
  };

  test('the script', async () => {
    const lines = (await busiest(20)).map(([origin, n, mean]) => `${origin}: ${n} trips of ${mean} minutes\n`);
    expect((await node(['artefact.mjs'], examples)).stdout).toBe(lines.join(''));
  });

  test.skipIf(LACKS_BROWSER)('the page, under its strict Content Security Policy', async () => {
    const server = createServer(({ url }, response) => {
      const path = join(examples, url);
      response.writeHead(existsSync(path) ? 200 : 204, {
        'Content-Type': url.endsWith('js') ? 'text/javascript' : 'text/html',
      });
      response.end(existsSync(path) ? readFileSync(path) : undefined);
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    onTestFinished(() => void server.close());
    const { page, errors } = await openPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/page.html`);
    const shown = async () => (await page.locator('tbody tr').allInnerTexts()).map((line) => line.split('\t'));
    await expect.poll(shown, { timeout: 20_000 }).toEqual(await busiest(20));
    await page.fill('#least', '40');
    expect(await shown()).toEqual(await busiest(40));
    expect(errors).toEqual([]);
  });

  test('the command line runs one on a table', async () => {
    const table =
      "CREATE TABLE trips ENGINE = Memory AS SELECT assumeNotNull(origin) AS origin, toInt32(assumeNotNull(minutes)) AS minutes FROM 'trips.csv'";
    const { stdout } = await node(
      [CLI, 'run', 'generated/trips.mjs', '-q', table, '--param_least', '20', '-f', 'CSV'],
      examples,
    );
    expect(stdout).toMatch(new RegExp(`^"${(await busiest(20))[0].slice(0, 2).join('",')},`));
  });
});
