import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { keepWorkers, openForTest } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { runClient, runProgram, startNativeServer } from '../support/server.js';
import { COLUMNS, FETCHED, REDUCED, rowsWhere } from '../support/shards.js';
import { testFaults } from './faults.js';
import { PASSWORD, startClickHouse } from './servers.js';

let clickhouse;
let millrace;

async function startShard() {
  const server = await startNativeServer();
  await server.run([
    `CREATE TABLE t ${COLUMNS} ENGINE = Memory`,
    `INSERT INTO t ${rowsWhere('number % 2 = 1')}`,
    `CREATE USER tester IDENTIFIED BY '${PASSWORD}'`,
    'GRANT ALL ON default.* TO tester',
  ]);
  return server;
}

beforeAll(keepWorkers);
beforeAll(async () => {
  [clickhouse, millrace] = await Promise.all([startClickHouse(), startShard()]);
  await clickhouse.sql(`CREATE TABLE t ${COLUMNS} ENGINE = Memory; INSERT INTO t ${rowsWhere('number % 2 = 0')}`);
});
afterAll(() => millrace?.stop());

const remote = (pattern, password = PASSWORD) => `remote('${pattern}', default.t, 'tester', '${password}')`;

test("Debian's clickhouse-client selects and inserts", async () => {
  const client = (sql, words = [], input) =>
    runProgram(
      'clickhouse-client',
      ['-h', '127.0.0.1', '--port', millrace.port, '-u', 'tester', '--password', PASSWORD, '-q', sql, ...words],
      input,
    );
  await client('CREATE TABLE c (n UInt32, s Nullable(String), a Array(Date)) ENGINE = Memory');
  await client("INSERT INTO c VALUES (1, 'é', ['2020-01-02'])");
  await client(
    'INSERT INTO c FORMAT TSV',
    ['--compression=1', '--network_compression_method=zstd'],
    '2\t\\N\t[]\n'.repeat(50_000),
  );
  const sql = 'SELECT n, any(s), max(a), count() FROM c GROUP BY n WITH TOTALS ORDER BY n';
  expect(await client(sql, ['--extremes=1', '--max_threads=1', '--totals_mode=before_having', '--compression=1'])).toBe(
    await millrace.run(sql, { extremes: 1 }),
  );
  expect(
    await client('SELECT count() FROM c WHERE n IN _data', ['--external', '--file=-', '--types=UInt32'], '2\n'),
  ).toBe('50000');
  await expect(client('SELECT nope')).rejects.toThrow('Code: 47');
});

test("Python's clickhouse-driver selects and inserts", async () => {
  const script = `
import datetime, sys
from clickhouse_driver import Client, errors
client = Client('127.0.0.1', port=${millrace.port}, user='tester', password='${PASSWORD}', settings={'max_threads': 1})
client.execute('CREATE TABLE p (n Int64, s LowCardinality(String), t DateTime, m Map(String, UInt8), x Nullable(Float64)) ENGINE = Memory')
rows = [(-n, 'é%d' % (n % 3), datetime.datetime(2020, 1, 2, 3, 4, 5), {'k': n % 9}, None if n % 2 else 0.5) for n in range(20000)]
client.execute('INSERT INTO p VALUES', rows)
print(client.execute('SELECT * FROM p ORDER BY n DESC') == rows, client.last_query.progress.rows)
try:
    client.execute('INSERT INTO nope VALUES', rows)
except errors.ServerException as error:
    print(error.code)
print(client.execute('SELECT sum(v) AS total FROM e', with_column_types=True, external_tables=[{'name': 'e', 'structure': [('v', 'Int8')], 'data': [{'v': 1}, {'v': 2}]}]))`;
  expect(await runProgram('/usr/bin/python3', ['-'], script)).toBe("True 20000\n60\n([(3,)], [('total', 'Int64')])");
});

test('millrace client selects from and inserts into ClickHouse', async () => {
  const client = (sql, input) =>
    runClient(clickhouse.port, ['--user=tester', `--password=${PASSWORD}`, '--max_threads=1', '-q', sql], input);
  await client(
    "CREATE TABLE m (t DateTime, s String) ENGINE = Memory; INSERT INTO m VALUES ('2020-01-01 09:00:00', 'a'); INSERT INTO m FORMAT CSV",
    '2020-01-01 10:00:00,b',
  );
  expect(await client('SELECT t, toUInt32(t), s FROM m ORDER BY s')).toBe(
    '2020-01-01 09:00:00\t1577836800\ta\n2020-01-01 10:00:00\t1577840400\tb',
  );
  await expect(client('SELECT nope')).rejects.toThrow('UNKNOWN_IDENTIFIER');
});

test('a ClickHouse shard and a Millrace shard give the answers of one table, and send only their shares of an aggregate', async () => {
  const [{ run }, ...proxies] = [await openForTest(), await proxyTo(clickhouse.port), await proxyTo(millrace.port)];
  await run(`CREATE TABLE whole ${COLUMNS} ENGINE = Memory`, `INSERT INTO whole ${rowsWhere(1)}`);
  for (const sql of [...REDUCED, ...FETCHED]) {
    for (const proxy of proxies) proxy.received = 0;
    expect(await run(sql.replaceAll('@', remote(proxies.map(({ address }) => address)))), sql).toBe(
      await run(sql.replaceAll('@', 'whole')),
    );
    for (const { received } of proxies)
      expect(received < 4000, `${received} bytes for ${sql}`).toBe(REDUCED.includes(sql));
  }
});

test("a query survives a replica's death", async () => {
  const [{ run }, replica] = [await openForTest(), await startShard()];
  onTestFinished(replica.stop);
  const sql = `SELECT count(), sum(id) FROM ${remote(`${clickhouse.address},${replica.address}|${millrace.address}`)}`;
  expect(await run(sql)).toBe('60000\t1799970000');
  replica.child.kill('SIGKILL');
  expect(await run(sql)).toBe('60000\t1799970000');
});

test.each(['HASHED()) LIFETIME(0', 'CACHE(SIZE_IN_CELLS 8)) LIFETIME(9'])(
  'ClickHouse is the source of a dictionary: LAYOUT(%s)',
  async (layout) => {
    const { run } = await openForTest();
    const source = `CLICKHOUSE(HOST '127.0.0.1' PORT ${clickhouse.port} USER tester PASSWORD '${PASSWORD}' DB default TABLE t WHERE 'id < 9')`;
    await run(
      `CREATE DICTIONARY d (id UInt64, n Int32 DEFAULT 99, half Float32 EXPRESSION x * 2) PRIMARY KEY id SOURCE(${source}) LAYOUT(${layout})`,
    );
    expect(await run("SELECT dictGet(d, ('n', 'half'), arrayJoin([2, 3, 6, 10]))")).toBe(
      '(-3,1)\n(99,0)\n(99,3)\n(99,0)',
    );
  },
);

describe('faults', () => {
  const reading = (address, password) => [`SELECT uniqExact(id, x, t) FROM ${remote(address, password)}`];
  const failed = /ALL_CONNECTION_TRIES_FAILED/;
  testFaults({
    port: () => clickhouse.port,
    code: failed,
    slow: failed,
    refused: /PASSWORD|RECEIVED_ERROR/,
    reading,
    midway: 100_000,
  });
});
