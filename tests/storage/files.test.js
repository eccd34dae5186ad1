import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** A database and a folder with these files. In SQL, `@` stands for the folder. */
async function setUp(files = {}, options = {}) {
  const folder = temporaryFolder();
  const put = (name, contents) => {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), contents);
  };
  for (const [name, contents] of Object.entries(files)) put(name, contents);
  const { db, run: runAsWritten } = await openForTest(options);
  const run = (...statements) => runAsWritten(...statements.map((sql) => sql.replaceAll('@', folder)));
  return {
    db,
    folder,
    put,
    run,
    refusal: (sql) => run(sql).catch((error) => error.codeName),
    read: (name) => fs.readFileSync(join(folder, name), 'utf8'),
    names: () => fs.readdirSync(folder, { recursive: true }).sort(),
  };
}

describe.each(['compiled', 'interpreted'])('reading, %s', (mode) => {
  const options = { settings: { execution_mode: mode } };
  const TREE = {
    'a01.csv': '1\n',
    'a02.csv': '2\n',
    'a10.csv': '10\n',
    'b.csv.gz': gzipSync('20\n'),
    'x/c.csv': '30\n',
    'x/y/d.csv': '40\n',
    'odd{1,2}.txt': '50\n',
    'odd1.txt': '60\n',
  };

  test('patterns', async () => {
    const { run } = await setUp(TREE, options);
    const expected = {
      '*.csv': '[1,2,10]',
      'a0?.csv': '[1,2]',
      'a{02..11}.csv': '[2,10]',
      'a{1..2}.csv': '[]',
      '{a01,x/c}.csv': '[1,30]',
      '{a01,b}.*': '[1,20]',
      '**/*.csv': '[1,2,10,30,40]',
      'x/**': '[30,40]',
      '*/*/d.csv': '[40]',
      x: '[30]',
      'odd{1,2}.txt': '[50]',
    };
    for (const [pattern, rows] of Object.entries(expected))
      expect(await run(`SELECT groupArray(n) FROM file('@/${pattern}', CSV, 'n Int32')`), pattern).toBe(rows);
  });

  test('hidden columns, and files that a filter on them rules out', async () => {
    const { run, put, folder } = await setUp(TREE, options);
    expect(await run("SELECT * FROM file('@/a01.csv')")).toBe('1');
    expect(await run("SELECT _path, _size, c1 FROM file('@/a1*')")).toBe(`${folder}/a10.csv\t3\t10`);
    expect(await run("SELECT _file, count() FROM file('@/a0*') GROUP BY 1 ORDER BY 1")).toBe('a01.csv\t1\na02.csv\t1');
    expect(await run("SELECT _file FROM file('@/a01.csv', CSV, '_file Int8')")).toBe('1');
    put('a03.csv', 'no number\n');
    expect(await run("SELECT n FROM file('@/a*', CSV, 'n Int8') WHERE _file = 'a10.csv'")).toBe('10');
    await expect(run("SELECT n FROM file('@/a*', CSV, 'n Int8')")).rejects.toThrow('a03.csv');
  });
});

test('a path as a table, and files that are missing or empty', async () => {
  const { run, refusal } = await setUp({ 'a.csv': '', 'b.csv': 'n\n1\n2\n', 'e.parquet': '' });
  expect(await run("SELECT sum(n) FROM '@/*.csv'")).toBe('3');
  expect(await run('SELECT sum(l.n * r.n) FROM `@/b.csv` l, `@/b.csv` r')).toBe('9');
  expect(await refusal("SELECT * FROM '@/c.csv'")).toBe('UNKNOWN_TABLE');
  expect(await refusal("SELECT * FROM file('@/z*.csv')")).toBe('CANNOT_EXTRACT_TABLE_STRUCTURE');
  const missing = "SELECT count() FROM file('@/c.csv', CSV, 'n Int8')";
  expect(await refusal(missing)).toBe('FILE_DOESNT_EXIST');
  expect(await run(`${missing} SETTINGS engine_file_empty_if_not_exists = 1`)).toBe('0');
  const empty = "SELECT count() FROM file('@/e.parquet', Parquet, 'n Int8')";
  await expect(run(empty)).rejects.toThrow('e.parquet');
  expect(await run(`${empty} SETTINGS engine_file_skip_empty_files = 1`)).toBe('0');
});

describe('writing', () => {
  test.each([
    'CSVWithNames',
    'TSVWithNamesAndTypes',
    'JSONCompactEachRowWithNames',
    'JSONEachRow',
    'RowBinaryWithNamesAndTypes',
    'Native',
    'Values',
  ])('%s is appended to, plain and compressed', async (format) => {
    const { run, names } = await setUp();
    for (const name of ['f', 'f.gz']) {
      const target = `file('@/${name}', ${format}, 'n Int32, s String')`;
      await Promise.all([1, 2, 3].map((n) => run(`INSERT INTO FUNCTION ${target} VALUES (${n}, 'x')`)));
      expect(await run(`SELECT sum(n), count() FROM ${target}`)).toBe('6\t3');
    }
    expect(names()).toEqual(['f', 'f.gz']);
  });

  test('an append starts a new line, and goes through a link', async () => {
    const { run, read, folder } = await setUp({ 'a.csv': 'n,s\n1,x' });
    fs.symlinkSync('a.csv', join(folder, 'link.csv'));
    await run("INSERT INTO FUNCTION file('@/link.csv') VALUES (2, 'y')");
    expect(read('a.csv')).toBe('n,s\n1,x\n2,"y"\n');
    fs.chmodSync(join(folder, 'a.csv'), 0o600);
    await run("INSERT INTO FUNCTION file('@/link.csv') SELECT 3 SETTINGS engine_file_truncate_on_insert = 1");
    expect([read('a.csv'), fs.statSync(join(folder, 'a.csv')).mode & 0o777]).toEqual(['3\n', 0o600]);
  });

  test('a format that cannot be appended to', async () => {
    const { run, refusal, names } = await setUp();
    const insert = "INSERT INTO FUNCTION file('@/p.parquet') SELECT 1 AS n";
    await run(insert);
    expect(await refusal(insert)).toBe('CANNOT_APPEND_TO_FILE');
    await run(`${insert} SETTINGS engine_file_allow_create_multiple_files = 1`);
    expect(names()).toEqual(['p.1.parquet', 'p.parquet']);
    expect(await run("SELECT sum(n) FROM '@/p*'")).toBe('2');
    expect(await refusal("INSERT INTO FUNCTION file('@/p*.csv') SELECT 1")).toBe('DATABASE_ACCESS_DENIED');
  });

  test('a failed insert changes nothing', async () => {
    const { refusal, read, names } = await setUp({ 'a.csv': '7\n' });
    const failing = 'SELECT number + throwIf(number = 150000) AS n FROM numbers(200000)';
    for (const sql of [
      `INSERT INTO FUNCTION file('@/a.csv') ${failing}`,
      `INSERT INTO FUNCTION file('@/a.csv') ${failing} SETTINGS engine_file_truncate_on_insert = 1`,
      `INSERT INTO FUNCTION file('@/{_partition_id}.csv') PARTITION BY n % 2 ${failing}`,
      `${failing} INTO OUTFILE '@/a.csv' TRUNCATE`,
    ])
      expect(await refusal(sql)).toBe('FUNCTION_THROW_IF_VALUE_IS_NON_ZERO');
    expect([read('a.csv'), names()]).toEqual(['7\n', ['a.csv']]);
  });

  test.skipIf(process.platform === 'win32')('an append that runs out of room is undone', async () => {
    const before = '7\n'.repeat(20000);
    const { read, names, folder } = await setUp({ 'a.csv': before });
    const sql = "INSERT INTO FUNCTION file('a.csv') SELECT 8 FROM numbers(20000)";
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'bash', process.execPath, CLI, '-q', sql];
    expect(() => execFileSync('bash', limited, { cwd: folder, stdio: 'pipe' })).toThrow('NOT_ENOUGH_SPACE');
    expect([read('a.csv') === before, names()]).toEqual([true, ['a.csv']]);
  });

  test('an append that a crash tore is not read, and the next one removes it', async () => {
    const { run, put, read, names, folder } = await setUp({ 'a.csv': '1\n22' });
    const append = { inode: fs.statSync(join(folder, 'a.csv')).ino, from: 2, to: 6, head: '3232320a' };
    const journal = `${process.pid}\n${JSON.stringify(append)}\n`;
    put('.a.csv.millrace', journal);
    expect(await run("SELECT * FROM '@/*'")).toBe('1');
    await run("INSERT INTO FUNCTION file('@/a.csv') SELECT 3");
    expect([read('a.csv'), names()]).toEqual(['1\n3\n', ['a.csv']]);
    // The file no longer has that append, so the journal says nothing about it.
    put('.a.csv.millrace', journal);
    await run("INSERT INTO FUNCTION file('@/a.csv') SELECT 4");
    expect(read('a.csv')).toBe('1\n3\n4\n');
  });

  test('readers see whole inserts', async () => {
    const { run } = await setUp();
    const insert = () => run("INSERT INTO FUNCTION file('@/a.tsv') SELECT number FROM numbers(200000)");
    await insert();
    let done = false;
    const inserts = Promise.all([insert(), insert()]).finally(() => {
      done = true;
    });
    while (!done) expect(await run("SELECT count() % 200000 FROM file('@/a.tsv', TSV, 'n Int32')")).toBe('0');
    await inserts;
    await run("INSERT INTO FUNCTION file('@/a.tsv') SELECT * FROM file('@/a.tsv', TSV, 'n Int32')");
    expect(await run("SELECT count() FROM '@/a.tsv'")).toBe('1200000');
  });

  test('partitions, none of which leads out of the folder', async () => {
    const { run, refusal, read, names } = await setUp();
    const target = "INSERT INTO FUNCTION file('@/out/{_partition_id}/p.csv') PARTITION BY";
    await run(`${target} n % 2 SELECT number AS n, [n] FROM numbers(4)`);
    expect([read('out/0/p.csv'), read('out/1/p.csv')]).toEqual(['0,"[0]"\n2,"[2]"\n', '1,"[1]"\n3,"[3]"\n']);
    for (const id of ['..', '../x', 'a/../..', '/x', '', '..\\\\x', 'a\\0'])
      expect(await refusal(`${target} s SELECT '${id}' AS s`), id).toBe('BAD_ARGUMENTS');
    expect(await refusal(`${target} unknown SELECT 1`)).toBe('UNKNOWN_IDENTIFIER');
    expect(names()).toEqual(['out', 'out/0', 'out/0/p.csv', 'out/1', 'out/1/p.csv']);
  });

  test('INTO OUTFILE and FROM INFILE', async () => {
    const { run, refusal, read, folder } = await setUp();
    expect(await run("SELECT 1 AS n INTO OUTFILE '@/a.csv' FORMAT CSVWithNames")).toBe('');
    expect(await refusal("SELECT 2 INTO OUTFILE '@/a.csv'")).toBe('FILE_ALREADY_EXISTS');
    expect(await run("SELECT 2 AS n INTO OUTFILE '@/a.csv' APPEND AND STDOUT FORMAT CSVWithNames")).toBe('"n"\n2');
    expect(read('a.csv')).toBe('"n"\n1\n2\n');
    await run("SELECT 3 INTO OUTFILE '@/b.csv.gz'", "SELECT 'x', 4 INTO OUTFILE '@/c' COMPRESSION 'gzip'");
    expect(String(gunzipSync(fs.readFileSync(join(folder, 'c'))))).toBe('x\t4\n');
    await run('CREATE TABLE t (n Int8, m Int8 DEFAULT n * 2) ENGINE = Memory');
    await run("INSERT INTO t (n) FROM INFILE '@/{a,b}.*'");
    expect(await run('SELECT sum(n), sum(m) FROM t')).toBe('6\t12');
  });
});

test.each(['Parquet', 'Arrow', 'Native', 'RowBinaryWithNamesAndTypes', 'CSVWithNames', 'JSONColumns'])(
  'a column that a file of %s lacks gets its default',
  async (format) => {
    const path = join(temporaryFolder(), 'rows');
    const { run } = await openForTest();
    await run(
      `SELECT toUInt8(7) AS id INTO OUTFILE '${path}' FORMAT ${format}`,
      "CREATE TABLE t (id UInt8, s String DEFAULT concat('no. ', toString(id)))",
    );
    expect(await run(`INSERT INTO t FROM INFILE '${path}' FORMAT ${format}`, 'SELECT * FROM t')).toBe('7\tno. 7');
  },
);

describe('the File engine', () => {
  test('keeps its rows and its settings in its folder', async () => {
    const path = temporaryFolder();
    const first = await open({ path });
    await first.query("CREATE TABLE t (n Int8, s String) ENGINE = File(CSV) SETTINGS format_csv_delimiter = '|'");
    await first.query("INSERT INTO t VALUES (1, 'a')");
    await first.close();
    const { run } = await openForTest({ path, settings: { format_csv_delimiter: ';' } });
    expect(await run("INSERT INTO t VALUES (2, 'b')", 'SELECT *, _file FROM t')).toBe('1\ta\tdata.CSV\n2\tb\tdata.CSV');
    expect(fs.readFileSync(join(path, 'data/default/t/data.CSV'), 'utf8')).toBe('1|"a"\n2|"b"\n');
    expect(await run('TRUNCATE TABLE t', 'SELECT count() FROM t')).toBe('0');
    await run('DROP TABLE t');
    expect(fs.readdirSync(join(path, 'data/default'))).toEqual([]);

    fs.mkdirSync(join(path, 'data/default/u'));
    fs.writeFileSync(join(path, 'data/default/u/data.TabSeparated'), 'one\t1\n');
    expect(await run('ATTACH TABLE u (s String, n UInt32) ENGINE = File(TabSeparated)', 'FROM u SELECT n')).toBe('1');
  });

  test('a path, whose file outlasts the table', async () => {
    const { run, read } = await setUp({ 'a.csv': 'n,s\n1,x\n' });
    await run("CREATE TABLE t ENGINE = File(CSVWithNames, '@/a.csv')", "INSERT INTO t VALUES (2, 'y')");
    expect(await run('SELECT sum(n) FROM t')).toBe('3');
    await run('DROP TABLE t');
    expect(read('a.csv')).toBe('n,s\n1,x\n2,"y"\n');
  });

  test.each(['Parquet', "Parquet, '@/p.parquet'"])('File(%s) reads its numbered files', async (args) => {
    const { run } = await setUp({}, { settings: { engine_file_allow_create_multiple_files: 1 } });
    await run(`CREATE TABLE t (n Int8) ENGINE = File(${args})`, 'INSERT INTO t VALUES (1)', 'INSERT INTO t VALUES (2)');
    expect(await run('SELECT sum(n) FROM t')).toBe('3');
    expect(await run('TRUNCATE TABLE t', 'INSERT INTO t VALUES (4)', 'SELECT sum(n) FROM t')).toBe('4');
  });

  test('PARTITION BY', async () => {
    const { run } = await setUp();
    await run('CREATE TABLE t (s String) ENGINE = File(CSV) PARTITION BY s', "INSERT INTO t VALUES ('a'), ('../b')");
    expect(await run('SELECT _file, s FROM t ORDER BY s')).toBe('data_%2E%2E%2Fb.CSV\t../b\ndata_a.CSV\ta');
    expect(await run('TRUNCATE TABLE t', 'SELECT count() FROM t')).toBe('0');
  });

  test('stdin and stdout', () => {
    const sql = `CREATE TABLE i ENGINE = File(CSV, stdin); CREATE TABLE o (n Int8) ENGINE = File(JSONEachRow, 1);
      INSERT INTO o SELECT c1 + c2 FROM i`;
    expect(String(execFileSync(process.execPath, [CLI, '-q', sql], { input: '1,2\n3,4' }))).toBe('{"n":3}\n{"n":7}\n');
  });
});

describe('how a file is written', () => {
  test('is remembered by a table whose columns were inferred, also after a restart', async () => {
    const path = temporaryFolder();
    const text = Buffer.from('town;price;sold\nKöln;1,5;13/01/2024\n;;\nGenève;2,25;03/04/2024\n', 'latin1');
    const { db, run, put, folder } = await setUp({ 'a.csv': text }, { path });
    const rows = 'Köln\t1.5\t2024-01-13\nGenève\t2.25\t2024-04-03';
    expect(await run("CREATE TABLE t ENGINE = File(CSV, '@/a.csv')", 'SELECT * FROM t')).toBe(rows);
    await db.close();
    const again = await openForTest({ path });
    expect(await again.run('SELECT * FROM t')).toBe(rows);
    put('a.csv', 'price;sold;town\n3,5;05/06/2024;Bern\n');
    expect(await again.run('SELECT * FROM t')).toBe('Bern\t3.5\t2024-06-05');
    expect(fs.readdirSync(folder)).toEqual(['a.csv']);
  });

  test('is taken from each match of a pattern that shows it, and otherwise from the first', async () => {
    const { run } = await setUp({
      '1.csv': 'price,sold\n1.5,13/01/2024\n',
      '2.csv': 'price;sold\n1,500;03/04/2024\n2,5;01/13/2024\n',
      '3.csv': 'price,sold\n4,03/04/2024\n',
    });
    expect((await run("SELECT * FROM '@/*.csv'")).split('\n')).toEqual([
      '1.5\t2024-01-13',
      '1.5\t2024-03-04',
      '2.5\t2024-01-13',
      '4\t2024-04-03',
    ]);
  });
});

test("RowBinaryWithDefaults gives a column's own default", async () => {
  const { run } = await setUp({ 'a.bin': Buffer.from([0, 7, 1, 1, 0, 9]) });
  await run('CREATE TABLE t (a UInt8 DEFAULT 42, b UInt8 DEFAULT a + 1) ENGINE = Memory');
  await run("INSERT INTO t FROM INFILE '@/a.bin' FORMAT RowBinaryWithDefaults");
  expect(await run('SELECT * FROM t')).toBe('7\t8\n42\t9');
});
