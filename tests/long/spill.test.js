import { execFile } from 'node:child_process';
import { existsSync, fstatSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';

const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'spill-test-'));
const DESCRIPTORS = '/proc/self/fd';
const listsDescriptors = existsSync(DESCRIPTORS);

/** The descriptors of temporary files, which have no names left to look for. */
function openFiles() {
  return (listsDescriptors ? readdirSync(DESCRIPTORS) : []).filter((descriptor) => {
    try {
      return readlinkSync(join(DESCRIPTORS, descriptor)).startsWith(folder);
    } catch {
      return false;
    }
  });
}

let db;
beforeAll(async () => {
  vi.stubEnv('TMPDIR', folder);
  db = await open();
});
afterEach(() => {
  expect(openFiles()).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
});
afterAll(async () => {
  await db.close();
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

const NO_SPILLING = { max_bytes_ratio_before_external_group_by: 0, max_bytes_ratio_before_external_sort: 0 };
const PADDING = `'${'-'.repeat(60)}'`;

/** Each gives a query over n rows, and its answer. Heavier rows are fewer. */
const LARGE = {
  'GROUP BY a number': {
    weight: 1 / 2,
    sql: (n) => `SELECT count(), min(c), max(c), sum(s - 2 * k) FROM (
      SELECT number % ${n / 2} AS k, count() AS c, sum(number) AS s FROM numbers(${n}) GROUP BY k)`,
    answer: (n) => [n / 2, 2, 2, (n / 2) ** 2],
  },
  'GROUP BY a string': {
    weight: 2,
    sql: (n) => `SELECT count(), countIf(c = 2 AND k = ${PADDING} || toString(least) AND text = toString(least)) FROM (
      SELECT ${PADDING} || toString(number % ${n / 2}) AS k, count() AS c, min(number) AS least,
        max(toString(number % ${n / 2})) AS text
      FROM numbers(${n}) GROUP BY k)`,
    answer: (n) => [n / 2, n / 2],
  },
  uniqExact: {
    weight: 2,
    sql: (n) => `SELECT count(), min(u), max(u) FROM (
      SELECT number % 500 AS k, uniqExact(${PADDING} || toString(number % ${n / 2})) AS u FROM numbers(${n}) GROUP BY k)`,
    answer: (n) => [500, n / 1000, n / 1000],
  },
  'groupArray in few groups, in order': {
    weight: 1,
    sql: (
      n,
    ) => `SELECT count(), countIf(a = arrayMap(i -> ${PADDING} || toString(i * 500 + k), range(${n / 500}))) FROM (
      SELECT number % 500 AS k, groupArray(${PADDING} || toString(number)) AS a FROM numbers(${n}) GROUP BY k)`,
    answer: () => [500, 500],
  },
  'groupArray in many groups, in order': {
    weight: 2,
    sql: (n) => `SELECT count(), countIf(length(a) = 2 AND toString(a[1]) = k AND a[2] = a[1] + ${n / 2}) FROM (
      SELECT toString(number % ${n / 2}) AS k, groupArray(number) AS a FROM numbers(${n}) GROUP BY k)`,
    answer: (n) => [n / 2, n / 2],
  },
  'ORDER BY': {
    weight: 2,
    sql: (n) => `SELECT count(), countIf(k = rowNumberInAllBlocks() AND text = ${PADDING} || toString(k)) FROM (
      SELECT number * 7919 % ${n} AS k, ${PADDING} || toString(k) AS text FROM numbers(${n}) ORDER BY k, text)`,
    answer: (n) => [n, n],
  },
  'ORDER BY a string with ties, and a large LIMIT': {
    weight: 2,
    sql: (n) => `SELECT count(), countIf(number = if(i < ${n / 2}, 2 * i + 1, 2 * i - ${n})) FROM (
      SELECT number, toInt64(rowNumberInAllBlocks()) AS i FROM (
        SELECT number FROM numbers(${n}) ORDER BY ${PADDING} || toString(number % 2) DESC LIMIT ${n - 1234}))`,
    answer: (n) => [n - 1234, n - 1234],
  },
  'a window': {
    weight: 2,
    sql: (n) => `SELECT count(), countIf(rank = intDiv(number, 500) + 1 AND size = ${n / 500}) FROM (
      SELECT number, row_number() OVER w AS rank, count() OVER w AS size FROM numbers(${n})
      WINDOW w AS (PARTITION BY ${PADDING} || toString(number % 500) ORDER BY number
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING))`,
    answer: (n) => [n, n],
  },
};

describe.each([
  { mode: 'compiled', limit: '4M', rows: 400_000 },
  { mode: 'interpreted', limit: '3M', rows: 120_000 },
])('$mode', ({ mode, limit, rows }) => {
  const text = async (sql, settings) =>
    (await db.query(sql, { settings: { execution_mode: mode, ...settings } })).text();

  test.each(Object.entries(LARGE))('%s', async (_, { weight, sql, answer }) => {
    const n = rows / weight;
    expect(await text(sql(n), { max_memory_usage: limit })).toBe(`${answer(n).join('\t')}\n`);
    // Held in memory, it does not fit in thrice the limit.
    const unspilled = text(sql(n), { max_memory_usage: `${Number.parseInt(limit, 10) * 3}M`, ...NO_SPILLING });
    await expect(unspilled).rejects.toMatchObject({ codeName: 'MEMORY_LIMIT_EXCEEDED' });
  });

  const SPILLS = {
    execution_mode: mode,
    max_bytes_before_external_group_by: '1M',
    max_bytes_before_external_sort: '1M',
  };
  const GROUPS = `SELECT toString(number) AS k, count() FROM numbers(${rows / 4}) GROUP BY k`;

  test('several lanes share the file, with the answers that they give in memory', async () => {
    const sql = `SELECT count(), sum(c), sum(u), sum(m), sum(length(k)) FROM (
      SELECT nullIf(toString(x % 9001), '7') AS k, count() AS c, uniqExact(x) AS u, length(groupUniqArray(x % 3)) AS m
      FROM numbers(${rows / 8}) ARRAY JOIN [number, number * 7] AS x GROUP BY k)`;
    expect(await text(sql, SPILLS)).toBe(await text(sql, NO_SPILLING));
    await expect(text(sql, { ...SPILLS, max_temporary_data_on_disk_size_for_query: 1000 })).rejects.toMatchObject({
      code: 396,
      message: expect.stringContaining('max_temporary_data_on_disk_size_for_query'),
    });
  });

  test.runIf(listsDescriptors).each([
    ['the stream is left', ({ stream }) => stream.return()],
    ['it is cancelled while nothing reads it', ({ controller }) => controller.abort()],
    ['the database closes', ({ session }) => session.close()],
  ])('the file is private and nameless, and goes when %s', async (_, end) => {
    const [session, controller] = [await open(), new AbortController()];
    const stream = session.stream(GROUPS, { settings: SPILLS, signal: controller.signal });
    await stream.next();
    expect(openFiles().map((descriptor) => fstatSync(Number(descriptor)).mode & 0o777)).toEqual([0o600]);
    expect(readdirSync(folder)).toEqual([]);
    await end({ stream, controller, session });
    await vi.waitFor(() => expect(openFiles()).toEqual([]), 20_000);
    await session.close();
  });

  test('a missing folder matters only to a query that spills', async () => {
    vi.stubEnv('TMPDIR', join(folder, 'missing'));
    try {
      await expect(text(GROUPS, SPILLS)).rejects.toMatchObject({ codeName: 'CANNOT_OPEN_FILE' });
      expect(await text('SELECT uniqExact(number) FROM numbers(1000)')).toBe('1000\n');
    } finally {
      vi.stubEnv('TMPDIR', folder);
    }
  });
});

test.runIf(process.platform === 'linux')('a file that cannot grow is NOT_ENOUGH_SPACE', async () => {
  const main = new URL('../../dist/cli/main.js', import.meta.url).pathname;
  const sql = "SELECT uniqExact(number) FROM system.numbers SETTINGS max_memory_usage = '8M'";
  const limited = run('sh', ['-c', 'ulimit -f 1000 && exec "$@"', 'sh', process.execPath, main, '-q', sql]);
  await expect(limited).rejects.toMatchObject({ stderr: expect.stringContaining('NOT_ENOUGH_SPACE') });
});
