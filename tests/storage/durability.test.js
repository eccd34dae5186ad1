import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { openForTest, temporaryFolder } from '../support/folders.js';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const filesOf = (path, table) => readdirSync(join(path, 'data/default', table));

/** A closed database with a table of two parts, and another table. Gives the file of the first part too. */
async function twoParts() {
  const path = temporaryFolder();
  const { db, run } = await openForTest({ path });
  const file = await run(
    'CREATE TABLE t (p UInt8, s String) PARTITION BY p ORDER BY s',
    'INSERT INTO t SELECT number % 2, toString(number) FROM numbers(1000)',
    'CREATE TABLE other ENGINE = Log AS SELECT 42 AS x',
    "SELECT path FROM system.parts WHERE name = '0_1_1_0'",
  );
  await db.close();
  return { path, file };
}

function flip(file, at) {
  const bytes = readFileSync(file);
  bytes[at < 0 ? bytes.length + at : at] ^= 1;
  writeFileSync(file, bytes);
}

describe('a folder', () => {
  test('keeps tables, views and functions, but not the rows of Memory or a temporary table', async () => {
    const path = join(temporaryFolder(), 'made/for/it');
    const first = await openForTest({ path });
    await first.run(
      'CREATE TABLE kept ORDER BY x AS SELECT 1 AS x',
      'CREATE TABLE m ENGINE = Memory AS SELECT 1 AS x',
      'CREATE TEMPORARY TABLE gone (x UInt8)',
      'CREATE FUNCTION next AS x -> x + 1',
      'CREATE VIEW v AS SELECT next(x) FROM kept',
      'CREATE TABLE dropped ORDER BY x AS SELECT 1 AS x',
      'DROP TABLE dropped',
    );
    await first.db.close();
    const { run } = await openForTest({ path });
    expect(await run('SHOW TABLES')).toBe('kept\nm\nv');
    expect(await run('SELECT *, (SELECT count() FROM m) FROM v')).toBe('2\t0');
    expect(readdirSync(join(path, 'data/default'))).toEqual(['kept']);
  });

  test('is locked against a second user, in this process or another, until it is closed', async () => {
    const path = temporaryFolder();
    const { db } = await openForTest({ path });
    const other = () => spawnSync(process.execPath, [CLI, '--path', path, '-q', 'SELECT 1'], { encoding: 'utf8' });
    await expect(open({ path })).rejects.toThrow(/is locked/);
    expect(other().stderr).toContain(`process ${process.pid} has it open`);
    await db.close();
    expect(other().stdout).toBe('1\n');
  });

  test.each(['../../escape', '.', 'A', 'a'.repeat(300), '__proto__', 'nul\0 é'])(
    'holds a table called %j beside one called a',
    async (name) => {
      const root = temporaryFolder();
      const path = join(root, 'db');
      const params = { name };
      const first = await openForTest({ path });
      await first.run('CREATE TABLE a ORDER BY x AS SELECT 1 AS x');
      await first.db.query('CREATE TABLE {name:Identifier} ORDER BY x AS SELECT 2 AS x', { params });
      await first.db.close();
      const { db } = await openForTest({ path });
      expect((await db.query('SELECT x, (SELECT x FROM a) FROM {name:Identifier}', { params })).text()).toBe('2\t1\n');
      expect(readdirSync(root)).toEqual(['db']);
    },
  );

  test('that is a file is refused by its path', async () => {
    const path = join(temporaryFolder(), 'file');
    writeFileSync(path, 'mine');
    await expect(open({ path })).rejects.toMatchObject({
      name: 'MillraceError',
      message: expect.stringContaining(path),
    });
  });
});

describe('an insert or ALTER that fails', () => {
  test.each([
    'INSERT INTO t SELECT number % 2, toString(throwIf(number = 1500000)) FROM numbers(2000000)',
    "ALTER TABLE t DELETE WHERE s = '1', UPDATE n = throwIf(p = 1) WHERE 1",
    'ALTER TABLE t MODIFY COLUMN n UInt8',
    'CREATE OR REPLACE TABLE t ORDER BY x AS SELECT throwIf(number = 9) AS x FROM numbers(10)',
  ])('leaves no trace: %s', async (sql) => {
    const { path } = await twoParts();
    const { run } = await openForTest({ path });
    await run(
      'ALTER TABLE t ADD COLUMN n Nullable(UInt8) MATERIALIZED nullIf(p, 1)',
      'ALTER TABLE t MODIFY COLUMN n REMOVE MATERIALIZED',
    );
    const state = async () => [
      await run('SELECT * FROM t ORDER BY ALL'),
      await run('SHOW CREATE t'),
      filesOf(path, 't'),
      readdirSync(join(path, 'tables')),
    ];
    const before = await state();
    await expect(run(sql.replace('INTO t', 'INTO t (p, s)'))).rejects.toThrow(/throwIf|NULL/);
    expect(await state()).toEqual(before);
  });

  test('in a materialized view adds nothing to its source', async () => {
    const { run } = await openForTest({ path: temporaryFolder() });
    await run(
      'CREATE TABLE t (x UInt8) ORDER BY x',
      'CREATE MATERIALIZED VIEW v ORDER BY y AS SELECT intDiv(1, x) AS y FROM t',
    );
    await expect(run('INSERT INTO t VALUES (1), (0)')).rejects.toMatchObject({ codeName: 'ILLEGAL_DIVISION' });
    expect(await run('SELECT count(), (SELECT count() FROM v) FROM t')).toBe('0\t0');
  });

  test.skipIf(process.platform === 'win32')('for want of room says so, and harms nothing', async () => {
    const { path } = await twoParts();
    const sql = 'INSERT INTO t SELECT 0, toString(number) FROM numbers(100000)';
    const limited = spawnSync(
      'sh',
      ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, CLI, '--path', path, '-q', sql],
      { encoding: 'utf8' },
    );
    expect(limited.stderr).toContain(
      `(NOT_ENOUGH_SPACE): No room on the disk to write ${join(path, 'data/default/t')}`,
    );
    expect(filesOf(path, 't')).toHaveLength(2);
    const { run } = await openForTest({ path });
    expect(await run(sql, 'SELECT count() FROM t')).toBe('101000');
  });
});

describe('damage', () => {
  test.each([
    ['a changed value', (file) => flip(file, 2000), 'CHECKSUM_DOESNT_MATCH'],
    ['a changed footer', (file) => flip(file, -40), 'CHECKSUM_DOESNT_MATCH'],
    ['a changed tail', (file) => flip(file, -1), 'CORRUPTED_DATA'],
    ['a cut', (file) => truncateSync(file, 100), 'CORRUPTED_DATA'],
    ['a missing file', (file) => rmSync(file), 'CANNOT_OPEN_FILE'],
  ])('to a part, as %s, is named, and the rest can be used', async (_, damage, codeName) => {
    const { path, file } = await twoParts();
    damage(file);
    const { run } = await openForTest({ path });
    const failure = { codeName, message: expect.stringContaining('Part 0_1_1_0 of table t') };
    await expect(run('SELECT max(s), max(p) FROM t')).rejects.toMatchObject(failure);
    await expect(run('OPTIMIZE TABLE t FINAL')).rejects.toMatchObject(failure);
    expect(await run('SELECT max(s) FROM t WHERE p = 1')).toBe('999');
    expect(
      await run(
        "INSERT INTO t VALUES (0, 'new')",
        "ALTER TABLE t DROP PART '0_1_1_0'",
        'SELECT count(), max(s) FROM t',
      ),
    ).toBe('501\tnew');
  });

  test("to a table's document leaves its files, and the other tables", async () => {
    const { path, file } = await twoParts();
    flip(join(path, 'tables/1.json'), 200);
    const { run } = await openForTest({ path });
    await expect(run('SELECT * FROM t')).rejects.toThrow(/1\.json is damaged/);
    expect(await run('SELECT * FROM other')).toBe('42');
    expect(existsSync(file)).toBe(true);
  });

  test.each([(file) => flip(file, 80), (file) => rmSync(file)])(
    'to the catalog stops the opening, and removes nothing',
    async (damage) => {
      const { path, file } = await twoParts();
      damage(join(path, 'catalog.json'));
      await expect(open({ path })).rejects.toMatchObject({ codeName: 'CORRUPTED_DATA' });
      expect(existsSync(file)).toBe(true);
    },
  );
});
