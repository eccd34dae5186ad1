import { beforeAll, describe, expect, test, vi } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';
import { freePort, proxyTo } from '../support/proxy.js';
import { PASSWORD, startKafka } from './servers.js';

let kafka;
beforeAll(keepWorkers);
beforeAll(async () => {
  kafka = await startKafka();
});

const queue = (topic, settings = '', address = kafka.address) =>
  `CREATE TABLE queue (n UInt32, s String) ENGINE = Kafka('${address}', '${topic}', '${topic}-readers', 'JSONEachRow') ${settings}`;
const VIEW = [
  'CREATE TABLE IF NOT EXISTS kept (n UInt32, s String) ENGINE = MergeTree ORDER BY n',
  'CREATE MATERIALIZED VIEW feed TO kept AS SELECT n, s FROM queue',
];
const messages = (from, to) => Array.from({ length: to - from }, (_, i) => JSON.stringify({ n: from + i, s: 'é' }));
const eventually = (run, sql, expected) =>
  vi.waitFor(async () => expect(await run(sql)).toMatch(expected), { timeout: 60_000, interval: 100 });
const commits = (run, count) =>
  eventually(run, `SELECT num_messages_read = ${count} AND num_commits > 0 FROM system.kafka_consumers`, '1');

test('views get every message once, over a restart', async () => {
  const path = temporaryFolder();
  await kafka.produce('events', messages(0, 1000));
  const first = await openForTest({ path });
  await first.run(queue('events'), ...VIEW);
  await commits(first.run, 1000);
  await first.db.close();
  for (const [i, codec] of ['gzip', 'snappy', 'lz4', 'zstd'].entries())
    await kafka.produce('events', messages(1000 + i * 100, 1100 + i * 100), '-z', codec);
  const { run } = await openForTest({ path });
  await commits(run, 400);
  expect(await run('SELECT count(), uniqExact(n), max(s) FROM kept')).toBe('1400\t1400\té');
});

test('no offset is committed while the rows cannot be stored', async () => {
  const path = temporaryFolder();
  await kafka.produce('held', messages(0, 10));
  const first = await openForTest({ path });
  await first.run(
    queue('held'),
    'CREATE TABLE kept (n UInt32, s String, CONSTRAINT low CHECK n < 5) ENGINE = MergeTree ORDER BY n',
    VIEW[1],
  );
  await eventually(first.run, 'SELECT num_commits, `exceptions.text` FROM system.kafka_consumers', /^0\t.*low/);
  await first.run('DROP VIEW feed', 'DROP TABLE kept');
  await first.db.close();
  const { run } = await openForTest({ path });
  await run(...VIEW);
  await eventually(run, 'SELECT count(), sum(n) FROM kept', /^10\t45$/);
});

test('a broken message stops its partition, unless some may be skipped', async () => {
  await kafka.produce('mixed', ['k1:{"n": 1}', 'k2:{"n": oops', 'k3:{"n": 3}{"n": 4}'], '-K:', '-H', 'origin=test');
  const { run } = await openForTest();
  const view =
    'CREATE MATERIALIZED VIEW feed ENGINE = Memory AS SELECT n, _topic, _key, _offset, _partition, _timestamp > now() - 600 AS fresh, `_headers.name` AS h, `_headers.value` AS v FROM queue';
  await run(queue('mixed'), view);
  await eventually(run, 'SELECT `exceptions.text` FROM system.kafka_consumers', 'message 1 of Kafka topic mixed');
  expect(await run('SELECT count() FROM feed')).toBe('0');
  await run('DROP TABLE queue', queue('mixed', 'SETTINGS kafka_skip_broken_messages = 1'));
  await eventually(run, 'SELECT count() FROM feed', '3');
  expect(await run('SELECT * FROM feed WHERE n = 4')).toBe("4\tmixed\tk3\t2\t0\t1\t['origin']\t['test']");
});

test('an insert is a message for each row, and a direct read commits nothing', async () => {
  const { run } = await openForTest();
  await run(
    `CREATE NAMED COLLECTION k AS kafka_broker_list = '${kafka.address}', kafka_group_name = 'direct', kafka_format = 'CSV'`,
    "CREATE TABLE queue (n UInt32, s String) ENGINE = Kafka(k) SETTINGS kafka_topic_list = 'out'",
    "INSERT INTO queue VALUES (1, 'a'), (2, 'b')",
  );
  await expect(run('INSERT INTO queue SELECT throwIf(number = 99999), 1 FROM numbers(100000)')).rejects.toThrow(
    'throwIf',
  );
  expect((await kafka.consume('out', '-D', '')).split('\n').sort()).toEqual(['1,"a"', '2,"b"']);
  await expect(run('SELECT * FROM queue')).rejects.toMatchObject({ codeName: 'QUERY_NOT_ALLOWED' });
  await run('SET stream_like_engine_allow_direct_select = 1');
  for (let i = 0; i < 2; i++) expect(await run('SELECT sum(n) FROM queue')).toBe('3');
});

describe('faults', () => {
  const through = async (fault, after) => Object.assign(await proxyTo(kafka.port), { fault, after }).address;
  const SASL = `SETTINGS kafka_security_protocol = 'sasl_plaintext', kafka_sasl_username = 'tester', kafka_sasl_password = '${PASSWORD}'`;

  test.each([
    ['is down', async () => `127.0.0.1:${await freePort()}`],
    ['says nothing', () => through('stall', 0)],
    ['breaks off', () => through('drop', 20)],
    ['takes no password', () => kafka.address, SASL],
  ])('a broker that %s', async (_, addressOf, settings) => {
    const { run } = await openForTest({
      settings: { external_storage_connect_timeout_sec: 1, stream_like_engine_allow_direct_select: 1 },
    });
    const address = await addressOf();
    await run(queue('faults', settings, address));
    for (const sql of ["INSERT INTO queue VALUES (1, 'a')", 'SELECT * FROM queue'])
      await expect(run(sql)).rejects.toThrow(`Kafka at ${address}`);
    expect(await run('SHOW CREATE queue')).not.toContain(PASSWORD);
  });

  test('a view waits for a broker that comes back', async () => {
    const [{ run }, proxy] = [await openForTest(), await proxyTo(kafka.port)];
    await kafka.produce('late', messages(0, 3));
    proxy.fault = 'drop';
    await run(queue('late', '', proxy.address), ...VIEW);
    await eventually(run, 'SELECT `exceptions.text` FROM system.kafka_consumers', proxy.address);
    proxy.fault = undefined;
    await eventually(run, 'SELECT count() FROM kept', /^3$/);
  });
});
