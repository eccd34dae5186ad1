import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const main = join(root, 'dist/bundle/cli.cjs');
const folder = mkdtempSync(join(tmpdir(), 'millrace-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

function run(command, args, input = '') {
  const { status, stdout, stderr } = spawnSync(command, args, { input, cwd: root, encoding: 'utf8', timeout: 50_000 });
  return { status, stdout, stderr };
}
const millrace = (args, input) => run(process.execPath, [main, ...args], input);
const printed = (stdout) => ({ status: 0, stdout, stderr: '' });

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test("the README's query prints the README's table", () => {
  const [, sql, table] = /millrace -q "([^"]+)"\n```\s+```text\n([^`]+)```/.exec(
    readFileSync(join(root, 'README.md'), 'utf8'),
  );
  expect(millrace(['-q', sql, '--format', 'PrettyCompact'])).toEqual(printed(table));
});

test('statements run in order, in one database', () => {
  const script = saved('script.sql', 'INSERT INTO t VALUES (1), (2);\n-- the total\nSELECT sum(a) FROM t;');
  expect(millrace(['-q', 'CREATE TABLE t (a Int8) ENGINE = Memory', '--queries-file', script])).toEqual(printed('3\n'));
});

test('without a query, standard input is the script', () => {
  expect(millrace([], 'SELECT 1; SELECT 2 FORMAT JSONEachRow')).toEqual(printed('1\n{"2":2}\n'));
});

test('a format setting wins over detection, even at its default', () => {
  const args = ['-q', 'SELECT * FROM table', '--input-format', 'CSV'];
  expect(millrace(args, 'a;b\n1;2\n')).toEqual(printed('1\t2\n'));
  expect(millrace([...args, '--format_csv_delimiter', ','], 'a;b\n1;2\n')).toEqual(printed('a;b\n1;2\n'));
});

test('standard input is the table `table`', () => {
  expect(millrace(['-q', 'SELECT sum(n) FROM table'], 'name,n\na,1\nb,2\n')).toEqual(printed('3\n'));
  const args = ['--input-format=TSV', '--structure', 'a UInt8, b String', '-f', 'CSV', '-q', 'SELECT b, a FROM table'];
  expect(millrace(args, '1\tx\n')).toEqual(printed('"x",1\n'));
  const insert = 'CREATE TABLE t (a Int8) ENGINE = Memory; INSERT INTO t FORMAT JSONEachRow; SELECT * FROM t';
  expect(millrace(['-q', insert], '{"a":5}')).toEqual(printed('5\n'));
});

test('a large input is read in the pool, in order', () => {
  const input = Array.from({ length: 600_000 }, (_, i) => `${i},k${i % 3}\n`).join('');
  const sql = 'SELECT c2, count(), any(c1), anyLast(c1) FROM table GROUP BY c2 ORDER BY c2 LIMIT 1';
  expect(millrace(['--input-format', 'CSV', '-q', sql], input)).toEqual(printed('k0\t200000\t0\t599997\n'));
});

test('parameters and settings are options', () => {
  const args = [
    '--param_s',
    'a\\tb',
    '--param_n=-4',
    '--session_timezone',
    'Asia/Tokyo',
    '-q',
    'SELECT length({s:String}), {n:Int8}, timezone()',
  ];
  expect(millrace(args)).toEqual(printed('3\t-4\tAsia/Tokyo\n'));
});

test.each([
  [['-q', 'SELECT 1 FORMAT Null;\nSELECT 2, numbr FROM numbers(1)'], "line 2, column 11). Did you mean 'number'?"],
  [['-q', "SELECT * FROM file('examples/trip.csv')"], 'trips.csv'],
  [
    ['-q', `SELECT * FROM file('${saved('bad.csv', '1,2\n3,x\n')}', CSV, 'a Int8, b Int8')`],
    /bad\.csv.*row 2.*column \W?b/is,
  ],
  [['--queries-file', 'absent.sql'], 'FILE_DOESNT_EXIST'],
  [['--formt', 'CSV', '-q', 'SELECT 1'], 'UNKNOWN_SETTING'],
  [['-q'], 'needs a value'],
  [['SELECT 1'], '--help'],
])('%j fails with a message and no stack', (args, message) => {
  const { status, stdout, stderr } = millrace(args);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('an endless query ends quietly when its reader does', () => {
  const pipeline = '"$0" "$1" -q "SELECT * FROM system.numbers" | head -n 2';
  expect(run('bash', ['-o', 'pipefail', '-c', pipeline, process.execPath, main])).toEqual(printed('0\n1\n'));
});

const program = (body) => [
  '--input-type=module',
  '-e',
  `import { open } from 'millrace'; const db = await open(); ${body}`,
];
const SUM =
  "const result = await db.query('SELECT sum(number) FROM numbers(300000)'); console.log(result.stats.engine, result.text());";

test('an idle pool does not keep a process alive', () => {
  expect(run(process.execPath, program(SUM))).toEqual(printed('compiled 44999850000\n\n'));
});

test('where code generation is forbidden, the interpreter answers', () => {
  const args = ['--disallow-code-generation-from-strings', ...program(SUM)];
  expect(run(process.execPath, args)).toEqual(printed('interpreted 44999850000\n\n'));
});

test('compare times both engines on the same input', () => {
  const sql = 'CREATE VIEW v AS SELECT 1; SELECT c1 % 2 AS k, sum(c1 / 7) FROM table GROUP BY k ORDER BY k > 5';
  const { status, stdout } = millrace(['compare', '-q', sql, '--input-format', 'CSV'], '1\n2\n3\n');
  expect(stdout).toMatch(
    /^engine +rows +plan ms.*\ncompiled +2( +[\d.]+){4}\ninterpreted +2 .*\nThe results are the same.\n$/,
  );
  expect(status).toBe(0);
});

test('compare names the first step that differs, and exits with 1', () => {
  const sql = 'SELECT max(r) FROM (SELECT rand64() AS r FROM numbers(50) WHERE number > 5) WHERE r > 0';
  const { status, stdout } = millrace(['compare', '--json', '-q', sql]);
  const { same, compiled, difference } = JSON.parse(stdout);
  expect([status, same, compiled.rows, difference.only.interpreted.count]).toEqual([1, false, 1, 1]);
  expect(difference.step).toBe('Project: rand64() AS r');
  expect(millrace(['compare', '-q', sql]).stdout).toMatch(
    /Only compiled \(1\):\n {2}\(\d+\)\n[\s\S]*other values on each run/,
  );
  expect(millrace(['compare', '-q', 'SELECT throwIf(number = 1) FROM numbers(2)']).stderr).toMatch(/^Error 395/);
});

test('each command has its help, and refuses what it does not know', () => {
  expect(millrace(['compile', '--help']).stdout).toMatch(/^Usage: millrace compile/);
  expect(millrace(['compile', 'a.sql', '--minfy', '1']).stderr).toContain("Did you mean '--minify'");
  expect(millrace(['comple']).stderr).toContain("Did you mean 'compile'");
  expect(millrace(['compile', 'a.sql']).stderr).toContain('--out FOLDER');
});

test('--external makes tables of files and standard input', () => {
  const names = [
    '--external',
    '--file',
    saved('names.txt', '1,ann\n2,bo\n'),
    '--name=names',
    '--format=CSV',
    '--structure=id UInt8, name String',
  ];
  const query = ['-q', 'SELECT name FROM names WHERE id IN _data AND id IN _data', '--format', 'JSONEachRow'];
  expect(millrace([...names, '--external', '--file=-', '--types=Int8', ...query], '2\n')).toEqual(
    printed('{"name":"bo"}\n'),
  );
  expect(millrace(['--external', '--file=-', ...query]).stderr).toContain('needs its structure or its types');
});
