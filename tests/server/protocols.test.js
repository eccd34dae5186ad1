// Endpoints that are composed of layers.
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { connect as connectSecurely } from 'node:tls';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readConfig } from '../../dist/server/config/config.js';
import { ConfigFiles } from '../../dist/server/config/files.js';
import { parseProxyHeader } from '../../dist/server/layers/proxy.js';
import { certificateIn } from '../support/certificate.js';
import { runClient, send, startServer, xml } from '../support/server.js';

const HEADER = 'PROXY TCP4 192.0.2.7 192.0.2.1 50000 443\r\n';
const USERS = `<users><default><access_management>1</access_management></default><ann><password>p</password></ann>
  <far><password>p</password><networks><ip>192.0.2.0/24</ip></networks></far></users>`;
const answering = (word) =>
  `<own><rule><url>/word</url><handler><type>static</type><response_content>${word}</response_content></handler></rule></own>`;

let server;
let certificates;
const configWith = (layers = '', rest = answering('one')) =>
  xml(`${USERS}${rest}<openSSL><server>${certificates.common.elements}</server></openSSL><protocols>
    <plain><type>http</type></plain>
    <alias><impl>plain</impl><port>0</port></alias>
    <secure><type>tls</type><impl>plain</impl><host>127.0.0.1</host><port>0</port></secure>
    <mutual><type>tls</type><impl>plain</impl><port>0</port>${certificates.other.elements}
      <verificationMode>strict</verificationMode><caConfig>common.crt</caConfig></mutual>
    <proxied><type>proxy1</type><impl>plain</impl><port>0</port></proxied>
    <both><type>proxy1</type><impl>secure</impl><port>0</port></both>
    <inside><type>tls</type><impl>proxied</impl><port>0</port></inside>
    <custom><type>http</type><handlers>own</handlers><port>0</port></custom>
    <native><type>tcp</type><port>0</port></native>
    <health><type>interserver</type><port>0</port></health>${layers}</protocols>`);

beforeAll(async () => {
  server = await startServer({ files: { 'config.xml': xml(USERS) } });
  certificates = {
    common: await certificateIn(server.folder, 'common'),
    other: await certificateIn(server.folder, 'other'),
  };
  await configure();
});
afterAll(() => server.stop());

async function configure(...parts) {
  server.write('config.xml', configWith(...parts));
  await server.run('SYSTEM RELOAD CONFIG');
}

const urlOf = async (name, path) => `http://127.0.0.1:${await server.portOf(name)}${path}`;

/** The body of the answer, through the layers that the steps open. A connection that is closed gives none. */
async function ask(name, steps, query = 'query=SELECT+7&user=ann&password=p') {
  let socket = connect(await server.portOf(name), '127.0.0.1');
  try {
    await once(socket, 'connect');
    for (const step of steps) {
      if (typeof step === 'string') socket.write(step);
      else {
        socket = connectSecurely({ socket, host: '127.0.0.1', ...step });
        await once(socket, 'secureConnect');
      }
    }
    socket.write(`GET /?${query} HTTP/1.0\r\n\r\n`);
    return (await text(socket)).split('\r\n\r\n')[1];
  } catch {
    return undefined;
  }
}

test('an endpoint can be on any layer, in any order of layers', async () => {
  const tls = { ca: certificates.common.cert };
  expect(await ask('alias', [])).toBe('7\n');
  expect(await ask('secure', [tls])).toBe('7\n');
  expect(await ask('proxied', [HEADER])).toBe('7\n');
  expect(await ask('proxied', [...'PROXY UNKNOWN\r\n'])).toBe('7\n');
  expect(await ask('both', [HEADER, tls])).toBe('7\n');
  expect(await ask('inside', [tls, HEADER])).toBe('7\n');
  expect(await runClient(await server.portOf('native'), ['-q', 'SELECT 7'])).toBe('7');
  for (const [name, steps] of [
    ['secure', []],
    ['proxied', []],
    ['both', [tls]],
    ['both', [HEADER]],
    ['proxied', ['PROXY '.repeat(30)]],
  ])
    expect(await ask(name, steps), name).toBeUndefined();
  expect(server.log()).not.toContain('no effect');
});

test('a layer has its own certificate, and can ask for that of the client', async () => {
  const { common, other } = certificates;
  expect(await ask('mutual', [{ ca: other.cert, cert: common.cert, key: common.key }])).toBe('7\n');
  expect(await ask('mutual', [{ ca: other.cert, cert: other.cert, key: other.key }])).toBeUndefined();
  expect(await ask('mutual', [{ ca: other.cert }])).toBeUndefined();
});

test("a proxy's client is not local, and its address counts only if the configuration says so", async () => {
  const far = 'query=SELECT+address+FROM+system.processes&user=far&password=p';
  expect(await ask('proxied', ['PROXY TCP4 127.0.0.1 127.0.0.1 1 2\r\n'], 'query=SELECT+7')).toContain(
    'REQUIRED_PASSWORD',
  );
  expect(await ask('proxied', [HEADER], far)).toContain('AUTHENTICATION_FAILED');
  await configure('', `${answering('one')}<auth_use_forwarded_address>1</auth_use_forwarded_address>`);
  expect(await ask('proxied', [HEADER], far)).toContain('192.0.2.7');
  expect(await ask('alias', [], far)).toContain('AUTHENTICATION_FAILED');
});

test('an endpoint has its own handlers, and follows its configuration', async () => {
  const statusOf = async (name, path) => (await send(await urlOf(name, path))).status;
  const word = await urlOf('custom', '/word');
  expect([(await send(word)).text, await statusOf('custom', '/ping'), await statusOf('alias', '/word')]).toEqual([
    'one',
    404,
    404,
  ]);
  await configure('<added><type>interserver</type><port>0</port></added>', answering('two'));
  expect((await send(word)).text).toBe('two');
  const before = await urlOf('added', '/ping');
  expect([(await send(before)).text, (await send(before, { method: 'POST', body: 'SELECT 7' })).status]).toEqual([
    'Ok.\n',
    404,
  ]);
  await configure(`<added><type>proxy1</type><impl>plain</impl><port>${new URL(before).port}</port></added>`);
  expect(await ask('added', [HEADER])).toBe('7\n');
  await configure();
  await expect(send(before)).rejects.toThrow('ECONNREFUSED');
});

test.each([
  [
    '<a><type>tls</type><impl>b</impl><port>1</port></a><b><impl>a</impl></b>',
    'protocols.b.impl makes a loop: a, b, a',
  ],
  ['<a><impl>nope</impl></a>', 'protocols.a.impl names nope, which is not a layer'],
  ['<a><type>grpc</type></a>', 'protocols.a.type must be one of tls, proxy1, http'],
  ['<a><port>1</port></a>', 'protocols.a needs type'],
  ['<a><type>proxy1</type></a>', 'protocols.a needs impl'],
  ['<a><type>http</type><impl>b</impl></a><b><type>tcp</type></b>', 'protocols.a carries no other layer'],
  ['<a><type>tls</type><impl>b</impl></a><b><type>tcp</type></b>', 'needs openSSL'],
  ['<a><type>http</type><handlers>nope</handlers></a>', 'needs nope'],
  ['<a><type>http</type><prot>1</prot></a>', 'protocols.a.prot is not supported'],
])('%s is refused', async (layers, message) => {
  server.write('bad/config.xml', xml(`<protocols>${layers}</protocols>`));
  const source = { file: `${server.folder}/bad/config.xml`, overrides: new Map() };
  await expect(readConfig(source, new ConfigFiles())).rejects.toThrow(message);
});

test('a damaged PROXY header is refused, or gives an address that it holds', () => {
  const edits = fc.array(
    fc.tuple(fc.nat(HEADER.length), fc.nat(3), fc.string({ unit: 'binary-ascii', maxLength: 3 })),
    { maxLength: 3 },
  );
  const property = fc.property(edits, (list) => {
    const header = list
      .reduce((line, [at, cut, put]) => line.slice(0, at) + put + line.slice(at + cut), HEADER)
      .padEnd(200);
    let outcome;
    try {
      outcome = parseProxyHeader(Buffer.from(header));
    } catch (error) {
      expect(error.name).toBe('MillraceError');
      return;
    }
    expect(header.slice(0, outcome.length)).toMatch(new RegExp(`^PROXY TCP4 ${outcome.client} [\\d.]+ \\d+ \\d+\r\n$`));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
