import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { AccessControl } from '../../dist/engine/access/control.js';
import { readConfig } from '../../dist/server/config/config.js';
import { ConfigFiles } from '../../dist/server/config/files.js';
import { identify } from '../../dist/server/http/identity.js';
import { HttpRequest } from '../../dist/server/http/request.js';
import { originOf } from '../../dist/server/layers/origin.js';
import { send, startServer, xml } from '../support/server.js';

let server;
let allowed;
let forbidden;

async function mock(answer) {
  const site = createServer((request, response) => {
    site.requests++;
    answer(request, response);
  }).listen(0, '127.0.0.1');
  await once(site, 'listening');
  return Object.assign(site, { requests: 0, host: `127.0.0.1:${site.address().port}` });
}

beforeAll(async () => {
  forbidden = await mock((_, response) => response.end('2\n'));
  allowed = await mock(({ url }, response) => {
    if (url === '/away') response.writeHead(302, { Location: `http://${forbidden.host}/` });
    if (url.startsWith('/refuse')) response.writeHead(403);
    response.end('1\n');
  });
  const config = xml(`
    <path>db</path>
    <user_files_path>files</user_files_path>
    <max_concurrent_queries>3</max_concurrent_queries>
    <max_decompressed_body_size>3000000</max_decompressed_body_size>
    <remote_url_allow_hosts><host>${allowed.host}</host></remote_url_allow_hosts>
    <http_options_response>
      <header><name>Access-Control-Allow-Origin</name><value>https://app.example</value></header>
      <header><name>Access-Control-Allow-Headers</name><value>authorization</value></header>
    </http_options_response>
    <profiles><default>
      <http_max_uri_size>5000</http_max_uri_size>
      <http_max_multipart_form_data_size>10000</http_max_multipart_form_data_size>
    </default></profiles>`);
  server = await startServer({
    files: {
      'config.xml': config,
      'files/in.csv': '1\n',
      'files/sub/in.csv': '2\n',
      'outside.csv': '3\n',
      'files2/near.csv': '4\n',
    },
  });
  symlinkSync(join(server.folder, 'outside.csv'), join(server.folder, 'files/link.txt'));
  symlinkSync(server.folder, join(server.folder, 'files/up'));
  symlinkSync(join(server.folder, 'made.csv'), join(server.folder, 'files/dangling.txt'));
});
afterAll(async () => {
  await server.stop();
  for (const site of [allowed, forbidden]) site.close();
});
afterEach(async () => expect(await server.run('SELECT 1')).toBe('1'));

const codeOf = async (...args) => (await server.post(...args)).code;

describe('by default', () => {
  test('only loopback is listened on, and a user without a password is taken only from there', async () => {
    const config = await readConfig({ overrides: new Map() }, new ConfigFiles());
    expect([...new Set(config.endpoints.map(({ host }) => host))]).toEqual(['127.0.0.1', '::1']);
    const access = await AccessControl.open(undefined);
    access.configure(config.entities, config.accessOptions);
    const from = async (remoteAddress) => {
      const request = new HttpRequest({ headers: {}, rawHeaders: [] }, originOf({ remoteAddress }), config.settings);
      return (await identify({ service: { access, config }, request, reply: { set() {} } })).user;
    };
    for (const address of ['127.0.0.1', '::1', '::ffff:127.0.0.1']) expect((await from(address)).name).toBe('default');
    for (const address of ['192.0.2.7', '::ffff:192.0.2.7', '2001:db8::1'])
      await expect(from(address)).rejects.toMatchObject({ code: 194 });
  });
  test.each([{ 'X-Forwarded-For': '192.0.2.7' }, { Host: 'rebound.example:8123' }])(
    'a request with %j needs a password',
    async (headers) => {
      await server.run([
        "CREATE USER OR REPLACE far IDENTIFIED BY 'pw'",
        "CREATE USER OR REPLACE empty IDENTIFIED BY ''",
      ]);
      expect(await server.post('SELECT 1', {}, headers)).toMatchObject({ status: 401, code: 194 });
      expect(await codeOf('SELECT 1', { user: 'empty' }, headers)).toBe(516);
      expect(await codeOf('SELECT 1', { user: 'far', password: 'pw' }, headers)).toBe(0);
    },
  );
});

describe('another web origin', () => {
  test.each([
    { Origin: 'https://evil.example' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'cross-site' },
    { 'Sec-Fetch-Site': 'same-site', Origin: 'http://127.0.0.1:1' },
  ])('with %j runs nothing', async (headers) => {
    const answer = await server.post('CREATE DATABASE forged', {}, headers);
    expect([answer.status, answer.headers['access-control-allow-origin']]).toEqual([403, undefined]);
    expect((await send(server.url, { method: 'OPTIONS', headers })).status).toBe(403);
    expect(await server.run('EXISTS DATABASE forged')).toBe('0');
  });
  test('runs queries if it is configured', async () => {
    const headers = { Origin: 'https://app.example', 'Sec-Fetch-Site': 'cross-site' };
    const allowing = {
      status: 200,
      headers: { 'access-control-allow-origin': headers.Origin, 'access-control-allow-headers': 'authorization' },
    };
    expect(await send(server.url, { method: 'OPTIONS', headers })).toMatchObject(allowing);
    expect(await server.post('SELECT 1', {}, headers)).toMatchObject(allowing);
    expect(await codeOf('SELECT 1', {}, { Origin: server.url })).toBe(0);
  });
});

describe('files', () => {
  test('inside user_files_path can be used', async () => {
    await server.run([
      "INSERT INTO FUNCTION file('sub/out.csv') SELECT 4",
      'CREATE TABLE own (a UInt8) ENGINE = File(CSV)',
      'INSERT INTO own VALUES (8)',
    ]);
    expect(await server.run(`SELECT sum(c1), (SELECT a FROM own) FROM file('{in,sub/*}.csv')`)).toBe('7\t8');
    expect(await server.run(`SELECT * FROM file('${server.folder}/files/sub/../in.csv')`)).toBe('1');
  });
  test.each([
    '../outside.csv',
    '../absent.csv',
    '$/outside.csv',
    '../files2/near.csv',
    '../*.csv',
    '{../outside,sub/in}.csv',
    '*/../../outside.csv',
    'link.txt',
    'l*.txt',
    'up/outside.csv',
    'up',
    '../db/catalog.json',
  ])('%s cannot be read', async (written) => {
    const path = written.replace('$', server.folder);
    expect(await codeOf(`SELECT * FROM file('${path}', LineAsString)`)).toBe(291);
    expect(await codeOf(`CREATE TABLE outside ENGINE = File(CSV, '${path}')`)).toBe(291);
    expect(await codeOf(`SELECT * FROM '${path}'`)).toBe(60);
  });
  test.each([
    ["INSERT INTO FUNCTION file('../made.csv') SELECT 1", 291],
    ["INSERT INTO FUNCTION file('up/made.csv') SELECT 1", 291],
    ["INSERT INTO FUNCTION file('dangling.txt', CSV) SELECT 1", 291],
    ["INSERT INTO FUNCTION file('{_partition_id}.csv') PARTITION BY a SELECT 'up/made' AS a", 291],
    ["INSERT INTO FUNCTION file('{_partition_id}.csv') PARTITION BY a SELECT '../made' AS a", 36],
    ["SELECT 1 INTO OUTFILE 'made.csv'", 48],
    ["INSERT INTO own FROM INFILE 'outside.csv'", 48],
    ["SELECT 1 SETTINGS generated_code_folder = 'made.csv', execution_mode = 'compiled'", 452],
  ])('%s is refused', async (sql, code) => {
    expect(await codeOf(sql)).toBe(code);
    expect(existsSync(join(server.folder, 'made.csv'))).toBe(false);
  });
});

test('remote_url_allow_hosts holds, also across a redirect', async () => {
  const read = (url) => `SELECT * FROM url('http://${url}', CSV, 'a UInt8') SETTINGS max_http_get_redirects = 3`;
  expect(await server.run(read(`${allowed.host}/`))).toBe('1');
  for (const sql of [
    read(forbidden.host),
    read(`${allowed.host}/away`),
    read(`${allowed.host}@${forbidden.host}`),
    `INSERT INTO FUNCTION url('http://${forbidden.host}', CSV) SELECT 1`,
  ])
    expect(await codeOf(sql)).toBe(491);
  expect(forbidden.requests).toBe(0);
});

test.each([
  ["CREATE FUNCTION f AS 'process.exit(1)'", 36],
  ["CREATE FUNCTION f LANGUAGE JAVASCRIPT AS 'process.exit(1)'", 62],
  ["SELECT * FROM executable('true', TSV, 'a UInt8')", 46],
  ["CREATE TABLE e (a UInt8) ENGINE = Executable('true', TSV)", 56],
  ['CREATE TABLE e (a UInt8) ENGINE = External', 80],
  ['CREATE TABLE e (a UInt8) ENGINE = File(CSV, stdin)', 36],
])('SQL runs no code: %s', async (sql, code) => {
  expect(await codeOf(sql)).toBe(code);
});

test('no secret reaches a log or an error', async () => {
  const answers = [];
  for (const sql of [
    "CREATE USER hidden IDENTIFIED BY 'hunter2' /* hunter2 */",
    "CREATE USER hidden IDENTIFIED BY 'hunter2'",
    'CREATE USER other IDENTIFIED BY hunter2',
    'CREATE USER other IDENTIFIED BY "hunter2"',
    "CREATE USER other IDENTIFIED 'hunter2'",
    "CREATE USER other IDENTIFED BY 'hunter2'",
    "ALTER USER hidden IDENTIFIED BY 'hunter2",
    "ALTER USER hidden IDENTIFIED WITH sha256_hash BY 'hunter2'",
    "EXPLAIN AST ALTER USER hidden IDENTIFIED BY 'hunter2'",
    `SELECT * FROM url('http://me:hunter2@${allowed.host}/refuse?key=hunter2', CSV, headers('Key' = 'hunter2'))`,
    `SELECT absent FROM url('http://me:hunter2@${allowed.host}/', CSV)`,
    'SHOW CREATE USER hidden',
  ])
    answers.push(await server.post(sql));
  answers.push(
    await server.post('SELECT 1', { user: 'hidden', password: 'hunter2x' }),
    await server.post('SELECT absent', { user: 'hidden', password: 'hunter2' }),
  );
  const logs = await server.run(
    'SELECT query, exception FROM system.query_log UNION ALL SELECT name, last_error_message FROM system.errors',
  );
  expect(logs).toContain("CREATE USER hidden IDENTIFIED BY \\'[HIDDEN]\\'");
  expect(server.log()).toContain('AUTHENTICATION_FAILED');
  expect([logs, server.log(), ...answers.map((answer) => answer.text)].join('\n')).not.toMatch(/hunter2/i);
});

describe('a limit refuses', () => {
  const form = { 'Content-Type': 'multipart/form-data; boundary=x' };
  test.each([
    ['a long URL', ['SELECT 1', { log_comment: 'x'.repeat(5000) }], 413, 'http_max_uri_size'],
    ['a far longer one', ['SELECT 1', { log_comment: 'x'.repeat(2e6) }], 413, 'http_max_uri_size'],
    ['a long header', ['SELECT 1', {}, { Long: 'x'.repeat(140_000) }], 413, 'http_max_field_value_size'],
    [
      'many headers',
      ['SELECT 1', {}, Object.fromEntries(Array.from({ length: 1001 }, (_, i) => [`h${i}`, 1]))],
      413,
      'http_max_fields',
    ],
    ['a long query', [`SELECT '${'x'.repeat(300_000)}'`], 400, 'max_query_size'],
    ['a far longer query', [`SELECT '${'x'.repeat(3e6)}'`], 400, 'max_query_size'],
    [
      'a body that grows',
      [gzipSync('1\n'.repeat(2e6)), { query: 'INSERT INTO own FORMAT CSV' }, { 'Content-Encoding': 'gzip' }],
      413,
      'max_decompressed_body_size',
    ],
    [
      'a large form',
      [`--x\r\nContent-Disposition: form-data; name="a"\r\n\r\n${'x'.repeat(20_000)}`, {}, form],
      413,
      'http_max_multipart_form_data_size',
    ],
    ['an unknown encoding', ['SELECT 1', {}, { 'Content-Encoding': 'zip' }], 501, 'Unknown compression method'],
  ])('%s', async (_, args, status, reason) => {
    const answer = await server.post(args[0], args[1], { Connection: 'keep-alive', ...args[2] });
    expect(answer).toMatchObject({ status, text: expect.stringContaining(reason) });
    expect(await server.run('SELECT count() FROM own')).toBe('1');
  });

  test('what is not HTTP', async () => {
    expect(await text(connect(new URL(server.url).port, '127.0.0.1').end('hello\r\n\r\n'))).toMatch(
      /^HTTP\/1.1 400 .*not well-formed/s,
    );
  });

  test('a body that stops coming', async () => {
    const headers = { 'Content-Length': 100 };
    const answer = await send(`${server.url}/?http_receive_timeout=0.1`, { method: 'POST', headers, body: 'SELECT' });
    expect(answer).toMatchObject({ status: 503, code: 209 });
  });

  test('one query too many, but not the KILL that makes room', async () => {
    const endless = () => codeOf('SELECT sum(sipHash64(number)) FROM system.numbers');
    const count = async () => (await server.run('SHOW PROCESSLIST')).split('\n').length - 1;
    const running = [endless(), endless()];
    await expect.poll(count).toBe(2);
    expect(await codeOf('SELECT 1', { max_concurrent_queries_for_user: 2 })).toBe(202);
    running.push(endless());
    await expect.poll(count).toBe(3);
    expect(await codeOf('SELECT 1')).toBe(202);
    expect((await send(`${server.url}/ping`)).text).toBe('Ok.\n');
    await server.run('KILL QUERY WHERE 1 SYNC');
    expect(await Promise.all(running)).toEqual([394, 394, 394]);
  });
});
