// remote(), cluster() and Distributed, over Millrace servers.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { clusterAt } from '../../dist/storage/outside/native/cluster.js';
import { Parameters } from '../../dist/storage/outside/parameters.js';
import { keepWorkers, openForTest } from '../support/folders.js';
import { MODES } from '../support/modes.js';
import { freePort, proxyTo } from '../support/proxy.js';
import { startNativeServer, startServer, xml } from '../support/server.js';
import { COLUMNS, FETCHED, REDUCED, rowsWhere } from '../support/shards.js';

let shards;
beforeAll(keepWorkers);
beforeAll(async () => {
  shards = await Promise.all([0, 1].map(() => startNativeServer()));
  for (const [i, { run }] of shards.entries())
    await run([`CREATE TABLE t ${COLUMNS} ENGINE = Memory`, `INSERT INTO t ${rowsWhere(`number % 2 = ${i}`)}`]);
});
afterAll(() => Promise.all(shards.map(({ stop }) => stop())));

test.each(Object.keys(MODES))('shards give the answers of one table: %s', async (mode) => {
  const { run } = await openForTest({ settings: { ...MODES[mode], session_timezone: 'America/Lima' } });
  await run(`CREATE TABLE whole ${COLUMNS} ENGINE = Memory`, `INSERT INTO whole ${rowsWhere(1)}`);
  const from = `remote('127.0.0.1:{${shards.map(({ port }) => port)}}', default.t)`;
  for (const sql of [...REDUCED, ...FETCHED])
    expect(await run(sql.replaceAll('@', from)), sql).toBe(await run(sql.replaceAll('@', 'whole')));
});

test("a table function can stand for the shards' table, and a request's external table goes along", async () => {
  const [{ run }, addresses] = [shards[0], shards.map(({ address }) => address)];
  expect(await run(`SELECT count(), sum(number) FROM remote('${addresses}', numbers(2 + 2), 'default', '')`)).toBe(
    '8\t12',
  );
  expect(await run(`SELECT sum(c) FROM remote('${addresses}', view(SELECT count() AS c FROM t))`)).toBe('60000');
  const sql = `SELECT sum(id) FROM remote('${addresses}', default.t) WHERE id IN ids`;
  const external = ['--external', '--file=-', '--name=ids', '--structure=id UInt64'];
  expect(await shards[0].client(['-q', sql, ...external], '4\n7\n70000\n')).toBe('11');
  expect(
    await shards[1].run(
      "SELECT read_rows > 0, result_rows FROM system.query_log WHERE query LIKE '%IN _shard_set%' AND type = 'QueryFinish' ORDER BY event_time_microseconds DESC LIMIT 1",
    ),
  ).toBe('1\t1');
});

test('address patterns', () => {
  const addresses = (host) =>
    clusterAt(new Parameters('remote', [['host', host]]), { locations: () => ({}) }).map(({ replicas }) =>
      replicas.map(({ text }) => text).join('|'),
    );
  expect(addresses('a,b:1|c')).toEqual(['a:9000', 'b:1|c:9000']);
  expect(addresses('h{08..10}-{1|2}')).toEqual([
    'h08-1:9000|h08-2:9000',
    'h09-1:9000|h09-2:9000',
    'h10-1:9000|h10-2:9000',
  ]);
  expect(addresses('{a,b}{1,2}:5,[::1]:6')).toEqual(['a1:5', 'a2:5', 'b1:5', 'b2:5', '[::1]:6']);
  expect(addresses('h{1..1000}')).toHaveLength(1000);
  for (const host of ['h{1..1001}', 'h{1..600}-{a|b}', 'h{1..1000},g'])
    expect(() => addresses(host)).toThrow('more than 1000');
});

test('a dead replica is passed over, and a dead shard only on request', async () => {
  const [{ run }, dead, proxy] = [await openForTest(), `127.0.0.1:${await freePort()}`, await proxyTo(shards[0].port)];
  const count = (pattern, settings = '') =>
    run(`SELECT uniqExact(id) FROM remote('${pattern}', default, t) ${settings}`);
  expect(await count(`${dead}|${shards[0].address},${shards[1].address}`)).toBe('60000');
  await expect(count(`${dead},${shards[1].address}`)).rejects.toThrow(dead);
  expect(await count(`${dead},${shards[1].address}`, 'SETTINGS skip_unavailable_shards = 1')).toBe('30000');
  Object.assign(proxy, { fault: 'drop', after: 2000 });
  expect(await count(`${proxy.address}|${shards[0].address}`)).toBe('30000');
  await shards[0].run('CREATE VIEW long AS SELECT intHash64(number) AS id FROM numbers(2000000)');
  proxy.after = 4_000_000;
  await expect(
    run(
      `SELECT uniq(id) FROM remote('${proxy.address}|${shards[0].address}', default.long) SETTINGS skip_unavailable_shards = 1`,
    ),
  ).rejects.toThrow(proxy.address);
});

test('a named collection serves an insert, a query and a dictionary', async () => {
  const { run } = await openForTest();
  await shards[0].run(
    'CREATE TABLE words (id UInt64, word String, size UInt64 MATERIALIZED length(word)) ENGINE = Memory',
  );
  await run(
    `CREATE NAMED COLLECTION far AS host = '127.0.0.1', port = ${shards[0].port}, database = 'default'`,
    "INSERT INTO FUNCTION remote(far, table = words) VALUES (1, 'één'), (2, 'it''s')",
    'CREATE DICTIONARY byId (id UInt64, word String) PRIMARY KEY id SOURCE(CLICKHOUSE(NAME far TABLE words)) LAYOUT(HASHED()) LIFETIME(0)',
    'CREATE DICTIONARY byWord (word String, size UInt8) PRIMARY KEY word SOURCE(CLICKHOUSE(NAME far TABLE words)) LAYOUT(DIRECT())',
  );
  expect(
    await run(
      "SELECT *, size, dictGet(byWord, 'size', dictGet(byId, 'word', id)) FROM remote(far, table = words) ORDER BY id",
    ),
  ).toBe("1\téén\t5\t5\n2\tit\\'s\t4\t4");
});

test('a Distributed table spreads its inserts by their key and the weights', async () => {
  const shard = ({ port }, i) =>
    `<shard><weight>${i + 1}</weight><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`;
  const front = await startServer({
    files: { 'config.xml': xml(`<remote_servers><both>${shards.map(shard).join('')}</both></remote_servers>`) },
  });
  onTestFinished(front.stop);
  for (const { run } of shards) await run('CREATE TABLE part (n Int32) ENGINE = Memory');
  await front.run([
    'CREATE TABLE spread ENGINE = Distributed(both, currentDatabase(), part, n)',
    'INSERT INTO spread SELECT * FROM numbers(6)',
  ]);
  expect(await Promise.all(shards.map(({ run }) => run('SELECT groupArray(n) FROM part')))).toEqual([
    '[0,3]',
    '[1,2,4,5]',
  ]);
  expect(await front.run('SELECT (SELECT sum(n) FROM spread), (SELECT count() FROM cluster(both, default.part))')).toBe(
    '15\t6',
  );
  await expect(front.run('INSERT INTO FUNCTION cluster(both, default.part) VALUES (1)')).rejects.toThrow(
    'STORAGE_REQUIRES_PARAMETER',
  );
  expect(await front.run("SELECT max(shard_num) FROM system.clusters WHERE cluster = 'both'")).toBe('2');
  await expect(front.run("SELECT * FROM cluster('nope', default.part)")).rejects.toThrow('CLUSTER_DOESNT_EXIST');
  await front.run('CREATE USER ann');
  await expect(front.run('SELECT * FROM cluster(both, default.part)', { user: 'ann' })).rejects.toThrow(
    'REMOTE ON *.*',
  );
});
