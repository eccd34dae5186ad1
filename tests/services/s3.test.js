import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AwsClient } from 'aws4fetch';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';
import { freePort, proxyTo } from '../support/proxy.js';
import { startNativeServer, startServer, xml } from '../support/server.js';
import { testFaults } from './faults.js';
import { PASSWORD, startS3 } from './servers.js';

const MIB = 2 ** 20;
const signer = new AwsClient({ accessKeyId: 'tester', secretAccessKey: PASSWORD, service: 's3', region: 'us-east-1' });
let address;
let port;

async function ask(method, path, init) {
  const response = await signer.fetch(`http://${address}/${path}`, { method, ...init });
  return response.ok ? response.text() : response.status;
}
const s3 = (key, rest = '', at = address, password = PASSWORD) =>
  `s3('http://${at}/box/${key}', 'tester', '${password}'${rest && `, ${rest}`})`;
const rangesIn = (proxy) =>
  [...proxy.sent.matchAll(/^range: bytes=(\d+)-(\d+)/gim)].map(([, from, to]) => [Number(from), Number(to) + 1]);

/** Sixteen columns that do not compress, of 3.2 MB in each of two row groups. */
const wide = (seed) =>
  `SELECT ${Array.from({ length: 16 }, (_, i) => `intHash64(number * 16 + ${i + seed}) AS c${i}`)} FROM numbers(800000)`;
const WIDE_SETTINGS =
  "SETTINGS output_format_parquet_row_group_size = 400000, output_format_parquet_compression_method = 'none', s3_truncate_on_insert = 1";

beforeAll(keepWorkers);
beforeAll(async () => {
  ({ port } = await startS3());
  address = `127.0.0.1:${port}`;
  for (const bucket of ['box', 'box-1', 'box-2']) await ask('PUT', bucket);
  await ask('PUT', 'box/lines.csv', { body: Array.from({ length: 2_000_000 }, (_, i) => `${i}\n`).join('') });
});

test('s3Cluster shares the objects among the shards, which aggregate them', async () => {
  const keys = ['a', 'b c', 'é%41', 'x{1,2}', 'x*', 'xy'];
  for (const [i, key] of keys.entries())
    await ask('PUT', `box/shared/${encodeURIComponent(key).replace('*', '%2A')}.csv`, {
      body: `${i}|x\n`.repeat(1000),
    });
  const workers = await Promise.all([0, 1].map(() => startNativeServer()));
  const nodes = (...ports) => ports.map((one) => `<node><host>127.0.0.1</host><port>${one}</port></node>`).join('');
  const ports = workers.map((worker) => worker.port);
  const clusters = `<remote_servers><all>${nodes(...ports)}</all><lame>${nodes(await freePort(), ports[0])}</lame></remote_servers>`;
  const front = await startServer({ files: { 'config.xml': xml(clusters) } });
  for (const server of [front, ...workers]) onTestFinished(server.stop);
  const query = (from, fields) =>
    front.run(`SELECT _file, count(), sum(c1) FROM ${from} GROUP BY _file ORDER BY 3`, {
      format_csv_delimiter: '|',
      ...fields,
    });
  const spread = (cluster) => s3('shared/*.csv').replace('s3(', `s3Cluster(${cluster}, `);
  const expected = keys.map((key, i) => `${key}.csv\t1000\t${i * 1000}`).join('\n');
  expect(await query(spread('all'))).toBe(expected);
  const counted =
    "SELECT sum(result_rows) FROM system.query_log WHERE query LIKE '%_shard_value%' AND type = 'QueryFinish'";
  const shares = (await Promise.all(workers.map(({ run }) => run(counted)))).map(Number);
  expect([shares[0] + shares[1], shares.includes(0)]).toEqual([keys.length, false]);
  await expect(query(spread('lame'))).rejects.toThrow('ALL_CONNECTION_TRIES_FAILED');
  expect(await query(spread('lame'), { skip_unavailable_shards: 1 })).toBe(expected);
  const shown = await front.run([`CREATE VIEW v AS SELECT * FROM ${spread("'all'")}`, 'SHOW CREATE v']);
  expect(shown + (await front.run('EXPLAIN SELECT * FROM v')) + front.log() + workers[0].log()).not.toContain(PASSWORD);
});

describe('keys', () => {
  test('come from arguments, a collection or the environment, or there are none', async () => {
    const { run } = await openForTest();
    await ask('PUT', 'box/private.csv', { body: 'a\n1\n' });
    await ask('PUT', 'box/public.csv', { body: 'a\n2\n', headers: { 'x-amz-acl': 'public-read' } });
    const url = (key) => `'http://${address}/box/${key}'`;
    expect(await run(`SELECT a, _path, _file, _size FROM ${s3('private.csv')}`)).toBe(
      '1\tbox/private.csv\tprivate.csv\t4',
    );
    expect(await run(`SELECT a FROM gcs(${url('public.csv')}, NOSIGN, CSVWithNames, 'a String')`)).toBe('2');
    await run(
      `CREATE NAMED COLLECTION box AS url = ${url('')}, access_key_id = 'tester', secret_access_key = '${PASSWORD}'`,
    );
    expect(await run("SELECT a FROM s3(box, filename = 'private.csv', format = 'CSVWithNames')")).toBe('1');
    await expect(run(`SELECT * FROM s3(${url('private.csv')}, 'CSV')`)).rejects.toThrow('403');
    vi.stubEnv('AWS_ACCESS_KEY_ID', 'tester').stubEnv('AWS_SECRET_ACCESS_KEY', PASSWORD);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await run(`SELECT * FROM s3(${url('private.csv')})`)).toBe('1');
    await expect(run(`SELECT * FROM s3(${url('private.csv')}, NOSIGN)`)).rejects.toThrow('403');
  });

  test("a server lends its environment's only if the configuration says so", async () => {
    await ask('PUT', 'box/lent.csv', { body: '5\n' });
    const server = await startServer({
      files: { 'config.xml': xml('') },
      env: { AWS_ACCESS_KEY_ID: 'tester', AWS_SECRET_ACCESS_KEY: PASSWORD },
    });
    onTestFinished(server.stop);
    const sql = `SELECT * FROM s3('http://${address}/box/lent.csv')`;
    await expect(server.run(sql)).rejects.toThrow('403');
    server.write('config.xml', xml('<s3><use_environment_credentials>1</use_environment_credentials></s3>'));
    expect(await server.run(['SYSTEM RELOAD CONFIG', sql])).toBe('5');
  });
});

test('every form of pattern, over listings of several pages', async () => {
  const { run } = await openForTest({ settings: { s3_list_object_keys_size: 2 } });
  const keys = ['a/01.csv', 'a/02.csv', 'a/10.csv', 'a/deep/03.csv', 'b/01.csv', 'b/é &+=<x>.csv', 'top.csv'];
  for (const key of keys)
    await ask('PUT', `box/g/${key.split('/').map(encodeURIComponent).join('/')}`, { body: '1\n' });
  await ask('PUT', 'box/g/a/empty.csv', { body: '' });
  const found = (pattern) =>
    run(`SELECT arrayStringConcat(groupArray(substring(_path, 7)), '|') FROM ${s3(`g/${pattern}`, "CSV, 'n UInt8'")}`);
  const picked = (...positions) => positions.map((i) => keys[i]).join('|');
  expect(await found('**')).toBe(keys.join('|'));
  expect(await found('*')).toBe(picked(6));
  expect(await found('a/*.csv')).toBe(picked(0, 1, 2));
  expect(await found('a/**/0?.csv')).toBe(picked(0, 1, 3));
  expect(await found('{a,b}/01.csv')).toBe(picked(0, 4));
  expect(await found('a/{02..10}.csv')).toBe(picked(1, 2));
  expect(await found(keys[5])).toBe(picked(5));
  expect(await found('c/*')).toBe('');
  await expect(found('{a,c}/01.csv')).rejects.toThrow('There is no object');
  await expect(
    run(`SELECT * FROM ${s3('g/c/*', "CSV, 'n UInt8'")} SETTINGS s3_throw_on_zero_files_match = 1`),
  ).rejects.toThrow('Nothing matches');
});

describe('writing', () => {
  const parts = { s3_max_single_part_upload_size: MIB, s3_min_upload_part_size: 5 * MIB };
  const rows = (expression) => `SELECT ${expression} AS n FROM numbers(2000000)`;

  test('a large object goes in parts', async () => {
    const [{ run }, proxy] = [await openForTest({ settings: parts }), await proxyTo(port)];
    await run(`INSERT INTO FUNCTION ${s3('parts.bin', "RowBinary, 'n UInt64'", proxy.address)} ${rows('number')}`);
    expect(proxy.sent.match(/PUT \S+partNumber=/g)).toHaveLength(4);
    expect(await run(`SELECT count(), sum(n) FROM ${s3('parts.bin', "RowBinary, 'n UInt64'")}`)).toBe(
      '2000000\t1999999000000',
    );
  });

  test('a failure aborts the upload', async () => {
    const [{ run }, proxy] = [await openForTest({ settings: parts }), await proxyTo(port)];
    await expect(
      run(
        `INSERT INTO FUNCTION ${s3('failed.bin', 'RowBinary', proxy.address)} ${rows('number + throwIf(number = 1999999)')}`,
      ),
    ).rejects.toThrow('throwIf');
    expect(proxy.sent).toMatch(/PUT \S+partNumber=[\s\S]*DELETE \S+uploadId=/);
    expect(await ask('HEAD', 'box/failed.bin')).toBe(404);
    expect(await ask('GET', 'box?uploads')).not.toContain('failed.bin');
  });

  test('PARTITION BY makes an object, or uses a bucket, for each value', async () => {
    const { run } = await openForTest();
    await run(
      `INSERT INTO FUNCTION ${s3('p/{_partition_id}.csv', "CSV, 'k String, n UInt8'")} PARTITION BY k VALUES ('x', 1), ('y', 2), ('x', 3)`,
    );
    expect([await ask('GET', 'box/p/x.csv'), await ask('GET', 'box/p/y.csv')]).toEqual(['"x",1\n"x",3\n', '"y",2\n']);
    await run(
      `INSERT INTO FUNCTION s3('http://${address}/box-{_partition_id}/n.csv', 'tester', '${PASSWORD}') PARTITION BY n SELECT arrayJoin([1, 2]) AS n`,
    );
    expect(await ask('GET', 'box-2/n.csv')).toBe('2\n');
    await expect(
      run(`INSERT INTO FUNCTION ${s3('p/{_partition_id}/n.csv')} PARTITION BY k SELECT '..' AS k`),
    ).rejects.toThrow('cannot be part of a path');
  });

  test('a table does not overwrite, remembers the objects that it adds, and can be truncated', async () => {
    const path = temporaryFolder();
    const first = await openForTest({ path });
    await first.run(
      `CREATE TABLE t (n UInt8) ENGINE = ${s3('t.tsv.gz').replace('s3', 'S3')}`,
      'INSERT INTO t VALUES (1)',
    );
    await expect(first.run('INSERT INTO t VALUES (2)')).rejects.toThrow('exists already');
    await first.run('INSERT INTO t SETTINGS s3_create_new_file_on_insert = 1 VALUES (3)');
    await first.db.close();
    const { run } = await openForTest({ path });
    expect(await run('SELECT _file, n FROM t')).toBe('t.tsv.gz\t1\nt.1.tsv.gz\t3');
    expect(await run('SHOW CREATE t')).not.toContain(PASSWORD);
    expect(await run('TRUNCATE t', 'INSERT INTO t VALUES (4)', 'SELECT n FROM t')).toBe('4');
    expect(await ask('HEAD', 'box/t.1.tsv.gz')).toBe(404);
  });
});

describe('remote reads', () => {
  const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

  test('two columns of a wide Parquet file fetch only their ranges, and a second run fetches no data', async () => {
    const [remoteCachePath, proxy] = [temporaryFolder(), await proxyTo(port)];
    const first = await openForTest({ remoteCachePath });
    const sums = (from) => `SELECT sum(c3), sum(c11) FROM ${from}`;
    const [sql, expected] = [sums(s3('wide.parquet', '', proxy.address)), await first.run(sums(`(${wide(0)})`))];
    await first.run(`INSERT INTO FUNCTION ${s3('wide.parquet')} ${wide(0)} ${WIDE_SETTINGS}`);
    const size = Number(
      await first.run(`SELECT any(_size) FROM ${s3('wide.parquet')} SETTINGS enable_filesystem_cache = 0`),
    );
    expect(await first.run(sql)).toBe(expected);

    // The footer, then one request for each of four chunks, which alignment widens by under a unit at either end.
    const [footer, ...chunks] = rangesIn(proxy);
    expect(footer).toEqual([size - (size % MIB), size]);
    expect(chunks.map(([from]) => Math.ceil(from / (size / 32))).sort((a, b) => a - b)).toEqual([3, 11, 19, 27]);
    for (const [from, to] of chunks) expect([from % MIB, to % MIB, to - from <= 5 * MIB]).toEqual([0, 0, true]);
    expect(proxy.connections).toBeLessThanOrEqual(chunks.length);

    await first.db.close();
    proxy.sent = '';
    const { run } = await openForTest({ remoteCachePath });
    expect(await run(sql)).toBe(expected);
    expect(proxy.sent.match(/^(GET|HEAD) /gm)).toEqual(['HEAD ']);

    await run(`INSERT INTO FUNCTION ${s3('wide.parquet')} ${wide(1)} ${WIDE_SETTINGS}`);
    expect(await run(sql)).toBe(await run(sums(`(${wide(1)})`)));
    expect(filesIn(remoteCachePath)).toHaveLength(5);
  });

  test('the cache keeps to its size, has no empty segment, and mends a damaged one', async () => {
    const [remoteCachePath, proxy] = [temporaryFolder(), await proxyTo(port)];
    const { run } = await openForTest({ remoteCachePath, remoteCacheSize: 9 * MIB });
    const lines = s3('lines.csv', "CSV, 'n UInt64'", proxy.address);
    expect(await run(`SELECT sum(n) FROM ${lines}`)).toBe('1999999000000');
    expect(rangesIn(proxy).every(([from, to]) => to - from <= 8 * MIB)).toBe(true);
    expect(await run('SELECT count() > 0, sum(size) <= 9 * 1048576, min(size) > 0 FROM system.filesystem_cache')).toBe(
      '1\t1\t1',
    );
    expect(filesIn(remoteCachePath).reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(9.01 * MIB);
    for (const [i, path] of filesIn(remoteCachePath).entries())
      i % 2 ? truncateSync(path, 10) : writeFileSync(path, '9', { flag: 'r+' });
    expect(await run(`SELECT sum(n) FROM ${lines}`)).toBe('1999999000000');
    await run('SYSTEM DROP FILESYSTEM CACHE');
    expect(filesIn(remoteCachePath)).toEqual([]);
  });

  test('an object that changes while it is read is an error', async () => {
    const { db, run } = await openForTest();
    const fill = (seed) =>
      run(`INSERT INTO FUNCTION ${s3('moving.parquet')} ${wide(seed)} ${WIDE_SETTINGS.replace('400000', '20000')}`);
    await fill(0);
    const batches = db.stream(`SELECT * FROM ${s3('moving.parquet')}`)[Symbol.asyncIterator]();
    await batches.next();
    await fill(1);
    const rest = async () => {
      while (!(await batches.next()).done);
    };
    await expect(rest()).rejects.toThrow('changed while it was read');
  });

  test('a read goes on where its connection broke', async () => {
    const [{ run }, proxy] = [await openForTest(), await proxyTo(port)];
    Object.assign(proxy, { fault: 'drop', after: 300_000, times: 4 });
    expect(await run(`SELECT sum(n) FROM ${s3('lines.csv', "CSV, 'n UInt64'", proxy.address)}`)).toBe('1999999000000');
    expect(proxy.times).toBe(0);
  });
});

describe('faults', () => {
  const reading = (at, password) => [`SELECT sum(n) FROM ${s3('lines.csv', "CSV, 'n UInt64'", at, password)}`];
  testFaults({ port: () => port, code: 'NETWORK_ERROR', refused: 'S3_ERROR', reading, midway: 0 });

  test.each(['drop', 'stall'])('a server whose replies all %s before any data', async (fault) => {
    const [{ run }, proxy] = [
      await openForTest({ settings: { s3_retry_attempts: 2, s3_request_timeout_ms: 300 } }),
      await proxyTo(port),
    ];
    Object.assign(proxy, { fault, after: 100 });
    await expect(run(...reading(proxy.address))).rejects.toThrow(proxy.address);
    expect(proxy.connections).toBe(3);
  });
});
