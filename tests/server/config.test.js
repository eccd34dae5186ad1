import { createHash } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { readConfig } from '../../dist/server/config/config.js';
import { ConfigFiles } from '../../dist/server/config/files.js';
import { certificateIn } from '../support/certificate.js';
import { sharedFolder, temporaryFolder } from '../support/folders.js';
import { send, startServer, xml } from '../support/server.js';

const WAIT = { timeout: 20_000 };

async function serverForTest(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  return server;
}

describe('http_handlers', () => {
  const folder = sharedFolder();
  const rule = (conditions, type, handler) =>
    `<rule>${conditions}<handler><type>${type}</type>${handler}</handler></rule>`;
  const config = xml(`
    <http_server_default_response>Hello.</http_server_default_response>
    <pages><welcome><![CDATA[<b>Welcome</b>]]></welcome></pages>
    <http_handlers>
      <common_http_response_headers><X-Common>all &amp; every</X-Common></common_http_response_headers>
      ${rule(
        `<url><![CDATA[regex:/times/(x|y)/(?P<factor>[^/]+)]]></url><methods>GET</methods><headers><Kind>test</Kind><Rows><![CDATA[regex:n=(?P<rows>\\d+)]]></Rows></headers>`,
        'predefined_query_handler',
        `<query>SELECT sum(number * {factor:UInt8}) + {more:UInt8} FROM numbers(9000) WHERE number &lt; {rows:UInt32}</query>
         <content_type>text/x-sum</content_type><http_response_headers><X-Own>mine</X-Own></http_response_headers>`,
      )}
      ${rule('<url>/echo</url>', 'predefined_query_handler', '<query>SELECT {_request_body:String} FORMAT RawBLOB</query>')}
      ${rule('<url>/add</url>', 'predefined_query_handler', '<query>INSERT INTO flights FORMAT CSV</query>')}
      ${rule('<headers><Dynamic>yes</Dynamic></headers>', 'dynamic_query_handler', '<query_param_name>q</query_param_name>')}
      ${rule('<url>/late</url>', 'artefact', '<module>queries.mjs</module><query>late</query>')}
      ${rule('<url>/hi</url>', 'static', '<status>402</status><response_content>Hi!</response_content>')}
      ${rule('<url>/welcome</url>', 'static', '<response_content>config://pages.welcome</response_content>')}
      ${rule('<url>/page</url>', 'static', '<response_content>file:///page.html</response_content>')}
      ${rule('<url>/old</url>', 'redirect', '<location>/hi</location>')}
      <defaults/>
    </http_handlers>`);
  let server;
  const at = (path, options) => send(server.url + path, options);
  beforeAll(async () => {
    const table = 'CREATE TABLE flights (origin String, delay Int32) ENGINE = Memory';
    writeFileSync(
      join(folder, 'queries.sql'),
      `${table};\n-- name: late\nSELECT origin FROM flights WHERE delay > {over:Int32} ORDER BY origin;`,
    );
    await compile(join(folder, 'queries.sql'), { out: folder });
    server = await startServer({ folder, files: { 'config.xml': config, 'user_files/page.html': '<p>A page' } });
    await server.run([table, 'CREATE USER guest']);
  });
  afterAll(() => server.stop());

  test('a predefined query takes its values from the path, a header and the URL, and is compiled once', async () => {
    const compiled = async () =>
      Number(await server.run("SELECT value FROM system.events WHERE event = 'CompiledQueries'"));
    const [before, headers] = [await compiled(), { Kind: 'test', Rows: 'n=3000' }];
    for (const factor of [3, 5]) {
      const answer = await at(`/times/y/%3${factor}?more=7&param_factor=0&max_threads=1&query=SELECT+1`, { headers });
      expect(answer).toMatchObject({
        text: `${4_498_500 * factor + 7}\n`,
        headers: { 'content-type': 'text/x-sum', 'x-own': 'mine', 'x-common': 'all & every' },
      });
    }
    expect(await compiled()).toBe(before + 1);
    expect((await at('/times/x/1+OR+1?more=0', { headers })).code).toBe(457);
    expect((await at('/times/x/3', { headers: { ...headers, Kind: 'other' } })).status).toBe(404);
  });
  test('a body is a value or rows, and never SQL', async () => {
    expect((await at('/echo', { method: 'POST', body: "it's \\n\té" })).text).toBe("it's \\n\té");
    expect((await at('/add', { method: 'POST', body: 'OSL,30\nBGO,5\n' })).status).toBe(200);
    expect((await at('/add')).code).toBe(164);
  });
  test("an artefact runs with the user's rights", async () => {
    expect((await at('/late?over=10&default_format=JSONEachRow')).text).toBe('{"origin":"OSL"}\n');
    expect((await at('/late?over=0&user=guest')).code).toBe(497);
    await server.run([
      'GRANT SELECT(origin) ON flights TO guest',
      'CREATE POLICY p ON flights USING delay < 9 TO guest',
    ]);
    expect((await at('/late?over=0&user=guest')).code).toBe(497);
    await server.run('GRANT SELECT(delay) ON flights TO guest');
    expect((await at('/late?over=0&user=guest')).text).toBe('BGO\n');
  });
  test.each([
    ['/any?q=SELECT+{a:UInt8}&param_a=4', 200, '4\n', { Dynamic: 'yes' }],
    ['/hi', 402, 'Hi!'],
    ['/welcome', 200, '<b>Welcome</b>'],
    ['/page', 200, '<p>A page'],
    ['/old', 302, ''],
    ['/', 200, 'Hello.'],
    ['/ping', 200, 'Ok.\n'],
  ])('%s gives %i', async (path, status, body, headers) => {
    expect(await at(path, { headers })).toMatchObject({ status, text: body, headers: { 'x-common': 'all & every' } });
  });
});

test('YAML and XML are merged from config.d and users.d, and read again when they change', async () => {
  const files = {
    'config.yaml': 'config_reload_interval_ms: 50\ndisplay_name: first\ntimezone: Asia/Tokyo\nmark_cache_size: 5\n',
    'config.d/name.xml': xml('<display_name from_env="SHOWN_NAME"/>'),
    'users.xml': xml(`
      <profiles><small><max_rows_to_read>10</max_rows_to_read><constraints><max_rows_to_read><max>20</max></max_rows_to_read></constraints></small></profiles>
      <quotas><few><interval><duration>3000000000</duration><queries>1</queries></interval></few></quotas>
      <roles><reader><grants><query>GRANT SELECT ON default.*</query></grants></reader></roles>
      <users>
        <default><password/></default>
        <gone><no_password/></gone>
        <ann><password>old</password><profile>small</profile><databases><default><t><filter>a = 1</filter></t></default></databases>
          <grants><query>GRANT reader</query></grants></ann>
        <once><password_sha256_hex>${createHash('sha256').update('pw').digest('hex')}</password_sha256_hex><quota>few</quota></once>
        <far><password>pw</password><networks><ip>192.0.2.0/24</ip></networks></far>
      </users>`),
    'users.d/a.yaml': "users:\n  ann:\n    password: 0123\n  gone:\n    '@remove': remove\n",
  };
  const server = await serverForTest({ files, env: { SHOWN_NAME: 'second' } });
  const codeOf = async (sql, fields) => (await server.post(sql, fields)).code;
  const ann = { user: 'ann', password: '0123' };
  expect((await server.post('SELECT timezone()')).headers).toMatchObject({
    'x-clickhouse-server-display-name': 'second',
    'x-clickhouse-timezone': 'Asia/Tokyo',
  });
  expect(server.log()).toContain('These have no effect: mark_cache_size');
  await server.run('CREATE TABLE t ENGINE = Memory AS SELECT number AS a FROM numbers(3)');
  expect(await server.run('SELECT * FROM t', ann)).toBe('1');
  const refusals = [
    ['SELECT 1', { user: 'ann', password: 'old' }, 516],
    ['SELECT 1', { user: 'gone' }, 516],
    ['SELECT 1', { user: 'far', password: 'pw' }, 516],
    ['SELECT 1', { user: 'once', password: 'pw' }, 0],
    ['SELECT 1', { user: 'once', password: 'pw' }, 201],
    ['SELECT sum(number) FROM numbers(11)', ann, 158],
    ['SET max_rows_to_read = 21', ann, 452],
    ['DROP TABLE t', ann, 497],
    ['CREATE USER more', {}, 497],
  ];
  for (const [sql, fields, code] of refusals) expect(await codeOf(sql, fields), sql).toBe(code);

  server.write('users.d/b.xml', xml('<users><ann><password>new</password></ann></users>'));
  await expect.poll(() => codeOf('SELECT 1', ann), WAIT).toBe(516);
  server.write('users.d/b.xml', '<clickhouse><users><ann><password>secret</ann>');
  await expect.poll(server.log, WAIT).toContain('b.xml is not well-formed XML (line 1)');
  expect([await codeOf('SELECT 1', { user: 'ann', password: 'new' }), await codeOf('SYSTEM RELOAD CONFIG')]).toEqual([
    0, 347,
  ]);
  server.write('users.d/b.xml', xml(''));
  renameSync(join(server.folder, 'users.xml'), join(server.folder, 'users.old'));
  expect((await server.post('SYSTEM RELOAD CONFIG')).text).toContain('The users are gone');
  renameSync(join(server.folder, 'users.old'), join(server.folder, 'users.xml'));
  server.write(
    'config.d/only.xml',
    xml('<http_handlers><rule><url>/ping</url><handler><type>ping</type></handler></rule></http_handlers>'),
  );
  await expect.poll(async () => (await server.post('SELECT 1')).status, WAIT).toBe(404);
});

test.each([
  ['<!DOCTYPE a [<!ENTITY e "x">]><clickhouse/>', 'has a DOCTYPE'],
  ['', 'config.xml is empty'],
  [xml('<http_port>eighty</http_port>'), 'http_port must be a whole number'],
  [xml('<https_port>1</https_port>'), 'needs openSSL'],
  [xml('<users><a/></users>'), 'users.a needs exactly one of password'],
  [xml('<users><a><password from_env="NO_SUCH_VARIABLE"/></a></users>'), 'NO_SUCH_VARIABLE, which is not set'],
  [xml('<users><a><password/><ldap/></a></users>'), 'users.a.ldap is not supported'],
  [xml('<users><a><password/><profile>absent</profile></a></users>'), 'There is no settings profile absent'],
  [xml('<users><a><password/><networks><ip>1.2.3</ip></networks></a></users>'), 'is not an address'],
  [xml('<users_config>absent.xml</users_config>'), 'There is no file'],
  [xml('<profiles><default><max_thread>1</max_thread></default></profiles>'), 'Unknown setting max_thread'],
  [xml('<http_handlers><rule><path>/a</path></rule></http_handlers>'), 'http_handlers.rule.path is not supported'],
  [
    xml(
      '<http_handlers><rule><handler><type>predefined_query_handler</type><query>SELEC</query></handler></rule></http_handlers>',
    ),
    'Syntax error',
  ],
])('%s is refused', async (contents, message) => {
  const file = join(temporaryFolder(), 'config.xml');
  writeFileSync(file, contents);
  await expect(readConfig({ file, overrides: new Map() }, new ConfigFiles())).rejects.toThrow(message);
});

test('XML is read in the encoding that it declares', async () => {
  const file = join(temporaryFolder(), 'config.xml');
  writeFileSync(
    file,
    `<?xml version="1.0" encoding="windows-1252"?>${xml('<display_name>Café</display_name>')}`,
    'latin1',
  );
  expect((await readConfig({ file, overrides: new Map() }, new ConfigFiles())).displayName).toBe('Café');
});

test('HTTPS', async () => {
  const folder = temporaryFolder();
  const { cert: ca, elements } = await certificateIn(folder);
  const config = xml(`<https_port>0</https_port><openSSL><server>${elements}</server></openSSL>`);
  const server = await serverForTest({ folder, files: { 'config.xml': config } });
  await expect.poll(server.log).toContain('https://');
  const [url] = /https:\S+/.exec(server.log());
  expect(
    await new Promise((resolve, reject) =>
      get(`${url}/?query=SELECT+7`, { ca, agent: false }, (response) => resolve(text(response))).on('error', reject),
    ),
  ).toBe('7\n');
  await expect(startServer({ args: ['--http_port', new URL(url).port] })).rejects.toThrow('Cannot listen on');
});

test('SIGTERM lets an insert finish, takes nothing new, and in the end cancels the rest', async () => {
  const options = { folder: temporaryFolder(), files: { 'config.xml': xml('<path>db</path>') } };
  const server = await serverForTest(options);
  await server.run('CREATE TABLE t (a UInt8) ORDER BY a');
  const insert = request(`${server.url}/?query=INSERT+INTO+t+FORMAT+CSV`, { method: 'POST', agent: new Agent() });
  const inserted = new Promise((resolve) => insert.on('response', resolve));
  insert.write('1\n');
  const endless = server.post('SELECT sum(sipHash64(number)) FROM system.numbers');
  await expect.poll(() => server.run('SELECT count() FROM system.processes')).toBe('3');

  server.child.kill('SIGTERM');
  await expect.poll(() => send(`${server.url}/ping`).catch(({ code }) => code)).toBe('ECONNREFUSED');
  insert.end('2\n');
  expect((await inserted).resume().statusCode).toBe(200);
  expect(await server.stop()).toBe(0);
  expect((await endless).text).toContain('The server is stopping');
  expect(await (await serverForTest(options)).run('SELECT sum(a) FROM t')).toBe('3');
});
