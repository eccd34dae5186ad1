import { beforeAll, describe, expect, test } from 'vitest';
import { keepWorkers, openForTest } from '../support/folders.js';
import { MODES } from '../support/modes.js';
import { proxyTo } from '../support/proxy.js';
import { testFaults } from './faults.js';
import { PASSWORD, startRedis } from './servers.js';

let server;
const engine = (database, address = `127.0.0.1:${server.port}`, password = PASSWORD) =>
  `ENGINE = Redis('${address}', ${database}, '${password}')`;
const big = (...given) => `CREATE TABLE big (text String, id UInt32) ${engine(9, ...given)} PRIMARY KEY id`;

beforeAll(keepWorkers);
beforeAll(async () => {
  server = await startRedis();
});

test('an insert fills a large table', async () => {
  const { run } = await openForTest();
  await run(big(), "INSERT INTO big SELECT concat('row ', toString(number)), number FROM numbers(50000)");
  expect(await server.cli('-n', 9, 'DBSIZE')).toBe('50000');
});

test.each(Object.keys(MODES))('a scan gives each row once: %s', async (mode) => {
  const { run } = await openForTest({ settings: MODES[mode] });
  expect(await run(big(), 'SELECT count(), sum(id), uniqExact(text) FROM big')).toBe('50000\t1249975000\t50000');
});

test('= and IN on the key are lookups', async () => {
  const [{ run }, proxy] = [await openForTest(), await proxyTo(server.port)];
  expect(await run(big(proxy.address), 'SELECT * FROM big WHERE id = 7')).toBe('row 7\t7');
  expect(await run("SELECT id FROM big WHERE (id IN (1, 2, 2, 99999) OR 3 = id) AND text != 'row 1' ORDER BY id")).toBe(
    '2\n3',
  );
  expect(proxy.sent).not.toMatch(/scan/i);
  expect(await run("SELECT count() FROM big WHERE id = 1 OR text = 'row 2'")).toBe('2');
  expect(proxy.sent).toMatch(/scan/i);
});

test("keys and values are ClickHouse's bytes", async () => {
  const { run } = await openForTest();
  await run(
    `CREATE TABLE t (n UInt16, k String, a Array(Nullable(Int8)), l LowCardinality(String)) ${engine(1)} PRIMARY KEY k`,
    "INSERT INTO t VALUES (258, 'ab', [1, NULL], 'z')",
  );
  expect(await server.cli('-n', 1, '--no-raw', 'GET', '\x02ab')).toBe(String.raw`"\x02\x01\x02\x00\x01\x01\x01z"`);
  await server.cli('-n', 1, 'SET', 'stray', 'entry');
  await expect(run('SELECT * FROM t')).rejects.toMatchObject({ codeName: 'INCORRECT_DATA' });
});

test('insert, update, delete and truncate', async () => {
  const { run } = await openForTest();
  const all = 'SELECT groupArray((k, n)) FROM (SELECT * FROM t ORDER BY k)';
  await run(
    `CREATE TABLE t (k String, n UInt32 DEFAULT 9) ${engine(2)} PRIMARY KEY (k)`,
    "INSERT INTO t VALUES ('a', 1), ('b', 2), ('a', 3)",
    "INSERT INTO t (k) VALUES ('c')",
  );
  expect(await run(all)).toBe("[('a',3),('b',2),('c',9)]");
  expect(await run('ALTER TABLE t UPDATE n = n * 10 WHERE n < 5', "ALTER TABLE t DELETE WHERE k = 'b'", all)).toBe(
    "[('a',30),('c',9)]",
  );
  await expect(run("ALTER TABLE t UPDATE k = 'x' WHERE 1")).rejects.toMatchObject({ codeName: 'CANNOT_UPDATE_COLUMN' });
  await expect(
    run('INSERT INTO t SELECT toString(number), throwIf(number = 99999) FROM numbers(100000)'),
  ).rejects.toThrow();
  expect(await run('DELETE FROM t WHERE n = 9', all)).toBe("[('a',30)]");
  expect(await run('SHOW CREATE t')).not.toContain(PASSWORD);
  expect(await run('TRUNCATE TABLE t SYNC', all)).toBe('[]');
  expect(await server.cli('-n', 9, 'DBSIZE')).toBe('50000');
  await expect(run(`CREATE TABLE u (k String) ${engine(2)}`)).rejects.toThrow('PRIMARY KEY');
  await expect(run(`CREATE TABLE u (k String) ${engine(99)} PRIMARY KEY k`, 'SELECT * FROM u')).rejects.toThrow(
    'out of range',
  );
});

test.each(['HASHED()) LIFETIME(0', 'DIRECT()'])(
  'strings and hashes are the source of a dictionary: LAYOUT(%s)',
  async (layout) => {
    const { run } = await openForTest();
    await server.cli('-n', 3, 'MSET', '1', 'één', '2', 'two');
    await server.cli('-n', 3, 'HSET', 'h', '5', '2020-01-02');
    await run(
      `CREATE NAMED COLLECTION r AS host = '127.0.0.1', port = ${server.port}, password = '${PASSWORD}', db_index = 3`,
      `CREATE DICTIONARY s (id UInt64, v String) PRIMARY KEY id SOURCE(REDIS(NAME r)) LAYOUT(${layout})`,
      `CREATE DICTIONARY h (k String, f UInt8, v Date) PRIMARY KEY k, f SOURCE(REDIS(NAME r STORAGE_TYPE 'hash_map')) LAYOUT(COMPLEX_KEY_${layout})`,
    );
    expect(await run("SELECT dictGet(s, 'v', number), dictGetOrNull(h, 'v', ('h', number + 4)) FROM numbers(3)")).toBe(
      '\t\\N\néén\t2020-01-02\ntwo\t\\N',
    );
  },
);

describe('faults', () => {
  testFaults({
    port: () => server.port,
    code: 'INTERNAL_REDIS_ERROR',
    reading: (...given) => [big(...given), 'SELECT max(text) FROM big'],
  });
});
