// The native protocol between Millrace's own client and server.
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Line } from '../../dist/storage/outside/line.js';
import { NativeClient } from '../../dist/storage/outside/native/client.js';
import { certificateIn } from '../support/certificate.js';
import { temporaryFolder } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { CLI, runClient, runProgram, startNativeServer, xml } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startNativeServer({ files: { 'config.xml': xml('') } });
});
afterAll(() => server.stop());

const query = (sql, ...words) => server.client(['-q', sql, ...words]);

async function nativeClient(port = server.port, compression = 'lz4') {
  const line = new Line('the server', 'NETWORK_ERROR', { connect: 20, reply: 20 }, new AbortController().signal);
  onTestFinished(() => line.close());
  const client = await NativeClient.connect({ host: '127.0.0.1', port }, line, {
    database: '',
    user: '',
    password: '',
    secure: false,
    compression: compression || undefined,
  });
  const rows = async (sql) => {
    let count = 0;
    for await (const reply of client.query({ sql })) count += reply.rows;
    return count;
  };
  return { client, rows };
}

describe('millrace client', () => {
  test.each(['LZ4', 'ZSTD', 'NONE'])('prints what the server would, with %s', async (method) => {
    const sql = `SELECT number % 3 AS k, toLowCardinality(toString(k)), [k, NULL], map('a', (k, 1.5)), toDateTime64(k, 3), toUInt256(k), sum(number)
      FROM numbers(100000) GROUP BY k WITH TOTALS ORDER BY k SETTINGS extremes = 1, output_format_csv_crlf_end_of_line = 1 FORMAT CSV`;
    expect(await query(sql, `--network_compression_method=${method}`)).toBe(await server.run(sql));
  });

  test('keeps a session, and sends settings and parameters', async () => {
    const script =
      "SET max_threads = 1; CREATE TEMPORARY TABLE t AS SELECT {text:String} AS s; SELECT s, length(s) FROM t; SELECT name FROM system.settings WHERE changed AND name LIKE 'max_%' ORDER BY name";
    expect(await query(script, "--param_text=it's\\té", '--max_result_rows=5')).toBe(
      "it\\'s\\té\t7\nmax_result_rows\nmax_threads",
    );
  });

  test('inserts values, standard input and a file, and writes a file', async () => {
    const file = join(temporaryFolder(), 'rows.csv');
    await query(
      "CREATE TABLE t (n UInt32, s String DEFAULT 'none') ENGINE = Memory; INSERT INTO t VALUES (1 + 1, upper('a')); INSERT INTO t (n) VALUES (3)",
    );
    await server.client(['-q', 'INSERT INTO t FORMAT TSV'], '4\tb\n'.repeat(100_000));
    await query(`SELECT * FROM t WHERE n < 4 INTO OUTFILE '${file}'; INSERT INTO t FROM INFILE '${file}'`);
    expect(readFileSync(file, 'utf8')).toBe('2,"A"\n3,"none"\n');
    await expect(server.client(['-q', 'INSERT INTO t FORMAT TSV'], `${'5\tc\n'.repeat(500_000)}oops`)).rejects.toThrow(
      'oops',
    );
    expect(await query('SELECT n, s, count() FROM t GROUP BY ALL ORDER BY n')).toBe(
      '2\tA\t2\n3\tnone\t2\n4\tb\t100000',
    );
  });

  test('sends external tables with each statement', async () => {
    const words = ['--external', '--file=-', '--name=ids', '--structure=id UInt8'];
    expect(
      await server.client(
        ['-q', 'SELECT sum(id) FROM ids; SELECT count() FROM numbers(9) WHERE number IN ids', ...words],
        '1\n2\n',
      ),
    ).toBe('3\n2');
  });

  test('reports errors with their codes', async () => {
    await expect(query('SELECT nope')).rejects.toThrow('UNKNOWN_IDENTIFIER');
    await expect(query('SELECT 1', '--nope=1')).rejects.toThrow('UNKNOWN_SETTING');
    await expect(query('SELECT 1', '--database=nope')).rejects.toThrow('UNKNOWN_DATABASE');
    await expect(runClient(new URL(server.url).port, ['-q', 'SELECT 1'])).rejects.toThrow('Is that its HTTP port?');
  });
});

test('users, grants, settings and quotas hold as over HTTP', async () => {
  await server.run([
    "CREATE USER ann IDENTIFIED BY 'long enough' SETTINGS max_result_rows = 2 MAX 3",
    'CREATE QUOTA few FOR INTERVAL 1 day MAX queries = 3 TO ann',
    'CREATE TABLE own (n UInt8) ENGINE = Memory',
  ]);
  const ann = (sql, ...words) => query(sql, '--user=ann', '--password=long enough', ...words);
  await expect(query('SELECT 1', '--user=ann', '--password=wrong')).rejects.toThrow('AUTHENTICATION_FAILED');
  await expect(ann('SELECT 1', '--max_result_rows=9')).rejects.toThrow('SETTING_CONSTRAINT_VIOLATION');
  await expect(ann('INSERT INTO own VALUES (1)')).rejects.toThrow('ACCESS_DENIED');
  await expect(ann('SELECT * FROM numbers(3)')).rejects.toThrow('TOO_MANY_ROWS');
  expect(await ann('SELECT currentUser()')).toBe('ann');
  await expect(ann('SELECT 1')).rejects.toThrow('QUOTA_EXCEEDED');
});

test('a cancelled query ends, and so does one whose client has gone', async () => {
  const { client, rows } = await nativeClient();
  const endless = { sql: 'SELECT sum(sipHash64(number)) FROM system.numbers', onProgress: () => client.cancel() };
  for await (const reply of client.query(endless)) expect(reply.rows).toBe(0);
  await expect(rows('SELECT nope')).rejects.toThrow('nope');
  expect(await rows('SELECT * FROM numbers(5)')).toBe(5);
  for await (const _ of client.query({ sql: endless.sql })) break;
  await vi.waitFor(async () => expect(await server.run('SELECT count() FROM system.processes')).toBe('1'), 20_000);
});

test('TLS', async () => {
  const folder = temporaryFolder();
  const { path, elements } = await certificateIn(folder);
  const config = `<tcp_port_secure>0</tcp_port_secure><openSSL><server>${elements}</server></openSSL>`;
  const secure = await startNativeServer({ folder, files: { 'config.xml': xml(config) } });
  onTestFinished(secure.stop);
  const port = await vi.waitFor(() => /tcps:\S+:(\d+)/.exec(secure.log())[1]);
  const trusting = (...words) =>
    runProgram(process.execPath, [CLI, ...words], '', {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: path },
    });
  expect(await trusting('client', '--secure', '--host=127.0.0.1', `--port=${port}`, '-q', 'SELECT 7')).toBe('7');
  expect(await trusting('-q', `SELECT * FROM remoteSecure('127.0.0.1:${port}')`)).toBe('0');
  await expect(runClient(port, ['--secure', '-q', 'SELECT 7'])).rejects.toThrow('certificate');
});

describe('damaged input closes that connection alone', () => {
  /** Resolves once the server has closed the connection. */
  async function sendRaw(bytes, ends = true) {
    const socket = connect(server.port, '127.0.0.1').on('error', () => {});
    const chunks = [];
    socket.on('data', (chunk) => chunks.push(chunk))[ends ? 'end' : 'write'](bytes);
    await new Promise((resolve) => socket.once('close', resolve));
    return Buffer.concat(chunks).toString('latin1');
  }

  async function recorded(compression) {
    const [proxy, replies] = [await proxyTo(server.port), []];
    for await (const reply of (await nativeClient()).client.query({
      sql: "SELECT toLowCardinality('a') AS s, [number, NULL] AS a FROM numbers(3)",
    }))
      replies.push(reply);
    const { client } = await nativeClient(proxy.port, compression);
    const statement = {
      sql: 'SELECT * FROM e WHERE s = {p:String}',
      settings: [{ name: 'max_threads', value: '1' }],
      parameters: new Map([['p', 'a']]),
      tables: new Map([['e', replies]]),
    };
    for await (const _ of client.query(statement));
    return Buffer.from(proxy.sent, 'latin1');
  }

  test.each(['lz4', false])('a conversation with bytes changed, compressed: %s', async (compression) => {
    const good = await recorded(compression);
    const damage = fc.array(fc.tuple(fc.nat(good.length - 1), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)), {
      minLength: 1,
      maxLength: 6,
    });
    const property = fc.asyncProperty(damage, async (changes) => {
      const bytes = Buffer.from(good);
      for (const [at, byte] of changes) bytes.fill(byte, at, Math.min(at + (byte === 0xff ? 4 : 1), bytes.length));
      expect(await sendRaw(bytes)).not.toMatch(/TypeError|undefined|Invalid (typed )?array/);
    });
    await fc.assert(property, { seed: 9000, numRuns: 300 });
    expect(await query('SELECT 1')).toBe('1');
    expect(server.log()).not.toMatch(/error/i);
  });

  test('a length that is too large, a packet that stalls, and HTTP', async () => {
    server.write('config.xml', xml('<profiles><default><receive_timeout>1</receive_timeout></default></profiles>'));
    await server.run('SYSTEM RELOAD CONFIG');
    expect(await sendRaw(Buffer.from([0, 0xff, 0xff, 0x7f]), false)).toContain('larger than 65536');
    expect(await sendRaw((await recorded(false)).subarray(0, 60), false)).toContain('Millrace');
    expect(await sendRaw('GET / HTTP/1.1\r\n\r\n', false)).toContain('HTTP has another');
  });
});
