import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Execution } from '../../dist/engine/execution.js';
import { open } from '../../dist/index.js';

const run = promisify(execFile);
const DIST = new URL('../../dist/', import.meta.url);

let db;
beforeAll(async () => {
  db = await open();
});
afterAll(() => db.close());

const refusal = (code, setting) => ({ code, message: expect.stringContaining(setting) });

/** One row that becomes 10^12. */
const NESTED = 'FROM numbers(1) ARRAY JOIN range(10000) AS a ARRAY JOIN range(10001) AS b ARRAY JOIN range(10002) AS c';

describe.each(['compiled', 'interpreted'])('%s', (mode) => {
  const text = async (sql, settings) =>
    (await db.query(sql, { settings: { execution_mode: mode, ...settings } })).text();

  async function expectRefused(sql, settings, code) {
    await expect(text(sql, settings)).rejects.toMatchObject(refusal(code, Object.keys(settings)[0]));
    expect(await text('SELECT sum(number) FROM numbers(20000)')).toBe('199990000\n');
  }

  test.each([
    'SELECT groupArray(number) FROM system.numbers',
    `SELECT groupArray(a + b + c) ${NESTED}`,
    'SELECT number FROM system.numbers',
    'SELECT number, count() FROM system.numbers GROUP BY number',
    'SELECT uniqExact(number) FROM system.numbers',
    'SELECT quantileExact(number) FROM system.numbers',
    'SELECT * FROM system.numbers ORDER BY number DESC',
    'SELECT sum(number) OVER () FROM system.numbers',
    'SELECT count() FROM (SELECT DISTINCT number FROM system.numbers)',
    'SELECT count() FROM system.numbers AS a JOIN system.numbers AS b ON a.number = b.number',
  ])('max_memory_usage stops %s', (sql) =>
    expectRefused(
      sql,
      { max_memory_usage: '4M', max_bytes_ratio_before_external_group_by: 0, max_bytes_ratio_before_external_sort: 0 },
      241,
    ),
  );

  test('a small max_memory_usage allows queries that hold little', async () => {
    const settings = { max_memory_usage: '8Mi' };
    const sql = 'SELECT number % 3 AS k, count() FROM numbers(150000) GROUP BY k ORDER BY k LIMIT 1';
    expect(await text(sql, settings)).toBe('0\t50000\n');
    const rounds =
      'WITH RECURSIVE t AS (SELECT 1 AS n UNION ALL SELECT n + 1 FROM t WHERE n < 200) SELECT count() FROM t';
    expect(await text(rounds, settings)).toBe('200\n');
  });

  test('a stream is not charged for the rows that it has given', async () => {
    let rows = 0;
    const settings = { execution_mode: mode, max_memory_usage: '8M' };
    for await (const batch of db.stream("SELECT repeat('x', 100) || toString(number) FROM numbers(150000)", {
      settings,
    }))
      rows += batch.rows().length;
    expect(rows).toBe(150000);
  });

  test.each([
    'SELECT sum(number) FROM system.numbers',
    'SELECT (SELECT sum(number) FROM system.numbers)',
    `SELECT sum(a + b + c) ${NESTED}`,
    'SELECT sum(a.number + b.number + c.number) FROM numbers(1e4) AS a, numbers(1e4) AS b, numbers(1e4) AS c',
  ])('max_execution_time stops %s', (sql) => expectRefused(sql, { max_execution_time: 0.1 }, 159));

  test('one row that multiplies notices cancellation, and a LIMIT', async () => {
    const options = { settings: { execution_mode: mode }, signal: AbortSignal.timeout(100) };
    await expect(db.query(`SELECT sum(a + b + c) ${NESTED}`, options)).rejects.toMatchObject({ code: 394 });
    expect(await text(`SELECT a + b + c ${NESTED} LIMIT 3`, { max_memory_usage: '20M' })).toBe('0\n1\n2\n');
  });

  test('time runs on while a stream is not read', async () => {
    const settings = { execution_mode: mode, max_execution_time: 0.2 };
    async function readSlowly() {
      for await (const _ of db.stream('SELECT number FROM numbers(200000)', { settings })) await sleep(250);
    }
    await expect(readSlowly()).rejects.toMatchObject(refusal(159, 'max_execution_time'));
  });

  test('max_rows_to_read', async () => {
    await expectRefused('SELECT sum(number) FROM system.numbers', { max_rows_to_read: 100000 }, 158);
    const twice = 'SELECT (SELECT sum(number) FROM numbers(60)) + sum(number) FROM numbers(60)';
    await expectRefused(twice, { max_rows_to_read: 119 }, 158);
    expect(await text(twice, { max_rows_to_read: 120 })).toBe('3540\n');
    expect(await text('SELECT number FROM system.numbers LIMIT 2', { max_rows_to_read: 10 })).toBe('0\n1\n');
  });

  test('a known count is refused before anything is read', async () => {
    const progress = [];
    const options = { settings: { execution_mode: mode, max_rows_to_read: 1e9 }, onProgress: (p) => progress.push(p) };
    await expect(db.query('SELECT sum(number) FROM numbers(1e12)', options)).rejects.toMatchObject({ code: 158 });
    expect(progress).toEqual([]);
  });

  test('max_bytes_to_read', () =>
    expectRefused('SELECT sum(number) FROM system.numbers', { max_bytes_to_read: '1M' }, 307));

  test('max_result_rows and max_result_bytes hold for the result alone', async () => {
    await expectRefused('SELECT number FROM numbers(5)', { max_result_rows: 4 }, 396);
    await expectRefused('SELECT number FROM system.numbers', { max_result_bytes: 1000 }, 396);
    expect(await text('SELECT number FROM numbers(2)', { max_result_rows: 2 })).toBe('0\n1\n');
    const inner = 'SELECT count() FROM numbers(9) WHERE number IN (SELECT number FROM numbers(5))';
    expect(await text(inner, { max_result_rows: 1 })).toBe('5\n');
  });
});

test('an extreme string that is replaced on every row takes no more room for that', async () => {
  const db = await open({ settings: { execution_mode: 'compiled', max_memory_usage: 16e6 } });
  const text = "concat(repeat('x', 100), toString(1000000 + number))";
  const result = await db.query(`SELECT right(max(${text}), 7) FROM numbers(600000) GROUP BY number % 3 ORDER BY 1`);
  expect(result.text()).toBe('1599997\n1599998\n1599999\n');
  await db.close();
});

test("a statement's own SETTINGS limit it, and a refused insert adds nothing", async () => {
  const endless = 'SELECT number AS n FROM system.numbers SETTINGS max_rows_to_read = 1000';
  await db.query('CREATE TABLE limited (n UInt64) ENGINE = Memory');
  for (const sql of [endless, `INSERT INTO limited ${endless}`, `CREATE TABLE other ENGINE = Memory AS ${endless}`])
    await expect(db.query(sql)).rejects.toMatchObject({ code: 158 });
  expect((await db.query('SELECT count() FROM limited')).text()).toBe('0\n');
});

test('max_query_size counts bytes, but not the data of an INSERT', async () => {
  const session = await open();
  const long = `SELECT length('${'é'.repeat(140000)}')`;
  await expect(session.query(long)).rejects.toMatchObject(refusal(62, 'max_query_size'));
  expect((await session.query(long, { settings: { max_query_size: 0 } })).text()).toBe('280000\n');
  await session.query('SET max_query_size = 300000');
  expect((await session.query(long)).text()).toBe('280000\n');

  await session.query('CREATE TABLE t (n UInt8) ENGINE = Memory');
  await session.query('SET max_query_size = 40');
  await session.query(`INSERT INTO t VALUES ${'(1) '.repeat(50)}`);
  await session.query(`INSERT INTO t (n) FORMAT TSV\n${'1\n'.repeat(50)}`);
  await expect(session.query(`INSERT INTO t SELECT * FROM values(${'1, '.repeat(50)}1)`)).rejects.toMatchObject({
    code: 62,
  });
  expect((await session.query('SELECT count() FROM t')).text()).toBe('100\n');
  await session.close();
});

test('max_parser_depth', async () => {
  const nested = `SELECT ${'('.repeat(50)}1${')'.repeat(50)}`;
  await expect(db.query(nested, { settings: { max_parser_depth: 20 } })).rejects.toMatchObject(
    refusal(306, 'max_parser_depth'),
  );
  expect((await db.query(nested)).text()).toBe('1\n');
});

test.each([
  ["read_overflow_mode = 'break'", 'NOT_IMPLEMENTED'],
  ["timeout_overflow_mode = 'break'", 'NOT_IMPLEMENTED'],
  ['max_bytes_ratio_before_external_sort = 1.5', 'BAD_ARGUMENTS'],
  ["max_memory_usage = 'plenty'", 'BAD_ARGUMENTS'],
])('%s is refused', (setting, codeName) =>
  expect(db.query(`SELECT 1 SETTINGS ${setting}`)).rejects.toMatchObject({ codeName }),
);

test('max_execution_time ends a wait for input', async () => {
  const main = new URL('cli/main.js', DIST).pathname;
  const args = [main, '--max_execution_time', '0.2', '--input-format', 'TSV', '-q', 'SELECT count() FROM table'];
  const running = run(process.execPath, args);
  // The pipe is closed only once the error has been written.
  running.child.stderr.once('data', () => running.child.stdin.end());
  await expect(running).rejects.toMatchObject({ stderr: expect.stringContaining('max_execution_time') });
});

test('with no limit set, runaway queries do not take a small process down', async () => {
  const script = `
    process.constrainedMemory = () => 500e6;
    const { open } = await import(${JSON.stringify(new URL('index.js', DIST))});
    const db = await open();
    for (const sql of process.argv.slice(1))
      console.log(await db.query(sql).then((result) => result.text().trim(), (error) => error.codeName));
    await db.close();`;
  const queries = [
    'SELECT groupArray(toString(number)) FROM system.numbers',
    "SELECT groupArray(number) FROM system.numbers SETTINGS execution_mode = 'interpreted'",
    'SELECT * FROM system.numbers',
    'SELECT sum(number) FROM numbers(1000000)',
  ];
  const args = ['--max-old-space-size=64', '--input-type=module', '-e', script, ...queries];
  const { stdout } = await run(process.execPath, args);
  expect(stdout).toBe(`${'MEMORY_LIMIT_EXCEEDED\n'.repeat(3)}499999500000\n`);
});

test('a statement that has ended stops nothing when it is cancelled', () => {
  const [ended, running] = [new Execution(), new Execution()];
  const stopped = [];
  for (const execution of [ended, running]) execution.onStop(() => stopped.push(execution));
  ended.end();
  for (const execution of [ended, running]) execution.cancel('Too late');
  running.end();
  expect(stopped.map((execution) => execution === running)).toEqual([true]);
});

test("result_overflow_mode = 'break' ends the result with the block that reaches the limit", async () => {
  const settings = { max_result_rows: 3, result_overflow_mode: 'break', max_block_size: 2 };
  expect((await db.query('SELECT * FROM system.numbers', { settings })).text()).toBe('0\n1\n2\n3\n');
});
